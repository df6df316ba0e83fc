namespace Ovend.Formats.Gantt;

/// <summary>What a Gantt chart shows, in any one unit of time.</summary>
internal sealed record GanttChart(string Title, string Subtitle, IReadOnlyList<GanttRow> Rows, GanttAxis Axis);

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
}

internal readonly record struct GanttLabel(string Text, bool IsLate = false);
