using System.CommandLine;
using System.Runtime.CompilerServices;
using Ovend.Configuration;
using Ovend.Formats.Errors;
using Ovend.Formats.Problems;
using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Cli.Options;

/// <summary>The argument and options of every command that reads a problem file.</summary>
internal static class ProblemOptions
{
    private static readonly Argument<string> File = new("FILE")
    {
        Description = "A problem in JSON, several in JSON Lines, a job list in CSV or XLSX, or - for standard input.",
    };

    private static readonly Option<string> Goal =
        CommandLine.Option(
            "--objective", "NAME", $"One of {string.Join(", ", Objective.Names)}; or weights, like late-jobs=100,burn-time=4.");
    private static readonly Option<string> Capacity =
        CommandLine.Option("--capacity", "N", "Slots in every oven; one oven if none is given.");
    private static readonly Option<string> Config =
        CommandLine.Option("--config", "FILE", "Take ovens and the rest from a daemon's settings.");
    private static readonly Option<string> Now = CommandLine.Option("--now", "TIME", "The present. [default: the file's, else the clock]");

    // Read once for each run, since they may come from standard input.
    private static readonly ConditionalWeakTable<ParseResult, Settings> LoadedSettings = [];

    public static void AddTo(Command command)
    {
        command.Add(File);
        command.AddAll(Capacity, Config, Goal, Now);
        InputOptions.AddTo(command);
    }

    public static TimeZoneInfo TimeZone(ParseResult parsed) => InputOptions.GivenZone(parsed, GivenSettings(parsed)) ?? TimeZoneInfo.Local;

    public static IReadOnlyList<NamedProblem> Read(ParseResult parsed, bool startsAtFirstRelease = false)
    {
        var said = new HashSet<string>();
        void SayOnce(string message)
        {
            if (said.Add(message))
            {
                CommandLine.PrintError(message);
            }
        }

        var path = parsed.GetRequiredValue(File);
        var settings = path == "-" && parsed.GetValue(Config) == "-"
            ? throw new InputException($"FILE and {Config.Name} cannot both be standard input; name a file for one")
            : GivenSettings(parsed);
        var times = InputOptions.Times(parsed, settings, SayOnce);
        var clockMs = TimeProvider.System.GetUtcNow().ToUnixTimeMilliseconds();
        return ProblemFile.Read(InputOptions.File(parsed, path, settings), new(times, clockMs, SayOnce)
        {
            Objective = parsed.Read<Objective?>(Goal, cell => cell.AsObjective(), null),
            Capacity = parsed.Read<int?>(Capacity, cell => cell.AsWholeNumber(1, Limits.Slots), null),
            NowMs = parsed.Read<long?>(Now, cell => times.Instant(cell), null),
            StartsAtFirstRelease = startsAtFirstRelease,
            Plant = settings?.EmptyPlant(),
        });
    }

    /// <summary>Only when asked for: a plan must not depend on an appsettings.json that happens to lie in the folder.</summary>
    public static Settings? GivenSettings(ParseResult parsed) =>
        parsed.GetValue(Config) is { } path ? LoadedSettings.GetValue(parsed, _ => SettingsFile.Load(path)) : null;
}
