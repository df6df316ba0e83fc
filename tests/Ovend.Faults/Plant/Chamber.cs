namespace Ovend.Faults.Plant;

/// <summary>One filling of an oven, from closing its door to unloading it.</summary>
internal sealed class Run(string batchId, string? family, long burnMs, long startedAt)
{
    public string BatchId => batchId;

    public string? Family => family;

    /// <summary>What the controller's timer was set to.</summary>
    public long BurnMs => burnMs;

    public long StartedAt => startedAt;

    public long HotMs { get; set; }

    /// <summary>The same for each lot that was ever part of it.</summary>
    public Dictionary<Lot, long> HotMsByLot { get; } = [];

    /// <summary>Each status with which the controller told of a change in it.</summary>
    public List<Status> Changes { get; } = [];

    /// <summary>It stopped and went on again, and the controller told of neither.</summary>
    public bool HadUntoldStop { get; set; }

    /// <summary>It was aborted and started over at the panel, under the same id.</summary>
    public bool WasRestarted { get; set; }

    public bool IsOver { get; set; }
}

/// <summary>The physics, and nothing else: a lot gains time while it is inside and the oven is hot.</summary>
internal sealed class Chamber(Timeline time)
{
    private long? hotSince;

    public Run? Run { get; private set; }

    public List<Lot> Lots { get; } = [];

    public bool IsHot
    {
        get => hotSince is not null;
        set
        {
            CatchUp();
            hotSince = value ? time.Now : null;
        }
    }

    public void Fill(Run run, List<Lot> lots)
    {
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
        IsHot = false;
        Lots.ToList().ForEach(Take);
        Run = null;
    }

    public void CatchUp()
    {
        if (time.Now - hotSince is { } ms and > 0)
        {
            hotSince = time.Now;
            Run!.HotMs += ms;
            foreach (var lot in Lots)
            {
                lot.Heat(Run.Family, ms);
                Run.HotMsByLot[lot] += ms;
            }
        }
    }
}
