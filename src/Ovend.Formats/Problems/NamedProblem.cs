using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Formats.Problems;

/// <summary>A problem in ticks, with what it takes to give its plan back in the user's terms.</summary>
/// <param name="IsCalendar">Whether the frame's fine times are epoch milliseconds, rather than millionths of a bare unit.</param>
internal sealed record NamedProblem(string Name, Problem Problem, TimeFrame Frame, bool IsCalendar)
{
    /// <summary>A number of ticks in the user's unit: seconds, or that of the bare numbers.</summary>
    public decimal InUserUnit(decimal ticks) => Numbers.Shortest(ticks * (Frame.Tick / (IsCalendar ? 1000m : BareTimes.Resolution)));

    public decimal ValueInUserUnit(decimal value) => Problem.Objective.IsTime() ? InUserUnit(value) : Numbers.Shortest(value);
}
