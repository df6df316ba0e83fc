namespace Ovend.Daemon;

/// <summary>Reads the wall clock, and notices when it has been set by holding it against one that only counts.</summary>
internal sealed class ClockWatch(TimeProvider clock)
{
    private const long SmallestJumpMs = 2000;

    private readonly long start = clock.GetTimestamp();
    private (long Least, long Most)? lastOffset;

    /// <returns>The time, and how far the clock was set since the last call; mostly zero.</returns>
    public (long Now, long SetByMs) Read()
    {
        // The thread can be suspended between the two clocks, so their offset is known only within a range.
        var before = Counted();
        var now = clock.GetUtcNow().ToUnixTimeMilliseconds();
        var (offset, last) = ((Least: now - Counted(), Most: now - before), lastOffset);
        lastOffset = offset;
        return last is var (least, most) && Math.Max(offset.Least - most, least - offset.Most) >= SmallestJumpMs
            ? (now, offset.Most - least)
            : (now, 0);
    }

    private long Counted() => (long)clock.GetElapsedTime(start).TotalMilliseconds;
}
