namespace Ovend.Formats.Gantt;

/// <summary>What a Gantt chart shows, in any one unit of time.</summary>
internal sealed record GanttChart(string Title, string Subtitle, IReadOnlyList<GanttRow> Rows, GanttAxis Axis)
{
    public IReadOnlyList<(double From, double To)> Unstaffed { get; init; } = [];

    /// <summary>Drawn under the rows.</summary>
    public IReadOnlyList<GanttStock> Stocks { get; init; } = [];
}

/// <summary>A kind of board, and how many of it are in use when.</summary>
/// <param name="Steps">In order. Each lasts until the next.</param>
internal sealed record GanttStock(string Name, int Count, IReadOnlyList<(double From, long InUse)> Steps)
{
    public string Note => $"up to {Steps.Max(step => step.InUse)} of {Count}";
}

internal sealed record GanttRow(string Name, string Note, IReadOnlyList<GanttBar> Bars)
{
    public IReadOnlyList<(double From, double To)> Downtime { get; init; } = [];
}

/// <param name="Group">Bars of one group share a colour, and the legend names it. Empty for no name.</param>
/// <param name="Tooltip">Shown on hovering; may have several lines.</param>
internal sealed record GanttBar(double From, double To, string Group, IReadOnlyList<GanttLabel> Labels, string Tooltip)
{
    /// <summary>The time at its start that goes to a changeover.</summary>
    public double Setup { get; init; }

    /// <summary>The time at its end in which it waits to be unloaded.</summary>
    public double Wait { get; init; }
}

internal readonly record struct GanttLabel(string Text, bool IsLate = false);
