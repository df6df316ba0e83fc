using System.Text;
using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Tests.Formats;

/// <summary>Job lists as the reports of plants' own systems write them.</summary>
public sealed class ExportTests : IDisposable
{
    private const string TwoLots = "Lot;Duration (h);Due;Slots\nA;48;15.03.2027;1\nB;24;16.03.2027;2\n";

    private readonly InputFixture rig = new();

    public void Dispose() => rig.Dispose();

    [Theory]
    [InlineData(";72;;")]
    [InlineData(";72,0;;3")]
    [InlineData(";;;3")]
    [InlineData("2;72;;")]
    [InlineData("*;72;;")]
    [InlineData("Total;72;16.03.2027;")]
    [InlineData("Total (2 lots);72;-;")]
    [InlineData("Week 9 Total;72;;")]
    [InlineData("Gesamtergebnis;72;;")]
    [InlineData("Total général;72;;")]
    [InlineData("Totale complessivo;72;;")]
    [InlineData("Jumlah;72;;")]
    [InlineData("合計;72;;")]
    [InlineData("总计;72;;")]
    [InlineData("總計：;72;;")]
    [InlineData("합계;72;;")]
    [InlineData("Printed 12.03.2027 by PLANNER1;;;")]
    [InlineData("Printed by;PLANNER1;12.03.2027;")]
    [InlineData("Seite 1 von 2")]
    [InlineData("(2 rows affected)")]
    [InlineData("*** End of report ***")]
    [InlineData("Imprimé le 12/03/2027")]
    [InlineData("打印日期：2027-03-12")]
    [InlineData("출력일 2027-03-12")]
    [InlineData("12.03.2027 08:00")]
    [InlineData("共 2 条记录")]
    [InlineData("Ask the night shift before loading")]
    public void A_total_or_a_footer_is_passed_over_and_named(string row)
    {
        Assert.Equal(["A", "B"], Jobs(TwoLots + row).Select(job => job.Id));
        Assert.Contains("passed over as a note, a total or a repeated header: row 4 ", Assert.Single(rig.Warnings));
    }

    [Theory]
    [InlineData("C;;;", "duration is missing")]
    [InlineData("LOT 4712;;;", "duration is missing")]
    [InlineData("PAGE-01;;17.03.2027;", "duration is missing")]
    [InlineData("C;72;;", "due is missing")]
    [InlineData(";12;;", "id is missing")]
    [InlineData(";72;17.03.2027;", "id is missing")]
    [InlineData("C;-;17.03.2027;", "duration is missing")]
    public void A_job_with_a_gap_is_no_footer(string row, string cause) =>
        Assert.StartsWith($"a.csv: row 4: {cause}", rig.Refusal("a.csv", TwoLots + row));

    [Fact]
    public void A_word_of_footers_in_another_column_drops_no_job() =>
        Assert.Equal("A", Assert.Single(rig.Messages("a.csv", "Customer,Lot,Duration,Due\nOpen Source Ltd,A,1h,")).Job?.Id);

    [Fact]
    public void A_list_of_several_pages_is_read_whole()
    {
        static string Page(int number, string row) => $"""
            12.03.2027     Burn-in list     {number}
            -------------------------------
            |Lot |Duration (h)|Due date  |
            |----+------------+----------|
            {row}
            -------------------------------

            """;
        var jobs = Jobs(Page(1, "|A   |      48,000|15.03.2027|") + Page(2, "|B   |       7,500|20270316  |")
            + "|**  |      55,500|          |");
        Assert.Equal([("A", 172_800), ("B", 27_000)], jobs.Select(job => (job.Id, job.Duration)));
    }

    [Fact]
    public void A_second_header_gives_its_own_columns_and_units() =>
        Assert.Equal([172_800, 86_400, 5400], Jobs(TwoLots + "Due;Lot;Duration (min)\n17.03.2027;C;90").Select(job => job.Duration));

    [Theory]
    [InlineData("Lot;Duration;Duration Unit;Due\nA;2;days;15.03.2027")]
    [InlineData("Lot;Duration;Unit;Scrap;Unit;Due\nA;2880;MIN;5;PC;15.03.2027")]
    [InlineData("Lot;Duration;Due;UoM\nA;2;15.03.2027;d")]
    [InlineData("Lot;Duration;;Due\nA;2;days;15.03.2027")]
    [InlineData("Lot;Duration;Unit;Due\nA;48h;days;15.03.2027")]
    [InlineData("Lot;Duration (d);Setup;Unit;Due\nA;2;5;min;15.03.2027")]
    [InlineData("Lot;Duration;Due;Unit\nA;48;15.03.2027;Automotive")]
    [InlineData("Los;Zeiteinheit;Dauer;Termin\nA;Tage;2;15.03.2027")]
    [InlineData("Charge;Dauer in Minuten;Liefertermin\nA;2880;15.03.2027")]
    [InlineData("N° de lot;Durée (jours);Échéance\nA;2;15.03.2027")]
    [InlineData("批号;老化时间（分钟）;交期\nA;2880;15.03.2027")]
    [InlineData("ロット番号;バーンイン時間;単位;納期\nA;2;日;15.03.2027")]
    [InlineData("Lot / 批号;Duration (day(s));Due (DD.MM.YYYY)\nA;2;15.03.2027")]
    [InlineData("Work Order;Hours;Deadline\nA;48;15.03.2027")]
    [InlineData("Work Order;Losnummer;Duration (Std.);Due\n7;A;48;15.03.2027")]
    [InlineData("""[{"id": "A", "duration": 2, "durationUnit": "days", "due": "2027-03-15"}]""")]
    [InlineData("""[{"id": "A", "duration": 2880, "unit": "min", "due": "2027-03-15"}]""")]
    [InlineData("""[{"id": "A", "durationHours": 48, "timeUnit": "ms", "due": "2027-03-15"}]""")]
    public void Headings_and_units_are_found(string text)
    {
        rig.Overrides = rig.Overrides with { Calendar = rig.Overrides.Calendar with { DurationUnitMs = Durations.HourMs } };
        Assert.Equal(new Job("A", 172_800) { Due = 1_292_400 }, Assert.Single(rig.Read("a", text).Problem.Jobs));
    }

    [Theory]
    [InlineData("Lot;Duration (h);Unit;Due\nA;2;days;15.03.2027", "Unit: 'days' is not the unit of 'Duration (h)'")]
    [InlineData("Lot;Duration;Unit;Due\nA;2;shifts;15.03.2027", "Unit: 'shifts' is not a unit of time")]
    [InlineData("Lot;Duration (min);Due;Rev\nA;2.880;15.03.2027;1.0", "--decimal-mark")]
    [InlineData("Lot;Duration (min);Due;Weight\nA;2.880;15.03.2027;1.5", "--decimal-mark")]
    [InlineData("Lot,Duration (min),Due\nA,2.880,15.03.2027", "--decimal-mark")]
    [InlineData("Lot,Duration,Due\nA,1.000 h,15.03.2027", "--decimal-mark")]
    [InlineData("Lot,Duration (h),Due\nA,12.000,15.03.2027", "--decimal-mark")]
    [InlineData("Lot,Duration (h),Due,Slots\nA,1,15.03.2027,1.200", "--decimal-mark")]
    [InlineData("Lot,Due,Duration (min),Note\nA,15.03.2027,2,880,", "has 5 cells")]
    [InlineData("Lot,Duration (h),Due\nA,48,27/03/15", "its year may be 2027 or 2015")]
    [InlineData("Lot,Duration (h),Due\nA,48,27.03.28\nB,48,27.04.02", "its year may be 2027 or 2028")]
    [InlineData("Lot,Duration (h),Due,Release\nA,48,2027-03-15,TBD", "Release: 'TBD' is not a date")]
    [InlineData("Lot,Duration (h),Due,Recipe\nA,48,2027-03-15,=B7", "is a formula without its result")]
    [InlineData("Lot,Duration (h),Due,Recipe\nA,48,2027-03-15,#BEZUG!", "is a spreadsheet's error")]
    [InlineData("Traveller,Duration (h),Due\nA,48,2027-03-15", "--column id=HEADING or Input:Columns")]
    [InlineData("Order,Wafer lot,Duration (h),Due\n7,A,48,2027-03-15", "--column id=HEADING")]
    [InlineData("ID,Lot Number,Duration (h),Due\n1,A,48,2027-03-15", "--column id=HEADING")]
    [InlineData("Lot,Duration (h),Ship\nA,48,2027-03-15", "--column due=HEADING")]
    [InlineData("Lot,Duration (h),Due,Size\nA,48,2027-03-15,5x5", "--column size= leaves the column out")]
    [InlineData("Lot,Duration (h),Due,Recipe\nA,48,2027-03-15,〃", "repeats the row above")]
    [InlineData("Lot,Hours,Minutes,Due\nA,2,30,2027-03-15", "--column duration=HEADING")]
    [InlineData("a,b,c\nA,48,2027-03-15", "--column id=HEADING --column duration=HEADING")]
    public void What_could_be_misread_is_refused_with_a_cure(string csv, string part) => Assert.Contains(part, rig.Refusal("a.csv", csv));

    [Theory]
    [InlineData("Due", "15/03/27")]
    [InlineData("Due", "15-03-27")]
    [InlineData("Due (YY/MM/DD)", "27/03/15")]
    [InlineData("Due (UTC+8)", "2027-03-16 07:00")]
    [InlineData("Due time;Due date", "23:00Z;2027-03-15 00:00:00")]
    [InlineData("Due date;Due time", "20270316;000000")]
    [InlineData("Due;Release", "2027-03-15;00.00.0000")]
    [InlineData("Due;Release date;Release time", "2027-03-15;0000-00-00;00:00:00")]
    [InlineData("Due;Release;Slots;Recipe;Max duration;Hot", "2027-03-15;n/a;–;NULL;0;なし")]
    public void Dates_and_empty_markers_are_read(string headings, string cells) =>
        Assert.Equal(new Job("A", 3600) { Due = 1_292_400 }, Assert.Single(Jobs($"Lot;Duration;{headings}\nA;1h;{cells}")));

    [Theory]
    [InlineData("Set point\nA,1h,1,125\nB,1h,1,150", "'Set point' looks like a recipe")]
    [InlineData("電壓\nA,1h,1,125", "'電壓' looks like a recipe")]
    [InlineData("Step\nA,1h,1,125 °C\nB,1h,1,150 °C", "--column family='Step'")]
    [InlineData("Recipe,BI Temp\nA,1h,1,X,125\nB,1h,1,X,150", "'BI Temp' looks like a recipe")]
    [InlineData("Recipe\nA,1h,1,125C\nB,1h,1,", "if the recipe above them is meant, fill it in: row 3 'B'")]
    [InlineData("Note\nRecipe: 125C\nA,1h,1,", "add a Recipe column: row 2 'Recipe: 125C'", 2)]
    [InlineData("Rezept\nA,1h,1,125C", "the column 'Rezept' is read as family")]
    [InlineData("Recipe,BI Temp\nA,1h,1,X,125\nB,1h,1,Y,150", null)]
    [InlineData("Attempts,Template\nA,1h,1,1,X\nB,1h,1,2,Y", null)]
    public void A_recipe_that_may_be_missed_draws_a_warning(string rest, string? warning, int count = 1)
    {
        rig.Messages("a.csv", $"Lot,Duration,Weight,{rest}");
        Assert.Equal(warning is null ? 0 : count, rig.Warnings.Count);
        Assert.All(rig.Warnings.TakeLast(1), said => Assert.Contains(warning!, said));
    }

    [Fact]
    public void The_default_unit_does_not_win_over_a_column_of_units_with_any_heading()
    {
        const string Csv = "Lot;Duration;Shift;Due;Basis\nA;2;Day;15.03.2027;days";
        rig.Overrides = rig.Overrides with { Calendar = rig.Overrides.Calendar with { DurationUnitMs = Durations.HourMs } };
        Assert.Contains("Basis: 'days' may be the duration's unit", rig.Refusal("a.csv", Csv));
        rig.Choose("durationUnit=Basis");
        Assert.Equal(172_800, Jobs(Csv)[0].Duration);
    }

    [Fact]
    public void A_job_above_the_header_is_named()
    {
        Assert.Equal(2, Jobs("0;8;14.03.2027;1\n" + TwoLots).Count);
        Assert.EndsWith("not read; move any job below it: row 1 '0'", Assert.Single(rig.Warnings));
    }

    [Theory]
    [InlineData("a.csv", "ID,Traveller,Soak [min],Ship,Recipe\n1,A,90,2027-03-15,X")]
    [InlineData("a.json", """{"ID": "1", "traveller": "A", "Soak [min]": 90, "ship": "2027-03-15", "Recipe": "X"}""")]
    public void Chosen_columns_take_the_place_of_the_usual_ones(string name, string text)
    {
        rig.Choose("id=Traveller", "duration=Soak [min]", "due=SHIP", "family=");
        Assert.Equal(
            """{"id":"A","durationSeconds":5400,"due":"2027-03-15T23:00:00Z","ID (not used)":"1","Recipe (not used)":"X"}""",
            Assert.Single(rig.Messages(name, text)).Json());

        rig.Choose("id=Traveller", "duration=Soak [min]", "family=Recipy");
        Assert.EndsWith("'Recipy'; correct --column family", rig.Refusal(name, text));
    }

    [Theory]
    [InlineData("shift_jis", "125℃")]
    [InlineData("gbk", "125℃")]
    [InlineData("cp950", "125℃")]
    [InlineData("big5", "高溫")]
    [InlineData("euc-kr", "고온")]
    [InlineData("windows-1251", "Прогон")]
    public void Another_code_page_is_refused_until_it_is_named(string name, string family)
    {
        var encoding = TextDecoder.ReadEncoding(Cell.Of(new("encoding"), name));
        var bytes = encoding.GetBytes($"Lot,Duration,Due,Recipe\nA,1h,2027-03-15,{family}");
        Assert.Contains("--encoding", rig.Refusal("a.csv", bytes));
        rig.Encoding = encoding;
        Assert.Equal(family, rig.Read("a.csv", bytes).Problem.Jobs[0].Family);
    }

    [Fact]
    public void Western_names_need_no_option() => Assert.All(
        "Größe|125°C|125ºC|Ação|été|5µA ±10%|Öl".Split('|'),
        family => Assert.Equal(
            family, rig.Read("a.csv", Encoding.Latin1.GetBytes($"id,duration,due,family\nA,1,1,{family}")).Problem.Jobs[0].Family));

    private IReadOnlyList<Job> Jobs(string csv) => rig.Read("a.csv", csv).Problem.Jobs;
}
