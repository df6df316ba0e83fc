namespace Ovend.Literature.Completion;

/// <summary>
/// Cakici et al., figure 9: whenever an oven falls idle, rank the jobs that are left, pack them first-fit, and load the batch with the
/// most weight for its time. With the accept-or-reject check, a job joins a batch only if that raises the batch's rank.
/// </summary>
internal sealed class ConstructiveHeuristic(ParallelProblem problem, bool checks, Run run)
{
    /// <summary>Section 5: the best schedule over ten blends of size and waiting time in a job's rank.</summary>
    public Schedule Best() =>
        Enumerable.Range(1, 10).TakeWhile(tenths => tenths == 1 || !run.IsOver).Select(tenths => Build(tenths / 10.0))
            .MinBy(built => built.Cost)!;

    private static double Rank(double weight, long release, long duration, long now) => weight / (Math.Max(0, release - now) + duration);

    private static double Rank(Trip trip, long now) => Rank(trip.Weight, trip.Release, trip.Duration, now);

    private Schedule Build(double blend)
    {
        var (slots, free) = (new List<Slot>(), new long[problem.OvenCount]);
        List<int> left = [.. Sequences.Identity(problem.Jobs.Count)];
        while (left.Count > 0)
        {
            var now = free.Min();
            var ranked = left.OrderByDescending(job =>
                problem.Weights[job] / ((blend * problem.Jobs[job].Size) + ((1 - blend) * Math.Max(0, problem.Jobs[job].Release - now))));
            var trips = Pack(ranked, now).OrderByDescending(trip => Rank(trip, now));

            // Out of time, it loads all the batches as they stand: there must be a plan.
            var loaded = new HashSet<int>();
            foreach (var trip in run.IsOverAfter(100L * left.Count) ? trips : trips.Take(1))
            {
                var oven = Array.IndexOf(free, free.Min());
                free[oven] = Math.Max(free[oven], trip.Release) + trip.Duration;
                slots.Add(new(trip, oven));
                loaded.UnionWith(trip.Jobs);
            }

            left.RemoveAll(loaded.Contains);
        }

        return new(problem, [.. slots]);
    }

    private List<Trip> Pack(IEnumerable<int> ranked, long now)
    {
        var trips = new List<Trip>();
        foreach (var job in ranked)
        {
            var place = 0;
            while (place < trips.Count && !Accepts(trips[place], job, now))
            {
                place++;
            }

            if (place == trips.Count)
            {
                trips.Add(Trip.Of(problem, job));
            }
            else
            {
                trips[place] = Trip.Of(problem, [.. trips[place].Jobs, job]);
            }
        }

        return trips;
    }

    private bool Accepts(Trip trip, int job, long now) =>
        trip.Family == problem.Families[job]
        && trip.Size + problem.Jobs[job].Size <= problem.Capacity
        && (!checks || RankWith(trip, job, now) > Rank(trip, now));

    private double RankWith(Trip trip, int job, long now) =>
        Rank(trip.Weight + problem.Weights[job], Math.Max(trip.Release, problem.Jobs[job].Release), trip.Duration, now);
}
