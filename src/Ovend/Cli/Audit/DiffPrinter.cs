using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Formats.Writing;

namespace Ovend.Cli.Audit;

/// <summary>Two plans side by side, for <c>plan --diff</c>, <c>what-if</c> and <c>explain</c>.</summary>
internal static class DiffPrinter
{
    public static void WriteTotals(
        TextRenderer renderer, AuditFormatter formatter, (string Name, PlanTotals Totals) before, (string Name, PlanTotals Totals) after)
    {
        string[] Row(string name, Func<PlanTotals, string> figure) => [name, figure(before.Totals), figure(after.Totals)];

        var isOneObjective = before.Totals.Objective == after.Totals.Objective;
        renderer.Table(
            null,
            ["", $"{before.Name}>", $"{after.Name}>"],
            [
                Row(
                    isOneObjective ? after.Totals.Objective : "Objective",
                    totals => isOneObjective
                        ? AuditFormatter.Value(totals.Objective, totals.Value)
                        : AuditFormatter.NamedValue(totals.Objective, totals.Value)),
                Row("Jobs", totals => $"{totals.Jobs}"),
                Row("Batches", totals => $"{totals.Batches}"),
                Row("Late jobs", totals => $"{totals.LateJobs}"),
                Row("Total tardiness", totals => AuditFormatter.Span(totals.TardinessSeconds)),
                Row("Last end", totals => formatter.Time(totals.End)),
            ]);
    }

    /// <summary>Those that become late lead, as they are what the reader must not miss.</summary>
    public static void WriteJobs(
        TextRenderer renderer, AuditFormatter formatter, string title, IReadOnlyList<JobChangeView> jobs, int most, int total = 0) =>
        renderer.Table(
            title,
            ["Change", "Ends", "Then", "Job"],
            jobs.OrderByDescending(job => job.BecomesLate).Take(most).Select(job => new[]
            {
                job.ShiftSeconds is { } shift and not 0 ? $"{AuditFormatter.Span(Math.Abs(shift))} {job.Change}" : job.Change,
                formatter.Time(job.After?.End),
                AuditFormatter.Lateness(job.After?.LatenessSeconds) + (job.BecomesLate ? " (new)" : ""),
                job.Id + (job.After is { } place && place.Oven != job.Before?.Oven ? $" in {place.Oven}" : ""),
            }),
            Math.Max(total, jobs.Count));

    public static void WriteCsv(CsvOutput csv, IEnumerable<JobChangeView> jobs)
    {
        csv.WriteRow(
            "job", "change", "shift_seconds", "oven_before", "end_before", "lateness_seconds_before", "oven", "start", "end",
            "lateness_seconds");
        foreach (var job in jobs)
        {
            var (before, after) = (job.Before, job.After);
            csv.WriteRow(
                job.Id, job.Change, job.ShiftSeconds, before?.Oven, before?.End, before?.LatenessSeconds, after?.Oven,
                after?.Start, after?.End, after?.LatenessSeconds);
        }
    }
}
