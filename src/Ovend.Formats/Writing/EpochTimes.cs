namespace Ovend.Formats.Writing;

/// <summary>Between the database's epoch milliseconds and the UTC instants and seconds of the answers.</summary>
internal static class EpochTimes
{
    public static DateTime ToInstant(this long epochMs) => Display.Instant(epochMs).UtcDateTime;

    public static DateTime? ToInstant(this long? epochMs) => epochMs?.ToInstant();

    public static long ToEpochMs(this DateTime utc) => (utc - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMillisecond;

    public static decimal ToSeconds(this long ms) => ms / 1000m;

    public static decimal? ToSeconds(this long? ms) => ms / 1000m;
}
