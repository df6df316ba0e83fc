using Ovend.Literature.Common;
using Ovend.Scheduling.Numerics;

namespace Ovend.Literature.Completion;

/// <summary>Cakici et al., figures 4 to 7. The numbers are the paper's.</summary>
internal enum LocalSearch
{
    JobInsert = 1,
    JobSwap = 2,
    BatchInsert = 3,
    BatchSwap = 4,
}

/// <summary>
/// The random moves of the four local searches. In the k-th neighbourhood a job goes to a batch at most k away among those of its
/// family, and a batch goes at most 2k positions away among all.
/// </summary>
internal sealed class LocalSearches(ParallelProblem problem, SeededRandom random)
{
    /// <summary>Null if the move that was drawn is not feasible.</summary>
    public ParallelSchedule? Neighbour(ParallelSchedule schedule, LocalSearch search, int k)
    {
        ScheduledBatch[] batches = [.. schedule.Batches];
        var moved = search is LocalSearch.JobInsert or LocalSearch.JobSwap
            ? MoveJob(batches, search == LocalSearch.JobSwap, k)
            : MoveBatch(batches, search == LocalSearch.BatchSwap, 2 * k);
        return moved is null ? null : new(problem, moved);
    }

    private ScheduledBatch[]? MoveJob(ScheduledBatch[] batches, bool swaps, int reach)
    {
        var job = random.Next(problem.Jobs.Count);
        List<int> ofFamily =
            [.. Enumerable.Range(0, batches.Length).Where(place => batches[place].Batch.Family == problem.Families[job])];
        var home = ofFamily.FindIndex(place => batches[place].Batch.Jobs.Contains(job));
        var (from, to) = (ofFamily[home], ofFamily[random.Near(home, ofFamily.Count, reach)]);
        if (from == to)
        {
            return null;
        }

        var target = batches[to].Batch.Jobs;
        int[] returned = swaps ? [target[random.Next(target.Length)]] : [];
        int[] remaining = [.. batches[from].Batch.Jobs.Where(other => other != job), .. returned];
        batches[to] = batches[to] with { Batch = FamilyBatch.Of(problem, [.. target.Except(returned), job]) };
        if (remaining.Length > 0)
        {
            batches[from] = batches[from] with { Batch = FamilyBatch.Of(problem, remaining) };
        }

        return Math.Max(batches[from].Batch.Size, batches[to].Batch.Size) > problem.Capacity ? null
            : remaining.Length > 0 ? batches
            : [.. batches[..from], .. batches[(from + 1)..]];
    }

    /// <summary>A batch takes the oven of the batch whose position it goes to.</summary>
    private ScheduledBatch[] MoveBatch(ScheduledBatch[] batches, bool swaps, int reach)
    {
        var from = random.Next(batches.Length);
        var to = random.Near(from, batches.Length, reach);
        var (one, other) = (batches[from], batches[to]);
        if (swaps)
        {
            (batches[from], batches[to]) = (one with { Batch = other.Batch }, other with { Batch = one.Batch });
        }
        else
        {
            batches[from] = one with { Oven = other.Oven };
            Sequences.Insert(batches.AsSpan(), from, to);
        }

        return batches;
    }
}
