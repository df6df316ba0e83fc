using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Ovend.Benchmarks.SingleOven;

internal static class GapPlot
{
    private static readonly (string Colour, MarkerType Marker)[] Styles =
        [("#0072B2", MarkerType.Circle), ("#D55E00", MarkerType.Square), ("#555555", MarkerType.Triangle)];

    public static string Label(double seconds) => seconds < 1 ? $"{1000 * seconds:0} ms" : $"{seconds:0} s";

    public static void Save(FileInfo file, string title, double[] moments, IEnumerable<(string Name, double?[] Gaps)> solvers)
    {
        var plot = new PlotModel { Title = title, TitleFontSize = 15, DefaultFont = "sans-serif", Background = OxyColors.White };
        plot.Axes.Add(new LogarithmicAxis
        {
            Position = AxisPosition.Bottom,
            Title = "Wall time for each problem",
            AxisTitleDistance = 20,
            LabelFormatter = Label,
            Minimum = moments[0] / 1.5,
            Maximum = moments[^1] * 1.5,
        });
        plot.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Left,
            Title = "Maximum lateness above the best",
            AxisTitleDistance = 20,
            LabelFormatter = gap => $"{gap:0}%",
            MinimumPadding = 0.04,
            MaximumPadding = 0.04,
            MajorGridlineStyle = LineStyle.Solid,
        });
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendItemSpacing = 70,
        });
        foreach (var ((name, gaps), (colour, marker)) in solvers.Zip(Styles))
        {
            var ink = OxyColor.Parse(colour);
            var line = new LineSeries { Title = name, Color = ink, MarkerType = marker, MarkerFill = ink };
            line.Points.AddRange(moments.Zip(gaps, (moment, gap) => gap is null ? DataPoint.Undefined : new(moment, gap.Value)));
            plot.Series.Add(line);
        }

        using var stream = file.Create();
        new SvgExporter { Width = 720, Height = 400, UseVerticalTextAlignmentWorkaround = true }.Export(plot, stream);
    }
}
