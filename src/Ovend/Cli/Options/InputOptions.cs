using System.CommandLine;
using Ovend.Configuration;
using Ovend.Formats.Errors;
using Ovend.Formats.Records;
using Ovend.Formats.Values;

namespace Ovend.Cli.Options;

/// <summary>The options that say how to read a file of jobs.</summary>
internal static class InputOptions
{
    private static readonly Option<string> Zone =
        CommandLine.Option("--time-zone", "ZONE", "For times without an offset, and for display. [default: this machine's]");

    private static readonly Option<string> Unit =
        CommandLine.Option("--duration-unit", "UNIT", "For bare durations beside dates, like hours.");
    private static readonly Option<string> Order =
        CommandLine.Option("--date-order", "dmy|mdy|ymd", "For dates like 03/04/2027 or 27/03/15.");
    private static readonly Option<string> Sheet = CommandLine.Option("--sheet", "NAME", "Where several in a workbook hold jobs.");
    private static readonly Option<string> Mark = CommandLine.Option("--decimal-mark", "point|comma", "For numbers like 2.880.");
    private static readonly Option<string> Encoding =
        CommandLine.Option("--encoding", "NAME", "For text that is neither Unicode nor Western, like shift_jis, gbk, big5 or euc-kr.");

    private static readonly Option<string[]> Column = new(Columns.Option)
    {
        HelpName = "FIELD=HEADING",
        Description = "Reads a field from the column with this heading, like id=\"Work Order\". Repeat it for more.",
    };

    public static void AddTo(Command command) => command.AddAll(Zone, Unit, Order, Mark, Column, Encoding, Sheet);

    public static void AddDatesTo(Command command) => command.AddAll(Zone, Order);

    public static InputFile File(ParseResult parsed, string path, Settings? settings) => new(path)
    {
        Sheet = parsed.GetValue(Sheet),
        Encoding = parsed.Read<System.Text.Encoding?>(Encoding, TextDecoder.ReadEncoding, null),
        Columns = InputException.At(Column.Name, () => (settings?.Columns ?? Columns.None)
            .With([.. (parsed.GetValue(Column) ?? []).Select(text => ColumnChoice.Parse(text, isRequired: true))])),
    };

    /// <summary>The zone that the options or else the settings name, if any.</summary>
    public static TimeZoneInfo? GivenZone(ParseResult parsed, Settings? settings) =>
        parsed.Read(Zone, cell => Instants.FindZone(cell.Text), settings?.TimeZone);

    /// <summary>How to read times: by the options, else by the settings, else in this machine's zone, with a word to the user.</summary>
    public static CalendarTimes Times(ParseResult parsed, Settings? settings, Action<string> warn)
    {
        var zone = GivenZone(parsed, settings);
        TimeZoneInfo MachineZone()
        {
            warn($"times without an offset are read in this machine's zone, {TimeZoneInfo.Local.Id}; {Zone.Name} names another");
            return TimeZoneInfo.Local;
        }

        return new()
        {
            DurationUnitMs = parsed.Read(Unit, cell => CalendarTimes.ReadUnit(cell), settings?.Times.DurationUnitMs),
            DurationUnitSetting = Unit.Name,
            DateOrder = parsed.Read(Order, cell => CalendarTimes.ReadOrder(cell), settings?.Times.DateOrder),
            DateOrderSetting = $"{Order.Name} to dmy, mdy or ymd",
            Marks = new(parsed.Read(Mark, cell => DecimalMarks.Read(cell), settings?.Times.Marks.Given)),
            Zone = () => zone ??= MachineZone(),
        };
    }
}
