using System.Xml.Linq;
using Ovend.Formats.Gantt;
using Ovend.Formats.Plans;
using Ovend.Formats.Problems;
using Ovend.Formats.Writing;
using Ovend.Model;

namespace Ovend.Tests.Formats;

public class PlanOutputTests
{
    private const string Markup = "<script>&[red]\"";

    private static readonly NamedProblem Source = new(
        "week\u001B9",
        new(
            [
                new("=1+1", 7200) { Due = 3600, Family = "125C" },
                new(Markup, 3600) { Due = 86_400, Family = "125C", Size = 2 },
                new("007", 1800) { Due = 86_400, Family = "85C" },
                new("big", 60) { Due = 60, Size = 9 },
            ],
            [new("oven-1", 4) { Downtime = [new(7800, 9000)] }, new("oven-2", 2)])
        { Floor = new() { Setups = new Dictionary<string, long> { ["125C"] = 600 } } },
        TimeFrame.SecondsFrom(1_803_859_200_000),
        IsCalendar: true);

    private static readonly Plan Plan = new([new("oven-1", 0, 7800, ["=1+1", Markup]), new("oven-1", 9000, 10_800, ["007"])], 4200)
    {
        LowerBound = 3600,
        Unschedulable = [new("big", "Too large.")],
    };

    private static readonly NamedProblem Shifts = new(
        "shifts",
        new(
            [
                new("A", 5) { Family = "125C", Temperature = 125, Board = "QFP", Size = 3, Quantity = 120 },
                new("B", 6) { Family = "humid", Temperature = 85, Board = "QFP" },
            ],
            [new("oven-1", 4)])
        {
            Objective = Objective.Makespan,
            Floor = new()
            {
                Staffing = new PeriodicStaffing(24, [new(0, 8)]),
                Boards = [new("QFP", 3), new("BGA", 1)],
                Changeovers = [new("125C", "humid", 2)],
            },
        },
        new(0, 1_000_000),
        IsCalendar: false);

    private static readonly Plan ShiftsPlan = new([new("oven-1", 0, 5, ["A"]), new("oven-1", 5, 24, ["B"])], 24);

    [Fact]
    public void The_table_has_a_row_a_batch_and_a_verdict() => Assert.Equal(
        """
        Oven    Start             Length  Slots  Lateness  Jobs
        oven-1  2027-03-01 00:00  2h 10m    3/4    1h 10m  [125C] =1+1*, <script>&[red]"
        oven-1  2027-03-01 02:30     30m    1/4      -21h  [85C] 007

        week?9: max-lateness 1h 10m, at most 10m above the optimum
        3 jobs in 2 batches, 1 late (*); planned in 0.250 s; times in UTC
        Not planned: big: Too large.

        """,
        Written(output => PlanTable.Write(output, Source, Plan, TimeSpan.FromSeconds(0.25), TimeZoneInfo.Utc)));

    [Fact]
    public void JSON_has_UTC_instants_and_seconds() => Assert.Equal(
        """
        {"name":"week\u001B9","objective":"max-lateness","now":"2027-03-01T00:00:00Z","value":4200,"lowerBound":3600,"optimal":false,
        "elapsedSeconds":0.25,"unschedulable":[{"id":"big","reason":"Too large."}],"batches":[
        {"oven":"oven-1","start":"2027-03-01T00:00:00Z","end":"2027-03-01T02:10:00Z","jobs":["=1+1","<script>&[red]\""]},
        {"oven":"oven-1","start":"2027-03-01T02:30:00Z","end":"2027-03-01T03:00:00Z","jobs":["007"]}]}
        """.ReplaceLineEndings(""),
        JsonOutput.Object(json => PlanJson.WriteFields(json, Source, Plan, TimeSpan.FromSeconds(0.25))));

    [Fact]
    public void CSV_has_a_row_a_job() => Assert.Equal(
        """"
        problem,job,oven,batch,family,start,end,due,lateness,unschedulable
        week?9,'=1+1,oven-1,1,125C,2027-03-01T00:00:00Z,2027-03-01T02:10:00Z,2027-03-01T01:00:00Z,4200,
        week?9,"<script>&[red]""",oven-1,1,125C,2027-03-01T00:00:00Z,2027-03-01T02:10:00Z,2027-03-02T00:00:00Z,-78600,
        week?9,007,oven-1,2,85C,2027-03-01T02:30:00Z,2027-03-01T03:00:00Z,2027-03-02T00:00:00Z,-75600,
        week?9,big,,,,,,2027-03-01T00:01:00Z,,Too large.

        """",
        Written(output =>
        {
            using var csv = new CsvOutput(output);
            new PlanCsv(csv, Source).WriteRows(Source, Plan);
        }));

    [Fact]
    public void No_text_in_CSV_starts_a_formula() => Assert.Equal("'+1,'-A1,'@SUM(A1),' =1,a;'=1,a-b,-4\n", Written(output =>
    {
        using var csv = new CsvOutput(output);
        csv.WriteRow("+1", "-A1", "@SUM(A1)", " =1", "a;=1", "a-b", -4);
    }));

    [Fact]
    public void A_table_wraps_at_80_columns_and_lines_up_wide_letters()
    {
        var table = new TextTable("Oven", "Jobs");
        table.Add("炉一号", string.Join(' ', Enumerable.Repeat("123456789", 8)));
        Assert.Equal(
            $"Oven    Jobs\n炉一号  {string.Join(' ', Enumerable.Repeat("123456789", 7))}\n        123456789\n", Written(table.WriteTo));
    }

    [Fact]
    public void A_table_that_cannot_fit_loses_nothing()
    {
        var (oven, job) = (new string('o', 128), new string('j', 128));
        var table = new TextTable("Oven", "Jobs");
        table.Add(oven, job);
        Assert.EndsWith($"\n{oven}  {job}\n", Written(table.WriteTo));
    }

    [Fact]
    public void The_chart_keeps_text_as_text_and_tells_nothing_by_colour_alone()
    {
        var svg = Drawn(Source, Plan);
        var texts = Named(svg, "text").Select(text => text.Value).ToList();
        Assert.Empty(Named(svg, "script"));
        Assert.Superset(
            new HashSet<string> { "week?9", "oven-1", "oven-2", Markup, "\u25B2=1+1", "007", "changeover", "downtime" }, texts.ToHashSet());

        // Once in the bar, once in the legend.
        Assert.Equal(2, texts.Count(text => text == "85C"));
        Assert.Equal(2, texts.Count(text => text == "\u25B2"));
    }

    [Fact]
    public void Bars_and_downtime_lie_on_one_scale()
    {
        var boxes = Named(Drawn(Source, Plan), "title").Skip(1)
            .Select(title => title.Parent!.DescendantsAndSelf().First(element => element.Name.LocalName == "rect"))
            .Select(box => (X: (double)box.Attribute("x")!, Width: (double)box.Attribute("width")!, Fill: box.Attribute("fill")!.Value))
            .OrderBy(box => box.X)
            .ToList();
        Assert.Equal([7800, 1200, 1800], boxes.Select(box => Math.Round(box.Width / boxes.Sum(each => each.Width) * 108) * 100));
        Assert.Equal(boxes[0].X + boxes[0].Width, boxes[1].X, tolerance: 0.2);
        Assert.Equal(3, boxes.DistinctBy(box => box.Fill).Count());
    }

    [Fact]
    public void The_table_and_CSV_show_a_floors_waits_boards_and_temperatures()
    {
        Assert.StartsWith(
            """
            Oven    Start  End  Wait  Boards  Slots  Lateness  Jobs
            oven-1      0    5        3 QFP     3/4            [125C] A
            oven-1      5   24    11  1 QFP     1/4            [humid 85 °C] B
            """.ReplaceLineEndings("\n"),
            Written(output => PlanTable.Write(output, Shifts, ShiftsPlan, default, TimeZoneInfo.Utc)));
        Assert.Equal(
            """
            problem,job,oven,batch,family,start,end,due,lateness,unschedulable,size,board,quantity,temperature,wait
            shifts,A,oven-1,1,125C,0,5,,,,3,QFP,120,125,0
            shifts,B,oven-1,2,humid,5,24,,,,1,QFP,,85,11

            """,
            Written(output =>
            {
                using var csv = new CsvOutput(output);
                new PlanCsv(csv, Shifts).WriteRows(Shifts, ShiftsPlan);
            }));
    }

    [Fact]
    public void JSON_has_the_weights_as_they_were_given()
    {
        var inTenths = Shifts.Problem with { Objective = Objective.Named("100 late-jobs + 4 burn-time").InTicksOf(0.1m) };

        Assert.Contains(
            """objective":{"late-jobs":100,"burn-time":4}""",
            JsonOutput.Object(json => PlanJson.WriteFields(json, Shifts with { Problem = inTenths }, ShiftsPlan, default)));
    }

    [Fact]
    public void The_chart_tells_a_changeover_from_a_wait_and_shows_unstaffed_hours_and_boards()
    {
        var chart = PlanChart.Of(Shifts, ShiftsPlan, TimeZoneInfo.Utc);

        Assert.Equal([(0, 0), (2, 11)], chart.Rows[0].Bars.Select(bar => (bar.Setup, bar.Wait)));
        Assert.Equal([(8, 24)], chart.Unstaffed);
        Assert.Equal([(0, 3), (5, 1), (24, 0)], Assert.Single(chart.Stocks).Steps);
        Assert.Subset(
            Named(Drawn(Shifts, ShiftsPlan), "title").Select(title => title.Value).ToHashSet(),
            new HashSet<string> { "unstaffed", "3 of 3 QFP boards in use", "1 of 3 QFP boards in use" });
    }

    [Fact]
    public void A_plan_with_no_batches_can_be_drawn() =>
        Assert.Contains("oven-2", Named(Drawn(Source, new([], 0)), "text").Select(text => text.Value));

    [Theory]
    [InlineData(27, "LOT-2027-0001 LOT-2027-0002 LOT-2027-0003")]
    [InlineData(9, "LO\u20267-0001 +2")]
    [InlineData(4, "\u00D73")]
    [InlineData(1, "")]
    public void Labels_give_way_as_a_bar_narrows(int letters, string shown) => Assert.Equal(
        shown,
        string.Join(' ', BarLabels.Fit([new("LOT-2027-0001"), new("LOT-2027-0002"), new("LOT-2027-0003")], letters, 2)
            .Select(at => at.Label.Text)));

    [Fact]
    public void A_cut_never_splits_a_character() => Assert.All(Enumerable.Range(1, 12), letters =>
        System.Xml.XmlConvert.VerifyXmlChars(Svg.Truncate(string.Concat(Enumerable.Repeat("\U0001F525", 8)), letters)));

    private static XElement Drawn(NamedProblem source, Plan plan) =>
        XElement.Parse(GanttSvg.Draw(PlanChart.Of(source, plan, TimeZoneInfo.Utc)));

    private static IEnumerable<XElement> Named(XElement svg, string name) =>
        svg.Descendants().Where(element => element.Name.LocalName == name);

    private static string Written(Action<TextWriter> write)
    {
        using var output = new StringWriter();
        write(output);
        return output.ToString().ReplaceLineEndings("\n");
    }
}
