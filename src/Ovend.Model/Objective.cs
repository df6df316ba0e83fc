namespace Ovend.Model;

internal enum Objective
{
    MaxLateness,
    LateJobs,
    WeightedTardiness,
    WeightedCompletion,
    EarlinessTardiness,
    Makespan,
}

internal static class Objectives
{
    /// <summary>The public names, in the order of <see cref="Objective"/>.</summary>
    public static IReadOnlyList<string> Names { get; } =
        ["max-lateness", "late-jobs", "weighted-tardiness", "weighted-completion", "earliness-tardiness", "makespan"];

    public static string Name(this Objective objective) => Names[(int)objective];

    public static bool UsesDue(this Objective objective) => objective is not (Objective.WeightedCompletion or Objective.Makespan);

    /// <summary>Whether the value is a time, weighted or not, and so changes with the unit.</summary>
    public static bool IsTime(this Objective objective) => objective != Objective.LateJobs;
}
