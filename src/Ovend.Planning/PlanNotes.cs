using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Planning.Myopic;

namespace Ovend.Planning;

/// <summary>Tells the audit where a plan is not the best for the waiting jobs, and what that costs them.</summary>
internal static class PlanNotes
{
    private const int MostNamed = 8;

    /// <summary>Null if every oven starts with the same batch, and as soon, in both plans.</summary>
    public static string? OnLookingAhead(Timetable timetable, Plan myopic, Plan chosen)
    {
        var changes = timetable.Problem.Ovens
            .Select(oven => Change(oven, timetable, FirstBatch(myopic, oven), chosen))
            .OfType<string>()
            .ToList();
        return changes.Count == 0
            ? null
            : $"Looking ahead overruled the plain plan: {Some(changes, "; ")}. If no more jobs come, {Compare(timetable, chosen, myopic)}.";
    }

    /// <param name="ovens">Those that have a pin, possible or not.</param>
    /// <param name="free">The plan without pins.</param>
    public static string OnPins(IEnumerable<string> ovens, FixedBatches pinned, Plan plan, Plan free)
    {
        var (timetable, leftOut) = (pinned.Timetable, plan.Unschedulable.Count - free.Unschedulable.Count);
        var pins = Some([.. pinned.Batches.Select(batch => $"{batch.Oven} takes {Some([.. batch.Jobs], ", ")}")], "; ");
        var cost = leftOut > 0 ? $"The cost: {leftOut} more of the jobs can no longer be planned."
            : leftOut == 0 && plan.Value > free.Value ? $"The cost: {Compare(timetable, plan, free)}."
            : $"No cost was found: {timetable.Problem.Objective.Name()} is {Value(timetable, plan)}, and no less without pins.";
        var passedOver = ovens.Where(oven => !pinned.Has(oven)).Order(StringComparer.Ordinal)
            .Select(oven => $"The pin on {oven} is not possible now, and was passed over.");
        return string.Join(' ', pinned.Batches.Count == 0 ? passedOver : passedOver.Prepend($"Pinned: {pins}. {cost}"));
    }

    private static string Compare(Timetable timetable, Plan plan, Plan other)
    {
        string Tardiness(Plan plan) => DurationFormatter.FromSeconds(timetable.Tardiness(plan.Batches));
        return $"{timetable.Problem.Objective.Name()} is {Value(timetable, plan)} instead of {Value(timetable, other)}, "
            + $"and total tardiness {Tardiness(plan)} instead of {Tardiness(other)}";
    }

    private static string Value(Timetable timetable, Plan plan) =>
        timetable.Problem.Objective.IsTime() ? DurationFormatter.FromSeconds(plan.Value) : $"{plan.Value:0.######}";

    private static string? Change(Oven oven, Timetable timetable, Batch? myopic, Plan plan)
    {
        static List<string> Jobs(Batch? batch) => [.. (batch?.Jobs ?? []).Order(StringComparer.Ordinal)];
        var chosen = FirstBatch(plan, oven);
        var wait = chosen is null ? 0 : chosen.Start - timetable.Place(oven, chosen.Jobs, plan.Batches, endBy: chosen.End)?.Start ?? 0;
        var waits = wait > 0 ? $" waits up to {DurationFormatter.FromSeconds(wait)} for more jobs, then" : "";
        var instead = Jobs(myopic).SequenceEqual(Jobs(chosen)) ? "" : $" instead of {Some(Jobs(myopic), ", ")}";
        return waits == "" && instead == "" ? null : $"{oven.Id}{waits} takes {Some(Jobs(chosen), ", ")}{instead}";
    }

    private static Batch? FirstBatch(Plan plan, Oven oven) => plan.Batches.FirstOrDefault(batch => batch.Oven == oven.Id);

    private static string Some(List<string> items, string separator) => items.Count == 0
        ? "nothing"
        : ShortList.Of(items, MostNamed, separator);
}
