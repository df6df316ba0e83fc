using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General.Neighbourhoods;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.General.Searching;

/// <summary>
/// Lets several threads anneal one plan. Without boards the surrogate is a sum over the ovens, so for a while each thread takes a group of
/// ovens with the jobs that are in them, as a problem of its own. Then the ovens are dealt out afresh.
/// </summary>
internal sealed class OvenGroups(Schedule schedule, SeededRandom random, BudgetShare share, int count)
{
    /// <summary>With fewer, there is time for many rounds, and threads do as well with rounds of their own.</summary>
    private const int FewestJobs = 200;

    /// <summary>How many groups to have.</summary>
    public static int CountFor(Instance instance, int threads) =>
        instance is { HasBoards: false, HotCount: 0, Jobs.Length: >= FewestJobs } ? Math.Min(threads, instance.Ovens.Length / 2) : 1;

    /// <summary>The plan after each thread has done so much work on its group, or that share of the budget is spent.</summary>
    /// <param name="factors">Of the <see cref="JobWeighting"/>, which the threads carry on.</param>
    public Layout Walk(CoolingStep step, double[] factors, long work, double until)
    {
        var (whole, next) = (schedule.Cost.Instance, new Layout(schedule.Sequences.Length));
        int[] dealt = [.. Enumerable.Range(0, whole.Ovens.Length)];
        random.Shuffle<int>(dealt);
        var (seed, done) = ((int)random.NextBits(), 0L);
        Workers.Run(count, count, share.Budget, group =>
        {
            var sequences = dealt.Where((_, index) => index % count == group).Select(oven => schedule.Sequences[oven]).ToArray();
            var (jobs, layout) = (new List<int>(), new Layout(sequences.Length));
            foreach (var (oven, sequence) in sequences.Index())
            {
                foreach (var batch in sequence.Batches)
                {
                    layout.Append(oven, [.. Enumerable.Range(jobs.Count, batch.Count)]);
                    jobs.AddRange(batch.Jobs);
                }
            }

            if (jobs.Count > 0)
            {
                var problem = whole.Problem with
                {
                    Jobs = [.. jobs.Select(job => whole.Problem.Jobs[job])],
                    Ovens = [.. sequences.Select(sequence => whole.Problem.Ovens[sequence.Oven.Index])],
                };
                var part = new Schedule(new Cost(new(problem, scaledAs: whole)), schedule.Parameters);
                var annealer = new Annealer(part, new NeighbourLists(part.Cost.Instance), new(seed, group));
                annealer.Begin(part.Judge(layout));
                jobs.Select(job => factors[job]).ToArray().CopyTo(annealer.Weighting.Factors, 0);
                annealer.Adopt(step);
                while (part.Work < work && share.Spent(schedule.Work) < until)
                {
                    annealer.Walk(Annealer.Slice);
                }

                foreach (var (own, job) in jobs.Index())
                {
                    factors[job] = annealer.Weighting.Factors[own];
                }

                next.Append(part.Snapshot().Layout, oven => sequences[oven].Oven.Index, job => jobs[job]);
                Interlocked.Add(ref done, part.Work);
            }
        });
        schedule.Work += done / count;
        return next;
    }
}
