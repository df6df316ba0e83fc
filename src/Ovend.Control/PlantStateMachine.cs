using Ovend.Control.Handlers;
using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;

namespace Ovend.Control;

/// <summary>
/// Takes an event and the time, and gives changes and messages. It does no I/O, reads no clock and starts no thread,
/// so the daemon, the simulator and the tests all drive this same code. One caller at a time.
/// </summary>
internal sealed class PlantStateMachine
{
    private readonly PlantState state;
    private readonly SplitLots splitLots;
    private readonly Arrivals arrivals;
    private readonly LiveBatches liveBatches;
    private readonly Statuses statuses;
    private readonly Readings readings;
    private readonly TemperatureWatch temperatureWatch;
    private readonly Requests requests;
    private readonly SystemEvents systemEvents;
    private readonly SettingsChanges settingsChanges;
    private readonly Boards boards;
    private readonly Pins pins;
    private readonly OvenWatch ovenWatch;
    private readonly JobWatch jobWatch;
    private readonly Replanning replanning;
    private readonly Dispatch dispatch;
    private readonly ShopFloor lastFloor;

    /// <param name="runTag">Ends every batch id. Never the same on two starts, so that ids do not recur after a restore.</param>
    public PlantStateMachine(PlantOptions options, StoredPlant stored, IPlantHistory history, string runTag)
    {
        state = new(options, stored, history);
        lastFloor = stored.LastFloor ?? options.Floor;
        var burnTime = new BurnTime(state);
        var refusedUpdates = new RefusedUpdates(state);
        readings = new(state, stored);
        temperatureWatch = new(state, burnTime);
        var endings = new BatchEndings(state, burnTime, refusedUpdates, readings);
        var strays = new StrayBatches(state, burnTime, endings, refusedUpdates);
        boards = new(state);
        var availability = new Availability(state, boards);
        pins = new(state, availability);
        settingsChanges = new(state);
        splitLots = new(state, refusedUpdates);
        arrivals = new(state, refusedUpdates, splitLots);
        liveBatches = new(state, burnTime, endings, strays);
        requests = new(state, new(state, pins, boards, settingsChanges), strays, refusedUpdates);
        systemEvents = new(state, stored.LastChangeAt);
        ovenWatch = new(state);
        jobWatch = new(state, availability, boards);
        replanning = new(state, availability, boards, stored);
        var newBatches = new NewBatches(state, stored.LastBatchNumber, runTag);
        var ownBatches = new OwnBatches(state, newBatches, burnTime, endings, strays, boards, replanning, liveBatches);
        statuses = new(state, burnTime, liveBatches, strays, ownBatches, readings);
        dispatch = new(state, availability, boards, replanning, arrivals, newBatches);
    }

    /// <summary>When <see cref="Advance"/> must next be called if nothing happens before. Null: not until something does.</summary>
    public long? NextWake => state.Clock.NextWake;

    /// <summary>While this holds, the caller should leave messages in their queue, so that changes cannot outrun every plan.</summary>
    public bool DefersMessages => replanning.DefersMessages;

    /// <summary>The plant as it now is. It never changes but is replaced, so any thread may read this.</summary>
    public PlantOptions Options => state.Options;

    /// <summary>Takes up the ovens of the settings. Call it once, before anything else.</summary>
    public Step Start(long now)
    {
        state.Begin(now);
        systemEvents.Start();
        settingsChanges.TakeUp(lastFloor);
        return state.End(null);
    }

    /// <summary>Applies one event. Follow it, or a group of them, with <see cref="Advance"/>.</summary>
    public Step Apply(PlantEvent happened, long now)
    {
        state.Begin(now);
        return End(happened switch
        {
            JobArrived arrival => arrivals.Apply(arrival),
            StatusHeard status => statuses.Apply(status),
            ReadingHeard reading => readings.Apply(reading),
            SignOfLife sign => statuses.Apply(sign),
            RequestMade request => requests.Apply(request),
            Unreadable message => Refuse(message),
            _ => ApplyOwn(happened),
        });
    }

    /// <summary>Acts on the present state and on the timers that have run out: alarms, polls, searches and commands.</summary>
    public Step Advance(long now)
    {
        state.Begin(now);
        state.Clock.ForgetTimers();
        liveBatches.EndGraces();
        readings.Review();
        temperatureWatch.Review();
        ovenWatch.Review();
        boards.Review();
        pins.Review(replanning.Latest);
        dispatch.Run();
        replanning.KeepSearching();
        jobWatch.Review(replanning.Latest, replanning.IsSearching);
        state.Alarms.Announce();
        return End(null);
    }

    private Step End(Verdict? verdict)
    {
        splitLots.Review();
        return state.End(verdict);
    }

    private Verdict Refuse(Unreadable message)
    {
        if (message.Job is { } arrival && arrivals.IsFromBeforeFloorFields(arrival))
        {
            return arrivals.Apply(arrival);
        }

        var verdict = Verdict.Rejected(message.Reason);
        state.Send(new Receipt(message.Id, verdict) { RequestId = message.RequestId });
        if (message.Oven is { } oven)
        {
            statuses.Unreadable(oven);
        }
        else if (message.Job is { } job)
        {
            arrivals.Unreadable(job);
        }

        return verdict;
    }

    /// <summary>The daemon's own events get no verdict.</summary>
    private Verdict? ApplyOwn(PlantEvent happened)
    {
        switch (happened)
        {
            case PlanFound found:
                replanning.Receive(found.Plan);
                break;
            case SearchFailed failure:
                replanning.Fail(failure.Request, failure.Reason);
                break;
            default:
                systemEvents.Apply(happened);
                break;
        }

        return null;
    }
}
