namespace Ovend.Daemon;

/// <summary>
/// Thins out what the audit keeps of a message that is repeated and changes nothing. A controller that says idle every second would
/// otherwise outweigh all the rest of the database.
/// </summary>
internal sealed class RepeatFilter(int keptInARow)
{
    private const long KeptEveryMs = 3_600_000;

    private readonly Dictionary<string, (string Key, int Count, long KeptAt)> lastByTopic = [];

    /// <param name="key">What must differ for it not to be a repeat.</param>
    public bool Keeps(string topic, string key, long now)
    {
        var last = lastByTopic.GetValueOrDefault(topic);
        var count = last.Key == key ? Math.Min(last.Count, keptInARow) + 1 : 1;
        var keeps = count <= keptInARow || Math.Abs(now - last.KeptAt) >= KeptEveryMs;
        lastByTopic[topic] = (key, count, keeps ? now : last.KeptAt);
        return keeps;
    }
}
