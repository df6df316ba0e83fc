using Ovend.Formats.Problems;
using Ovend.Formats.Writing;
using Ovend.Model;

namespace Ovend.Formats.Plans;

/// <summary>A plan for people: a row a batch, then the verdict.</summary>
internal static class PlanTable
{
    public static void Write(TextWriter output, NamedProblem source, Plan plan, TimeSpan elapsed, TimeZoneInfo zone)
    {
        var jobs = source.Problem.Jobs.ToDictionary(job => job.Id);
        var capacities = source.Problem.Ovens.ToDictionary(oven => oven.Id, oven => oven.Capacity);
        var lateCount = 0;
        var table = source.IsCalendar
            ? new TextTable("Oven", "Start", "Length>", "Slots>", "Lateness>", "Jobs")
            : new TextTable("Oven", "Start>", "End>", "Slots>", "Lateness>", "Jobs");
        foreach (var batch in plan.Batches)
        {
            var load = batch.Jobs.Select(id => jobs[id]).ToList();
            lateCount += load.Count(job => job.Due < batch.End);
            table.Add(
                batch.Oven,
                source.Time(batch.Start, zone),
                source.Span(source.IsCalendar ? batch.End - batch.Start : batch.End),
                $"{load.Sum(job => job.Size)}" + (capacities.TryGetValue(batch.Oven, out var capacity) ? $"/{capacity}" : ""),
                load.Min(job => job.Due) is { } due ? source.Span(batch.End - due) : "",
                (load[0].Family is { } family ? $"[{family}] " : "")
                    + string.Join(", ", load.Select(job => job.Due < batch.End ? $"{job.Id}*" : job.Id)));
        }

        if (plan.Batches.Count > 0)
        {
            table.WriteTo(output);
            output.WriteLine();
        }

        output.WriteLine($"{Display.Printable(source.Name)}: {source.Verdict(plan)}");
        output.WriteLine(
            $"{Display.Count(jobs.Count - plan.Unschedulable.Count, "job")} in {Display.Count(plan.Batches.Count, "batch")}, "
            + $"{(lateCount > 0 ? $"{lateCount} late (*)" : "none late")}; planned in {elapsed.TotalSeconds:0.000} s"
            + (source.IsCalendar ? $"; times in {zone.Id}" : ""));
        WriteUnschedulable(output, plan.Unschedulable);
    }

    public static void WriteUnschedulable(TextWriter output, IEnumerable<UnschedulableJob> jobs, string heading = "Not planned")
    {
        foreach (var (id, reason) in jobs)
        {
            output.WriteLine(Display.Printable($"{heading}: {id}: {reason}"));
        }
    }
}
