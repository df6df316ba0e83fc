using Ovend.Faults.Checks;
using Ovend.Faults.Plant;
using static Ovend.Faults.Timeline;

namespace Ovend.Faults;

/// <param name="Promise">Null if the daemon threw.</param>
internal sealed record Failure(int Seed, long AtMs, Promise? Promise, string What)
{
    public override string ToString() => $"seed {Seed}, at {AtMs / 1000.0:0.000}, {Promise?.ToString() ?? "exception"}: {What}";
}

/// <summary>One seed: a plant, a storm of faults while lots arrive, and then calm until all is finished.</summary>
internal sealed class FaultRun : IDisposable
{
    /// <summary>One seed in so many runs on a real SQLite file.</summary>
    private const int SeedsToAFile = 10;
    private const long StormMs = 12 * Minute;
    private const long LongestCalmMs = 180 * Minute;

    private readonly Timeline time;
    private readonly Broker broker;
    private readonly Sender sender;
    private readonly List<Controller> ovens;
    private readonly IAuditViews audit;
    private readonly Ledger ledger;
    private readonly Inspector inspector;
    private readonly Operator person;
    private readonly Loader loader;
    private readonly SimulatedDaemon daemon;

    private FaultRun(Timeline time, bool isMixed, string databasePath, MemoryStore? memory, Sabotage sabotage)
    {
        this.time = time;
        var design = Design.Draw(time, isMixed);
        time.Note("plant", $"{design.Objective} {string.Join(' ', design.Ovens)} {design.Floor}");
        broker = new(time, isEmbedded: time.Chance(0.3))
        {
            Chances = time.Chance(0.5) ? default : (DrawChance(), DrawChance(), DrawChance()),
            DropsFlags = time.Chance(0.3),
        };
        sender = new(time, broker, design);
        audit = memory ?? (IAuditViews)new AuditViews(databasePath);
        ovens = [.. design.Ovens.Select(oven => new Controller(time, broker, audit, oven, design.Floor, sender.Lots))];
        loader = new(time, audit, design, sender.Lots);
        ledger = new(design, sender.Lots, audit, time.Tally);
        var file = new SettingsOnDisk(design, databasePath);
        inspector = new(ledger, ovens, file, sabotage.IsWatchedBy);
        person = new(time, broker, audit, ovens, sender, file);
        daemon = new(time, broker, file, inspector, sabotage, memory);
    }

    /// <summary>Null if every check held.</summary>
    /// <param name="isMixed">Most ovens are manual, advised or behind a gateway.</param>
    public static Failure? Run(
        int seed, Scratch scratch, Tally tally, Sabotage? sabotage = null, TextWriter? trace = null, bool isMixed = false)
    {
        var memory = seed % SeedsToAFile == 0 || sabotage?.Sql is not null ? null : new MemoryStore();
        if (memory is null)
        {
            scratch.Reset();
        }

        var time = new Timeline(seed, tally, trace);
        using var run = new FaultRun(time, isMixed, scratch.DatabasePath, memory, sabotage ?? new());
        try
        {
            run.Storm();
            run.Calm();
            return null;
        }
        catch (Exception fault)
        {
            return new(
                seed, time.Now - Start, (fault as BrokenPromise)?.Promise, fault is BrokenPromise ? fault.Message : fault.ToString());
        }
    }

    public void Dispose()
    {
        daemon.Dispose();
        audit.Dispose();
    }

    private double DrawChance() => time.Pick(0, 0.03, 0.2);

    private void Storm()
    {
        time.After(time.Between(0, 3 * Second), daemon.Start);
        time.Every(time.Between(100, 150) * Second, () => person.InspectOvens(ledger));
        time.Every(25 * Second, () => person.HeedWarnings(ledger));
        foreach (var oven in ovens.Where(oven => oven.Design.IsAdvised))
        {
            time.Every(time.Between(10, 60) * Second, () => loader.Fill(oven));
        }

        for (var delivery = time.Between(2, 4); delivery > 0; delivery--)
        {
            time.After(time.Between(0, delivery == 1 ? 10 * Second : StormMs / 2), () => sender.Deliver((int)time.Between(1, 3)));
        }

        // Each seed has only some kinds of fault. With all at once, the common ones would hide what the rare ones do together.
        var share = time.Pick(0.15, 0.4, 1);
        Strike([.. Faults().Where(_ => time.Chance(share))]);
        Strike([.. ThermalFaults().Where(_ => ledger.Design.HasBand && time.Chance(0.35))]);
        Strike([.. FaultsOfOtherKinds().Where(_ => time.Chance(0.5))]);
        time.RunFor(StormMs);
    }

    private void Strike(List<(string Name, Action<Controller> Strike)> faults)
    {
        for (var count = faults.Count == 0 ? 0 : time.Between(4, 20); count > 0; count--)
        {
            var ((name, strike), oven) = (time.Pick(faults), time.Pick(ovens));
            time.After(time.Between(0, StormMs - 1), () =>
            {
                time.Note("FAULT", $"{name} ({oven.Design.Id})");
                time.Tally.Add("faults", name);
                strike(oven);
            });
        }
    }

    private List<(string Name, Action<Controller> Strike)> Faults() =>
    [
        ("crash", _ => daemon.Crash()),
        .. Enum.GetValues<Cut>().Skip(1).Select(cut => (cut.ToString(), (Action<Controller>)(_ => daemon.NextCut = cut))),
        ("link lost", _ => daemon.LoseLink()),
        ("session lost", _ => LoseSession()),
        ("bridge reconnects", _ => broker.ReconnectBridge()),
        ("daemon's clock set", _ => daemon.SetClock(WrongClock())),
        ("search fails", _ => daemon.Search.Fault = time.Pick(Enum.GetValues<SearchFault>())),
        ("oven's clock set", oven => oven.ClockOffsetMs = WrongClock()),
        ("oven aborts", oven => oven.Abort()),
        ("done too early", oven => oven.CallDoneEarly()),
        ("door opened", oven => oven.GoDown(time.Between(Second, 4 * Minute))),
        ("power lost", oven => oven.LosePower(time.Between(Second, 4 * Minute))),
        ("oven cut off", oven => oven.Link.Cut(time.Between(Second, 6 * Minute))),
        ("loaded late", oven => oven.UnmannedUntil = time.Now + time.Between(Second, 6 * Minute)),
        ("lot moved", oven => oven.TakeALotFrom(time.Pick(ovens))),
        ("mishap", oven => oven.Mishap = time.Pick(Enum.GetValues<Mishap>())),
        ("wild end", oven => oven.WildEnd = time.Pick("0", "\"DT#1990-01-01-00:00:00\"", "4294967295", "\"9998-12-31T23:59:59Z\"")),
        ("batch by hand", oven => oven.RunByHand()),
        ("batch run again", oven => oven.RunAgain()),
        ("new due time", _ => sender.SendNewDue()),
        ("burn changed", _ => sender.ChangeABurn()),
        ("job replayed", _ => sender.Replay()),
        ("withdraw", _ => person.WithdrawAny()),
        ("request on a lot", _ => person.AskOfAnyLot(time.Pick("hold", "expedite", "unexpedite", "cancel"))),
        ("retained request", _ => person.AskOfAnyLot("hold", isRetained: true)),
        ("pause", oven => person.Ask("pause", oven.Design.Id)),
        ("downtime", oven => person.AddDowntime(oven.Design.Id)),
        ("pin", oven => person.Pin(oven.Design.Id)),
        ("pin taken back", oven => PinAndUnpin(oven.Design.Id)),
        ("boards for repair", _ => person.SendBoardsForRepair()),
        ("settings edited", _ => person.EditSettings()),
    ];

    private List<(string Name, Action<Controller> Strike)> ThermalFaults() =>
    [
        ("crash", _ => daemon.Crash()),
        ("done too early", oven => oven.CallDoneEarly()),
        ("oven sags", oven => oven.Chamber.Heater?.Err(-35, Spell())),
        ("oven overheats", oven => oven.Chamber.Heater?.Err(35, Spell())),
        ("recorder's clock set", oven => oven.Recorder?.SetClock(ClockError())),
        .. Enum.GetValues<SensorFault>().Skip(1)
            .Select(fault => ($"sensor {fault}", (Action<Controller>)(oven => oven.Recorder?.Fail(fault, Spell())))),
    ];

    private List<(string Name, Action<Controller> Strike)> FaultsOfOtherKinds()
    {
        var faults = new List<(string Name, Action<Controller> Strike)>();
        if (ovens.Exists(oven => oven.Design.IsAdvised))
        {
            faults.Add(("batch against the rules", _ => loader.IsCareless = true));
        }

        if (ovens.Exists(oven => oven.Gateway is not null))
        {
            faults.Add(("gateway loses its PLC", oven => oven.Gateway?.LosePlc(Spell() / 4)));
        }

        return faults;
    }

    private long Spell() => time.Between(Second, time.Pick(30 * Second, 4 * Minute));

    private void PinAndUnpin(string oven)
    {
        person.Pin(oven);
        time.After(time.Between(0, Minute), () => person.Unpin(oven));
    }

    private void LoseSession()
    {
        if (!broker.IsEmbedded)
        {
            daemon.LoseLink();
            broker.LoseSession();
        }
    }

    private long WrongClock()
    {
        ledger.ClocksWereSet = true;
        return ClockError();
    }

    private long ClockError() => time.Pick(-1, 0, 1) * time.Pick(10 * Second, 3 * Minute, 120 * Minute, 400 * Day);

    private void Calm()
    {
        time.Note("CALM", "the faults stop, and every clock is set right");
        (broker.Chances, daemon.NextCut, daemon.Search.Fault) = (default, Cut.None, SearchFault.None);
        daemon.SetClock(0);
        ovens.ForEach(oven => (oven.ClockOffsetMs, oven.Mishap, oven.WildEnd) = (0, Mishap.None, null));
        ovens.ForEach(oven => oven.Recorder?.SetClock(0));
        time.RunFor(Broker.LongestDelayMs);

        // Twice in a row, so that nothing is on its way.
        for (var restful = 0; restful < 2 && time.Now < Start + StormMs + LongestCalmMs;)
        {
            time.RunFor(20 * Second);
            restful = daemon.IsOnline && sender.IsAnswered && ovens.TrueForAll(oven => oven.IsIdle) && inspector.IsAtRest ? restful + 1 : 0;
        }

        inspector.Ended(time.Now);
        daemon.Verify();
    }
}
