using Microsoft.Extensions.Logging;
using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Formats.Plans;
using Ovend.Formats.Writing;
using Ovend.Logging;
using Ovend.Model.Text;
using Ovend.Mqtt.Messages;

namespace Ovend.Daemon;

/// <summary>Tells the log what a commit did. A flood is summed up, as the database has every line of it.</summary>
internal static class ChangeLog
{
    private const int MostLines = 10;

    public static void Write(ILogger log, Inbound inbound, IReadOnlyList<Verdict> verdicts)
    {
        if (inbound.Topic is { } topic && verdicts.FirstOrDefault(verdict => verdict.Result == Result.Rejected) is { Reason: { } reason })
        {
            var count = verdicts.Count(verdict => verdict.Result == Result.Rejected);
            log.Rejected(Display.Printable(topic), Display.Printable(count == 1 ? reason : $"{count} jobs, the first: {reason}"));
        }
        else if (inbound.Events is [RequestMade { Action: RequestAction.Reload }] && verdicts is [{ Result: Result.Accepted } accepted])
        {
            var (level, remark) = accepted.Reason is { } text ? (LogLevel.Warning, Display.Printable(text)) : (LogLevel.Information, "");
            log.Reloaded(level, remark);
        }
    }

    public static void Write(ILogger log, List<Change> changes)
    {
        // What a batch does to its jobs is told with the batch.
        var ofJobs = changes.OfType<JobChange>().Where(change => change.Job.State is not (JobState.Commanded or JobState.Running)
            && change.Cause != "completed").ToList();
        if (ofJobs.Count > MostLines)
        {
            var summary = string.Join(", ", ofJobs.CountBy(change => change.Cause).Select(count => $"{count.Value} {count.Key}"));
            log.JobsChanged(summary);
        }
        else
        {
            ofJobs.ForEach(change => log.JobChanged(change.Job.Id, change.Cause));
        }

        changes.ForEach(change => Write(log, change));
    }

    private static void Write(ILogger log, Change change)
    {
        switch (change)
        {
            case BatchChange { Batch: var batch, Cause: "commanded" }:
                var (jobs, burn) = (string.Join(", ", batch.Jobs), DurationFormatter.FromMs(batch.BurnMs));
                log.BatchCommanded(batch.Id, batch.Oven, burn, jobs);
                break;
            case BatchChange { Batch: var batch } changed:
                log.BatchChanged(batch.Id, batch.Oven, changed.Cause);
                break;
            case OvenChange { Cause: not ("commanded" or "changed over" or "batch ended" or "boards freed") } changed:
                log.OvenChanged(changed.Oven.Id, changed.Cause);
                break;
            case StockChange { Stock: var stock } changed:
                log.StockChanged(stock.Id, changed.Cause, stock.Count);
                break;
            case AlarmChange { Alarm: var alarm, IsActive: true }:
                log.AlarmRaised(alarm.Code, Display.Printable(alarm.Message));
                break;
            case AlarmChange { Alarm: var alarm } changed:
                log.AlarmEnded(alarm.Code, alarm.Subject, changed.Cause);
                break;
            case PlanChange { Plan: { Found.Plan: var plan } adopted }:
                var planned = plan.Batches.Sum(batch => batch.Jobs.Count);
                var size = $"{Display.Count(planned, "job")} in {Display.Count(plan.Batches.Count, "batch")}";
                var summary = plan.Batches.Count == 0 ? "nothing to load" : $"{size}, {Payloads.Named(adopted).Verdict(plan)}";
                log.PlanAdopted(adopted.Id, adopted.Cause, summary);
                break;
        }
    }
}
