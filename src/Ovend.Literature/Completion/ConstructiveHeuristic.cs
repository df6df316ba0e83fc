using Ovend.Literature.Common;

namespace Ovend.Literature.Completion;

/// <summary>
/// Cakici et al., figure 9: whenever an oven falls idle, rank the jobs that are left, pack them first-fit, and load the batch with the
/// most weight for its time. With the accept-or-reject check, a job joins a batch only if that raises the batch's rank.
/// </summary>
internal sealed class ConstructiveHeuristic(ParallelProblem problem, bool checks, Run run)
{
    /// <summary>Section 5: the best schedule over ten blends of size and waiting time in a job's rank.</summary>
    public ParallelSchedule Best() =>
        Enumerable.Range(1, 10).TakeWhile(tenths => tenths == 1 || !run.IsOver).Select(tenths => Build(tenths / 10.0))
            .MinBy(built => built.Cost)!;

    private static double Rank(double weight, long release, long duration, long now) => weight / (Math.Max(0, release - now) + duration);

    private static double Rank(FamilyBatch batch, long now) => Rank(batch.Weight, batch.Release, batch.Duration, now);

    private ParallelSchedule Build(double blend)
    {
        var (scheduled, free) = (new List<ScheduledBatch>(), new long[problem.OvenCount]);
        List<int> left = [.. Sequences.Identity(problem.Jobs.Count)];
        while (left.Count > 0)
        {
            var now = free.Min();
            var ranked = left.OrderByDescending(job =>
                problem.Weights[job] / ((blend * problem.Jobs[job].Size) + ((1 - blend) * Math.Max(0, problem.Jobs[job].Release - now))));
            var batches = Pack(ranked, now).OrderByDescending(batch => Rank(batch, now));

            // Out of time, it loads all the batches as they stand: there must be a plan.
            var loaded = new HashSet<int>();
            foreach (var batch in run.IsOverAfter(100L * left.Count) ? batches : batches.Take(1))
            {
                var oven = Array.IndexOf(free, free.Min());
                free[oven] = Math.Max(free[oven], batch.Release) + batch.Duration;
                scheduled.Add(new(batch, oven));
                loaded.UnionWith(batch.Jobs);
            }

            left.RemoveAll(loaded.Contains);
        }

        return new(problem, [.. scheduled]);
    }

    private List<FamilyBatch> Pack(IEnumerable<int> ranked, long now)
    {
        var batches = new List<FamilyBatch>();
        foreach (var job in ranked)
        {
            var place = 0;
            while (place < batches.Count && !Accepts(batches[place], job, now))
            {
                place++;
            }

            if (place == batches.Count)
            {
                batches.Add(FamilyBatch.Of(problem, job));
            }
            else
            {
                batches[place] = FamilyBatch.Of(problem, [.. batches[place].Jobs, job]);
            }
        }

        return batches;
    }

    private bool Accepts(FamilyBatch batch, int job, long now) =>
        batch.Family == problem.Families[job]
        && batch.Size + problem.Jobs[job].Size <= problem.Capacity
        && (!checks || RankWith(batch, job, now) > Rank(batch, now));

    private double RankWith(FamilyBatch batch, int job, long now) =>
        Rank(batch.Weight + problem.Weights[job], Math.Max(batch.Release, problem.Jobs[job].Release), batch.Duration, now);
}
