using System.Runtime.InteropServices;
using Ovend.Literature.Common;
using Ovend.Model;

namespace Ovend.Literature.Lateness;

/// <summary>
/// Cabo et al., sections 4 and 5.2: split the sequence in two, take the best merge, and repeat, through neutral moves too.
/// </summary>
internal sealed class SplitMergeDescent(LatenessProblem problem, Variant variant, Run run) : SequenceSearch(problem, variant, run)
{
    private static readonly Parameter Stop = Parameter.Choice(
        "stop", "A descent ends after its merges, or at the first that gains nothing.", "merges", "no-gain");

    private static readonly Parameter Merges = Parameter.Whole("merges", "Merges in a descent.", "1.6 n^2 / capacity");

    private readonly Splitter splitter = new(variant, problem.Count, run.Random);
    private readonly MergingProgram merging = new(problem, run);
    private readonly bool stopsWithoutGain = variant.Text(Stop) == "no-gain";

    // The paper gives a descent the time of a best-improve insert descent. That is about n/5 scans of n² neighbours at nb steps each,
    // and a merge takes n²b²/8 steps. A count, unlike a time, gives the same plan on every machine.
    private readonly int merges = variant.Whole(Merges, Math.Max(1, 8 * problem.Count * problem.Count / (5 * problem.Capacity)));

    public static IReadOnlyList<Parameter> Parameters { get; } = [.. SharedParameters, .. Splitter.Parameters, Stop, Merges];

    public static Plan Solve(Problem problem, Variant variant, Run run) => new SplitMergeDescent(new(problem), variant, run).Search();

    protected override long Descend(int[] sequence, long lateness)
    {
        List<int> left = [], right = [];
        for (var done = 0; done < merges; done++)
        {
            splitter.Split(sequence, left, right);
            var merged = merging.Merge(CollectionsMarshal.AsSpan(left), CollectionsMarshal.AsSpan(right), sequence);
            if (merged is null || (stopsWithoutGain && merged == lateness))
            {
                break;
            }

            lateness = merged.Value;
            Run.Report(lateness);
        }

        return lateness;
    }
}
