namespace Ovend.Faults.Plant;

/// <summary>One filling of an oven, from closing its door to unloading it.</summary>
internal sealed class Run(string batchId, string? family, long burnMs, long startedAt)
{
    /// <summary>What the oven calls it.</summary>
    public string Name { get; } = batchId;

    /// <summary>What the daemon calls it, which is the same unless the plant formed it.</summary>
    public string BatchId { get; set; } = batchId;

    /// <summary>The plant formed it, in an advised oven.</summary>
    public bool IsOwn { get; init; }

    public string? Family => family;

    /// <summary>What the controller's timer was set to.</summary>
    public long BurnMs => burnMs;

    public long StartedAt { get; } = startedAt;

    /// <summary>Before <see cref="StartedAt"/> if it was started over.</summary>
    public long LoadedAt { get; init; } = startedAt;

    public long? BurningFrom { get; set; }

    public long? EndedAt { get; set; }

    public long? UnloadedAt { get; set; }

    /// <summary>The time in which the burn was on, whatever the temperature.</summary>
    public long BurningMs { get; set; }

    /// <summary>The part of that at temperature.</summary>
    public long HotMs { get; set; }

    /// <summary>Someone has told the controller to go on until then.</summary>
    public long ExtendedTo { get; set; }

    /// <summary>The same for each lot that was ever part of it.</summary>
    public Dictionary<Lot, long> HotMsByLot { get; } = [];

    /// <summary>Each status with which the controller told of a change in it.</summary>
    public List<Status> Changes { get; } = [];

    /// <summary>It stopped and went on again, and the controller told of neither.</summary>
    public bool HadUntoldStop { get; set; }

    /// <summary>It was aborted and started over at the panel, under the same id.</summary>
    public bool WasRestarted { get; set; }

    /// <summary>A message of its gateway was lost.</summary>
    public bool LostATag { get; set; }

    public bool IsOver => EndedAt is not null;
}

/// <summary>The physics, and nothing else: a lot gains time while it is inside and the oven is hot.</summary>
/// <param name="heater">Without one, or for a family with no band, the oven is hot just while the burn is on.</param>
internal sealed class Chamber(Timeline time, Heater? heater)
{
    private long caughtUpAt;

    public Heater? Heater => heater;

    public bool IsMeasured => heater is not null && Run?.Family == Heater.Family;

    public Run? Run { get; private set; }

    public List<Lot> Lots { get; } = [];

    public bool IsBurning
    {
        get;
        set
        {
            CatchUp();
            field = value;
            Run?.BurningFrom ??= value ? time.Now : null;
        }
    }

    public void Heat(bool isOn) => heater?.Set(!isOn ? Heater.Room : IsMeasured ? 135 : 60);

    public void Fill(Run run, List<Lot> lots)
    {
        Lots.ToList().ForEach(Take);
        CatchUp();
        Run = run;
        lots.ForEach(Put);
    }

    public void Put(Lot lot)
    {
        lot.Place?.Take(lot);
        CatchUp();
        Lots.Add(lot);
        Run!.HotMsByLot.TryAdd(lot, 0);
        lot.Place = this;
    }

    public void Take(Lot lot)
    {
        CatchUp();
        Lots.Remove(lot);
        lot.Place = null;
    }

    public void Empty()
    {
        IsBurning = false;
        Heat(false);
        Run?.UnloadedAt = time.Now;
        Lots.ToList().ForEach(Take);
        Run = null;
    }

    public void CatchUp()
    {
        var burningMs = IsBurning ? time.Now - caughtUpAt : 0;
        var hotMs = IsMeasured ? heater!.InBandMs(caughtUpAt, time.Now) : burningMs;
        var burntMs = Math.Min(burningMs, hotMs);
        caughtUpAt = time.Now;
        Run?.BurningMs += burningMs;
        Run?.HotMs += burntMs;
        foreach (var lot in Lots)
        {
            lot.Heat(Run!.Family, hotMs);
            Run.HotMsByLot[lot] += burntMs;
        }
    }
}
