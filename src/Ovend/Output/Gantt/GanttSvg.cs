using System.Xml.Linq;

namespace Ovend.Output.Gantt;

/// <summary>Draws a Gantt chart as a self-contained SVG. It is built as XML, so users' text stays text.</summary>
internal sealed class GanttSvg
{
    private const double Margin = 20;
    private const double Top = 84;
    private const double RowGap = 16;
    private const double LineHeight = 13;
    private const double LetterWidth = 6.7;
    private const int MostLabelLines = 6;
    private const string LateMark = "\u25B2";
    private const string LateColour = "#b3001b";
    private const string Style = """
        text{font:12px sans-serif;fill:#1c2430}.title{font-size:18px;font-weight:bold}.name{font-weight:bold}.note{fill:#566070}
        .label{font:11px monospace}.late{fill:#b3001b;font-weight:bold}
        """;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    // Light tints under dark text. None is red, which marks lateness.
    private static readonly string[] Colours = ["#a9d3f2", "#f7d28b", "#a8e0c5", "#d9c2ec", "#f1ee9f", "#c9cfd8", "#9fe3e6", "#d8c3a9"];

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
        left = Margin + 16 + (7.5 * Math.Clamp(chart.Rows.Max(row => (int?)Math.Max(row.Name.Length, row.Note.Length)) ?? 0, 4, 24));
        plotWidth = Math.Clamp(45.0 * (chart.Rows.Max(row => (int?)row.Bars.Count) ?? 0), 1000, 6000);
        labelLines = Math.Clamp(bars.Max(bar => (int?)bar.Labels.Count) ?? 0, 2, MostLabelLines);
        rowHeight = (labelLines * LineHeight) + 10;
    }

    private double Bottom => RowTop(chart.Rows.Count) - (RowGap / 2);

    public static string Draw(GanttChart chart) => new GanttSvg(chart).Document().ToString();

    private static XElement Element(string name, params (string Name, object Value)[] attributes) => new(
        Svg + name,
        attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value is double number ? Math.Round(number, 1) : attribute.Value)));

    private static XElement Holding(XElement parent, params object?[] content)
    {
        parent.Add(content);
        return parent;
    }

    private static XElement Text(double x, double y, string text, string style = "", string anchor = "start") =>
        Holding(Element("text", ("x", x), ("y", y), ("class", style), ("text-anchor", anchor)), Display.Printable(text));

    private static XElement Box(double x, double y, double width, double height, string fill, string stroke = "none") =>
        Element("rect", ("x", x), ("y", y), ("width", width), ("height", height), ("fill", fill), ("stroke", stroke));

    private static XElement Tooltip(string text) => new(Svg + "title", string.Join('\n', text.Split('\n').Select(Display.Printable)));

    private static string Cut(string text, int letters) =>
        text.Length <= letters ? text : $"{text[..(char.IsLowSurrogate(text[letters - 1]) ? letters - 2 : letters - 1)]}\u2026";

    private XElement Document()
    {
        var (legend, legendBottom) = Legend();
        var (width, height) = (left + plotWidth + 50, legendBottom + Margin);
        var hatch = Element("pattern", ("id", "down"), ("width", 7), ("height", 7), ("patternUnits", "userSpaceOnUse"), ("patternTransform", "rotate(45)"));
        return Holding(
            Element("svg", ("width", width), ("height", height), ("viewBox", $"0 0 {width:0.#} {height:0.#}"), ("role", "img")),
            Tooltip(chart.Title),
            new XElement(Svg + "style", Style),
            Holding(hatch, Box(0, 0, 7, 7, "#eceef1"), Box(0, 0, 2, 7, "#8a93a0")),
            Box(0, 0, width, height, "white"),
            Text(Margin, 28, chart.Title, "title"),
            Text(Margin, 47, chart.Subtitle, "note"),
            chart.Axis.Marks((int)(plotWidth / 100)).Select(mark => Line(mark.At, mark.Label, "#dde1e6", Top - 14)),
            chart.Rows.Select(Row),
            chart.Now is { } now ? Line(now, "now", "#1c2430", Bottom + 13) : null,
            legend);
    }

    private XElement Line(double at, string label, string colour, double labelY) =>
        Holding(Element("g"), Box(X(at), Top - 8, 1, Bottom - Top + 8, colour), Text(X(at), labelY, label, "note", "middle"));

    private XElement Row(GanttRow row, int index)
    {
        var y = RowTop(index);
        return Holding(
            Element("g"),
            Text(Margin, y + (rowHeight / 2) - 2, Cut(row.Name, 24), "name"),
            Text(Margin, y + (rowHeight / 2) + 13, Cut(row.Note, 24), "note"),
            row.Downtime.Where(window => X(window.To) > X(window.From))
                .Select(window => Holding(Box(X(window.From), y, X(window.To) - X(window.From), rowHeight, "url(#down)"), Tooltip("downtime"))),
            row.Bars.Select(bar => Bar(bar, y)));
    }

    private XElement Bar(GanttBar bar, double y)
    {
        var (x, burnX) = (X(bar.From), X(bar.From + bar.Setup));
        var width = Math.Max(1, X(bar.To) - x);
        var isLate = bar.Labels.Any(label => label.IsLate);
        return Holding(
            Element("g"),
            Tooltip(bar.Tooltip),
            Box(x, y, width, rowHeight, Colour(bar.Group), "#3d4654"),
            bar.Setup > 0 ? Box(x, y, burnX - x, rowHeight, "#3d4654") : null,
            isLate ? Box(x, y - 4, width, 4, LateColour) : null,
            Labels(bar.Labels, burnX + 3, y + LineHeight + 2, (int)((x + width - burnX - 4) / LetterWidth)));
    }

    private IEnumerable<XElement> Labels(IReadOnlyList<GanttLabel> labels, double x, double y, int letters)
    {
        var shown = labels.Count <= labelLines ? labels.Count : labelLines - 1;
        var lines = labels.Take(shown).Select(label => label.IsLate ? label with { Text = LateMark + label.Text } : label).ToList();
        if (shown < labels.Count)
        {
            lines.Add(new($"+{labels.Count - shown}", labels.Skip(shown).Any(label => label.IsLate)));
        }

        // Ids cut to a few letters all look alike, so a narrow bar gives only their number.
        if (lines.Exists(line => line.Text.Length > letters) && letters < 8)
        {
            var count = $"\u00D7{labels.Count}";
            lines = count.Length <= letters && labels.Count > 1 ? [new(count, labels.Any(label => label.IsLate))] : [];
        }

        return lines.Select((line, index) => Text(x, y + (index * LineHeight), Cut(line.Text, letters), line.IsLate ? "label late" : "label"));
    }

    private (XElement Legend, double Bottom) Legend()
    {
        var entries = groups.Where(group => groups.Count > 1 || group.Length > 0).Take(3 * Colours.Length)
            .Select(group => (Fill: Colour(group), Name: group.Length > 0 ? Cut(group, 24) : "no family", Shown: true))
            .Append(("#3d4654", "changeover", bars.Exists(bar => bar.Setup > 0)))
            .Append(("url(#down)", "downtime", chart.Rows.Any(row => row.Downtime.Count > 0)))
            .Append((LateColour, $"holds a late job ({LateMark})", bars.Exists(bar => bar.Labels.Any(label => label.IsLate))));
        var legend = Element("g");
        var (x, y) = (left, Bottom + 22);
        foreach (var (fill, name, _) in entries.Where(entry => entry.Item3))
        {
            var width = 40 + (name.Length * 7);
            (x, y) = x + width > left + plotWidth ? (left, y + 20) : (x, y);
            legend.Add(Box(x, y, 14, 14, fill, "#3d4654"), Text(x + 20, y + 11, name));
            x += width;
        }

        return (legend, y + 14);
    }

    private string Colour(string group) => Colours[groups.BinarySearch(group, StringComparer.Ordinal) % Colours.Length];

    private double RowTop(int index) => Top + (index * (rowHeight + RowGap));

    private double X(double time) => left + (plotWidth * Math.Clamp((time - chart.Axis.From) / (chart.Axis.To - chart.Axis.From), 0, 1));
}
