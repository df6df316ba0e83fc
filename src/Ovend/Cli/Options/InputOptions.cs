using System.CommandLine;
using Ovend.Configuration;
using Ovend.Formats.Records;
using Ovend.Formats.Values;

namespace Ovend.Cli.Options;

/// <summary>The options that say how to read a file of jobs.</summary>
internal static class InputOptions
{
    private static readonly Option<string> Zone =
        CommandLine.Option(InputChoices.Zone, "ZONE", "For times without an offset, and for display. [default: this machine's]");

    private static readonly Option<string> Unit =
        CommandLine.Option(InputChoices.Unit, "UNIT", "For bare durations beside dates, like hours.");
    private static readonly Option<string> Order =
        CommandLine.Option(InputChoices.Order, "dmy|mdy|ymd", "For dates like 03/04/2027 or 27/03/15.");
    private static readonly Option<string> Sheet =
        CommandLine.Option(InputChoices.Sheet, "NAME", "Where several in a workbook hold jobs.");
    private static readonly Option<string> Mark =
        CommandLine.Option(InputChoices.Mark, "point|comma", "For numbers like 2.880.");
    private static readonly Option<string> Encoding =
        CommandLine.Option(
            InputChoices.Encoding, "NAME", "For text that is neither Unicode nor Western, like shift_jis, gbk, big5 or euc-kr.");

    private static readonly Option<string[]> Column = new(Columns.Option)
    {
        HelpName = "FIELD=HEADING",
        Description = "Reads a field from the column with this heading, like id=\"Work Order\". Repeat it for more.",
    };

    public static void AddTo(Command command) => command.AddAll(Zone, Unit, Order, Mark, Column, Encoding, Sheet);

    public static void AddDatesTo(Command command) => command.AddAll(Zone, Order);

    public static InputFile File(ParseResult parsed, string path, Settings? settings) => Choices(parsed, settings).File(path);

    /// <inheritdoc cref="InputChoices.GivenZone"/>
    public static TimeZoneInfo? GivenZone(ParseResult parsed, Settings? settings) => Choices(parsed, settings).GivenZone();

    /// <inheritdoc cref="InputChoices.Times"/>
    public static CalendarTimes Times(ParseResult parsed, Settings? settings, Action<string> warn) => Choices(parsed, settings).Times(warn);

    private static InputChoices Choices(ParseResult parsed, Settings? settings) => new(
        name => name == Column.Name ? parsed.GetValue(Column) ?? []
            : parsed.GetValue(Array.Find([Zone, Unit, Order, Mark, Encoding, Sheet], option => option.Name == name)!) is { } text ? [text]
            : [],
        settings);
}
