using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;
using Ovend.Scheduling.SingleOven.Annealing;
using Ovend.Scheduling.SingleOven.Beam;
using Ovend.Scheduling.SingleOven.Bounds;
using Ovend.Scheduling.SingleOven.Schedules;
using Ovend.Scheduling.SingleOven.Searching;
using Ovend.Scheduling.SingleOven.SplitMerge;
using Ovend.Scheduling.SingleOven.Starting;

namespace Ovend.Scheduling.Tests.SingleOven;

/// <summary>Each method alone, since together they would hide one that does nothing.</summary>
public sealed class LocalSearchTests
{
    private static readonly Dictionary<string, Func<CurrentSolution, SeededRandom, WorkMeter, ISearchMethod>> Methods = new()
    {
        ["split-merge"] = (current, random, meter) => new SplitMergeSearch(current, random, meter),
        ["annealing"] = (current, random, meter) => new AnnealingSearch(current, random, meter, PortfolioParameters.Default.AnnealingHeat),
        ["windows"] = (current, random, meter) => new WindowSearch(current, new(meter, 1 << 20), random, meter),
    };

    private static readonly Lazy<(Workload Workload, long Optimum)[]> TenJobs = new(() =>
        [.. Enumerable.Range(0, 300).Select(seed => Draw.Workload(seed, 10)).Select(drawn => (drawn, Enumeration.LeastLateness(drawn)))]);

    public static TheoryData<string> Names => [.. Methods.Keys];

    [Theory]
    [InlineData("split-merge")]
    [InlineData("windows")]
    public void It_reaches_the_optimum_of_ten_jobs(string method)
    {
        foreach (var (seed, (workload, optimum)) in TenJobs.Value.Index())
        {
            Assert.Equal((seed, optimum), (seed, Run(method, Greedy.ByDue(workload), new(seed), optimum, iterations: 1000).Lateness()));
        }
    }

    /// <summary>Annealing runs cool, so it stays in a local optimum of about one such problem in 25, however long it runs.</summary>
    [Fact]
    public void Annealing_leaves_no_job_that_could_be_moved_or_swapped_for_a_gain()
    {
        foreach (var (seed, (workload, optimum)) in TenJobs.Value.Index())
        {
            var found = Run("annealing", Greedy.ByDue(workload), new(seed), optimum);

            Assert.True(found.Lateness() <= Enumeration.LeastLatenessOfNeighbours(found), $"seed {seed}");
        }
    }

    [Fact]
    public void Annealing_reaches_the_optimum_of_ten_jobs_when_it_is_restarted()
    {
        foreach (var (seed, (workload, optimum)) in TenJobs.Value.Index())
        {
            var (random, start) = (new SeededRandom(seed), Greedy.ByDue(workload));
            Array.Fill(start.Closes, true);

            var runs = Enumerable.Range(0, 200).Select(_ => Run("annealing", start, random, optimum, iterations: 20));

            Assert.True(runs.Any(found => found.Lateness() == optimum), $"seed {seed}");
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_improves_every_queue_longer_than_its_window_that_is_above_the_lower_bound(string method)
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var workload = Draw.Workload(seed, 700);
            var (start, bound) = (Greedy.ByDue(workload), Math.Max(PrefixBound.Of(workload), UnlimitedBound.Of(workload)));

            Assert.InRange(Run(method, start, new(seed), bound).Lateness(), bound, Math.Max(bound, start.Lateness() - 1));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_improves_the_last_ten_jobs_of_a_long_queue_where_one_move_would(string method)
    {
        // Each job in front fills the oven, is as late as the optimum of the last ten, and is too long to be moved without a loss.
        const int InFront = 1200;
        var improvable = TenJobs.Value.Where(known => Greedy.ByDue(known.Workload) is var start
            && Enumeration.LeastLatenessOfNeighbours(start) < start.Lateness());
        foreach (var (seed, (last, optimum)) in improvable.Take(20).Index())
        {
            var length = last.Length.Sum();
            var duesInFront = Enumerable.Range(1, InFront).Select(job => (job * length) - optimum);
            var start = Greedy.ByDue(new(
                [.. Enumerable.Repeat(length, InFront), .. last.Length],
                [.. duesInFront, .. last.Due.Select(due => due + (InFront * length))],
                [.. Enumerable.Repeat(last.Capacity, InFront), .. last.Size],
                last.Capacity));

            // A run can drift to an equal schedule whose first latest job is far in front, so it gets several tries.
            var runs = Enumerable.Range(0, 10).Select(run => Run(method, start, new(seed, run), start.Lateness() - 1, iterations: 3000));

            Assert.True(runs.Any(found => found.Lateness() < start.Lateness()), $"seed {seed}");
        }
    }

    /// <summary>The best schedule that the method finds. It stops early if it meets the bound.</summary>
    internal static Schedule Run(string name, Schedule start, SeededRandom random, long bound = Workload.NoLateness, int iterations = 300)
    {
        var incumbent = new Incumbent(start, bound, null);
        var meter = new WorkMeter(new(new() { Iterations = iterations }, default), 1, incumbent);
        var method = Methods[name](new(incumbent, random, meter), random, meter);
        while (!meter.IsOver)
        {
            method.TakeTurn();
        }

        var best = new Schedule(start.Workload);
        Assert.Equal(incumbent.CopyTo(best), best.Lateness());
        Schedules.AssertValid(best);
        return best;
    }
}
