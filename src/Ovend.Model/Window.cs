namespace Ovend.Model;

/// <summary>A span of time. A batch may end at <paramref name="From"/> and may start at <paramref name="To"/>.</summary>
internal readonly record struct Window(long From, long To);
