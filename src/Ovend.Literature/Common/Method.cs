using Ovend.Model;

namespace Ovend.Literature.Common;

/// <summary>One paper's way of planning.</summary>
/// <param name="Search">Is given a problem of <paramref name="Model"/> with at least one job, each of which fits the ovens.</param>
internal sealed record Method(
    string Name,
    string Source,
    PaperModel Model,
    IReadOnlyList<Parameter> Parameters,
    Func<Problem, Variant, Run, Plan> Search)
{
    /// <summary>For the methods that end by a rule of their own, so that they can be given as much time as any other.</summary>
    public static Parameter Runs { get; } = Parameter.Whole("runs", "Independent runs, of which the best is kept.", "1");

    /// <summary>Beyond this, one step outlasts a time limit or its table outgrows the memory.</summary>
    public int MostJobs { get; init; } = 5000;

    /// <summary>Null if the method takes the problem.</summary>
    public string? WhyNot(Problem problem) =>
        Model.WhyNot(problem) ?? (problem.Jobs.Count > MostJobs ? $"it has {problem.Jobs.Count} jobs, and {MostJobs} is the most" : null);

    /// <summary><see cref="WhyNot"/> as a whole message, with the cure.</summary>
    public string? Refusal(Problem problem) =>
        WhyNot(problem) is { } reason ? $"{Name} cannot plan this problem: {reason}. It is for {Model.Summary}; use --method auto" : null;
}
