using Ovend.Formats.Problems;
using Ovend.Formats.Writing;
using Ovend.Model;

namespace Ovend.Formats.Plans;

/// <summary>Plans as CSV, a row a job. Spans are in seconds, or in the unit of a problem's bare numbers.</summary>
internal static class PlanCsv
{
    public static void WriteHeader(CsvOutput csv) =>
        csv.WriteRow("problem", "job", "oven", "batch", "family", "start", "end", "due", "lateness", "unschedulable");

    public static void WriteRows(CsvOutput csv, NamedProblem source, Plan plan)
    {
        object? Time(long? ticks) =>
            ticks is not { } at ? null : source.IsCalendar ? Display.Utc(source.Frame.FromTicks(at)) : source.InUserUnit(at);

        var name = Display.Printable(source.Name);
        var jobs = source.Problem.Jobs.ToDictionary(job => job.Id);
        foreach (var (index, batch) in plan.Batches.Index())
        {
            foreach (var job in batch.Jobs.Select(id => jobs[id]))
            {
                decimal? lateness = job.Due is { } due ? source.InUserUnit(batch.End - due) : null;
                csv.WriteRow(
                    name, job.Id, batch.Oven, index + 1, job.Family, Time(batch.Start), Time(batch.End), Time(job.Due), lateness, null);
            }
        }

        foreach (var (id, reason) in plan.Unschedulable)
        {
            csv.WriteRow(name, id, null, null, jobs[id].Family, null, null, Time(jobs[id].Due), null, reason);
        }
    }
}
