namespace Ovend.Model;

/// <summary>A span of time. A batch may end at <paramref name="From"/> and may start at <paramref name="To"/>.</summary>
internal readonly record struct Window(long From, long To)
{
    /// <summary>In order, with those that overlap or touch made one.</summary>
    public static Window[] Merged(IEnumerable<Window> windows)
    {
        var merged = new List<Window>();
        foreach (var window in windows.OrderBy(window => window.From).ThenBy(window => window.To))
        {
            if (merged.Count > 0 && window.From <= merged[^1].To)
            {
                merged[^1] = merged[^1] with { To = Math.Max(merged[^1].To, window.To) };
            }
            else
            {
                merged.Add(window);
            }
        }

        return [.. merged];
    }
}
