using Ovend.Control.Records;

namespace Ovend.Control.State;

/// <summary>What the daemon has heard of one oven's temperature.</summary>
internal sealed class Sensor
{
    /// <summary>Timed by the daemon's clock.</summary>
    public Reading? Latest { get; set; }

    /// <summary>The last reading that had a date, timed by its sender's clock.</summary>
    public Reading? LastDated { get; set; }

    /// <summary>That reading came just now, but is dated before the batch's command.</summary>
    public bool IsBehind { get; set; }

    /// <summary>That of the batch inside.</summary>
    public TemperatureLog? Log { get; set; }

    /// <summary>When it was last stored, by <see cref="PlantClock.Steady"/>, and the time of the latest reading then.</summary>
    public (long At, long Latest) Saved { get; set; }

    public bool IsUnsaved { get; set; }

    /// <summary>The batch as it was when the readings were last judged, and until when that judgement holds if none comes.</summary>
    public (BatchRecord Batch, long? Until)? Judged { get; set; }
}
