using System.CommandLine;

namespace Ovend.Cli.Options;

internal enum OutputFormat
{
    Table,
    Json,
    Csv,
}

internal static class FormatOption
{
    public static Option<string> Option { get; } =
        CommandLine.Option("--format", "table|json|csv", "How to print the answer. [default: table]");

    public static OutputFormat Format(this ParseResult parsed) =>
        parsed.Read(Option, cell => cell.AsChoice<OutputFormat>(), OutputFormat.Table);
}
