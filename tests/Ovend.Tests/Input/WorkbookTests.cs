using ClosedXML.Excel;

namespace Ovend.Tests.Input;

public sealed class WorkbookTests : IDisposable
{
    private readonly InputRig rig = new();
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
        Assert.Equal((InputRig.Ms(due) - rig.Overrides.ClockMs) / 1000, Jobs()[0].Due);
    }

    [Theory]
    [InlineData(7, "000", "007")]
    [InlineData(7, "\"L\"-0000", "L-0007")]
    [InlineData(123456789012, "General", "123456789012")]
    public void A_number_as_an_id_reads_as_it_is_shown(double number, string format, string id)
    {
        Set("B4", number, format);
        Assert.Equal(id, Jobs()[0].Id);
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

    private IReadOnlyList<Scheduling.Model.Job> Jobs() => rig.Read("a.xlsx", Saved()).Problem.Jobs;
}
