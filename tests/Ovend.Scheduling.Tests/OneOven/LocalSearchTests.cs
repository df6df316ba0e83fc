using Ovend.Scheduling.OneOven;
using Ovend.Scheduling.OneOven.Annealing;
using Ovend.Scheduling.OneOven.Beam;
using Ovend.Scheduling.OneOven.Bounds;
using Ovend.Scheduling.OneOven.SplitMerge;
using Ovend.Scheduling.OneOven.Starts;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.Tests.OneOven;

/// <summary>Each method alone, since together they would hide one that does nothing.</summary>
public sealed class LocalSearchTests
{
    private static readonly Dictionary<string, Func<Draft, SeededRandom, WorkMeter, IMethod>> Methods = new()
    {
        ["split-merge"] = (draft, random, meter) => new SplitMergeSearch(draft, random, meter),
        ["annealing"] = (draft, random, meter) => new AnnealingSearch(draft, random, meter),
        ["windows"] = (draft, random, meter) => new WindowSearch(draft, new(meter, 1 << 20), random, meter),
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
    public void In_queues_longer_than_its_window_it_closes_a_fifth_of_the_gap_to_the_bound(string method)
    {
        var sharesClosed = new List<double>();
        for (var seed = 0; seed < 24; seed++)
        {
            var workload = Draw.Workload(seed, 700);
            var (start, bound) = (Greedy.ByDue(workload), Math.Max(PrefixBound.Of(workload), UnlimitedBound.Of(workload)));
            if (start.Lateness() > bound)
            {
                var gain = start.Lateness() - Run(method, start, new(seed), bound).Lateness();
                sharesClosed.Add((double)gain / (start.Lateness() - bound));
            }
        }

        Assert.DoesNotContain(0, sharesClosed);
        Assert.InRange(sharesClosed.Average(), 0.2, 1);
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
