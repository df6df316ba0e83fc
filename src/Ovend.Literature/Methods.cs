using Ovend.Literature.Common;
using Ovend.Literature.Completion;
using Ovend.Literature.Earliness;
using Ovend.Literature.LateJobs;
using Ovend.Literature.Lateness;

namespace Ovend.Literature;

/// <summary>Every method, by its public name.</summary>
internal static class Methods
{
    private const string Cabo = "Cabo, Possani, Potts and Song (2015)";
    private const string Possani = "Possani (2001)";
    private const string Crauwels = "Crauwels, Potts and Van Wassenhove (1995)";

    public static IReadOnlyList<Method> All { get; } =
    [
        new("split-merge", $"{Cabo}, section 4", PaperModel.Lateness, SplitMergeDescent.Parameters, SplitMergeDescent.Solve),
        new("insert", $"{Cabo}, section 3.2", PaperModel.Lateness, InsertDescent.Parameters, InsertDescent.Solve),
        new("swap", $"{Cabo}, section 3.2", PaperModel.Lateness, SwapDescent.Parameters, SwapDescent.Solve),
        new("unlimited", $"{Possani}, section 5.5.2", PaperModel.Unlimited, [], (problem, _, _) => UnlimitedCapacity.Solve(problem)),
        new("branch-and-bound", $"{Possani}, chapter 6", PaperModel.Lateness, BranchAndBound.Parameters, BranchAndBound.Solve)
        {
            MostJobs = 2000,
        },
        new("late-descent", $"{Crauwels}, section 3", PaperModel.LateJobs, LateDescent.Parameters, LateDescent.Solve),
        new("late-annealing", $"{Crauwels}, section 4", PaperModel.LateJobs, LateAnnealing.Parameters, LateAnnealing.Solve),
        new("late-tabu", $"{Crauwels}, section 5", PaperModel.LateJobs, LateTabu.Parameters, LateTabu.Solve),
        new("late-genetic", $"{Crauwels}, section 6", PaperModel.LateJobs, LateGenetic.Parameters, LateGenetic.Solve),
        new("vnd", "Cakici, Mason, Fowler and Geismar (2013), section 4", PaperModel.Completion, Vnd.Parameters, Vnd.Solve),
        new("memetic", "Rafiee Parsa, Karimi and Moattar Husseini, section 4", PaperModel.Earliness, Memetic.Parameters, Memetic.Solve),
    ];

    public static Method Named(string name) => All.Single(method => method.Name == name);
}
