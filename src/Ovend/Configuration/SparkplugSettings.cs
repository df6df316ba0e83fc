using Ovend.Controllers;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Gateways;
using Ovend.Sparkplug;

namespace Ovend.Configuration;

/// <summary>Reads the ovens' Sparkplug.</summary>
internal static class SparkplugSettings
{
    /// <summary>Marks a command's field where a status has one of the same name.</summary>
    private const string OfCommand = "command.";

    public static List<OvenDevice> Read(Section root, IEnumerable<string> ovenIds) =>
    [
        .. root.Items("Ovens").Zip(ovenIds).Where(oven => oven.First.IsGiven("Sparkplug"))
            .Select(oven => oven.First.Part("Sparkplug", section => ReadDevice(section, oven.Second))),
    ];

    public static string ReadId(Cell cell) => cell.AsId() is var id && !id.AsSpan().ContainsAny("/+#")
        ? id
        : throw new InputException("is a level of a topic, so it must hold no /, + or #");

    private static OvenDevice ReadDevice(Section section, string oven)
    {
        string? Id(string name) => section.Value<string?>(name, ReadId, null);
        var (group, node, device) = (Id("Group"), Id("Node"), Id("Device"));
        var metrics = section.Part("Metrics", part => part.Names.ConvertAll(field => ReadMetric(part, field)));
        section.RefuseUnknown();
        if (group is null || node is null || metrics.Count == 0)
        {
            throw section.Fault(group is null ? "Group" : node is null ? "Node" : "Metrics", "is missing; add it");
        }

        var read = metrics.FindAll(metric => OvenFields.IsField(metric.Field));
        var written = metrics.Except(read).Select(metric => metric with { Field = CommandField(metric.Field)! }).ToList();

        // One metric may serve both ways, but never for the temperature: a set-point would pass for a reading.
        if (written.Find(one => read.Exists(other => other.Name == one.Name && !IsBothWays(other))) is { } shared)
        {
            throw section.Fault("Metrics", $"{InputException.Quote(shared.Name)} is both read and written; give the command another");
        }

        var bothWays = read.Where(metric => written.Count > 0 && IsBothWays(metric))
            .Select(metric => metric with { Field = StatusReader.FieldOf(metric.Field)! });

        // A PLC acts on the action, so that comes last.
        var inOrder = written.UnionBy(bothWays, metric => metric.Field).OrderBy(metric => metric.Field == OvenDevice.Action);
        return new(oven, new(group, node, device), read, [.. inOrder]);
    }

    private static bool IsBothWays(FieldMetric metric) => StatusReader.FieldOf(metric.Field) is "batchId" or OvenFields.Jobs;

    private static string? CommandField(string name) => Write.FieldsOf(Occasion.Load).FirstOrDefault(field =>
        name.Equals(field, StringComparison.OrdinalIgnoreCase) || name.Equals(OfCommand + field, StringComparison.OrdinalIgnoreCase));

    private static FieldMetric ReadMetric(Section metrics, string field)
    {
        // Each metric has a date of its own.
        var date = ControllerJson.Date.Name;
        if (OvenFields.IsField(field) ? StatusReader.FieldOf(field) == date : CommandField(field) is null)
        {
            var commands = Write.FieldsOf(Occasion.Load).Select(name => OvenFields.IsField(name) ? OfCommand + name : name);
            var names = string.Join(", ", OvenFields.Names.Except([date]).Concat(commands));
            throw metrics.Fault(field, $"is no field of a metric; use one of {names}");
        }

        var metric = metrics.HasParts(field)
            ? metrics.Part(field, part => new FieldMetric(field, part.Raw("Name") ?? "", part.Texts("Values")))
            : new(field, metrics.Raw(field) ?? "", new Dictionary<string, string>());
        return metric.Name != "" ? metric : throw metrics.Fault(field, "names no metric; give its name, or an object with Name and Values");
    }
}
