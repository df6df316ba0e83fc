using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Faults;
using Ovend.Faults.Checks;
using Ovend.Gateways;
using Ovend.Model;

namespace Ovend.Tests.Faults;

/// <summary>Each check is shown to fail, on a daemon that was given the fault that it is there for.</summary>
public sealed class SabotageTests(ITestOutputHelper output)
{
    private const int MostSeeds = 1000;

    private static readonly Dictionary<string, (Promise Broken, Sabotage By)> Cases = new()
    {
        ["acknowledges before the commit"] = (Promise.AcknowledgedSurvives, new() { AcknowledgesBeforeCommit = true }),
        ["forgets its outbox at a start"] = (Promise.AcknowledgedSurvives, new() { Sql = "DELETE FROM outbox" }),
        ["publishes a batch that it has not stored"] = (Promise.OneLiveBatch, new()
        {
            Sql = "CREATE TEMP TRIGGER lose BEFORE INSERT ON batch_jobs BEGIN SELECT RAISE(IGNORE); END",
        }),
        ["repeats a command too seldom"] = (Promise.CommandIsRepeated, WithOptions(options => options with { ResendEveryMs = 25_000 })),
        ["takes no heed of a status's date"] = (Promise.RepeatsChangeNothing, Hearing<StatusHeard>(status => status with { At = null })),
        ["takes no heed of a requestId"] =
            (Promise.RepeatsChangeNothing, Hearing<RequestMade>(request => request with { RequestId = null })),
        ["takes idle for done"] = (Promise.NoBurnInAssumed, WithOvens(oven => oven with { CompleteOnIdle = true })),
        ["believes an early done"] =
            (Promise.NoLotShortOrTwice, WithOptions(options => options with { OnShortRun = ShortRunPolicy.Complete })),
        ["counts while an oven is down"] = (Promise.NoLotShortOrTwice, Misreading(ControllerState.Down, ControllerState.Offline)),
        ["counts while an oven is loaded"] = (Promise.NoLotShortOrTwice, Misreading(ControllerState.Loading, ControllerState.Running)),
        ["takes no heed of an oven's list"] = (Promise.NoLotShortOrTwice, Hearing<StatusHeard>(status => status with { Jobs = null })),
        ["lets a short update wipe the recipe"] = (
            Promise.NoLotShortOrTwice,
            Hearing<JobArrived>(job => job with { LeftOut = Protections.None }) with { IsWatchedBy = IsPhysical }),
        ["dates a done too early"] = (Promise.NoNeedlessHold, Hearing<StatusHeard>(Backdated) with { IsWatchedBy = IsPhysical }),
        ["gives no grace"] = (Promise.NoBurnInAssumed, WithOptions(options => options with { OutcomeGraceMs = 1000 })),
        ["trusts an old idle"] = (Promise.FreshIdleOnly, WithOvens(oven => oven with { TrustRetainedStatus = true })),
        ["lets no delivery settle"] = (Promise.PlansKeepUp, WithOptions(options => options with { SettleMs = 0 })),
        ["publishes no plan"] = (Promise.PlansKeepUp, new() { Message = message => message.Kind == "plan" ? null : message }),
        ["overfills its ovens"] = (Promise.PlansAreValid, WithOvens(oven => oven with { Spec = oven.Spec with { Capacity = 9 } })),
        ["takes aborted for done"] = (Promise.NoLotShortOrTwice, Misreading(ControllerState.Aborted, ControllerState.Done) with
        {
            Options = options => options with { OnShortRun = ShortRunPolicy.Complete },
        }),
        ["takes done for aborted"] = (Promise.NoLotShortOrTwice, Misreading(ControllerState.Done, ControllerState.Aborted)),
        ["takes no heed of the shifts"] =
            (Promise.FloorIsRespected, WithOptions(options => options with { Floor = options.Floor with { Staffing = null } })),
        ["takes no heed of boards"] = (Promise.FloorIsRespected, WithJobs(job => job with { Board = null })),
        ["takes no heed of boards that go for repair"] =
            (Promise.FloorIsRespected, Hearing<RequestMade>(request => request with { Count = Math.Max(request.Count, 2) })),
        ["pins only the first job"] =
            (Promise.FloorIsRespected, Hearing<RequestMade>(request => request with { Jobs = [.. request.Jobs.Take(1)] })),
        ["takes no heed of temperatures"] = (Promise.PlansAreValid, WithJobs(job => job with { Temperature = null })),
        ["takes no heed of a job's ovens"] = (Promise.PlansAreValid, WithJobs(job => job with { Ovens = null })),
        ["takes no heed of readings"] = (Promise.OnlyTimeAtTemperature, Thermal(WithOvens(oven => oven with { ReadingGapMs = null }))),
        ["bridges any gap"] =
            (Promise.OnlyTimeAtTemperature, Thermal(WithOvens(oven => oven with { ReadingGapMs = oven.ReadingGapMs * 50 }))),
        ["gives credit for a cold oven"] = (Promise.CreditIsEarned, WithBand(band => band with { Min = 0 })),
        ["takes no heed of the band's top"] = (Promise.OverheatingHolds, WithBand(band => band with { Max = null })),
        ["takes no heed of a reading's date"] =
            (Promise.NoNeedlessHold, Thermal(Hearing<ReadingHeard>(reading => reading with { At = null }))),
        ["does not warn of lost time"] = (Promise.LostTimeIsTold, Renaming("lost-time")),
        ["does not move an end for lost time"] = (Promise.LostTimeIsTold, new()
        {
            Sql = "CREATE TEMP TRIGGER stay AFTER UPDATE ON batches BEGIN UPDATE batches SET ends_at = old.ends_at WHERE id = new.id "
                + "AND new.lost_ms > old.lost_ms; END",
        }),
        ["takes no heed of what a person saw"] =
            (Promise.NoNeedlessHold, Mixed(Hearing<StatusHeard>(status => status with { Seen = null }) with { IsWatchedBy = IsPhysical })),
        ["believes a done bit that lingers"] = (Promise.NoNeedlessHold, Mixed(new() { Tag = AsNoBit, IsWatchedBy = IsPhysical })),
        ["takes no heed of a tag's quality"] = (Promise.FreshIdleOnly, Mixed(new() { Tag = tag => tag with { Good = ["0", "192"] } })),
        ["commands an advised oven"] = (Promise.OvensAreLeftAlone, Mixed(WithOvens(oven => oven with { IsAdvised = false }))),
        ["polls a manual oven"] = (Promise.OvensAreLeftAlone, Mixed(WithOvens(oven => oven with { IsManual = false }))),
        ["never calls an oven silent"] = (Promise.AlarmsFollowCauses, WithOptions(options => options with { SilentAfterMs = 0 })),
        ["holds jobs under no alarm"] = (Promise.Liveness, Renaming("no-outcome")),
    };

    /// <summary>Where to begin the search for a fault that few seeds show. A stale entry costs only time.</summary>
    private static readonly Dictionary<string, int> FirstSeeds = new()
    {
        ["believes a done bit that lingers"] = 26,
        ["bridges any gap"] = 246,
        ["counts while an oven is loaded"] = 500,
        ["forgets its outbox at a start"] = 111,
        ["gives credit for a cold oven"] = 82,
        ["takes no heed of boards that go for repair"] = 88,
        ["takes no heed of what a person saw"] = 24,
    };

    public static TheoryData<string> Faults => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Faults))]
    public void The_checks_catch_a_daemon_that(string fault)
    {
        using var scratch = new Scratch();
        var (broken, sabotage) = Cases[fault];

        var caught = Enumerable.Range(FirstSeeds.GetValueOrDefault(fault, 1), MostSeeds)
            .Select(seed => FaultRun.Run(seed, scratch, new(), sabotage, isMixed: sabotage.NeedsMixedPlant))
            .FirstOrDefault(failure => failure?.Promise == broken);

        Assert.NotNull(caught);
        output.WriteLine($"{caught}");
        Assert.Null(FaultRun.Run(caught.Seed, scratch, new(), isMixed: sabotage.NeedsMixedPlant));
    }

    [Fact]
    public void Every_promise_has_such_a_case() =>
        Assert.Equal(Enum.GetValues<Promise>(), Cases.Values.Select(one => one.Broken).Distinct().Order());

    private static Sabotage WithOptions(Func<PlantOptions, PlantOptions> change) => new() { Options = change };

    private static Sabotage WithOvens(Func<OvenOptions, OvenOptions> change) =>
        WithOptions(options => options with { Ovens = [.. options.Ovens.Select(change)] });

    private static Sabotage WithBand(Func<Band, Band> change) =>
        Thermal(WithOptions(options => options with { Bands = options.Bands.ToDictionary(band => band.Key, band => change(band.Value)) }));

    private static Sabotage Mixed(Sabotage sabotage) => sabotage with { NeedsMixedPlant = true };

    private static Sabotage Thermal(Sabotage sabotage) => sabotage with { IsWatchedBy = check => check is TemperatureCheck };

    private static Sabotage Renaming(string alarm) =>
        new() { Message = message => message.Kind == "alarms" ? new(message.Topic, message.Payload.Replace(alarm, "other")) : message };

    private static Sabotage WithJobs(Func<Job, Job> change) => Hearing<JobArrived>(arrived => arrived with { Job = change(arrived.Job) });

    private static Sabotage Misreading(ControllerState said, ControllerState heard) =>
        Hearing<StatusHeard>(status => status.State == said ? status with { State = heard, CreditMs = 1000 } : status) with
        {
            IsWatchedBy = IsPhysical,
        };

    private static StatusHeard Backdated(StatusHeard status) =>
        status.State == ControllerState.Done ? status with { At = status.At - 60_000 } : status;

    private static Tag AsNoBit(Tag tag) => tag with { Values = new Dictionary<string, string>(tag.Values) { ["never"] = "down" } };

    private static bool IsPhysical(Check check) => check is LotCheck;

    private static Sabotage Hearing<T>(Func<T, T> change)
        where T : PlantEvent => new() { Event = happened => happened is T known ? change(known) : happened };
}
