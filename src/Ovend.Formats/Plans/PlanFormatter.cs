using Ovend.Formats.Problems;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;

namespace Ovend.Formats.Plans;

/// <summary>A plan's figures as text, for tables, charts and the log.</summary>
internal static class PlanFormatter
{
    public static string Span(this NamedProblem source, decimal ticks) =>
        source.IsCalendar ? DurationFormatter.FromSeconds(source.InUserUnit(ticks)) : $"{source.InUserUnit(ticks)}";

    public static string Time(this NamedProblem source, long ticks, TimeZoneInfo zone) =>
        source.IsCalendar ? Display.Local(source.Frame.FromTicks(ticks), zone) : $"{source.InUserUnit(ticks)}";

    public static string Value(this NamedProblem source, decimal value) =>
        source.Problem.Objective.IsTime() ? source.Span(value) : $"{source.ValueInUserUnit(value)}";

    /// <summary>Like <c>makespan 4h</c>, or <c>100 late-jobs + burn-time = 7400</c>.</summary>
    public static string NamedValue(this NamedProblem source, decimal value) =>
        source.Problem.Objective.Name() is var name && Objective.Names.Contains(name)
            ? $"{name} {source.Value(value)}"
            : $"{name} = {source.Value(value)}";

    /// <summary>Like <c>max-lateness 4h, at most 20m above the optimum</c>.</summary>
    public static string Verdict(this NamedProblem source, Plan plan) =>
        source.NamedValue(plan.Value) + plan switch
        {
            { Optimal: true } => ", optimal",
            { LowerBound: { } bound } => $", at most {source.Value(plan.Value - bound)} above the optimum",
            _ => "",
        };
}
