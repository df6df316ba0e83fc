using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;

namespace Ovend.Configuration;

/// <summary>A user's word on how to read one file of jobs, laid over the settings. The command line and the page offer the same.</summary>
/// <param name="given">The values of a choice, by its name.</param>
internal sealed class InputChoices(Func<string, IReadOnlyList<string>> given, Settings? settings)
{
    public const string Zone = "--time-zone";
    public const string Unit = "--duration-unit";
    public const string Order = "--date-order";
    public const string Mark = "--decimal-mark";
    public const string Encoding = "--encoding";
    public const string Sheet = "--sheet";

    public InputFile File(string path) => new(path)
    {
        Sheet = given(Sheet) is [.., var sheet] ? sheet : null,
        Encoding = Read<System.Text.Encoding?>(Encoding, TextDecoder.ReadEncoding, null),
        Columns = InputException.At(Columns.Option, () => (settings?.Columns ?? Columns.None)
            .With([.. given(Columns.Option).Select(text => ColumnChoice.Parse(text, isRequired: true))])),
    };

    /// <summary>The zone that the choices or else the settings name, if any.</summary>
    public TimeZoneInfo? GivenZone() => Read(Zone, cell => Instants.FindZone(cell.Text), settings?.TimeZone);

    /// <summary>How to read times: by the choices, else by the settings, else in this machine's zone, with a word to the user.</summary>
    public CalendarTimes Times(Action<string> warn)
    {
        var zone = GivenZone();
        TimeZoneInfo MachineZone()
        {
            warn($"times without an offset are read in this machine's zone, {TimeZoneInfo.Local.Id}; {Zone} names another");
            return TimeZoneInfo.Local;
        }

        return new()
        {
            DurationUnitMs = Read(Unit, cell => CalendarTimes.ReadUnit(cell), settings?.Times.DurationUnitMs),
            DurationUnitSetting = Unit,
            DateOrder = Read(Order, cell => CalendarTimes.ReadOrder(cell), settings?.Times.DateOrder),
            DateOrderSetting = $"{Order} to dmy, mdy or ymd",
            Marks = new(Read(Mark, cell => DecimalMarks.Read(cell), settings?.Times.Marks.Given)),
            Zone = () => zone ??= MachineZone(),
        };
    }

    private T Read<T>(string name, Func<Cell, T> read, T otherwise) =>
        given(name) is [.., var text] ? InputException.At(name, () => read(Cell.Of(new(name), text))) : otherwise;
}
