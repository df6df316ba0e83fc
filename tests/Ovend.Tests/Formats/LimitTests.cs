using System.IO.Compression;
using System.Text;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;

namespace Ovend.Tests.Formats;

public sealed class LimitTests : IDisposable
{
    private readonly InputFixture rig = new();

    public void Dispose() => rig.Dispose();

    [Fact]
    public void A_file_past_64_MiB_is_refused()
    {
        var file = rig.Save("a.json", []);
        using (var stream = File.OpenWrite(file.Path))
        {
            stream.SetLength(Limits.FileBytes + 1);
        }

        Assert.StartsWith("is larger than 64 MiB", Assert.Throws<InputException>(() => file.ReadBytes()).Message);
    }

    [Fact]
    public void A_changeover_ahead_that_no_shift_can_see_through_is_refused() =>
        Assert.Contains("a changeover is longer than any staffed period", rig.Refusal("a.json", """
            {"setupAhead": true, "staffing": {"every": 10, "windows": [{"from": 1, "to": 4}]}, "families": [{"id": "f", "setup": 5}],
             "jobs": [{"id": "a", "duration": 1, "due": 1, "family": "f"}]}
            """));

    [Theory]
    [InlineData("id,duration\n", "a,1\n", Limits.Jobs + 1, "", "has more than 50000 jobs")]
    [InlineData("id,duration\na,1", ",", 300_000, "", "row 2: is longer than")]
    [InlineData("id,duration\na,\"", "x\n", 300_000, "", "row 2: is longer than")]
    [InlineData("id,duration\n", "\n", Limits.Rows, "a,1", "has more than 1048576 rows")]
    [InlineData("[", "{},", Limits.Jobs + 1, "]", "jobs: has 50001 entries; give at most 50000")]
    [InlineData("[", "0,", Limits.Values, "]", "has more than 1500000 values")]
    [InlineData("", "{}\n", Limits.Jobs + 1, "", "has more than 50000 lines")]
    [InlineData("", "[", 100_000, "", "line 1, column 33: nested more than 32 deep")]
    public void Text_past_a_limit_is_refused(string start, string repeated, int count, string end, string cause) =>
        Assert.StartsWith($"a: {cause}", rig.Refusal("a", new StringBuilder(start).Insert(start.Length, repeated, count) + end));

    [Theory]
    [InlineData("<row spans='1:2'>                                               </row>", 1 << 20, "unpacks to more than 64 MiB")]
    [InlineData(" ", 2 << 20, "has a text or a tag of more than 1 MiB")]
    [InlineData("<row/>", Limits.Rows + (1 << 16), "has more than 1048576 rows")]
    [InlineData("""<row><c r="XFE1"><v>1</v></c></row>""", 1, "has more than 16384 columns")]
    public void A_small_workbook_that_stands_for_a_huge_one_is_refused(string repeated, int count, string cause)
    {
        var block = Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat(repeated, Math.Min(count, 1 << 16))));
        var bytes = RawWorkbook.Of(Enumerable.Repeat(block, Math.Max(1, count >> 16)), CompressionLevel.Fastest);
        Assert.StartsWith($"a.xlsx: sheet 'Jobs': {cause}", rig.Refusal("a.xlsx", bytes));
    }
}
