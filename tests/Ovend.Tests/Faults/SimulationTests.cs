using Ovend.Control.Records;
using Ovend.Faults;

namespace Ovend.Tests.Faults;

/// <summary>The quick set of seeds. docs/development/testing.md says how to run any other.</summary>
public sealed class SimulationTests(ITestOutputHelper output)
{
    [Fact]
    public void The_promises_hold_under_every_kind_of_fault()
    {
        using var scratch = new Scratch();
        var tally = new Tally();

        var failures = Enumerable.Range(1, 220).Select(seed => FaultRun.Run(seed, scratch, tally, isMixed: seed > 150))
            .OfType<Failure>().ToList();

        Assert.True(failures.Count == 0, string.Join('\n', failures));
        var neverRaised = AlarmCodes.All.Except(tally.Names("alarms")).Order();
        Assert.Equal([AlarmCodes.BrokerRefused, AlarmCodes.OvenRemoved, AlarmCodes.Restored], neverRaised);
        output.WriteLine($"{tally}");
    }

    [Fact]
    public void A_seed_gives_the_same_run_every_time()
    {
        using var scratch = new Scratch();
        using StringWriter first = new(), second = new();

        FaultRun.Run(7, scratch, new(), trace: first);
        FaultRun.Run(7, scratch, new(), trace: second);

        Assert.Contains("FAULT", first.ToString());
        Assert.Equal(first.ToString(), second.ToString());
    }
}
