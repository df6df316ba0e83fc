using System.CommandLine;
using Ovend.Cli.Options;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;

namespace Ovend.Cli.Sending;

/// <summary>The options of every command that talks to the running daemon.</summary>
internal static class SendingOptions
{
    private static readonly Option<string> Timeout =
        CommandLine.Option("--timeout", "TIME", "How long to wait for the daemon to be online, and for each receipt. [default: 10s]");

    public static void AddTo(Command command) => command.AddAll(ConfigOption.Option, Timeout, FormatOption.Option);

    public static TimeSpan ReadTimeout(ParseResult parsed) => TimeSpan.FromMilliseconds(parsed.Read(
        Timeout,
        cell => Durations.ParseMs(cell.Text) is > 0 and <= 24 * Durations.HourMs and var ms
            ? ms
            : throw new InputException("must be more than zero, and at most a day"),
        10_000));
}
