using Ovend.Faults.Checks;
using static Ovend.Faults.Timeline;

namespace Ovend.Faults.Plant;

/// <summary>What goes wrong with the next batch that an oven is sent.</summary>
internal enum Mishap
{
    None,
    Rejects,
    LeavesALotOut,
    AddsALot,
    LoadsTheWrongLot,
    LoadsSlowly,
    Overruns,
    IsNotUnloaded,
}

/// <summary>An oven's controller and the people at its door. They keep to the contract, except where they are told to misbehave.</summary>
internal sealed class Controller
{
    private readonly Timeline time;
    private readonly FloorDesign floor;
    private readonly IReadOnlyDictionary<string, Lot> lots;
    private readonly HashSet<string> taken = [];
    private readonly Tablet? tablet;
    private string state = "idle";
    private bool isDown;
    private long? downUntil;
    private string? lastFamily;
    private string? lastSaid;
    private (long EndsAt, Action Then) step;
    private long? pausedAt;
    private int steps;
    private int statuses;

    public Controller(
        Timeline time, Broker broker, IAuditViews audit, OvenDesign design, FloorDesign floor, IReadOnlyDictionary<string, Lot> lots)
    {
        (this.time, Design, this.floor, this.lots) = (time, design, floor, lots);
        Chamber = new(time, design.Thermal is { } thermal ? new(time, thermal) : null);
        Link = new(time, broker, design, () => design.DatesStatuses ? time.Now + ClockOffsetMs : null);
        Link.Mended += Report;
        tablet = design.IsManual ? new(time, broker, audit, design) : null;
        Gateway = design.Gateway is null ? null : new(time, broker, Link, design, design.Gateway);
        Recorder = design.Thermal is null ? null : new(time, broker, this, Report);
        broker.ForPlant += Hear;
        time.After(time.Between(0, 5 * Second), Report);
        if (design.Heartbeats)
        {
            time.Every(time.Between(20, 60) * Second, Report);
        }
    }

    /// <summary>Raised before lots go in on the daemon's word.</summary>
    public event Action<Run, List<Lot>>? Loading;

    public OvenDesign Design { get; }

    public Chamber Chamber { get; }

    public Link Link { get; }

    public Gateway? Gateway { get; }

    public Recorder? Recorder { get; }

    public bool HasPower { get; private set; } = true;

    /// <summary>The oven's paper log, which outlasts its controller's memory.</summary>
    public Dictionary<string, Run> Log { get; } = [];

    public Mishap Mishap { get; set; }

    public long ClockOffsetMs { get; set; }

    /// <summary>Until then no one is there to load it.</summary>
    public long UnmannedUntil { get; set; }

    public string? WildEnd { get; set; }

    public bool IsIdle => state == "idle" && IsWorking;

    public bool CanBeLoaded => IsIdle && time.Now >= UnmannedUntil && floor.WaitMs(time.Now) == 0;

    private bool IsWorking => HasPower && !isDown;

    private bool IsBusy => Chamber.Run is { IsOver: false };

    public void Abort() => End("aborted");

    public void CallDoneEarly() => End(Chamber.IsBurning ? "done" : "aborted");

    /// <summary>The door is opened, or the heater trips. The controller says down, and goes on afterwards.</summary>
    public void GoDown(long forMs)
    {
        if (IsWorking && !Design.IsSimple)
        {
            (isDown, downUntil) = (true, time.Chance(0.5) ? time.Now + (forMs * time.Between(1, 4) / 2) : null);
            Interrupt(forMs, () => isDown = false);
            Report();
        }
    }

    /// <summary>The controller comes back knowing nothing, or aborts the batch, or goes on with it.</summary>
    public void LosePower(long forMs)
    {
        if (!IsWorking)
        {
            return;
        }

        HasPower = false;
        var run = IsBusy ? Chamber.Run : null;
        Interrupt(forMs, () =>
        {
            HasPower = true;
            run?.HadUntoldStop = true;
            if (Design.IsSimple || time.Chance(0.4))
            {
                taken.Clear();
                Unload();
            }
            else if (time.Chance(0.5))
            {
                Abort();
            }
        });
        if (Gateway is null)
        {
            Link.Cut(forMs, isPowerCut: true);
        }

        Gateway?.LosePlc(forMs);
    }

    /// <param name="asked">Those of the lots that the daemon has commanded, or shows as pending.</param>
    public void Start(Run run, List<Lot> found, List<Lot> asked)
    {
        Loading?.Invoke(run, asked);
        Begin(run, found);
    }

    /// <summary>Someone starts a batch at the oven's panel.</summary>
    public void RunByHand()
    {
        if (IsIdle && Design is { NamesBatches: true, ListsJobs: true } && FreeLot() is { Orders: [.., var order] } lot)
        {
            Begin(new($"{Design.Id}-hand-{Log.Count}", order.Family, order.DurationMs, time.Now) { IsOwn = Design.IsAdvised }, [lot]);
        }
    }

    /// <summary>Someone aborts the batch, and starts it over at the panel before it is unloaded.</summary>
    public void RunAgain()
    {
        if (IsBusy && IsWorking && Design is { NamesBatches: true, IsSimple: false, IsAdvised: false } && Chamber.Run is { } run)
        {
            Abort();
            run.WasRestarted = true;
            Begin(new(run.BatchId, run.Family, run.BurnMs, time.Now) { WasRestarted = true, LoadedAt = run.LoadedAt }, [.. Chamber.Lots]);
        }
    }

    /// <summary>Someone takes a lot out of another oven, and scans it into this one.</summary>
    public void TakeALotFrom(Controller other)
    {
        if (other != this && IsBusy && IsWorking && Design.ListsJobs && other is { IsBusy: true, Chamber.Lots: [var lot, ..] })
        {
            Chamber.Put(lot);
            Report();
        }
    }

    private Lot? FreeLot(List<Lot>? except = null) =>
        lots.Values.Except(except ?? []).FirstOrDefault(lot => lot.Place is null && !lot.HasHad(lot.Orders[^1]));

    private void Hear(Message message)
    {
        if (message.Oven != Design.Id || !Link.IsUp || (Gateway is not null && message.Kind != "write"))
        {
            return;
        }

        if (message.Kind == "poll" || message["action"] == "poll")
        {
            Report();
        }
        else if (message["action"] == "load")
        {
            Load(message);
        }
        else if (!taken.Add(message["batchId"]!) && Chamber.Run?.BatchId == message["batchId"] && time.Chance(0.7))
        {
            Abort();
        }
    }

    private void Load(Message command)
    {
        var (id, wanted) = (command["batchId"]!, command.Jobs!);
        var found = wanted.Select(job => lots[job]).Where(lot => lot.Place is null).ToList();

        // Without a scanner there is no way to say that a lot is missing, so the batch waits for it.
        if (!CanBeLoaded || (Design.IsManual && time.Chance(0.6)) || command.Instant("expiresAt") < time.Now + ClockOffsetMs
            || (found.Count < wanted.Count && !Design.ListsJobs) || !taken.Add(id))
        {
            return;
        }

        var run = new Run(id, command["family"], command.Milliseconds("durationSeconds")!.Value, time.Now);
        if (Design.ListsJobs)
        {
            var isWrong = Befalls(Mishap.LoadsTheWrongLot);
            var other = isWrong || Befalls(Mishap.AddsALot) ? FreeLot(except: found) : null;
            found = [.. found.Skip(isWrong || Befalls(Mishap.LeavesALotOut) ? 1 : 0), .. other is null ? (Lot[])[] : [other]];
        }

        if (!Design.IsSimple && (found.Count == 0 || Befalls(Mishap.Rejects)))
        {
            run.EndedAt = time.Now;
            Chamber.Fill(run, []);
            Become("rejected", time.Between(Second, 20 * Second), Unload);
            return;
        }

        Start(run, found, found.FindAll(lot => wanted.Contains(lot.Id)));
    }

    private void Begin(Run run, List<Lot> found)
    {
        Chamber.Fill(Log[run.BatchId] = run, found);
        Chamber.Heat(true);
        var rampMs = Design.HandlingMs + (run.Family is not null && run.Family != lastFamily ? Plant.Design.SetupMs : 0)
            + (Design.SaysLoading && Befalls(Mishap.LoadsSlowly) ? time.Between(Minute, 4 * Minute) : 0);
        var burnMs = run.BurnMs + (Befalls(Mishap.Overruns) ? 3 * Minute : 0);
        lastFamily = run.Family;
        void Burn()
        {
            Chamber.IsBurning = true;
            Become("running", burnMs, EndIfDue);
        }

        if (rampMs > 0)
        {
            Become(Design.SaysLoading ? "loading" : "running", rampMs, Burn);
        }
        else
        {
            Burn();
        }
    }

    private void EndIfDue()
    {
        var run = Chamber.Run!;
        var leftMs = Math.Max(run.ExtendedTo - time.Now, Design.Thermal is { TimerWaits: true } ? run.BurnMs - CountMs(run) : 0);
        if (leftMs > 0)
        {
            After(Math.Max(Second, leftMs), EndIfDue);
        }
        else
        {
            End("done");
        }
    }

    /// <summary>What its own timer shows.</summary>
    private long CountMs(Run run)
    {
        Chamber.CatchUp();
        return Design.Thermal is { TimerWaits: true } ? run.HotMs : run.BurningMs;
    }

    private void Interrupt(long forMs, Action back)
    {
        var (wasBurning, mine) = (Chamber.IsBurning, ++steps);
        (Chamber.IsBurning, pausedAt) = (false, time.Now);
        Chamber.Heat(false);
        time.After(forMs, () =>
        {
            var lostMs = wasBurning && Design.TimerRunsOn ? 0 : time.Now - pausedAt ?? 0;
            pausedAt = null;
            back();
            Chamber.IsBurning = wasBurning && IsBusy;
            Chamber.Heat(IsBusy);
            if (state != "idle")
            {
                After(Math.Max(0, step.EndsAt + (mine == steps ? lostMs : 0) - time.Now), step.Then);
            }

            Report();
        });
    }

    private void End(string outcome)
    {
        if (!IsBusy)
        {
            return;
        }

        (Chamber.IsBurning, Chamber.Run!.EndedAt) = (false, time.Now);
        Chamber.Heat(false);
        if (Design.IsSimple)
        {
            Unload();
        }
        else
        {
            var delayMs = Befalls(Mishap.IsNotUnloaded) ? 2 * Minute : time.Pick(1, Second, 15 * Second);
            Become(outcome, delayMs + floor.WaitMs(time.Now + delayMs), Unload);
        }
    }

    private void Unload()
    {
        var run = Chamber.Run;
        run?.EndedAt ??= time.Now;
        Chamber.Empty();
        (state, steps) = ("idle", steps + 1);
        Report(Design.IsSimple ? run : null);
    }

    private void Become(string next, long forMs, Action then)
    {
        state = next;
        After(forMs, then);
        Report();
    }

    private void After(long ms, Action then)
    {
        var mine = ++steps;
        step = (time.Now + ms, then);
        time.After(ms, () => (mine == steps && pausedAt is null ? then : null)?.Invoke());
    }

    private bool Befalls(Mishap mishap)
    {
        var befalls = Mishap == mishap;
        Mishap = befalls ? Mishap.None : Mishap;
        return befalls;
    }

    private void Report() => Report(null);

    /// <param name="ended">The run that this idle is the only outcome of.</param>
    private void Report(Run? ended)
    {
        if (!HasPower)
        {
            return;
        }

        var (run, now) = (Chamber.Run, time.Now + ClockOffsetMs);
        var status = new Status(isDown ? "down" : state)
        {
            Date = Design.DatesStatuses ? now / Design.DateStepMs * Design.DateStepMs : null,
            End = isDown ? downUntil + ClockOffsetMs : Design.GivesEnd && Chamber.IsBurning ? step.EndsAt + ClockOffsetMs : null,
            Run = run ?? ended,
            SaidAt = time.Now,
            Number = ++statuses,
        };
        if (status.IsNews)
        {
            status = status with
            {
                BatchId = Design.NamesBatches ? run!.Name : null,
                Jobs = !Design.ListsJobs ? null : state == "done" && Design.ClearsJobs ? [] : Chamber.Lots.ConvertAll(lot => lot.Id),
                CreditMs = Design.GivesCredit && state == "aborted" ? CountMs(run!) : null,
                BurnMs = !Design.GivesCount || state != "done" ? null : Design.TimerRunsOn ? run!.BurnMs : CountMs(run!),
            };
        }

        if (Design.Thermal is { IsOnStatuses: true })
        {
            status = status with { Sample = Recorder!.Take(status.Date) };
        }

        if (status.State != lastSaid)
        {
            lastSaid = status.State;
            status.Run?.Changes.Add(status);
        }

        tablet?.Send(status);
        Gateway?.Send(status);
        if (tablet is null && Gateway is null)
        {
            Link.Send(status, WildEnd);
        }
    }
}
