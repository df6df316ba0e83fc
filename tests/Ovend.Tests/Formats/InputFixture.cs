using System.Globalization;
using System.Text;
using Ovend.Formats.Errors;
using Ovend.Formats.Problems;
using Ovend.Formats.Records;
using Ovend.Formats.Values;

namespace Ovend.Tests.Formats;

/// <summary>Reads files from a folder of its own, as <c>solve</c> and <c>submit</c> do, in Berlin's zone on 1 March 2027.</summary>
internal sealed class InputFixture : IDisposable
{
    public static readonly TimeZoneInfo Berlin =
        Instants.FindZone(OperatingSystem.IsWindows() ? "W. Europe Standard Time" : "Europe/Berlin");

    public InputFixture() => Overrides = new(new() { Zone = () => Berlin }, Ms("2027-03-01T00:00:00Z"), Warnings.Add) { Capacity = 4 };

    public string Folder { get; } = Directory.CreateTempSubdirectory("ovend-input-").FullName;

    public List<string> Warnings { get; } = [];

    public ProblemOverrides Overrides { get; set; }

    public string? Sheet { get; set; }

    public Encoding? Encoding { get; set; }

    private Columns Columns { get; set; } = Columns.None;

    public static long Ms(string iso) => DateTimeOffset.Parse(iso, CultureInfo.InvariantCulture).ToUnixTimeMilliseconds();

    public InputFile Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(Path.Combine(Folder, name), bytes);
        return new(Path.Combine(Folder, name)) { Sheet = Sheet, Encoding = Encoding, Columns = Columns };
    }

    public void Choose(params string[] columns) => Columns = new([.. columns.Select(text => ColumnChoice.Parse(text, isRequired: true))]);

    public IReadOnlyList<NamedProblem> ReadAll(string name, byte[] bytes) => ProblemFile.Read(Save(name, bytes), Overrides);

    public IReadOnlyList<NamedProblem> ReadAll(string name, string text) => ReadAll(name, Encoding.UTF8.GetBytes(text));

    public NamedProblem Read(string name, byte[] bytes) => Assert.Single(ReadAll(name, bytes));

    public NamedProblem Read(string name, string text) => Assert.Single(ReadAll(name, text));

    public IReadOnlyList<JobMessage> Messages(string name, string text) =>
        JobMessages.Read(Save(name, Encoding.UTF8.GetBytes(text)), Overrides.Calendar, Warnings.Add);

    /// <summary>The complaint, with the file called by its name alone.</summary>
    public string Refusal(string name, byte[] bytes) =>
        Assert.Throws<InputException>(() => ReadAll(name, bytes)).Message.Replace(Folder + Path.DirectorySeparatorChar, "");

    public string Refusal(string name, string text) => Refusal(name, Encoding.UTF8.GetBytes(text));

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
