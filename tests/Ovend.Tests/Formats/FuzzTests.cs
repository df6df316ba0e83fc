using System.Globalization;
using System.Text;
using CsCheck;
using Ovend.Cli.Literature;
using Ovend.Configuration;
using Ovend.Formats.Errors;
using Ovend.Formats.Problems;
using Ovend.Formats.Records;
using Ovend.Formats.Tables;
using Ovend.Formats.Values;

namespace Ovend.Tests.Formats;

/// <summary>Whatever comes in, a reader gives a result or an <see cref="InputException"/>.</summary>
public sealed class FuzzTests : IDisposable
{
    private const string Json = """
        {"name": "p", "now": "2027-03-01T00:00:00Z", "families": [{"id": "A", "setup": "1h"}],
         "ovens": [{"id": "o", "capacity": 3, "families": ["A"], "downtime": [{"from": "2027-03-02", "to": 1804060800}]}],
         "jobs": [{"id": 1, "durationHours": 1.5, "due": "14/03/2027 6:30 PM", "weight": 2, "hot": 1, "x": {"y": ["z"]}}]}
        """;

    private const string Bare = """
        {"ovens": [{"id": "o", "capacity": 3, "handling": 1}], "jobs": [{"id": 1, "duration": 1.5, "due": 5, "release": 2, "weight": 2}]}
        {"jobs": [{"id": 1, "duration": 1, "due": -5, "maxDuration": 9}]}
        """;

    private const string Csv = "sep=;\nLot;Duration (h);Due;Weight;Note\n007;1,5;14.03.2027 18:30;1.000;\"a\nb\"\nB;48:00;3 Mar 27;2;\n";

    private const string Report = """
        Burn-in list, page 1
        |Los|Dauer|Einheit|Due date|Due time|Release|Temp|
        |---|-----|-------|--------|--------|-------|----|
        |A|48,000|Std|20270315|080000|-|125C|
        |B|2|Tage|15.03.27|8:00|00.00.0000|150C|
        |*|50|||||
        Printed by PLANNER1
        """;

    private const string Sheet = """
        <row><c t="str"><v>id</v></c><c t="str"><v>duration</v></c><c t="str"><v>due</v></c></row>
        <row r="3"><c r="A3"><v>7</v></c><c s="2"><v>2.5</v></c><c s="1"><v>46460.75</v></c></row>
        """;

    private static readonly string[] Pieces =
    [
        "", "0", "1", "9", "12", "24", "31", "9999", "99999999999999999999999999999", "e28", "e-30", "E+999",
        "-", "+", ".", ",", ":", "/", ";", " ", "\t", "\r", "\n", "\0", "\"", "'", "{", "}", "[", "]",
        "null", "true", "\\", "\\ud800", "\uFEFF", "\u0663", "\U0001F525", "#", "=",
        "h", "d", "ms", "min", "P", "T", "Z", "T#", "PM", "Mar", "+14:00",
        "1900-01-01", "9998-12-31", "2027-03-28 02:30", "id", "due", "Total",
        "|", "４", "年", "下午", "R9", "時間", "(UTC+8)", "<", ">", "<f/>", " t=\"s\"", " t=\"d\"", "_xD800_",
    ];

    private static readonly Gen<(double At, int Cut, string Piece)[]> Edits =
        Gen.Select(Gen.Int[0, 9999].Select(at => at / 10_000.0), Pick(0, 0, 1, 1, 2, 5), Pick(Pieces)).Array[1, 3];

    private readonly InputFixture rig = new();

    public void Dispose() => rig.Dispose();

    [Theory]
    [InlineData("P1DT4H30M")]
    [InlineData("T#2d_4,5h")]
    [InlineData("1.04:00:00.5")]
    [InlineData("1,234.5")]
    [InlineData("1.8e9")]
    [InlineData("2027-03-14T17:30:00.25+01:00")]
    [InlineData("3/14/2027 6:30 PM")]
    [InlineData("14. März 27")]
    [InlineData("lundi 15 mars 2027 à 8h30")]
    [InlineData("令和9年3月15日(月) 午後6時30分")]
    [InlineData("Mon Mar 15 08:00:00 CET 2027")]
    [InlineData("20270315083000")]
    [InlineData("2 04:00:00")]
    [InlineData("48.000 Std")]
    public Task A_damaged_value_is_read_or_refused(string clean) => Fuzz(clean, 1500, text =>
    {
        var (times, cell) = (rig.Overrides.Calendar with { DurationUnitMs = Durations.HourMs }, Cell.Of(JobReader.Due, text));
        var isDuration = IsRead(() => Assert.InRange(times.Duration(cell), 0, Limits.DurationHours * Durations.HourMs));
        var isInstant = IsRead(() => Assert.InRange(DateTimeOffset.FromUnixTimeMilliseconds(times.Instant(cell)).Year, 1899, 9999));
        return IsRead(() => new BareTimes().Instant(cell)) || isDuration || isInstant;
    });

    [Theory]
    [InlineData(Json)]
    [InlineData(Bare)]
    [InlineData(Csv)]
    [InlineData(Report)]
    public Task A_damaged_file_is_read_or_refused(string clean) => Fuzz(clean, 1000, text => IsFileRead(Encoding.UTF8.GetBytes(text)));

    [Fact]
    public Task A_damaged_sheet_is_read_or_refused() => Fuzz(Sheet, 300, xml => IsFileRead(RawWorkbook.Of([Encoding.UTF8.GetBytes(xml)])));

    [Fact]
    public Task A_damaged_flow_line_is_read_or_refused() => Fuzz(
        """{"jobs": [{"id": 1, "times": [4, 5.5], "sublots": 2, "setups": [1, 2], "transport": 3}]}""",
        300,
        text => IsRead(() => LotsReader.Read(rig.Save("a.json", Encoding.UTF8.GetBytes(text)), _ => { })));

    [Fact]
    public Task Damaged_settings_are_read_or_refused() => Fuzz(
        """
        {"Input": {"TimeZone": "UTC", "DecimalMark": ",", "Columns": {"id": "No", "durationHours": "Soak"}}, "Dispatch": {"Settle": "2s"},
         "Ovens": [{"Id": "o", "Capacity": 3, "HandlingHours": 1.125, "Downtime": [{"From": "2027-03-02", "To": "2027-03-03"}]}]}
        """,
        500,
        text => IsRead(() => SettingsFile.Parse(text, "fuzz", rig.Folder)));

    [Theory]
    [InlineData("id,duration,due\nA,1,2\n", "ab", "")]
    [InlineData("id,duration,due\n", "a b", "")]
    [InlineData("id,duration\nA,", "h ", "1")]
    [InlineData("id,duration", ",los", "\nA,1")]
    [InlineData("id,duration", ",due", "\nA,1")]
    [InlineData("id,duration,due\nA,1h,", "8:00 ", "")]
    public Task A_long_run_of_one_piece_is_no_hang(string start, string piece, string end) => Task.Run(
        () => IsFileRead(Encoding.UTF8.GetBytes(start + string.Concat(Enumerable.Repeat(piece, 50_000)) + end)))
        .WaitAsync(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken);

    [Fact]
    public void A_damaged_archive_is_read_or_refused()
    {
        var clean = RawWorkbook.Of([Encoding.UTF8.GetBytes(Sheet)]);
        var read = Draw(Gen.Select(Gen.Int[0, clean.Length - 1], Gen.Byte), 1000)
            .Count(edit => IsFileRead([.. clean[..edit.Item1], edit.Item2, .. clean[(edit.Item1 + 1)..]]));
        Assert.InRange(read, 1, 999);
    }

    [Theory]
    [InlineData("[$-409]d/m/yy\\ h:mm AM/PM;@")]
    [InlineData("\"L\"-0000.00\" h\"_)")]
    public Task Any_number_format_spells_any_number(string clean) => Fuzz(clean, 1000, code =>
    {
        var format = new CellFormat(code);
        double[] numbers = [0, -1.5, 59.9, 46449.5, 2_958_465.999999, 1e300, -1e300];
        Assert.All(numbers, number => Assert.NotNull(format.AsName(format.Spell(number, new(1899, 12, 30)))));
        return code.Contains('h');
    });

    [Fact]
    public void Any_bytes_decode_and_are_refused()
    {
        var bytes = Gen.OneOf(Gen.Byte, Pick<byte>(0, 0xFF, 0xFE, 0xEF, 0xBB, 0xBF, 0x7B, 0x22, 0x0A)).Array[0, 12];
        Assert.All(Draw(bytes, 1000), drawn => Assert.False(IsFileRead(drawn)));
    }

    [Fact]
    public void What_dotnet_writes_is_read_back_exactly()
    {
        var cases = Gen.Select(Gen.Long[0, 36_000_000_000], Gen.Long[1_000_000_000, 4_000_000_000], Gen.Int[-48, 56]);
        foreach (var (ms, epochSeconds, quarters) in Draw(cases, 500))
        {
            var span = TimeSpan.FromMilliseconds(ms);
            Assert.Equal(ms, Durations.ParseMs(System.Xml.XmlConvert.ToString(span)));
            Assert.Equal(ms, Durations.ParseMs(span.ToString()));
            var instant = DateTimeOffset.FromUnixTimeSeconds(epochSeconds).ToOffset(TimeSpan.FromMinutes(15 * quarters));
            foreach (var format in (string[])["O", "R", "d.M.yyyy H:mm:ss zzz", "d/M/yy h:mm:ss tt zzz", "MMMM d, yyyy hh:mm:ss tt zzz"])
            {
                var text = instant.ToString(format, CultureInfo.InvariantCulture);
                Assert.Equal(epochSeconds * 1000, Instants.ParseMs(text, () => TimeZoneInfo.Utc, DateOrder.DayFirst));
            }
        }
    }

    private static Gen<T> Pick<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    /// <summary>From one fixed stream: the library's own seed fixes only the first case of a run.</summary>
    private static List<T> Draw<T>(Gen<T> gen, int count)
    {
        var random = new PCG(1, 2027);
        return [.. Enumerable.Range(0, count).Select(_ => gen.Generate(random, null, out var _))];
    }

    private static Task Fuzz(string clean, int count, Func<string, bool> isRead) => Task.Run(() =>
    {
        var texts = Draw(Edits, count).ConvertAll(edits => edits.Aggregate(clean, (text, edit) =>
        {
            var at = (int)(edit.At * (text.Length + 1));
            return text[..at] + edit.Piece + text[Math.Min(text.Length, at + edit.Cut)..];
        }));
        var read = 0;
        Assert.True(isRead(clean));
        Assert.All(texts, text => read += isRead(text) ? 1 : 0);

        // Both ways out must have been taken.
        Assert.InRange(read, 1, count - 1);
    }).WaitAsync(TimeSpan.FromMinutes(2));

    private static bool IsRead(Action read)
    {
        try
        {
            read();
            return true;
        }
        catch (InputException fault)
        {
            Assert.InRange(fault.Message.Length, 15, 1000);
            return false;
        }
    }

    private bool IsFileRead(byte[] bytes) => IsRead(() =>
    {
        foreach (var source in ProblemSource.In(new("fuzz"), () => bytes, _ => { }))
        {
            Assert.All(
                ProblemReader.Read(source, "fuzz", rig.Overrides).Problem.Jobs, job => Assert.True(job is { Duration: > 0, Size: > 0 }));
        }
    });
}
