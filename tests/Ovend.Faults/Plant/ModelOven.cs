using System.Text.Json.Nodes;
using static Ovend.Faults.Timeline;

namespace Ovend.Faults.Plant;

/// <summary>What goes wrong with the next batch that an oven is sent.</summary>
internal enum Mishap
{
    None,
    Rejects,
    LeavesALotOut,
    AddsALot,
    Overruns,
    IsNotUnloaded,
}

/// <summary>An oven with a controller that keeps to the contract, except where it is told to misbehave.</summary>
internal sealed class ModelOven
{
    private readonly Timeline time;
    private readonly Broker broker;
    private readonly IReadOnlyDictionary<string, Lot> lots;
    private readonly HashSet<string> taken = [];
    private string state = "idle";
    private OvenRun? run;
    private (string State, long? Until)? outage;
    private int step;

    public ModelOven(Timeline time, Broker broker, OvenDesign design, IReadOnlyDictionary<string, Lot> lots)
    {
        (this.time, this.broker, Design, this.lots) = (time, broker, design, lots);
        broker.ForPlant += Hear;
        time.After(time.Between(0, 5 * Second), Report);
        if (design.Heartbeats)
        {
            time.Every(time.Between(20, 60) * Second, Report);
        }
    }

    /// <summary>Raised before the lots of a commanded batch go in.</summary>
    public event Action<OvenRun>? Loading;

    public OvenDesign Design { get; }

    /// <summary>The oven's paper log, which outlasts its controller's memory.</summary>
    public Dictionary<string, OvenRun> Log { get; } = [];

    public Mishap Mishap { get; set; }

    public long ClockOffsetMs { get; set; }

    /// <summary>Until then it neither hears nor speaks.</summary>
    public long CutOffUntil { get; set; }

    /// <summary>Until then no one is there to load it.</summary>
    public long UnmannedUntil { get; set; }

    /// <summary>What it gives as every end, as a PLC does with a field that was never set.</summary>
    public string? WildEnd { get; set; }

    public bool IsBurning => run is { BurntMs: null };

    public bool IsIdle => state == "idle" && outage is null;

    public void Abort() => Stop("aborted");

    public void CallDoneEarly()
    {
        if (IsBurning)
        {
            run!.Lots.ForEach(lot => lot.WasMisreported = true);
            Stop("done");
        }
    }

    /// <summary>A power cut: the burn stops, and the controller comes back knowing nothing.</summary>
    public void Forget()
    {
        EndBurn();
        taken.Clear();
        Unload();
    }

    public void GoOut(long forMs)
    {
        var mine = outage = (time.Pick("down", "offline"), time.Chance(0.5) ? time.Now + (forMs * time.Between(1, 4) / 2) : null);
        Report();
        if (time.Chance(0.5))
        {
            Abort();
        }

        time.After(forMs, () =>
        {
            outage = outage == mine ? null : outage;
            Report();
        });
    }

    /// <summary>Someone starts a batch at the oven's panel.</summary>
    public void RunByHand()
    {
        if (IsIdle && Design.NamesBatches && lots.Values.FirstOrDefault(IsFree) is { } lot)
        {
            Begin(new($"{Design.Id}-hand-{Log.Count}", [lot], lot.DurationMs) { Differs = true, BurnsFrom = time.Now });
        }
    }

    /// <summary>Someone aborts the batch, and starts it over at the panel before it is unloaded.</summary>
    public void RunAgain()
    {
        if (IsBurning && Design is { NamesBatches: true, IsSimple: false })
        {
            Abort();
            run!.SharesItsId = true;
            Begin(new(run.BatchId, run.Lots, run.BurnMs) { Differs = run.Differs, BurnsFrom = time.Now, SharesItsId = true });
        }
    }

    private static bool IsFree(Lot lot) => lot is { IsInAnOven: false, FullRun: null };

    private void Hear(Message message)
    {
        if (message.Oven != Design.Id || time.Now < CutOffUntil)
        {
            return;
        }

        if (message.Kind == "poll")
        {
            Report();
        }
        else if (message.IsLoad)
        {
            Load(message);
        }
        else if (!taken.Add(message["batchId"]!) && run?.BatchId == message["batchId"] && time.Chance(0.7))
        {
            Abort();
        }
    }

    private void Load(Message command)
    {
        var (id, wanted) = (command["batchId"]!, command.Jobs!);
        if (!IsIdle || time.Now < UnmannedUntil || command.Instant("expiresAt") < time.Now + ClockOffsetMs || !taken.Add(id))
        {
            return;
        }

        var found = wanted.Select(job => lots[job]).Where(lot => !lot.IsInAnOven).Skip(Befalls(Mishap.LeavesALotOut) ? 1 : 0).ToList();
        if (Befalls(Mishap.AddsALot))
        {
            found.AddRange(lots.Values.Where(IsFree).Except(found).Take(1));
        }

        var loaded = new OvenRun(id, found, command.Milliseconds("durationSeconds")!.Value)
        {
            Differs = !found.Select(lot => lot.Id).SequenceEqual(wanted),
            BurnsFrom = time.Now + Design.HandlingMs,
        };
        if (!Design.IsSimple && (found.Count == 0 || Befalls(Mishap.Rejects)))
        {
            run = new(id, [], 0) { BurntMs = 0 };
            Become("rejected", time.Between(Second, 20 * Second), Unload);
            return;
        }

        Loading?.Invoke(loaded);
        Begin(loaded);
    }

    private void Begin(OvenRun begun)
    {
        run = Log[begun.BatchId] = begun;
        run.Lots.ForEach(lot => lot.IsInAnOven = true);
        var overrunMs = Befalls(Mishap.Overruns) ? 3 * Minute : 0;
        void Burn() => Become("running", begun.BurnMs + overrunMs, () => Stop("done"));
        if (begun.BurnsFrom > time.Now)
        {
            Become("loading", begun.BurnsFrom - time.Now, Burn);
        }
        else
        {
            Burn();
        }
    }

    private void Stop(string outcome)
    {
        if (!IsBurning)
        {
            return;
        }

        EndBurn();
        if (Design.IsSimple)
        {
            Unload();
        }
        else
        {
            Become(outcome, Befalls(Mishap.IsNotUnloaded) ? 2 * Minute : time.Pick(1, Second, 15 * Second), Unload);
        }
    }

    private void EndBurn()
    {
        if (run is { BurntMs: null })
        {
            run.BurntMs = Math.Max(0, time.Now - run.BurnsFrom);
            foreach (var lot in run.Lots)
            {
                lot.BurntMs += run.BurntMs.Value;
                lot.FullRun ??= run.BurntMs >= lot.DurationMs ? run : null;
            }
        }
    }

    private void Unload()
    {
        run?.Lots.ForEach(lot => lot.IsInAnOven = false);
        (run, state) = (null, "idle");
        step++;
        Report();
    }

    private void Become(string next, long forMs, Action then)
    {
        var mine = ++step;
        state = next;
        Report();
        time.After(forMs, () => (mine == step ? then : null)?.Invoke());
    }

    private bool Befalls(Mishap mishap)
    {
        var befalls = Mishap == mishap;
        Mishap = befalls ? Mishap.None : Mishap;
        return befalls;
    }

    private void Report()
    {
        if (time.Now < CutOffUntil)
        {
            return;
        }

        var fields = new JsonObject { ["state"] = outage?.State ?? state, ["at"] = Design.DatesStatuses ? ByOwnClock(time.Now) : null };
        if (outage is { Until: var until })
        {
            fields["until"] = WildEnd ?? ByOwnClock(until);
        }
        else if (run is not null)
        {
            fields["batchId"] = Design.NamesBatches ? run.BatchId : null;
            fields["jobs"] = run.Differs || Design.ListsJobs ? new JsonArray([.. run.Lots.Select(lot => (JsonNode)lot.Id)]) : null;
            fields["endsAt"] = Design.GivesEnd && IsBurning ? WildEnd ?? ByOwnClock(run.BurnsFrom + run.BurnMs) : null;
            fields["creditSeconds"] = Design.GivesCredit && state == "aborted" ? run.BurntMs / Second : null;
        }

        broker.FromPlant(Message.Of($"ovens/{Design.Id}/status", fields, Design.Retains));
    }

    private string? ByOwnClock(long? instant) => instant is { } known ? Iso(known + ClockOffsetMs) : null;
}
