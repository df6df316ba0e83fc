using Ovend.Formats.Plans;
using Ovend.Formats.Problems;
using Ovend.Formats.Writing;
using Ovend.Model;

namespace Ovend.Formats.Gantt;

/// <summary>A plan as a Gantt chart: a row an oven, a bar a batch.</summary>
internal static class PlanChart
{
    public static GanttChart Of(NamedProblem source, Plan plan, TimeZoneInfo zone)
    {
        var jobs = source.Problem.Jobs.ToDictionary(job => job.Id);
        double At(long ticks) => source.IsCalendar ? source.Frame.FromTicks(ticks) : (double)source.InUserUnit(ticks);

        GanttBar Bar(Oven oven, Batch batch)
        {
            var load = batch.Jobs.Select(id => jobs[id]).OrderBy(job => job.Due ?? long.MaxValue).ToList();
            var setup = Math.Max(0, batch.End - batch.Start - oven.Handling - load.Max(job => job.Duration));
            string Delay(Job job) => job.Due < batch.End ? $", late by {source.Span(batch.End - job.Due.Value)}" : "";
            var tooltip = load.Select(job => $"{job.Id}: {source.Span(job.Duration)}{Delay(job)}").Prepend(
                $"{source.Time(batch.Start, zone)} to {source.Time(batch.End, zone)}, {load.Sum(job => job.Size)} of {oven.Capacity} slots"
                + (load[0].Family is { } family ? $", {family}" : ""));
            GanttLabel[] labels = [.. load.Select(job => new GanttLabel(job.Id, job.Due < batch.End))];
            return new(At(batch.Start), At(batch.End), load[0].Family ?? "", labels, string.Join('\n', tooltip))
            {
                Setup = At(batch.Start + setup) - At(batch.Start),
            };
        }

        var byOven = plan.Batches.ToLookup(batch => batch.Oven);
        var rows = source.Problem.Ovens.Select(oven =>
            new GanttRow(oven.Id, Display.Count(oven.Capacity, "slot"), [.. byOven[oven.Id].Select(batch => Bar(oven, batch))])
            {
                Downtime = [.. oven.Downtime.Select(window => (At(window.From), At(window.To)))],
            });
        var from = Math.Min(0, plan.Batches.Min(batch => (long?)batch.Start) ?? 0);
        var to = Math.Max(1, plan.Batches.Max(batch => (long?)batch.End) ?? 0);
        var late = plan.Batches.Sum(batch => batch.Jobs.Count(id => jobs[id].Due < batch.End));
        return new(
            source.Name,
            $"{source.Verdict(plan)}; {late} of {Display.Count(jobs.Count, "job")} late"
                + (plan.Unschedulable.Count > 0 ? $", {plan.Unschedulable.Count} not planned" : "")
                + (source.IsCalendar ? $"; times in {zone.Id}" : ""),
            [.. rows],
            source.IsCalendar ? GanttAxis.Calendar((long)At(from), (long)At(to), zone) : GanttAxis.Numeric(At(from), At(to)));
    }
}
