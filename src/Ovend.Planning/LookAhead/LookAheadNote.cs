using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Planning.Myopic;

namespace Ovend.Planning.LookAhead;

/// <summary>Tells the audit where looking ahead overruled the myopic plan, and what that cost the waiting jobs.</summary>
internal static class LookAheadNote
{
    private const int MostNamed = 8;

    /// <summary>Null if every oven starts with the same batch, and as soon, in both plans.</summary>
    public static string? Describe(Problem problem, Timetable timetable, Plan myopic, Plan chosen)
    {
        var changes = problem.Ovens
            .Select(oven => Change(oven, timetable, FirstBatch(myopic, oven), FirstBatch(chosen, oven)))
            .OfType<string>()
            .ToList();
        if (changes.Count == 0)
        {
            return null;
        }

        string Value(Plan plan) => problem.Objective.IsTime() ? DurationFormatter.FromSeconds(plan.Value) : $"{plan.Value:0.######}";
        string Tardiness(Plan plan) => DurationFormatter.FromSeconds(timetable.Tardiness(plan.Batches));
        return $"Looking ahead overruled the plain plan: {Some(changes, "; ")}. If no more jobs come, "
            + $"{problem.Objective.Name()} is {Value(chosen)} instead of {Value(myopic)}, "
            + $"and total tardiness {Tardiness(chosen)} instead of {Tardiness(myopic)}.";
    }

    private static string? Change(Oven oven, Timetable timetable, Batch? myopic, Batch? chosen)
    {
        static List<string> Jobs(Batch? batch) => [.. (batch?.Jobs ?? []).Order(StringComparer.Ordinal)];
        var wait = chosen is null ? 0 : chosen.Start - timetable.Place(oven, chosen.Jobs).Start;
        var waits = wait > 0 ? $" waits up to {DurationFormatter.FromSeconds(wait)} for more jobs, then" : "";
        var instead = Jobs(myopic).SequenceEqual(Jobs(chosen)) ? "" : $" instead of {Some(Jobs(myopic), ", ")}";
        return waits == "" && instead == "" ? null : $"{oven.Id}{waits} takes {Some(Jobs(chosen), ", ")}{instead}";
    }

    private static Batch? FirstBatch(Plan plan, Oven oven) => plan.Batches.FirstOrDefault(batch => batch.Oven == oven.Id);

    private static string Some(List<string> items, string separator) => items.Count == 0
        ? "nothing"
        : ShortList.Of(items, MostNamed, separator);
}
