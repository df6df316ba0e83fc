using System.Diagnostics;
using System.Text.Json;
using Ovend.Checking;
using Ovend.Formats.Plans;
using Ovend.Formats.Problems;
using Ovend.Formats.Writing;
using Ovend.Literature;
using Ovend.Literature.Common;
using Ovend.Model;
using Ovend.Scheduling;
using Ovend.Scheduling.Search;

namespace Ovend.Cli.Literature;

/// <summary>One problem's results by every method that takes it. A gap is the distance from the best of them.</summary>
internal sealed class Comparison(NamedProblem source, IReadOnlyList<Comparison.Result> results)
{
    private readonly decimal best = results.Min(result => result.Plan.Value);

    public IReadOnlyList<UnschedulableJob> Unschedulable => results[0].Plan.Unschedulable;

    /// <summary>The methods for this objective that do not take the problem. Of the others nobody would expect it.</summary>
    private IEnumerable<(string Method, string Reason)> Skipped =>
        from method in Methods.All
        where method.Model.Objective == source.Problem.Objective
        let reason = method.WhyNot(source.Problem)
        where reason is not null
        select (method.Name, reason);

    public static Comparison Make(NamedProblem source, SearchOptions options, CancellationToken stop)
    {
        Result Measure(string method, PlanMaker make)
        {
            var start = Stopwatch.GetTimestamp();
            var plan = make(source.Problem, options, stop);
            var elapsed = Stopwatch.GetElapsedTime(start);
            PlanChecker.Check(source.Problem, plan);
            return new(method, plan, Math.Round(elapsed.TotalSeconds, 4));
        }

        var fitting = Methods.All.Where(method => method.WhyNot(source.Problem) is null);
        return new(source,
            [Measure(MethodFlags.Auto, Solver.Solve), .. fitting.Select(method => Measure(method.Name, new Variant(method).Solve))]);
    }

    public void WriteTable(TextWriter output)
    {
        output.WriteLine(
            $"{Display.Printable(source.Name)}: {source.Problem.Objective.Name()}, {Display.Count(source.Problem.Jobs.Count, "job")}");
        var table = new TextTable("Method", "Value>", "Gap>", "Gap %>", "Seconds>", "Proven");
        foreach (var (method, plan, seconds) in results)
        {
            var (value, gap) = (source.Value(plan.Value), source.Value(plan.Value - best));
            table.Add(method, value, gap, $"{GapPercent(plan):0.00}", $"{seconds:0.000}", plan.Optimal ? "optimal" : "");
        }

        table.WriteTo(output);
        foreach (var group in Skipped.GroupBy(skipped => skipped.Reason, skipped => skipped.Method))
        {
            output.WriteLine(Display.Printable($"Not run: {string.Join(", ", group)}: {group.Key}"));
        }

        PlanTable.WriteUnschedulable(output, Unschedulable);
    }

    public void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("name", source.Name);
        json.WriteString("objective", source.Problem.Objective.Name());
        json.WriteObjects("methods", results, result =>
        {
            json.WriteString("method", result.Method);
            json.WriteNumber("value", source.ValueInUserUnit(result.Plan.Value));
            json.WriteNumber("gap", source.ValueInUserUnit(result.Plan.Value - best));
            json.WriteNumberOrNull("gapPercent", GapPercent(result.Plan));
            json.WriteBoolean("optimal", result.Plan.Optimal);
            json.WriteNumber("elapsedSeconds", result.Seconds);
        });
        json.WriteObjects("skipped", Skipped, skipped =>
        {
            json.WriteString("method", skipped.Method);
            json.WriteString("reason", skipped.Reason);
        });
        json.WriteStrings("unschedulable", Unschedulable.Select(job => job.Id));
    }

    public void WriteRows(CsvOutput csv, bool withHeader)
    {
        if (withHeader)
        {
            csv.WriteRow("name", "method", "value", "gap", "gap_percent", "optimal", "elapsed_seconds");
        }

        foreach (var (method, plan, seconds) in results)
        {
            var (value, gap) = (source.ValueInUserUnit(plan.Value), source.ValueInUserUnit(plan.Value - best));
            csv.WriteRow(source.Name, method, value, gap, GapPercent(plan), plan.Optimal, seconds);
        }
    }

    private decimal? GapPercent(Plan plan) =>
        plan.Value == best ? 0 : best == 0 ? null : Math.Round((plan.Value - best) / Math.Abs(best) * 100, 2);

    internal sealed record Result(string Method, Plan Plan, double Seconds);
}
