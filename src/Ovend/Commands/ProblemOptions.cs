using System.CommandLine;
using Ovend.Input;
using Ovend.Scheduling.Model;

namespace Ovend.Commands;

/// <summary>The argument and options of every command that reads a problem file.</summary>
internal static class ProblemOptions
{
    private static readonly Argument<string> File = new("FILE") { Description = "A problem in JSON, several in JSON Lines, or - for standard input." };
    private static readonly Option<string> Goal = CommandLine.Option("--objective", "NAME", $"In place of the file's: {string.Join(", ", Objectives.Names)}.");
    private static readonly Option<string> Capacity = CommandLine.Option("--capacity", "N", "Slots in every oven; one such oven if the file has none.");
    private static readonly Option<string> Now = CommandLine.Option("--now", "TIME", "The present, for calendar times. [default: the file's, else the clock]");
    private static readonly Option<string> Zone = CommandLine.Option("--time-zone", "ZONE", "For times without an offset, and for display. [default: this machine's]");
    private static readonly Option<string> Unit = CommandLine.Option("--duration-unit", "UNIT", "The unit of bare durations beside calendar times, like hours.");

    public static void AddTo(Command command)
    {
        command.Add(File);
        foreach (var option in (Option[])[Goal, Capacity, Now, Zone, Unit])
        {
            command.Add(option);
        }
    }

    public static TimeZoneInfo TimeZone(ParseResult parsed) => GivenZone(parsed) ?? TimeZoneInfo.Local;

    public static IReadOnlyList<NamedProblem> Read(ParseResult parsed)
    {
        var said = new HashSet<string>();
        void SayOnce(string message)
        {
            if (said.Add(message))
            {
                CommandLine.Complain(message);
            }
        }

        TimeZoneInfo MachineZone()
        {
            SayOnce($"times without an offset are read in this machine's zone, {TimeZoneInfo.Local.Id}; --time-zone names another");
            return TimeZoneInfo.Local;
        }

        var zone = GivenZone(parsed);
        var calendar = new CalendarTimes
        {
            DurationUnitMs = parsed.Read<long?>(Unit, cell => CalendarTimes.ReadUnit(cell), null),
            DurationUnitSetting = Unit.Name,
            Zone = () => zone ?? MachineZone(),
        };
        return ProblemFile.Read(new(parsed.GetRequiredValue(File)), new(calendar, TimeProvider.System.GetUtcNow().ToUnixTimeMilliseconds(), SayOnce)
        {
            Objective = parsed.Read<Objective?>(Goal, cell => cell.AsChoice<Objective>(), null),
            Capacity = parsed.Read<int?>(Capacity, cell => cell.AsWholeNumber(1, Limits.Slots), null),
            NowMs = parsed.Read<long?>(Now, cell => calendar.Instant(cell), null),
        });
    }

    private static TimeZoneInfo? GivenZone(ParseResult parsed) => parsed.Read<TimeZoneInfo?>(Zone, cell => Instants.FindZone(cell.Text), null);
}
