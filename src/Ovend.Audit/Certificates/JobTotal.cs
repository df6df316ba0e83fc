using Ovend.Audit.Queries;
using Ovend.Control.Records;
using Ovend.Storage.Rows;

namespace Ovend.Audit.Certificates;

/// <summary>Follows one job through its entries, to find how much of each stay in an oven is in its present total.</summary>
internal sealed class JobTotal
{
    private const string Declared = "declared";

    private static readonly string[] WeakestFirst = [Declared, "timed", "reported", "measured"];

    private readonly Dictionary<string, StayRow> stays;
    private readonly Dictionary<string, long> earnedMs = [];
    private readonly Dictionary<string, string> forfeited = [];
    private bool isCompletedOnRequest;

    public JobTotal(IReadOnlyList<JournalRow> entries, IEnumerable<StayRow> stays)
    {
        this.stays = stays.ToDictionary(stay => stay.BatchId);
        var versions = entries.Select(entry => Journal.Parse(entry.Record, StoredJson.Types.JobRow).ToRecord()).ToList();
        Job = versions[^1];
        for (var index = 0; index < entries.Count; index++)
        {
            Follow(versions[Math.Max(0, index - 1)], versions[index], entries[index].Cause);
        }
    }

    public JobRecord Job { get; }

    public long CountedMs => earnedMs.Values.Sum();

    /// <summary>A job that is completed with no burn to show for it rests on someone's word.</summary>
    public string? Evidence => isCompletedOnRequest || (Job.State == JobState.Completed && earnedMs.Count == 0)
        ? Declared
        : Weakest(earnedMs.Keys.Select(batch => stays[batch].Evidence));

    public static string? Weakest(IEnumerable<string?> evidence) => WeakestFirst.Intersect(evidence).FirstOrDefault();

    public long InTotalMs(StayRow stay) => earnedMs.GetValueOrDefault(stay.BatchId);

    public string? WhyNotInTotal(StayRow stay) => earnedMs.ContainsKey(stay.BatchId) ? null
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
        }

        isCompletedOnRequest = job.State == JobState.Completed && (isCompletedOnRequest || cause == "completed on request");

        // A job that goes back to the queue forgets its batch in the entry that gives it credit.
        if (stays.GetValueOrDefault(job.BatchId ?? before.BatchId ?? "") is not { CountedMs: { } countedMs } stay)
        {
            return;
        }

        // Credit may be rounded up or taken on trust, and the total claims no more than was counted.
        var creditMs = cause == "completed" ? long.MaxValue : job.CreditedMs - before.CreditedMs;
        if (creditMs > 0)
        {
            var knownMs = InTotalMs(stay);
            earnedMs[stay.BatchId] = knownMs + Math.Min(creditMs, countedMs - knownMs);
        }
    }
}
