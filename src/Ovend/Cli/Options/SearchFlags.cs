using System.CommandLine;
using Ovend.Formats.Values;
using Ovend.Scheduling.Search;

namespace Ovend.Cli.Options;

/// <summary>The options of every command that searches.</summary>
internal static class SearchFlags
{
    private static readonly Option<string> TimeLimit =
        CommandLine.Option("--time-limit", "TIME", "The time for each search. [default: 1s; 0.05s to simulate; none with --iterations]");
    private static readonly Option<string> Iterations =
        CommandLine.Option("--iterations", "N", "A limit on work instead: with one --seed, the same plan on every run and machine.");
    private static readonly Option<string> Threads =
        CommandLine.Option("--threads", "N", "Searches side by side. [default: one a core, up to 8]");
    private static readonly Option<string> Seed = CommandLine.Option("--seed", "N", "Where the random choices start. [default: 1]");

    public static void AddTo(Command command) => command.AddAll(TimeLimit, Iterations, Threads, Seed);

    public static SearchOptions Read(ParseResult parsed, double usualSeconds = 1)
    {
        var iterations = parsed.Read<long?>(Iterations, cell => cell.AsWholeNumber(0, int.MaxValue), null);
        TimeSpan? usual = iterations is null ? TimeSpan.FromSeconds(usualSeconds) : null;
        var limit = parsed.Read(TimeLimit, cell => ReadLimit(cell), usual);
        return new()
        {
            TimeLimit = limit is { } length ? new(length, TimeProvider.System) : null,
            Iterations = iterations,
            Threads = parsed.Read(Threads, cell => cell.AsWholeNumber(1, 256), Math.Min(8, Environment.ProcessorCount)),
            Seed = parsed.Read(Seed, cell => cell.AsWholeNumber(int.MinValue, int.MaxValue), 1),
        };
    }

    // To the fraction of a millisecond: a race may give the solver only a few.
    private static TimeSpan ReadLimit(Cell cell) =>
        TimeSpan.FromMilliseconds((double)Math.Min(Durations.ParseExactMs(cell.Text), Limits.DurationHours * Durations.HourMs));
}
