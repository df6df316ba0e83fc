namespace Ovend.Control.State;

/// <summary>The time that the caller gave, and the timers. A handler sets a timer by asking whether its time has come.</summary>
internal sealed class PlantClock
{
    private long shiftMs;

    public long Now { get; set; }

    /// <summary>The time as if the clock had never been set, for delays that must not stretch or shrink when it is.</summary>
    public long Steady => Now - shiftMs;

    public long? NextWake { get; private set; }

    public void Shift(long byMs) => shiftMs += byMs;

    /// <summary>Every handler asks afresh in each round, so a timer that is no longer needed needs no cancelling.</summary>
    public void ForgetTimers() => NextWake = null;

    /// <summary>Sets a timer, unless the instant has come.</summary>
    public void WakeAt(long instant)
    {
        if (instant > Now && !(NextWake <= instant))
        {
            NextWake = instant;
        }
    }

    /// <summary>Like <see cref="WakeAt"/>, for a delay from a <see cref="Steady"/> time.</summary>
    public void WakeAfter(long delayMs, long sinceSteady) => WakeAt(sinceSteady + shiftMs + delayMs);

    /// <summary>Whether the instant has come. If not, it sets a timer.</summary>
    public bool Reached(long instant)
    {
        WakeAt(instant);
        return instant <= Now;
    }

    /// <summary>Like <see cref="Reached"/>, for a delay from a <see cref="Steady"/> time.</summary>
    public bool Passed(long delayMs, long sinceSteady) => Reached(sinceSteady + shiftMs + delayMs);
}
