using System.Text;
using ClosedXML.Excel;
using Ovend.Formats.Problems;
using Ovend.Model;

namespace Ovend.Tests.Formats;

public sealed class WorkbookTests : IDisposable
{
    private readonly InputFixture rig = new();
    private readonly XLWorkbook book = new();
    private readonly IXLWorksheet sheet;

    public WorkbookTests()
    {
        book.AddWorksheet("Notes").Cell("A1").Value = "Exported for week 9";
        sheet = book.AddWorksheet("Jobs");
        sheet.Cell("A1").Value = "Burn-in plan";
        Fill(3, "Lot ID", "Duration (h)", "Due", "Recipe");
        Fill(4, "007", 48, new DateTime(2027, 3, 3, 8, 0, 0), "Öl");
        Fill(6, "B", 1.5, new DateTime(2027, 3, 14, 18, 30, 0));
    }

    public void Dispose()
    {
        rig.Dispose();
        book.Dispose();
    }

    [Fact]
    public void The_list_is_found_on_any_sheet_and_under_a_title() => Assert.Equal(CsvTests.CleanJobs, Jobs());

    [Theory]
    [InlineData("[h]:mm:ss", false)]
    [InlineData("[mm]:ss", false)]
    [InlineData("h:mm", false)]
    [InlineData("h:mm", true)]
    public void A_duration_may_be_a_time_in_either_date_system(string format, bool from1904)
    {
        book.Use1904DateSystem = from1904;
        Set("C4", 2, format);
        Set("C6", 0.0625, format);
        Set("D4", 46449.3333333 - (from1904 ? 1462 : 0), "dd.mm.yyyy hh:mm");
        Set("D6", 46460.7708333 - (from1904 ? 1462 : 0), "m/d/yy");
        Assert.Equal(CsvTests.CleanJobs, Jobs());
    }

    [Theory]
    [InlineData("d mmm yyyy", "2027-03-03T23:00:00Z")]
    [InlineData("[$-x-sysdate]dddd, mmmm dd, yyyy", "2027-03-03T23:00:00Z")]
    [InlineData("d mmm yyyy h:mm", "2027-03-02T23:00:00Z")]
    public void A_date_that_shows_no_time_is_the_end_of_its_day(string format, string due)
    {
        Set("D4", 46449, format);
        Assert.Equal((InputFixture.Ms(due) - rig.Overrides.ClockMs) / 1000, Jobs()[0].Due);
    }

    [Theory]
    [InlineData(7, "000", "007")]
    [InlineData(7, "\"L\"-0000", "L-0007")]
    [InlineData(4711.1, "0.00", "4711.10")]
    [InlineData(4711.1, "#,##0.00_ ", "4711.10")]
    [InlineData(4711.125, "0.00", "4711.125")]
    [InlineData(4711, "#,##0", "4711")]
    [InlineData(123456789012, "General", "123456789012")]
    public void A_number_as_an_id_reads_as_it_is_shown(double number, string format, string id)
    {
        Set("B4", number, format);
        Assert.Equal(id, Jobs()[0].Id);
    }

    [Theory]
    [InlineData("""<c s="2" t="inlineStr"><is><t>48:00:00</t></is></c><c s="1" t="str"><f>X1</f><v>2027-03-03 08:00</v></c>""")]
    [InlineData("""<c s="3" t="str"><v>48:00</v></c><c s="1" t="d"><v>2027-03-03T08:00:00</v></c>""")]
    [InlineData("""<c t="inlineStr"><is><t>4</t><r><t>8_x0068_</t></r><rPh><t>x</t></rPh></is></c><c s="1"><v>46449.333333</v></c>""")]
    public void Text_stays_text_under_any_format(string cells) =>
        Assert.Equal(new("A", 172_800) { Due = 198_000 }, Assert.Single(rig.Read("a.xlsx", RawJob(cells)).Problem.Jobs));

    [Theory]
    [InlineData("<c><f>X1</f></c>")]
    [InlineData("<c><f>X1</f><v/></c>")]
    [InlineData("""<c t="str"><f t="shared" si="0"/></c>""")]
    public void A_formula_without_a_result_is_no_empty_cell(string family)
    {
        const string Times = """<c s="2"><v>2</v></c><c s="1"><v>46449</v></c>""";
        Assert.StartsWith("a.xlsx: row 2: family: its formula was never calculated", rig.Refusal("a.xlsx", RawJob(Times + family)));
        Assert.Null(rig.Read("a.xlsx", RawJob(Times + """<c t="str"><f>X1</f><v></v></c>""")).Problem.Jobs[0].Family);
    }

    [Fact]
    public void A_zero_is_no_result_in_a_workbook_that_awaits_calculation()
    {
        const string Cells = """<c s="2"><v>2</v></c><c s="1"><v>46449</v></c><c><f>X1</f><v>0</v></c>""";
        Assert.Equal("0", rig.Read("a.xlsx", RawJob(Cells)).Problem.Jobs[0].Family);
        Assert.Contains("never calculated", rig.Refusal("a.xlsx", RawJob(Cells, """<calcPr fullCalcOnLoad="1"/>""")));
    }

    [Theory]
    [InlineData("SUM(C4:C6)", true)]
    [InlineData("SUBTOTAL(109,$C$4:$C$6)", true)]
    [InlineData("SUM(F7:G7)", false)]
    public void A_formula_over_its_column_is_a_total_even_without_a_result(string formula, bool isTotal)
    {
        sheet.Cell("C7").FormulaA1 = formula;
        var messages = JobMessages.Read(rig.Save("a.xlsx", Saved()), rig.Overrides.Calendar, rig.Warnings.Add);
        Assert.Equal(isTotal ? 2 : 3, messages.Count);
    }

    [Fact]
    public void A_unit_in_the_format_counts()
    {
        Set("C4", 2, "0\" days\"");
        Set("C6", 90, "#,##0\\ \"min\";[Red]0");
        Assert.Equal(CsvTests.CleanJobs, Jobs());
    }

    [Fact]
    public void Fahrenheit_in_the_format_counts()
    {
        sheet.Clear();
        foreach (var (address, text) in new[] { ("A1", "Lot"), ("B1", "Duration"), ("C1", "Temperature"), ("A2", "A"), ("B2", "1h") })
        {
            sheet.Cell(address).Value = text;
        }

        Set("C2", 257, "0\" °F\"");
        var message = Assert.Single(JobMessages.Read(rig.Save("a.xlsx", Saved()), rig.Overrides.Calendar, rig.Warnings.Add));
        Assert.Equal(125, message.Job!.Temperature);
    }

    [Fact]
    public void An_id_that_became_a_date_is_refused()
    {
        Set("B4", 46449, "d-mmm");
        Assert.Contains("Lot ID: '2027-03-03' is stored as a date", rig.Refusal("a.xlsx", Saved()));
    }

    [Fact]
    public void What_is_hidden_struck_through_or_on_another_sheet_is_named()
    {
        sheet.Row(4).Hide();
        sheet.Column("D").Hide();
        sheet.Row(6).Style.Font.Strikethrough = true;
        sheet.Cell("B6").Style.Font.Strikethrough = true;
        book.AddWorksheet("Empty");
        sheet.CopyTo("Old").Hide();
        Assert.Equal(CsvTests.CleanJobs, Jobs());
        Assert.All(
            ["and not 'Notes';", "and not the hidden 'Old';", "hidden column 'Due'", "filtered out.*row 4 '007'$", "struck.*row 6 'B'$"],
            (string pattern) => Assert.Matches($"(?m){pattern}", string.Join('\n', rig.Warnings)));
    }

    [Fact]
    public void A_stored_number_is_never_ambiguous()
    {
        Fill(4, "007", 1.125);
        Fill(6, "B", "1,5");
        Assert.Equal([4050, 5400], Jobs().Select(job => job.Duration));
    }

    [Fact]
    public void A_merged_cell_counts_for_all_its_rows()
    {
        sheet.Range("E4:E6").Merge();
        Fill(7, "C", 1, "2027-03-04");
        Assert.Equal(["Öl", "Öl", null], Jobs().Select(job => job.Family));
    }

    [Fact]
    public void An_error_in_an_optional_cell_is_not_taken_for_an_empty_one()
    {
        sheet.Cell("E6").Value = XLError.CellReference;
        Assert.StartsWith("a.xlsx: sheet 'Jobs', row 6: Recipe: '#REF!' is a spreadsheet's error", rig.Refusal("a.xlsx", Saved()));
    }

    [Fact]
    public void Two_visible_lists_need_a_choice()
    {
        var copy = sheet.CopyTo("Week 10");
        copy.Cell("B4").Value = "008";
        Assert.Equal("a.xlsx: the sheets 'Jobs', 'Week 10' both hold jobs; choose one with --sheet", rig.Refusal("a.xlsx", Saved()));
        copy.Hide();
        Assert.Equal("007", Jobs()[0].Id);
        rig.Sheet = "week 10";
        Assert.Equal("008", Jobs()[0].Id);
        rig.Sheet = "Week 11";
        Assert.EndsWith("has no sheet 'Week 11'; choose one of 'Notes', 'Jobs', 'Week 10'", rig.Refusal("a.xlsx", Saved()));
    }

    [Fact]
    public void What_is_no_whole_workbook_is_refused()
    {
        Assert.Contains("is damaged", rig.Refusal("a.xlsx", Saved()[..2000]));
        Assert.Contains("old .xls workbook, or has a password", rig.Refusal("a.xls", [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1]));
    }

    private static byte[] RawJob(string cells, string settings = "")
    {
        var header = string.Concat("id duration due family".Split(' ').Select(name => $"<c t='str'><v>{name}</v></c>"));
        return RawWorkbook.Of(
            [Encoding.UTF8.GetBytes($"<row>{header}</row><row><c t='str'><v>A</v></c>{cells}</row>")], settings: settings);
    }

    private void Fill(int row, params XLCellValue[] values)
    {
        foreach (var (index, value) in values.Index())
        {
            sheet.Cell(row, index + 2).Value = value;
        }
    }

    private void Set(string address, double number, string format) =>
        sheet.Cell(address).SetValue(number).Style.NumberFormat.Format = format;

    private byte[] Saved()
    {
        // The workbook reads from this stream when it is next saved, so it stays open.
        var stream = new MemoryStream();
        book.SaveAs(stream);
        return stream.ToArray();
    }

    private IReadOnlyList<Job> Jobs() => rig.Read("a.xlsx", Saved()).Problem.Jobs;
}
