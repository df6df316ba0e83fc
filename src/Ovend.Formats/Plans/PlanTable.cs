using Ovend.Formats.Problems;
using Ovend.Formats.Writing;
using Ovend.Model;

namespace Ovend.Formats.Plans;

/// <summary>A plan for people: a row a batch, then the verdict.</summary>
internal static class PlanTable
{
    public static void Write(TextWriter output, NamedProblem source, Plan plan, TimeSpan elapsed, TimeZoneInfo zone)
    {
        var (floor, batches) = (source.Problem.Floor, BatchDetails.Of(source.Problem, plan));
        var capacities = source.Problem.Ovens.ToDictionary(oven => oven.Id, oven => oven.Capacity);
        var lateCount = batches.Sum(one => one.Jobs.Count(job => job.Due < one.Batch.End));
        string[] OfFloor(string wait, string boards) =>
            [.. floor.Staffing is null ? [] : new[] { wait }, .. floor.Boards.Count == 0 ? [] : new[] { boards }];

        string[] times = source.IsCalendar ? ["Start", "Length>"] : ["Start>", "End>"];
        var table = new TextTable(["Oven", .. times, .. OfFloor("Wait>", "Boards"), "Slots>", "Lateness>", "Jobs"]);
        foreach (var one in batches)
        {
            var (batch, load, _, wait) = one;
            table.Add(
            [
                batch.Oven,
                source.Time(batch.Start, zone),
                source.Span(source.IsCalendar ? batch.End - batch.Start : batch.End),
                .. OfFloor(wait > 0 ? source.Span(wait) : "", one.Boards),
                $"{load.Sum(job => job.Size)}" + (capacities.TryGetValue(batch.Oven, out var capacity) ? $"/{capacity}" : ""),
                load.Min(job => job.Due) is { } due ? source.Span(batch.End - due) : "",
                (one.Recipe == "" ? "" : $"[{one.Recipe}] ")
                    + string.Join(", ", load.Select(job => job.Due < batch.End ? $"{job.Id}*" : job.Id)),
            ]);
        }

        if (plan.Batches.Count > 0)
        {
            table.WriteTo(output);
            output.WriteLine();
        }

        output.WriteLine($"{Display.Printable(source.Name)}: {source.Verdict(plan)}");
        output.WriteLine(
            $"{Display.Count(batches.Sum(one => one.Jobs.Count), "job")} in {Display.Count(plan.Batches.Count, "batch")}, "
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
