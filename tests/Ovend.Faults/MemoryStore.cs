using Ovend.Control.Messages;
using Ovend.Control.State;
using Ovend.Faults.Checks;
using Ovend.Model.Text;
using Ovend.Storage;
using Ovend.Storage.Rows;
using Ovend.Storage.Sealing;

namespace Ovend.Faults;

internal sealed class CommitFailedException : Exception;

/// <summary>
/// Stands in for the SQLite file, which takes three quarters of a run. What outlasts a crash passes through the file's own rows.
/// </summary>
internal sealed class MemoryStore : IStore, IAuditViews
{
    private readonly List<(Change Change, long At)> changes = [];
    private readonly List<MessageRow> messages = [];
    private readonly List<long> delivered = [];
    private readonly List<string> sessions = [];
    private (int Changes, int Messages, int Delivered, int Sessions) committed;
    private MemoryHistory history = new();

    /// <summary>Makes the next commit that has something to store fail.</summary>
    public bool FailsToCommit { get; set; }

    public IPlantHistory History => history;

    public long NextMessageId => messages.Count + 1;

    public EntrySeal? LatestSeal => null;

    public StoredPlant Load()
    {
        var stored = changes.ConvertAll(entry => entry.Change);
        return new()
        {
            Jobs = [.. history.Jobs.Where(job => !job.IsFinished)],
            RecentArrivals = [.. history.Jobs],
            Batches = [.. history.Batches.Where(batch => batch.IsLive)],
            Ovens = [.. Latest<OvenChange>(stored, change => change.Oven.Id).Select(change => OvenRow.From(change.Oven).ToRecord())],
            Stocks = [.. Latest<StockChange>(stored, change => change.Stock.Id).Select(change => change.Stock)],
            Alarms = [.. Latest<AlarmChange>(stored, change => $"{change.Alarm.Code} {change.Alarm.Subject}")
                .Where(change => change.IsActive).Select(change => change.Alarm)],
            Readings = [.. Latest<ReadingsNoted>(stored, change => change.Readings.Oven)
                .Select(change => OvenReadingsRow.From(change.Readings).ToRecord())],
            Spans = [.. stored.OfType<SpanClosed>().Select(change => SpanRow.From(change.Span).ToRecord())],
            StatusDates = Latest<StatusDated>(stored, change => change.Oven).ToDictionary(change => change.Oven, change => change.At),
            LastChangeAt = changes
                .LastOrDefault(entry => entry.Change is JobChange or BatchChange or OvenChange or StockChange or AlarmChange).At,
            LastBatchNumber = history.Batches.Count,
            LastPlanId = stored.OfType<PlanChange>().LastOrDefault()?.Plan.Id ?? 0,
        };
    }

    public List<MessageRow> LoadOutbox() => [.. messages.Where(row => row.IsUrgent is not null).ExceptBy(delivered, row => row.Id)];

    public void Apply(IReadOnlyList<Change> made, Origin origin)
    {
        foreach (var change in made)
        {
            changes.Add((change, origin.At));
            history.Store(change);
        }
    }

    public long Add(MessageRow message)
    {
        messages.Add(message);
        return message.Id = messages.Count;
    }

    public void RemoveFromOutbox(IReadOnlyCollection<long> messageIds) => delivered.AddRange(messageIds);

    public bool AddSession(string key)
    {
        sessions.Add(key);
        return sessions.IndexOf(key) == sessions.Count - 1;
    }

    public void Commit()
    {
        var written = (changes.Count, messages.Count, delivered.Count, sessions.Count);
        committed = FailsToCommit && written != committed ? throw new CommitFailedException() : written;
    }

    public void Dispose()
    {
        Cut(changes, committed.Changes);
        Cut(messages, committed.Messages);
        Cut(delivered, committed.Delivered);
        Cut(sessions, committed.Sessions);
        history = new();
        changes.ForEach(entry => history.Store(entry.Change switch
        {
            JobChange change => change with { Job = JobRow.From(change.Job).ToRecord() },
            BatchChange change => change with { Batch = BatchRow.From(change.Batch).ToRecord() },
            var other => other,
        }));
    }

    public List<JobView> Jobs() => [.. history.Jobs.Where(job => job is not { Parts: > 0 }).OrderBy(job => job.Id, StringComparer.Ordinal)
        .Select(job => new JobView(job.Id, job.State.Name(), job.BatchId, job.Hold?.Cause, (int)job.Revision!, job.CreditedMs))];

    public List<BatchView> LiveBatches() =>
        [.. history.Batches.Where(batch => batch.IsLive).Select(batch => new BatchView(batch.Id, batch.Oven, batch.State.Name()))];

    public List<(string Batch, string Job)> JobsOfLiveBatches() =>
        [.. history.Batches.Where(batch => batch.IsLive).SelectMany(batch => batch.JobsInside.Select(job => (batch.Id, job)))];

    public string OvenOf(string batchId) => history.FindBatch(batchId)!.Oven;

    public OvenView? Oven(string id) =>
        changes.FindLast(entry => entry.Change is OvenChange change && change.Oven.Id == id).Change is OvenChange { Oven: var oven }
            ? new(oven.State.Name(), oven.Since, oven.StrayBatchId is not null)
            : null;

    public long ExpectedEnd(string batchId) => history.Batches.First(batch => batch.Id == batchId).EndsAt;

    private static IEnumerable<T> Latest<T>(List<Change> stored, Func<T, string> key) => stored.OfType<T>().Reverse().DistinctBy(key);

    private static void Cut<T>(List<T> list, int length) => list.RemoveRange(length, list.Count - length);
}
