using Ovend.Formats.Gantt;
using Ovend.Formats.Writing;
using Ovend.Literature.Lots;

namespace Ovend.Cli.Literature;

/// <summary>A lot streaming plan as a Gantt chart: a row a machine, a bar a sublot, a colour a job.</summary>
internal static class LotsChart
{
    public const int MostBars = 20_000;

    public static GanttChart Of(string name, LotPlan plan)
    {
        var makespan = plan.Makespan();
        var rows = plan.Operations().GroupBy(operation => operation.Machine).Select(machine => new GanttRow(
            $"machine {machine.Key + 1}",
            $"{100 * machine.Sum(operation => operation.Setup + operation.End - operation.Start) / makespan:0}% busy",
            [.. machine.Select(operation => Bar(plan.Jobs[operation.Job], operation))]));
        var jobs = Display.Count(plan.Jobs.Sum(job => (long)job.Lot.Copies), "job");
        var sublots = Display.Count(plan.Jobs.Sum(job => (long)job.Lot.Copies * job.Shares.Count), "sublot");
        return new(name, $"{LotsReport.Verdict(plan)}; {jobs} in {sublots}", [.. rows], GanttAxis.Numeric(0, makespan));
    }

    private static GanttBar Bar(StreamedLot job, Operation operation)
    {
        var name = job.Lot.Copies > 1 ? $"{job.Lot.Id} #{operation.Copy + 1}" : job.Lot.Id;
        var share = LotsReport.Percent(job.Shares[operation.Sublot]);
        var tooltip = $"{name}, sublot {operation.Sublot + 1} of {job.Shares.Count} ({share})\n"
            + $"{LotsReport.Number(operation.Start)} to {LotsReport.Number(operation.End)}";

        // One label: the chart would count several as so many jobs where a bar is narrow.
        GanttLabel label = new(job.Shares.Count > 1 ? share : name);
        return new(operation.Start - operation.Setup, operation.End, name, [label], tooltip) { Setup = operation.Setup };
    }
}
