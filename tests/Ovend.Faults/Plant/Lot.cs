namespace Ovend.Faults.Plant;

/// <summary>A lot as it really is, whatever the daemon believes.</summary>
internal sealed class Lot(string id, long durationMs)
{
    public string Id => id;

    public long DurationMs => durationMs;

    public int Size { get; init; }

    public string? Family { get; init; }

    public long? Release { get; init; }

    public long? MaxDurationMs { get; init; }

    public bool IsInAnOven { get; set; }

    public long BurntMs { get; set; }

    /// <summary>The run in which it had its whole time at one go.</summary>
    public OvenRun? FullRun { get; set; }

    /// <summary>A controller called it done too early. Only the time since the command can show that, and not always.</summary>
    public bool WasMisreported { get; set; }
}

/// <summary>What an oven really did with a batch.</summary>
internal sealed class OvenRun(string batchId, List<Lot> lots, long burnMs)
{
    public string BatchId => batchId;

    public List<Lot> Lots => lots;

    public long BurnMs => burnMs;

    /// <summary>It has other lots than it was told to, and so lists them in every status.</summary>
    public bool Differs { get; init; }

    /// <summary>Its batch was aborted and started over at the panel, so it is one of several runs under one id.</summary>
    public bool SharesItsId { get; set; }

    public long BurnsFrom { get; init; }

    /// <summary>Null while it goes on.</summary>
    public long? BurntMs { get; set; }
}
