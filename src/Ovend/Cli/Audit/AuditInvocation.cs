using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Ovend.Audit.Queries;
using Ovend.Cli.Options;
using Ovend.Configuration;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Formats.Writing;

namespace Ovend.Cli.Audit;

/// <summary>One run of an audit command: the database that it asks, how it reads times, and where its answer goes.</summary>
internal sealed class AuditInvocation
{
    private static readonly Option<string> DatabaseFile =
        CommandLine.Option("--database", "FILE", "Read this file, such as a backup or an archive. [default: Storage:Path]");

    private static readonly Option<string> Zone =
        CommandLine.Option(
            "--time-zone", "ZONE", "For times without an offset, and for display. [default: Input:TimeZone, else this machine's]");

    public AuditInvocation(ParseResult parsed, TimeProvider clock)
    {
        (Parsed, Clock, Format, Settings) = (parsed, clock, parsed.Format(), ConfigOption.Read(parsed));
        DatabasePath = parsed.Read(DatabaseFile, ReadPath, Settings.DatabasePath);
        Formatter =
            new(parsed.Read(Zone, cell => Instants.FindZone(cell.Text), InputOptions.GivenZone(parsed, Settings)) ?? TimeZoneInfo.Local);
    }

    public ParseResult Parsed { get; }

    public Settings Settings { get; }

    public string DatabasePath { get; }

    public OutputFormat Format { get; }

    public AuditFormatter Formatter { get; }

    public TimeProvider Clock { get; }

    public TextWriter Output => Parsed.InvocationConfiguration.Output;

    /// <summary>Gives a command the options that all share, and its action.</summary>
    public static Command Define(Command command, TimeProvider clock, Func<AuditInvocation, int> run, bool hasFormat = true)
    {
        var hasZone = command.Options.Any(option => option.Name == Zone.Name);
        command.AddAll(ConfigOption.Option, DatabaseFile);
        if (hasFormat && !command.Options.Any(option => option.Name == FormatOption.Option.Name))
        {
            command.Add(FormatOption.Option);
        }

        if (hasFormat && !hasZone)
        {
            command.Add(Zone);
        }

        command.SetAction(parsed =>
        {
            try
            {
                return run(new(parsed, clock));
            }
            catch (NotFoundException fault)
            {
                throw new InputException(fault.Message);
            }
        });
        return command;
    }

    public T Read<T>(Func<AuditDatabase, T> read) => AuditDatabase.Read(DatabasePath, Clock, Formatter.Zone, read);

    /// <param name="isStart">A date alone is the start of that day, not its end.</param>
    public long? Time(Option<string> option, bool isStart = false) => Parsed.Read<long?>(option, cell => Time(cell, isStart), null);

    public long Time(Cell cell, bool isStart = false) => QueryTime.Read(cell, Clock, Formatter.Zone, isStart);

    /// <summary>Prints an answer in the format that was asked for.</summary>
    public int Print<T>(T answer, JsonTypeInfo<T> json, Action<CsvOutput> writeCsv, Action<TextRenderer> writeTable) =>
        Print(() => Output.WriteLine(JsonSerializer.Serialize(answer, json)), writeCsv, writeTable);

    public int Print(Action writeJson, Action<CsvOutput> writeCsv, Action<TextRenderer> writeTable)
    {
        switch (Format)
        {
            case OutputFormat.Json:
                writeJson();
                break;
            case OutputFormat.Csv:
                using (var csv = new CsvOutput(Output))
                {
                    writeCsv(csv);
                }

                break;
            default:
                writeTable(new(Output));
                break;
        }

        return ExitStatus.Done;
    }

    private static string ReadPath(Cell cell) =>
        File.Exists(cell.Text) ? Path.GetFullPath(cell.Text) : throw new InputException($"{cell.Text}: no such file; check the path");
}
