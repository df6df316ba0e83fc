using Ovend.Literature.Common;
using Ovend.Model;

namespace Ovend.Literature.LateJobs;

/// <summary>
/// Crauwels et al., section 3: the job and batch neighbourhoods, and trials of a search in one of them, the first from Algorithm A and
/// the others from Algorithm B. An iteration is one level: one pass over the neighbourhood.
/// </summary>
internal abstract class NeighbourhoodSearch(FamilyProblem problem, Run run, string neighbourhood)
{
    private readonly AlgorithmInsert insert = new(problem, run);

    protected Run Run => run;

    protected List<int> Best { get; private set; } = [];

    protected static Parameter NeighbourhoodParameter(params string[] options) =>
        Parameter.Choice("neighbourhood", "Make one job late, or one run of a family, and refill.", options);

    protected static Parameter TrialsParameter(string byDefault) =>
        Parameter.Whole("trials", "Starts from different solutions.", byDefault);

    protected static Parameter LevelsParameter(string byDefault) =>
        Parameter.Whole("levels", "Passes over the neighbourhood in a trial.", byDefault);

    protected Plan Search(int trials, int levels)
    {
        Keep(new AlgorithmA(problem, insert, run).Build());
        for (var trial = 0; trial < Math.Max(1, trials) && Best.Count < problem.Count && run.CanIterate; trial++)
        {
            var current = trial == 0 ? Best : Keep(AlgorithmB.Build(problem, insert, run.Random));
            for (var level = 0; level < Math.Max(1, levels) && Best.Count < problem.Count && run.TryIterate(); level++)
            {
                current = Level(current, level, Math.Max(1, levels));
            }
        }

        return problem.ToPlan(Best);
    }

    /// <summary>One pass over the neighbourhood; returns the solution to go on from.</summary>
    /// <param name="level">From 0 in each trial.</param>
    protected abstract List<int> Level(List<int> current, int level, int levels);

    /// <summary>Takes each neighbour in turn that <paramref name="accepts"/> allows, given how many more jobs it makes late.</summary>
    protected List<int> Scan(List<int> current, Func<int, bool> accepts)
    {
        for (var index = 0; Neighbour(current, index) is { } neighbour; index++)
        {
            current = accepts(current.Count - neighbour.Count) ? Keep(neighbour) : current;
        }

        return current;
    }

    /// <summary>The sequence without its job or run of this number, refilled; null past the last, or when time is up.</summary>
    protected List<int>? Neighbour(List<int> current, int index)
    {
        var runs = neighbourhood == "batch" ? Composite.Partition(problem, current) : null;
        if (index >= (runs?.Count ?? current.Count) || run.IsOverAfter(problem.Count))
        {
            return null;
        }

        var (start, count) = runs is null ? (index, 1) : (runs[index].Start, runs[index].Count);
        List<int> neighbour = [.. current];
        neighbour.RemoveRange(start, count);
        insert.Fill(neighbour, problem.Late(current));
        return count == 1 ? neighbour : insert.Fill(neighbour, current.GetRange(start + 1, count - 1));
    }

    protected List<int> Keep(List<int> solution)
    {
        Best = solution.Count > Best.Count ? solution : Best;
        run.Report(problem.Count - Best.Count);
        return solution;
    }
}
