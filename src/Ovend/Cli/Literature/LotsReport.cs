using System.Globalization;
using Ovend.Formats.Writing;
using Ovend.Literature.Lots;

namespace Ovend.Cli.Literature;

/// <summary>A lot streaming plan as a table or as JSON.</summary>
internal static class LotsReport
{
    public static string Verdict(LotPlan plan) => $"makespan {Number(plan.Makespan())}{(plan.Optimal ? ", optimal" : "")}";

    public static string Number(double number) => number.ToString("0.####", CultureInfo.InvariantCulture);

    public static string Percent(double share) => $"{100 * share:0.#}%";

    public static void WriteTable(TextWriter output, string name, LotPlan plan)
    {
        var table = new TextTable("Job", "Start>", "End>", "Sublots>", "Sizes");
        foreach (var ((lot, shares), (start, end)) in plan.Jobs.Zip(Spans(plan)))
        {
            var job = lot.Copies > 1 ? $"{lot.Id} \u00D7{lot.Copies}" : lot.Id;
            table.Add(job, Number(start), Number(end), $"{shares.Count}", string.Join(", ", shares.Select(Percent)));
        }

        table.WriteTo(output);
        output.WriteLine();
        output.WriteLine($"{Display.Printable(name)}: {Verdict(plan)}");
    }

    public static string Json(string name, LotPlan plan) => JsonOutput.Object(json =>
    {
        json.WriteString("name", name);
        json.WriteNumber("makespan", Tidy(plan.Makespan()));
        json.WriteBoolean("optimal", plan.Optimal);
        json.WriteObjects("jobs", plan.Jobs.Zip(Spans(plan)), job =>
        {
            var ((lot, shares), (start, end)) = job;
            json.WriteString("id", lot.Id);
            json.WriteStartArray("sublots");
            foreach (var share in shares)
            {
                json.WriteNumberValue(share);
            }

            json.WriteEndArray();
            json.WriteNumber("copies", lot.Copies);
            json.WriteNumber("start", Tidy(start));
            json.WriteNumber("end", Tidy(end));
        });
    });

    /// <summary>For each job, from its first setup or sublot on the first machine to its last sublot on the last.</summary>
    private static (double Start, double End)[] Spans(LotPlan plan)
    {
        var spans = new (double Start, double End)[plan.Jobs.Count];
        foreach (var operation in plan.Operations())
        {
            var isFirst = operation is { Copy: 0, Sublot: 0, Machine: 0 };
            spans[operation.Job] = (isFirst ? operation.Start - operation.Setup : spans[operation.Job].Start, operation.End);
        }

        return spans;
    }

    /// <summary>Without the last digits, which hold only rounding: 20, not 20.000000000000004.</summary>
    private static double Tidy(double time) =>
        double.Parse(time.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
