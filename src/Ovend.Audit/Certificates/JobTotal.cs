using Ovend.Audit.Queries;
using Ovend.Control.Records;
using Ovend.Storage.Rows;

namespace Ovend.Audit.Certificates;

/// <summary>Follows one job through its entries, to find how much of each stay in an oven is in its present total.</summary>
internal sealed class JobTotal
{
    private const string Declared = "declared";

    /// <summary>Credit comes in whole seconds.</summary>
    private const long RoundingMs = 1000;

    private static readonly string[] WeakestFirst = [Declared, "timed", "reported", "measured"];

    private readonly Dictionary<string, StayRow> stays;
    private readonly Func<string, BatchRecord> batchOf;

    /// <summary>For each batch since the job last began anew. Null if it earned no credit.</summary>
    private readonly Dictionary<string, long?> earnedMs = [];
    private readonly Dictionary<string, string> forfeited = [];
    private bool isCompletedOnRequest;
    private bool hasCreditOnTrust;

    public JobTotal(IReadOnlyList<JournalRow> entries, IEnumerable<StayRow> stays, Func<string, BatchRecord> batchOf)
    {
        (this.stays, this.batchOf) = (stays.ToDictionary(stay => stay.BatchId), batchOf);
        var versions = entries.Select(entry => Journal.Parse(entry.Record, StoredJson.Types.JobRow).ToRecord()).ToList();
        Job = versions[^1];
        for (var index = 0; index < entries.Count; index++)
        {
            Follow(versions[Math.Max(0, index - 1)], versions[index], entries[index].Cause);
        }
    }

    public JobRecord Job { get; }

    public long CountedMs => earnedMs.Values.Sum() ?? 0;

    /// <summary>A job that is completed with no burn to show for it rests on someone's word.</summary>
    public string? Evidence => isCompletedOnRequest || hasCreditOnTrust || (Job.State == JobState.Completed && earnedMs.Count == 0)
        ? Declared
        : Weakest(earnedMs.Keys.Select(batch => stays[batch].Evidence));

    public static string? Weakest(IEnumerable<string?> evidence) => WeakestFirst.Intersect(evidence).FirstOrDefault();

    public long InTotalMs(StayRow stay) => earnedMs.GetValueOrDefault(stay.BatchId) ?? 0;

    public string? WhyNotInTotal(StayRow stay) => earnedMs.GetValueOrDefault(stay.BatchId) is not null ? null
        : forfeited.GetValueOrDefault(stay.BatchId) ?? (stay.EndedAt is null ? "it has not ended" : "it earned no credit");

    private void Follow(JobRecord before, JobRecord job, string cause)
    {
        if (cause == "requeued" || !job.Spec.HasRecipeOf(before.Spec))
        {
            foreach (var batch in earnedMs.Keys)
            {
                forfeited[batch] = cause == "requeued" ? "it was before a requeue" : "it was before a change of recipe";
            }

            earnedMs.Clear();
            hasCreditOnTrust = false;
        }

        isCompletedOnRequest = job.State == JobState.Completed && (isCompletedOnRequest || cause == "completed on request");

        // A job that goes back to the queue forgets its batch in the entry that gives it credit.
        if (stays.GetValueOrDefault(job.BatchId ?? before.BatchId ?? "") is { } stay && !forfeited.ContainsKey(stay.BatchId))
        {
            earnedMs.TryAdd(stay.BatchId, null);
            Earn(stay, job, job.CreditedMs - before.CreditedMs, cause);
        }
    }

    private void Earn(StayRow stay, JobRecord job, long creditMs, string cause)
    {
        var batch = batchOf(stay.BatchId);

        // A person's word proves no time, but what the readings or the controller counted still stands.
        var isAllEarned = cause == "completed"
            || (isCompletedOnRequest && batch.HasRecipeOf(job.Spec) && (batch.MeasuredMs ?? batch.ReportedMs) is not null);
        if (stay.CountedMs is { } countedMs && (isAllEarned || creditMs > 0))
        {
            // The total claims no more than was counted, whatever the job was let off.
            var claimedMs = InTotalMs(stay) + creditMs;
            earnedMs[stay.BatchId] = isAllEarned ? countedMs : Math.Min(claimedMs, countedMs);
            hasCreditOnTrust |= batch.State is BatchStatus.Aborted or BatchStatus.Withdrawn && claimedMs > countedMs + RoundingMs;
        }
    }
}
