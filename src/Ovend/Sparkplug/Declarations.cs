using System.Text.Json.Nodes;
using Ovend.Formats.Errors;

namespace Ovend.Sparkplug;

/// <summary>The metrics that a birth declared, with their aliases and data types.</summary>
internal sealed class Declarations(Payload birth)
{
    private readonly ILookup<string?, Metric> byName = birth.Metrics.ToLookup(metric => metric.Name);
    private readonly ILookup<ulong?, Metric> byAlias = birth.Metrics.Where(metric => metric.Alias is not null).ToLookup(one => one.Alias);

    /// <summary>Null if it gives only an alias, and that stands for no one metric.</summary>
    public string? NameOf(Metric metric) => metric.Name is { Length: > 0 } name ? name
        : byAlias[metric.Alias].Select(declared => declared.Name).Distinct().ToList() is [var only] ? only
        : null;

    /// <summary>Null if it was not declared, or has a type that no field can have.</summary>
    public Metric? Find(string name) => byName[name].FirstOrDefault(metric => MetricValues.IsSupported(metric.Type));

    /// <summary>A command's metric. It goes by its alias alone if it has one.</summary>
    /// <exception cref="InputException">It was not declared, or cannot hold the value.</exception>
    public Metric Write(FieldMetric field, JsonNode? value)
    {
        var name = InputException.Quote(field.Name);
        var declared = Find(field.Name) ?? throw new InputException($"the birth has no metric {name}; correct the name in Metrics");
        value = field.Values.FirstOrDefault(pair => pair.Value.Equals($"{value}", StringComparison.OrdinalIgnoreCase)).Key ?? value;
        var metric = MetricValues.Write(value, declared) ?? throw new InputException(
            $"{name} is of type {declared.Type}, which cannot hold this {field.Field}; give it another type, or Values");
        var aliased = metric with { Alias = declared.Alias };
        return NameOf(aliased) is null ? metric with { Name = field.Name } : aliased;
    }
}
