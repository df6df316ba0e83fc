using Ovend.Formats.Plans;
using Ovend.Formats.Problems;
using Ovend.Formats.Writing;
using Ovend.Model;

namespace Ovend.Formats.Gantt;

/// <summary>A plan as a Gantt chart: a row an oven, a bar a batch.</summary>
internal static class PlanChart
{
    /// <summary>More would be too narrow to see.</summary>
    private const int MostShifts = 3000;

    public static GanttChart Of(NamedProblem source, Plan plan, TimeZoneInfo zone)
    {
        var (problem, batches) = (source.Problem, BatchDetails.Of(source.Problem, plan));
        double At(long ticks) => source.IsCalendar ? source.Frame.FromTicks(ticks) : (double)source.InUserUnit(ticks);

        GanttBar Bar(Oven oven, BatchDetails details)
        {
            var (batch, load) = (details.Batch, details.Jobs.OrderBy(job => job.Due ?? long.MaxValue).ToList());
            string Delay(Job job) => job.Due < batch.End ? $", late by {source.Span(batch.End - job.Due.Value)}" : "";
            var tooltip = load.Select(job => $"{job.Id}: {source.Span(job.Duration)}{Delay(job)}").Prepend(
                $"{source.Time(batch.Start, zone)} to {source.Time(batch.End, zone)}, {load.Sum(job => job.Size)} of {oven.Capacity} slots"
                + (details.Recipe == "" ? "" : $", {details.Recipe}")
                + (problem.Floor.Boards.Count == 0 || details.Boards == "" ? "" : $", boards: {details.Boards}")
                + (details.Wait == 0 ? "" : $", waits {source.Span(details.Wait)} to be unloaded"));
            GanttLabel[] labels = [.. load.Select(job => new GanttLabel(job.Id, job.Due < batch.End))];
            return new(At(batch.Start), At(batch.End), details.Recipe, labels, string.Join('\n', tooltip))
            {
                Setup = At(batch.Start + details.Setup) - At(batch.Start),
                Wait = At(batch.End) - At(batch.End - details.Wait),
            };
        }

        var from = Math.Min(0, plan.Batches.Min(batch => (long?)batch.Start) ?? 0);
        var to = Math.Max(1, plan.Batches.Max(batch => (long?)batch.End) ?? 0);
        var byOven = batches.ToLookup(one => one.Batch.Oven);
        var rows = problem.Ovens.Select(oven =>
            new GanttRow(oven.Id, Display.Count(oven.Capacity, "slot"), [.. byOven[oven.Id].Select(one => Bar(oven, one))])
            {
                Downtime =
                [
                    .. oven.Downtime.Concat(oven.AvailableUntil < to ? [new(oven.AvailableUntil.Value, to)] : [])
                        .Select(window => (At(window.From), At(window.To))),
                ],
            });
        var late = batches.Sum(one => one.Jobs.Count(job => job.Due < one.Batch.End));
        return new(
            source.Name,
            $"{source.Verdict(plan)}; {late} of {Display.Count(problem.Jobs.Count, "job")} late"
                + (plan.Unschedulable.Count > 0 ? $", {plan.Unschedulable.Count} not planned" : "")
                + (source.IsCalendar ? $"; times in {zone.Id}" : ""),
            [.. rows],
            source.IsCalendar ? GanttAxis.Calendar((long)At(from), (long)At(to), zone) : GanttAxis.Numeric(At(from), At(to)))
        {
            Unstaffed = [.. Unstaffed(problem.Floor.Staffing, from, to).Select(gap => (At(gap.From), At(gap.To)))],
            Stocks = [.. Stocks(problem, batches, At)],
        };
    }

    private static IEnumerable<Window> Unstaffed(Staffing? staffing, long from, long to)
    {
        var shifts = staffing?.WindowsFrom(from).TakeWhile(shift => shift.From < to).Take(MostShifts).ToList();
        var staffed = shifts is null or { Count: MostShifts } ? [] : Window.Merged([new(from, from), .. shifts, new(to, to)]);
        return staffed.Zip(staffed.Skip(1), (before, after) => new Window(before.To, after.From));
    }

    /// <summary>Those that are used.</summary>
    private static IEnumerable<GanttStock> Stocks(Problem problem, List<BatchDetails> batches, Func<long, double> at)
    {
        var uses = batches
            .SelectMany(one => one.Jobs.Select(job => new BoardUse(job.Board ?? "", job.Size, one.Batch.Start, one.Batch.End)))
            .Concat(problem.BoardsInUse).ToLookup(use => use.Board);
        foreach (var kind in problem.Floor.Boards.Where(kind => uses.Contains(kind.Id)))
        {
            var changes = uses[kind.Id].SelectMany(use => new[] { (At: use.From, By: use.Count), (At: use.To, By: -use.Count) })
                .AggregateBy(change => change.At, 0L, (sum, change) => sum + change.By).OrderBy(change => change.Key);
            var inUse = 0L;
            yield return new(kind.Id, kind.Count, [.. changes.Select(change => (at(change.Key), inUse += change.Value))]);
        }
    }
}
