using System.Xml.Linq;
using static Ovend.Formats.Gantt.Svg;

namespace Ovend.Formats.Gantt;

/// <summary>Draws a Gantt chart as a self-contained SVG. Nothing in it is told by colour alone.</summary>
internal sealed class GanttSvg
{
    private const double Margin = 20;
    private const double Top = 92;
    private const double RowGap = 22;
    private const double StockHeight = 34;
    private const double LineHeight = 13;
    private const double LetterWidth = 6.7;
    private const double BarPadding = 3;
    private const int MostLabelLines = 6;
    private const int LongestName = 24;
    private const string Ink = "#3d4654";
    private const string DowntimeFill = "url(#downtime)";
    private const string WaitFill = "url(#wait)";
    private const string UnstaffedFill = "#e6e8ee";
    private const string StockFill = "#7f9bbd";

    // Scoped, since a page that holds the drawing shares its styles.
    private const string Style = """
        .gantt text{font:12px sans-serif;fill:#1c2430}.gantt .title{font-size:18px;font-weight:bold}.gantt .name{font-weight:bold}
        .gantt .note{fill:#566070}.gantt .label{font:11px monospace}.gantt .group{font:10px monospace;fill:#3d4654}
        .gantt .late{fill:#a10018;font-weight:bold}
        """;

    // Light tints under dark text. None is red, which marks lateness.
    private static readonly string[] Colours =
    [
        "#a9d3f2", "#f7d28b", "#a8e0c5", "#d9c2ec", "#f4f1a6", "#c9cfd8",
        "#8fe0e6", "#d8c3a9", "#cfe39a", "#b9bdf5", "#f3d9ea", "#e3eef7",
    ];

    private readonly GanttChart chart;
    private readonly List<GanttBar> bars;
    private readonly List<string> groups;
    private readonly double left;
    private readonly double plotWidth;
    private readonly double rowHeight;
    private readonly int labelLines;

    private GanttSvg(GanttChart chart)
    {
        this.chart = chart;
        bars = [.. chart.Rows.SelectMany(row => row.Bars)];
        groups = [.. bars.Select(bar => bar.Group).Distinct().Order(StringComparer.Ordinal)];
        var names = chart.Rows.Select(row => (row.Name, row.Note)).Concat(chart.Stocks.Select(stock => (stock.Name, stock.Note)));
        left = Margin + 16 + (8.0 * Math.Clamp(names.Max(row => (int?)Math.Max(row.Name.Length, row.Note.Length)) ?? 0, 4, LongestName));
        plotWidth = PlotWidth();
        labelLines = Math.Clamp(bars.Max(bar => (int?)bar.Labels.Count) ?? 0, 2, MostLabelLines);
        rowHeight = ((labelLines + (groups is [] or [""] ? 0 : 1)) * LineHeight) + 10;
    }

    private double Bottom => StockTop(chart.Stocks.Count) - RowGap + 8;

    public static string Draw(GanttChart chart) => new GanttSvg(chart).Document().ToString();

    private static bool IsLate(GanttBar bar) => bar.Labels.Any(label => label.IsLate);

    /// <summary>Wide enough, within reason, for three bars in four to show their labels.</summary>
    private double PlotWidth()
    {
        static double BarWidth(GanttBar bar) => (BarLabels.LettersNeeded(bar.Labels) * LetterWidth) + (2 * BarPadding) + 1;

        var needs = bars.Where(bar => bar.To > bar.From + bar.Setup)
            .Select(bar => BarWidth(bar) * (chart.Axis.To - chart.Axis.From) / (bar.To - bar.From - bar.Setup))
            .Order()
            .ToList();
        var most = Math.Clamp(70.0 * (chart.Rows.Max(row => (int?)row.Bars.Count) ?? 0), 1400, 8000);
        return Math.Ceiling(Math.Clamp(needs.Count == 0 ? 0 : needs[(needs.Count - 1) * 3 / 4], 1000, most));
    }

    private XElement Document()
    {
        var (legend, legendBottom) = Legend();
        var (width, height) = (left + plotWidth + 50, legendBottom + Margin);
        var hatch = Element(
            "pattern", ("id", "downtime"), ("width", 7), ("height", 7),
            ("patternUnits", "userSpaceOnUse"), ("patternTransform", "rotate(45)"));
        var dots = Element("pattern", ("id", "wait"), ("width", 5), ("height", 5), ("patternUnits", "userSpaceOnUse"));
        return Element(
            "svg", ("class", "gantt"), ("width", width), ("height", height), ("viewBox", $"0 0 {width} {height}"), ("role", "img"))
            .Holding(
                Tooltip(chart.Title),
                Element("style").Holding(Style),
                hatch.Holding(Box(0, 0, 7, 7, "#eceef1"), Box(0, 0, 2, 7, "#8a93a0")),
                bars.Exists(bar => bar.Wait > 0) ? dots.Holding(Box(0, 0, 5, 5, "white"), Box(2, 2, 1, 1, "#8a93a0")) : null,
                Box(0, 0, width, height, "white"),
                chart.Unstaffed.Select(gap => Span(gap, Top - 15, Bottom - Top + 15, UnstaffedFill).Holding(Tooltip("unstaffed"))),
                Text(Margin, 28, Truncate(chart.Title, 80), "title"),
                Text(Margin, 47, chart.Subtitle, "note"),
                chart.Axis.Marks((int)(plotWidth / 100)).Select(mark => GridLine(mark.At, mark.Label)),
                chart.Rows.Select(Row),
                chart.Stocks.Select(Stock),
                legend);
    }

    private XElement GridLine(double at, string label) =>
        Group(Box(X(at), Top - 15, 1, Bottom - Top + 15, "#dde1e6"), Text(X(at), Top - 20, label, "note", "middle"));

    private XElement Row(GanttRow row, int index)
    {
        var y = RowTop(index);
        return Group(
            Text(Margin, y + (rowHeight / 2) - 2, Truncate(row.Name, LongestName), "name"),
            Text(Margin, y + (rowHeight / 2) + 13, Truncate(row.Note, LongestName), "note"),
            row.Downtime.Where(IsInView).Select(down =>
                (down.To > down.From ? Span(down, y, rowHeight, DowntimeFill) : Box(X(down.From) - 1, y - 5, 2, rowHeight + 10, Ink))
                    .Holding(Tooltip("downtime"))),
            row.Bars.Select(bar => Bar(bar, y)));
    }

    /// <summary>A full frame is the whole stock.</summary>
    private XElement Stock(GanttStock stock, int index)
    {
        var y = StockTop(index);
        XElement Step(double from, double to, long inUse)
        {
            var height = StockHeight * Math.Min(1, inUse / Math.Max(1.0, stock.Count));
            return Span((from, to), y + StockHeight - height, height, StockFill)
                .Holding(Tooltip($"{inUse} of {stock.Count} {stock.Name} boards in use"));
        }

        return Group(
            Text(Margin, y + (StockHeight / 2) - 2, Truncate(stock.Name, LongestName), "name"),
            Text(Margin, y + (StockHeight / 2) + 13, stock.Note, "note"),
            stock.Steps.Zip(stock.Steps.Skip(1)).Where(pair => pair.First.InUse > 0)
                .Select(pair => Step(pair.First.From, pair.Second.From, pair.First.InUse)),
            Box(left, y, plotWidth, StockHeight, "none", Ink));
    }

    private XElement Span((double From, double To) span, double y, double height, string fill, string? stroke = null) =>
        Box(X(span.From), y, X(span.To) - X(span.From), height, fill, stroke);

    private XElement Bar(GanttBar bar, double y)
    {
        var (x, burnX) = (X(bar.From), X(bar.From + bar.Setup));
        var width = Math.Max(1, X(bar.To) - x);
        var (textX, letters) = (burnX + BarPadding, (int)((x + width - burnX - (2 * BarPadding)) / LetterWidth));
        return Group(
            Tooltip(bar.Tooltip),
            Box(x, y, width, rowHeight, Colour(bar.Group), Ink),
            bar.Setup > 0 ? Box(x, y, burnX - x, rowHeight, Ink) : null,
            bar.Wait > 0 ? Span((bar.To - bar.Wait, bar.To), y, rowHeight, WaitFill, Ink) : null,
            IsLate(bar) ? Text(x + Math.Min(width / 2, 7), y - 3, BarLabels.LateMark, "late", "middle") : null,
            BarLabels.Fit(bar.Labels, Math.Max(0, letters), labelLines).Select(at => Text(
                textX + (at.Letter * LetterWidth),
                y + ((at.Line + 1) * LineHeight) + 2,
                at.Label.Text,
                at.Label.IsLate ? "label late" : "label")),
            bar.Group != "" && letters >= Math.Min(8, bar.Group.Length)
                ? Text(textX, y + rowHeight - 5, Truncate(bar.Group, letters), "group")
                : null);
    }

    private (XElement Legend, double Bottom) Legend()
    {
        var legend = Group();
        var (x, y) = (left, Bottom + 22);
        void Add(string? fill, string name)
        {
            var width = 40 + (name.Length * 7.5);
            (x, y) = x + width > left + plotWidth ? (left, y + 20) : (x, y);
            legend.Add(
                fill is null ? Text(x + 3, y + 11, BarLabels.LateMark, "late") : Box(x, y, 14, 14, fill, Ink), Text(x + 20, y + 11, name));
            x += width;
        }

        foreach (var group in groups is [""] ? [] : groups.Take(3 * Colours.Length))
        {
            Add(Colour(group), group == "" ? "no family" : Truncate(group, LongestName));
        }

        (bool IsUsed, string? Fill, string Name)[] signs =
        [
            (bars.Exists(bar => bar.Setup > 0), Ink, "changeover"),
            (bars.Exists(bar => bar.Wait > 0), WaitFill, "waits to be unloaded"),
            (chart.Unstaffed.Count > 0, UnstaffedFill, "unstaffed"),
            (chart.Stocks.Count > 0, StockFill, "boards in use"),
            (chart.Rows.Any(row => row.Downtime.Any(IsInView)), DowntimeFill, "downtime"),
            (bars.Exists(IsLate), null, "late job, or a batch with one"),
        ];
        foreach (var (_, fill, name) in signs.Where(sign => sign.IsUsed))
        {
            Add(fill, name);
        }

        return (legend, y + 14);
    }

    private bool IsInView((double From, double To) window) => window.To > chart.Axis.From && window.From < chart.Axis.To;

    private string Colour(string group) => Colours[groups.BinarySearch(group, StringComparer.Ordinal) % Colours.Length];

    private double RowTop(int index) => Top + (index * (rowHeight + RowGap));

    private double StockTop(int index) => RowTop(chart.Rows.Count) + (index * (StockHeight + RowGap));

    private double X(double time) => left + (plotWidth * Math.Clamp((time - chart.Axis.From) / (chart.Axis.To - chart.Axis.From), 0, 1));
}
