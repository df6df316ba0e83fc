using System.Runtime.Intrinsics;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;
using Ovend.Scheduling.SingleOven.Beam;
using Ovend.Scheduling.SingleOven.Bounds;
using Ovend.Scheduling.SingleOven.Schedules;
using Ovend.Scheduling.SingleOven.Searching;
using Ovend.Scheduling.SingleOven.Starting;

namespace Ovend.Scheduling.Tests.SingleOven;

/// <summary>A wrong bound or dominance rule would make a false proof, so each is checked against enumeration.</summary>
public sealed class ProofTests
{
    private const int Unlimited = 1 << 16;

    private static readonly Lazy<(Workload Workload, long Optimum)[]> Solved = new(() =>
        [.. Enumerable.Range(0, 2500).Select(seed => Draw.Workload(seed, 1 + (seed % 11))).Select(w => (w, Enumeration.LeastLateness(w)))]);

    private readonly SeededRandom random = new(1);
    private readonly WorkMeter meter = new(new Budget(new() { Iterations = int.MaxValue }, default), 1);

    [Fact]
    public void The_bound_for_unlimited_capacity_is_the_optimum_of_that()
    {
        foreach (var (workload, _) in Solved.Value.Take(300))
        {
            var unlimited = new Workload(workload.Length, workload.Due, [.. workload.Size], int.MaxValue);

            Assert.Equal(Enumeration.LeastLateness(unlimited), UnlimitedBound.Of(workload));
        }
    }

    [Fact]
    public void The_prefix_bound_never_passes_the_optimum_and_often_meets_it()
    {
        var gaps = Solved.Value.Select(solved => solved.Optimum - PrefixBound.Of(solved.Workload)).ToList();

        Assert.Equal(0, gaps.Min());
        Assert.True(gaps.Count(gap => gap == 0) > gaps.Count / 3);
    }

    [Fact]
    public void A_wide_pass_finds_the_optimum_and_proves_it()
    {
        var beam = new BeamSearch(meter, 1 << 20);
        foreach (var (workload, optimum) in Solved.Value)
        {
            foreach (var beat in (long[])[long.MaxValue, optimum + 1])
            {
                var (schedule, bound) = beam.Pass(new(workload), beat, Unlimited, new BeamHeuristic(workload, random));

                Schedules.AssertValid(schedule!);
                Assert.Equal((optimum, optimum), (schedule!.Lateness(), bound));
            }

            Assert.Equal(new(null, optimum), beam.Pass(new(workload), optimum, Unlimited, new BeamHeuristic(workload, random)));
        }
    }

    [Fact]
    public void Dual_prices_lose_no_optimum_and_let_a_narrow_pass_prove_more()
    {
        var (beam, gained) = (new BeamSearch(meter, 1 << 20), 0);
        foreach (var (workload, optimum) in Solved.Value.Where(solved => DualPrices.Pay(solved.Workload)))
        {
            var (priced, heuristic) = (new TimeReversedInstance(workload), new BeamHeuristic(workload, random));
            priced.PriceFor(Unlimited, meter);
            var (schedule, bound) = beam.Pass(priced, optimum + 1, Unlimited, heuristic);
            var narrow = beam.Pass(priced, optimum + 1, 1, heuristic).Bound;

            Assert.Equal((optimum, optimum), (schedule!.Lateness(), bound));
            Assert.True(narrow <= optimum);
            gained += Math.Sign(narrow - beam.Pass(new(workload), optimum + 1, 1, heuristic).Bound);
        }

        Assert.InRange(gained, 10, int.MaxValue);
    }

    [Theory]
    [InlineData(1, 1 << 20)]
    [InlineData(3, 1 << 20)]
    [InlineData(Unlimited, 1000)]
    public void A_pass_short_of_width_or_memory_claims_no_more_than_is_true(int width, int bytes)
    {
        var (beam, unproven) = (new BeamSearch(meter, bytes), 0);
        foreach (var (workload, optimum) in Solved.Value)
        {
            var (_, bound) = beam.Pass(new(workload), optimum + 1 + random.Next(50), width, new BeamHeuristic(workload, random));

            Assert.True(bound <= optimum);
            unproven += bound < optimum ? 1 : 0;
        }

        Assert.True(unproven > 20);
    }

    [Fact]
    public void A_pass_that_is_stopped_claims_no_more_than_is_true()
    {
        foreach (var (workload, optimum) in Solved.Value)
        {
            // Its next look at the budget, which will be the last, comes somewhere in the pass.
            var nearlySpent = new WorkMeter(new Budget(new() { Iterations = 1 }, default), 1);
            nearlySpent.Check();
            nearlySpent.Spend(19_999 - random.Next(3000));

            var (_, bound) = new BeamSearch(nearlySpent, 1 << 16).Pass(new(workload), optimum + 1, 4, new BeamHeuristic(workload, random));

            Assert.True(bound <= optimum);
        }
    }

    /// <summary>Jobs due long after the others leave the optimum as it is, but spread each set over several words.</summary>
    [Fact]
    public void Proofs_hold_in_a_long_queue_with_many_sizes()
    {
        var beam = new BeamSearch(meter, 1 << 22);
        for (var round = 0; round < 60; round++)
        {
            var capacity = round % 2 == 0 ? random.Next(100, 1000) : random.Next(2, 5);
            var jobs = Enumerable.Range(0, 200);
            long[] length = [.. jobs.Select(_ => random.Next(1, 100))];
            long[] due = [.. jobs.Select(job => (job / 10 * 10_000L) + random.Next(200)).Order()];
            int[] size = [.. jobs.Select(_ => round % 2 == 0 ? random.Next(1, capacity * 2 / 3) : 1)];
            var optimum = Enumeration.LeastLateness(new(length[..10], due[..10], size[..10], capacity));
            var whole = new Workload(length, due, size, capacity);

            var (schedule, bound) = beam.Pass(new(whole), long.MaxValue, Unlimited, new BeamHeuristic(whole, random));

            Schedules.AssertValid(schedule!);
            Assert.Equal((optimum, optimum), (schedule!.Lateness(), bound));
        }
    }

    [Fact]
    public void No_bound_passes_a_plan_that_local_search_finds_on_its_own()
    {
        var beam = new BeamSearch(meter, 1 << 22);
        var met = 0;
        for (var seed = 0; seed < 60; seed++)
        {
            var workload = Draw.Workload(seed, 14 + (seed % 12));
            var local = LocalSearchTests.Run("annealing", Greedy.ByDue(workload), new(seed)).Lateness();
            var (_, bound) = beam.Pass(new(workload), local + 1, Unlimited, new BeamHeuristic(workload, random));

            Assert.True(bound <= local);
            met += bound == local ? 1 : 0;
        }

        Assert.InRange(met, 40, 60);
    }

    [Fact]
    public void Jobs_that_fit_together_never_overfill_a_lane()
    {
        for (var capacity = 1; capacity <= 120; capacity++)
        {
            var functions = new DualFeasibleFunctions(capacity);
            var fullest = new Vector256<int>[capacity + 1];
            for (var room = 1; room <= capacity; room++)
            {
                for (var size = 1; size <= room; size++)
                {
                    fullest[room] = Vector256.Max(fullest[room], fullest[room - size] + functions.Of(size));
                }
            }

            Assert.Equal(functions.Full, fullest[capacity]);
        }
    }
}
