namespace Ovend.Formats.Gantt;

/// <summary>Fits a bar's labels into it, in as many columns as its width allows.</summary>
internal static class BarLabels
{
    public const string LateMark = "\u25B2";

    /// <summary>Labels are cut to this length where they have to be, and no shorter: they would all look alike.</summary>
    private const int ShortestCut = 8;

    /// <summary>The letters that a bar must be wide to show any label.</summary>
    public static int LettersNeeded(IReadOnlyList<GanttLabel> labels) => Math.Min(ShortestCut, Longest(labels));

    /// <summary>Each text with its place, in letters from the left and lines from the top.</summary>
    public static IEnumerable<(GanttLabel Label, int Letter, int Line)> Fit(IReadOnlyList<GanttLabel> labels, int letters, int lines)
    {
        if (letters < LettersNeeded(labels))
        {
            var count = $"\u00D7{labels.Count}";
            return labels.Count > 1 && count.Length <= letters ? [(new(count), 0, 0)] : [];
        }

        var width = Math.Min(letters, Longest(labels));
        var room = lines * ((letters + 1) / (width + 1));
        var shown = labels.Take(labels.Count <= room ? room : room - 1)
            .Select(label => label with
            {
                Text = label.IsLate ? LateMark + Svg.Truncate(label.Text, width - 1) : Svg.Truncate(label.Text, width),
            })
            .ToList();
        if (shown.Count < labels.Count)
        {
            shown.Add(new($"+{labels.Count - shown.Count}"));
        }

        return shown.Select((label, index) => (label, index / lines * (width + 1), index % lines));
    }

    private static int Longest(IReadOnlyList<GanttLabel> labels) =>
        labels.Max(label => (int?)label.Text.Length + (label.IsLate ? 1 : 0)) ?? 0;
}
