using Ovend.Literature.Common;
using Ovend.Model;

namespace Ovend.Literature.Lateness;

/// <summary>Cabo et al., section 3.2 and appendix A: move one job to another place in the sequence.</summary>
internal sealed class InsertDescent(LatenessProblem problem, Variant variant, Run run) : MoveDescent(problem, variant, run)
{
    private static readonly Parameter Program = Parameter.Choice(
        "program", "Batch each neighbour afresh, or find a job's best place in one pass.", "batching", "insertion");

    private readonly InsertionProgram? insertion = variant.Text(Program) == "insertion" ? new(problem) : null;

    public static IReadOnlyList<Parameter> Parameters { get; } = [.. SharedParameters, Improve, Program];

    public static Plan Solve(Problem problem, Variant variant, Run run) => new InsertDescent(new(problem), variant, run).Search();

    protected override IEnumerable<Neighbour> Neighbours(int[] sequence)
    {
        for (var from = 0; from < sequence.Length; from++)
        {
            if (insertion is not null)
            {
                var (lateness, place) = insertion.BestPosition(sequence, from);
                yield return new(lateness, from, place);
                continue;
            }

            for (var to = 0; to < sequence.Length; to++)
            {
                // One step back is the previous job's step forward.
                if (to != from && to != from - 1)
                {
                    yield return Evaluate(sequence, from, to);
                }
            }
        }
    }
}
