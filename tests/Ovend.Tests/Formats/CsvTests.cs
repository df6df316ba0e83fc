using System.Text;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Tests.Formats;

public sealed class CsvTests : IDisposable
{
    private const string Clean = "id,duration,due,family\n007,48h,2027-03-03T08:00:00+01:00,Öl\nB,1.5h,2027-03-14T18:30:00+01:00,\n";

    private readonly InputFixture rig = new();

    /// <summary>In seconds from 1 March 2027, 00:00 UTC.</summary>
    internal static Job[] CleanJobs => [new("007", 172_800) { Due = 198_000, Family = "Öl" }, new("B", 5400) { Due = 1_186_200 }];

    public void Dispose() => rig.Dispose();

    [Theory]
    [InlineData(Clean)]
    [InlineData("Lot ID;Duration (h);Due date;Recipe\r\n007;48;03.03.2027 08:00;Öl\r\nB;1,5;14.03.2027 18:30;\r\n;;;\r\n")]
    [InlineData("LOT\tBURN-IN TIME [MIN]\tDEADLINE\tRECIPE\r007\t2880\t3/3/27 8:00 AM\tÖl\rB\t90\t3/14/27 6:30 PM")]
    [InlineData("sep=|\nid|duration|due|family\n007|2d|3 Mar 2027 8:00|Öl\nB|1:30|14 Mar 2027 18:30")]
    [InlineData("sep=~\nid~duration~due~family\n007~2d~3 Mar 2027 8:00~Öl\nB~1:30~14 Mar 2027 18:30")]
    [InlineData("\"Week 9\" plan; by lot, 12\" wafers\n\n,,\n" + Clean)]
    [InlineData(
        ",family , due,Note, duration, id\n\n, Öl, 2027-03-03 08:00, \"a, \"\"b\"\"\nc\", \"48h\", =\"007\"\n"
        + "  \n,,2027-03-14 18:30,12\" wafer,\"1,5h\",B")]
    [InlineData("id,duration,due,family\n,(h),-,\n007,48,2027-03-03 08:00,Öl\nB,1.5,2027-03-14 18:30,")]
    [InlineData("id,Duration (hh:mm),Due date,Due time,family\n007,48:00,2027-03-03,8 am,Öl\nB,01:30,2027-03-14,18:30,")]
    [InlineData("id,duration,Due (UTC),family\n007,48h,2027-03-03 07:00,Öl\nB,90min,2027-03-14 17:30,")]
    public void A_list_reads_the_same_however_it_was_saved(string csv) => Assert.Equal(CleanJobs, rig.Read("a.csv", csv).Problem.Jobs);

    [Fact]
    public void The_encoding_and_the_extension_do_not_matter()
    {
        Assert.Equal(CleanJobs, rig.Read("a.TXT", [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Clean.Replace(',', '\t'))]).Problem.Jobs);
        Assert.Equal(CleanJobs, rig.Read("a", [0xEF, 0xBB, 0xBF, .. Encoding.UTF8.GetBytes(Clean)]).Problem.Jobs);
        Assert.DoesNotContain(rig.Warnings, IsAboutEncoding);
        Assert.Equal(CleanJobs, rig.Read("a.CSV", Encoding.Latin1.GetBytes(Clean)).Problem.Jobs);
        Assert.Contains(rig.Warnings, IsAboutEncoding);

        static bool IsAboutEncoding(string warning) => warning.Contains("was read as Windows-1252", StringComparison.Ordinal);
    }

    [Fact]
    public void Rows_that_are_no_jobs_are_named()
    {
        Assert.Equal(CleanJobs, rig.Read("a.csv", Clean + "# checked\nid,duration,due,family\nTotal,49.5h,,\n").Problem.Jobs);
        Assert.EndsWith("row 4 '# checked', row 5 'id', row 6 'Total'", rig.Warnings[0]);
    }

    [Theory]
    [InlineData(';', "2.880", "1,5", 172_800)]
    [InlineData(';', "2,500", "1,5", 150)]
    [InlineData(',', "\"2,880\"", "1.5", 172_800)]
    public void Other_numbers_settle_the_decimal_mark(char by, string minutes, string weight, long seconds)
    {
        var csv = $"id{by}duration_min{by}weight{by}due\nA{by}{minutes}{by}{weight}{by}2027-03-03";
        Assert.Equal(seconds, rig.Read("a.csv", csv).Problem.Jobs[0].Duration);
    }

    [Fact]
    public void Only_another_duration_or_the_user_settles_that_a_point_is_no_thousands_mark()
    {
        const string Csv = "id;duration_min;due\nA;2.500;2027-03-03\n";
        Assert.Equal(150, rig.Read("a.csv", Csv + "B;1.5;2027-03-03").Problem.Jobs[0].Duration);
        foreach (var (mark, seconds) in new[] { (DecimalMark.Point, 150), (DecimalMark.Comma, 150_000) })
        {
            rig.Overrides = rig.Overrides with { Calendar = rig.Overrides.Calendar with { Marks = new(mark) } };
            Assert.Equal(seconds, rig.Read("a.csv", Csv).Problem.Jobs[0].Duration);
        }
    }

    [Theory]
    [InlineData("14/03/2027", "2027-04-03T08:00:00Z")]
    [InlineData("03/14/2027", "2027-03-04T08:00:00Z")]
    public void Other_dates_settle_the_order_of_day_and_month(string release, string due)
    {
        var read = rig.Read("a.csv", $"id,duration,due,release\nA,1h,03/04/2027 08:00Z,\nB,1h,2027-05-01,{release}");
        Assert.Equal(InputFixture.Ms(due), read.Frame.FromTicks(read.Problem.Jobs[0].Due!.Value));
    }

    [Theory]
    [InlineData("id,duration,due\nA,1,5\nB,2.5,10")]
    [InlineData("Lot ID;Duration (h);Due (h)\nA;1;5\nB;2,5;10")]
    [InlineData("Lot ID,Duration (h),Due\nA,1,5\nB,2.5,10")]
    public void Bare_numbers_stay_in_their_unit(string csv)
    {
        var read = rig.Read("a.csv", csv);
        Assert.False(read.IsCalendar);
        Assert.Equal(
            [1, 5, 2.5m, 10], read.Problem.Jobs.SelectMany(job => new[] { job.Duration, job.Due!.Value }).Select(t => read.InUserUnit(t)));
    }

    [Theory]
    [InlineData("Plan\n\nid,duration,due\n\nA,48,2027-03-03", "row 5: duration: '48' has no unit")]
    [InlineData("id;duration_min;due\nA;2.880;2027-03-03", "row 2: duration_min: '2.880' is ambiguous; write 2880")]
    [InlineData("id,duration,due\nA,1h,03/04/2027", "row 2: due: '03/04/2027' is ambiguous")]
    [InlineData("id,duration,due\nA,1h,03/04/2027\nB,1h,14/03/2027\nC,1h,03/14/2027", "row 2: due: '03/04/2027' is ambiguous")]
    [InlineData("id,duration_h,due\nA,1,46460", "row 2: due: '46460' looks like a spreadsheet's day number")]
    [InlineData("id,duration_h,due_days\nA,1,3", "row 2: due_days: '3' is not a time")]
    [InlineData("id,due,duration_h\nA,2027-03-03,1,5", "row 2: has 4 cells, and the header only 3")]
    [InlineData("id,duration,due,note\nA,1,2,\"urgent\nB,1,2,\n", "row 2: a quote opens a cell and does not close it")]
    [InlineData("id,duration,due\nA,1,2\nA,1,2", "row 3: id 'A' is already that of row 2")]
    [InlineData("id,duration,due\n,1,2", "row 2: id is missing")]
    [InlineData("id,duration,due\nA,1,2\nTotal,1,2", "row 3: looks like a row of totals")]
    [InlineData("id,duration,due,family\nA,1,2,#N/A", "row 2: family: '#N/A' is a spreadsheet's error")]
    [InlineData("id,lot,duration,due\nA,B,1,2", "row 2: id is given twice, as 'id' and 'lot'")]
    [InlineData("id,duration_h,due\n,min,\nA,1,2", "row 2: duration_h: the unit 'min' differs")]
    [InlineData("Plan\nid;Soak;due\nA;1;2", "row 2: none of the columns 'id', 'Soak', 'due' is the duration")]
    [InlineData("A,1,2\nB,1,2", "no row names the columns")]
    [InlineData("\r\n", "is empty")]
    public void A_fault_is_named_by_file_row_and_column(string csv, string start) =>
        Assert.StartsWith($"a.csv: {start}", rig.Refusal("a.csv", csv));

    [Fact]
    public void The_first_ten_faults_are_named_together()
    {
        var csv = "id,duration,due\n" + string.Concat(Enumerable.Range(2, 30).Select(row => $"{row},soon,1\n"));
        var others = Assert.Throws<InputException>(() => rig.Read("a.csv", csv)).Others;
        Assert.Equal(10, others.Count);
        Assert.Contains("a.csv: row 11: duration: 'soon'", others[8]);
        Assert.EndsWith("more faults follow, from row 12 on", others[9]);
    }
}
