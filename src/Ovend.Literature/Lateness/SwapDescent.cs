using Ovend.Literature.Common;
using Ovend.Model;

namespace Ovend.Literature.Lateness;

/// <summary>Cabo et al., section 3.2: exchange two jobs of the sequence.</summary>
internal sealed class SwapDescent(LatenessProblem problem, Variant variant, Run run) : MoveDescent(problem, variant, run)
{
    public static IReadOnlyList<Parameter> Parameters { get; } = [.. SharedParameters, Improve];

    protected override int SmallKick => 3;

    public static Plan Solve(Problem problem, Variant variant, Run run) => new SwapDescent(new(problem), variant, run).Search();

    protected override void Move(int[] sequence, int from, int to) => Sequences.Swap(sequence.AsSpan(), from, to);

    protected override IEnumerable<Neighbour> Neighbours(int[] sequence)
    {
        for (var from = 0; from < sequence.Length; from++)
        {
            for (var to = from + 1; to < sequence.Length; to++)
            {
                yield return Evaluate(sequence, from, to);
            }
        }
    }
}
