using Ovend.Scheduling.OneOven;
using Ovend.Scheduling.OneOven.Annealing;
using Ovend.Scheduling.OneOven.Beam;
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

    public static TheoryData<string> Names => [.. Methods.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void It_mostly_reaches_the_optimum_of_ten_jobs(string method)
    {
        var missed = Enumerable.Range(0, 50).Count(seed =>
        {
            var workload = Draw.Workload(seed, 10);
            return Run(workload, seed, Methods[method]).Lateness() != Enumeration.LeastLateness(workload);
        });

        Assert.InRange(missed, 0, 5);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_improves_a_queue_longer_than_its_window(string method)
    {
        var improved = Enumerable.Range(0, 10).Count(seed =>
        {
            var workload = Draw.Workload(seed, 700);
            return Run(workload, seed, Methods[method]).Lateness() < Greedy.ByDue(workload).Lateness();
        });

        Assert.InRange(improved, 7, 10);
    }

    internal static Schedule Run(Workload workload, int seed, Func<Draft, SeededRandom, WorkMeter, IMethod> create)
    {
        var (schedule, random) = (Greedy.ByDue(workload), new SeededRandom(seed));
        var (incumbent, meter) = (new Incumbent(schedule, Workload.NoLateness, null), new WorkMeter(new(new() { Iterations = 300 }, default), 1));
        var method = create(new(incumbent, random, meter), random, meter);
        while (!meter.IsOver)
        {
            method.TakeTurn();
        }

        Assert.Equal(incumbent.CopyTo(schedule), schedule.Lateness());
        Schedules.AssertValid(schedule);
        return schedule;
    }
}
