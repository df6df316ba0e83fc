using System.Globalization;
using System.Xml.Linq;
using Ovend.Audit.Views;
using Ovend.Formats.Gantt;
using Ovend.Formats.Writing;

namespace Ovend.Audit.Certificates;

/// <summary>Draws a curve against its band. It needs no style sheet, and takes its ink from the text around it.</summary>
internal sealed class CurveSvg(CurveView curve, TimeZoneInfo zone, int width)
{
    private const int Height = 190;
    private const int Left = 46;
    private const int Right = 40;
    private const int Top = 12;
    private const int Bottom = 166;
    private const string Ink = "currentColor";
    private const string BandColour = "#2a9d55";
    private const string ExcursionColour = "#d43a2f";

    private readonly long from = curve.From.ToEpochMs();
    private readonly long to = Math.Max(curve.To.ToEpochMs(), curve.From.ToEpochMs() + 1);
    private readonly GanttAxis degrees = AxisOf(curve);

    public XElement Draw()
    {
        var (bandTop, bandBottom) = (Y((double?)curve.MaxTemperature ?? degrees.To), Y((double?)curve.MinTemperature ?? degrees.From));
        var hasBand = (curve.MinTemperature ?? curve.MaxTemperature) is not null;
        return Svg.Element(
            "svg", ("viewBox", $"0 0 {width} {Height}"), ("font-size", 11), ("fill", Ink), ("role", "img"),
            ("aria-label", "The temperature against its band")).Holding(
            hasBand ? Shade(Left, bandTop, width - Left - Right, bandBottom - bandTop, BandColour, 0.16) : null,
            new[] { curve.MinTemperature, curve.MaxTemperature }.OfType<decimal>().Select(limit => Across(Y((double)limit), BandColour, 1)),
            curve.Gaps.Select(gap => During(gap.From, gap.To, Top, Bottom - Top, Ink, 0.18)),
            curve.Excursions.Where(one => one.Kind != "ramp").Select(one => During(one.From, one.To, Top - 8, 5, ExcursionColour, 1)),
            degrees.Marks(6).Select(mark => Svg.Group(
                Across(Y(mark.At), Ink, 0.12), Svg.Text(Left - 4, Y(mark.At) + 4, $"{mark.Label} °C", anchor: "end"))),
            TimeMarks().Select(mark => Svg.Group(
                Shade(X(mark.At), Bottom, 1, 4, Ink, 0.6), Svg.Text(X(mark.At), Bottom + 16, mark.Label, anchor: "middle"))),
            Across(Bottom, Ink, 0.6),
            Line());
    }

    /// <summary>The ramp from room temperature is left off the scale, as it would squeeze the band to a line.</summary>
    private static GanttAxis AxisOf(CurveView curve)
    {
        var rampEnd = curve.Excursions.LastOrDefault(one => one.Kind == "ramp")?.To;
        var shown = curve.Readings.Where(one => !(one.At <= rampEnd && one.Temperature < curve.MinTemperature));
        decimal?[] all = [curve.MinTemperature, curve.MaxTemperature, .. shown.Select(one => one.Temperature)];
        var (low, high) = ((double)(all.Min() ?? 0), (double)(all.Max() ?? 0));
        var margin = Math.Max(3, (high - low) / 12);
        return GanttAxis.Numeric(low - margin, high + margin);
    }

    private static XElement Shade(double x, double y, double across, double down, string colour, double opacity) =>
        Svg.Box(x, y, across, down, colour).Holding(new XAttribute("fill-opacity", opacity));

    /// <summary>The calendar's marks are at least a minute apart, so a short stay may have none.</summary>
    private List<(double At, string Label)> TimeMarks() =>
        GanttAxis.Calendar(from, to, zone).Marks(width / 90).ToList() is [_, _, ..] marks
            ? marks
            : [(from, Display.Local(from, zone, "HH:mm:ss")), (to, Display.Local(to, zone, "HH:mm:ss"))];

    private double X(double epochMs) => Left + ((epochMs - from) / (to - from) * (width - Left - Right));

    private double X(DateTime at) => X(at.ToEpochMs());

    private double Y(double temperature) => Bottom - ((temperature - degrees.From) / (degrees.To - degrees.From) * (Bottom - Top));

    private XElement Across(double y, string colour, double opacity) => Shade(Left, y - 0.4, width - Left - Right, 0.8, colour, opacity);

    private XElement During(DateTime start, DateTime end, double y, double down, string colour, double opacity) =>
        Shade(X(start), y, Math.Max(1, X(end) - X(start)), down, colour, opacity);

    /// <summary>In a viewport of its own, which cuts off what is below the scale.</summary>
    private XElement Line() => Svg.Element("svg", ("width", width), ("height", Bottom)).Holding(Svg.Element(
        "path", ("d", string.Concat(Pieces().Select(PathOf))), ("fill", "none"), ("stroke", Ink), ("stroke-width", 1),
        ("stroke-linejoin", "round"), ("stroke-linecap", "round")));

    /// <summary>The line is not drawn across a gap.</summary>
    private IEnumerable<IEnumerable<CurvePoint>> Pieces()
    {
        var starts = curve.Gaps.Select(gap => gap.From).Order().ToList();
        return curve.Readings.GroupBy(one => starts.BinarySearch(one.At) is var index && index < 0 ? ~index : index);
    }

    /// <summary>Of the readings in one unit of width, the first, the extremes and the last draw the same line as all of them.</summary>
    private string PathOf(IEnumerable<CurvePoint> piece)
    {
        var points = piece.GroupBy(one => (int)X(one.At)).SelectMany(column => column.Intersect(
            [column.First(), column.MinBy(one => one.Temperature), column.MaxBy(one => one.Temperature), column.Last()]));
        var pairs = points.Select(one => string.Create(CultureInfo.InvariantCulture, $"{X(one.At):0.#},{Y((double)one.Temperature):0.#}"));
        return $"M{string.Join(' ', pairs)}h0";
    }
}
