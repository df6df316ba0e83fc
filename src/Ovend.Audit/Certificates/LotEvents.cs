using Ovend.Audit.Queries;
using Ovend.Audit.Views;
using Ovend.Control.Handlers;
using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Storage.Rows;

namespace Ovend.Audit.Certificates;

/// <summary>Picks from a lot's entries its holds, its interruptions, and what else an auditor would ask about.</summary>
internal static class LotEvents
{
    private static readonly string[] OfJobs = ["updated", "update refused", "requeued", "cancelled"];
    private static readonly string[] OfBatches = ["outage", "clock set", "withdrawn", "loaded although withdrawn", "lots taken out"];

    public static List<HoldView> Holds(IEnumerable<JournalRow> entries)
    {
        var holds = new List<HoldView>();
        var standing = new Dictionary<string, int>();
        foreach (var entry in entries.Where(entry => entry.Kind == JournalRow.Job))
        {
            var cause = Journal.Parse(entry.Record, StoredJson.Types.JobRow).HoldCause;
            if (standing.TryGetValue(entry.Subject, out var index) && holds[index].Cause != cause)
            {
                holds[index] = holds[index] with { Ended = Describe(entry) };
                standing.Remove(entry.Subject);
            }

            if (cause is not null && standing.TryAdd(entry.Subject, holds.Count))
            {
                holds.Add(new(cause, Describe(entry), null));
            }
        }

        return holds;
    }

    public static List<LotEvent> Others(IEnumerable<JournalRow> entries, List<HoldView> holds)
    {
        var told = holds.Select(hold => hold.Ended?.Entry).ToHashSet();
        var listed = new HashSet<(string Code, string Subject)>();

        // An alarm is cleared and raised again with each new figure in its message, and is listed only once.
        bool IsNews(JournalRow entry)
        {
            var alarm = (Journal.Parse(entry.Record, StoredJson.Types.AlarmRow).Code, entry.Subject);
            return entry.Cause == "raised" ? listed.Add(alarm) : entry.Cause == "acknowledged" && listed.Remove(alarm);
        }

        bool Bears(JournalRow entry) => entry.Kind switch
        {
            JournalRow.Job => OfJobs.Contains(entry.Cause) && !told.Contains(entry.Id),
            JournalRow.Batch => OfBatches.Contains(entry.Cause) || entry.AskedBy is not null,
            _ => IsNews(entry),
        };
        return [.. entries.Where(Bears).Select(Describe)];
    }

    /// <param name="entries">Those about one batch.</param>
    public static IEnumerable<WindowView> Interruptions(IEnumerable<JournalRow> entries)
    {
        var (stoppedAt, wasRunning) = ((long?)null, false);
        foreach (var burn in entries.Select(entry => Journal.Parse(entry.Record, StoredJson.Types.BatchRow).ToRecord().Burn))
        {
            var isRunning = burn.Phase == BurnPhase.Running;
            if (isRunning && stoppedAt is { } from)
            {
                yield return new(from.ToInstant(), burn.Since.ToInstant());
            }

            (stoppedAt, wasRunning) = (isRunning ? null : wasRunning ? burn.Since : stoppedAt, isRunning);
        }
    }

    private static LotEvent Describe(JournalRow entry)
    {
        var (code, detail) = ((string?)null, (string?)null);
        if (entry.Kind == JournalRow.Alarm)
        {
            // An alarm's first sentence is the fact. The rest is the cure, and names other people's lots.
            var alarm = Journal.Parse(entry.Record, StoredJson.Types.AlarmRow);
            (code, detail) = (alarm.Code, entry.Cause == "raised" ? alarm.Message.Split(". ")[0] : null);
        }
        else if (entry is { Kind: JournalRow.Job, Cause: "updated" or "update refused" })
        {
            var job = Journal.Parse(entry.Record, StoredJson.Types.JobRow).ToRecord();
            detail = entry.Cause == "updated" ? $"it now needs {RefusedUpdates.BurnOf(job.Spec)}" : $"it asked for {job.RefusedUpdate}";
        }

        return new(entry.Id, entry.At.ToInstant(), entry.Subject, entry.Cause, code, detail, entry.AskedBy, entry.SignedInAs, entry.Reason);
    }
}
