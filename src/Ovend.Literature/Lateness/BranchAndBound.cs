using Ovend.Literature.Common;
using Ovend.Model;

namespace Ovend.Literature.Lateness;

/// <summary>
/// Possani, section 6.4: depth first, each branch adds a later job to the open batch or closes it. An iteration is 1,000 nodes.
/// </summary>
internal sealed class BranchAndBound
{
    private const int NodesPerIteration = 1000;

    private static readonly Parameter Rules = new("rules", "letters from ABCDE, or none", "ABCDE", "The dominance rules to apply.", text =>
        text.Equals("none", StringComparison.OrdinalIgnoreCase) || (text.Length > 0 && text.All("ABCDEabcde".Contains)));

    private readonly LatenessProblem problem;
    private readonly Run run;
    private readonly PartialSchedule node;
    private readonly DominanceRules rules;
    private readonly SptEddBound bound;
    private readonly int[] shortestFirst;
    private readonly long[] durations;
    private readonly long[] dues;
    private Plan best;
    private bool wasCutShort;

    /// <param name="letters">The dominance rules, in lower case.</param>
    public BranchAndBound(LatenessProblem problem, string letters, Run run)
    {
        (this.problem, this.run) = (problem, run);
        node = new(problem);
        rules = new(problem, node, letters == "none" ? "" : letters);
        bound = new(problem.Count, problem.Capacity, run);
        shortestFirst = problem.ShortestFirst();
        (durations, dues) = (new long[problem.Count], new long[problem.Count]);
        best = problem.ToPlan(StartingHeuristic.Batches(problem));
    }

    public static IReadOnlyList<Parameter> Parameters { get; } = [Rules];

    public long Nodes { get; private set; }

    public static Plan Solve(Problem problem, Variant variant, Run run) =>
        new BranchAndBound(new(problem), variant.Text(Rules), run).Search();

    public Plan Search()
    {
        var atRoot = LowerBound();
        Visit(DominanceRules.NoCutoff);
        return best with { LowerBound = !wasCutShort ? best.Value : atRoot > LatenessProblem.NoLateness ? atRoot : null };
    }

    private void Visit(long cutoff)
    {
        wasCutShort |= (Nodes++ % NodesPerIteration == 0 && !run.TryIterate()) || run.IsOverAfter(problem.Count);
        if (wasCutShort)
        {
            return;
        }

        var least = LowerBound();
        var isBetweenBatches = node.Open.IsEmpty;
        if (least >= best.Value || (isBetweenBatches && least >= cutoff))
        {
            return;
        }

        if (isBetweenBatches && node.Count == problem.Count)
        {
            best = problem.ToPlan(node.ClosedBatches());
            run.Report(best.Value);
            return;
        }

        for (var job = isBetweenBatches ? 0 : node.Open[^1] + 1; job < problem.Count && !wasCutShort; job++)
        {
            if (!node.Holds(job))
            {
                VisitWith(job, cutoff);
                if (isBetweenBatches && rules.MostUrgentLeads)
                {
                    break;
                }
            }
        }

        if (!isBetweenBatches && !rules.CanAddJobAtNoCost())
        {
            node.Close();
            Visit(cutoff);
            node.Reopen();
        }
    }

    private void VisitWith(int job, long cutoff)
    {
        node.Add(job);
        if (node.Open.Length < problem.Capacity)
        {
            Visit(cutoff);
        }
        else if (!rules.HasHarderSubstitute())
        {
            node.Close();
            if (rules.Exchange() is (false, var newCutoff))
            {
                Visit(Math.Min(cutoff, newCutoff));
            }

            node.Reopen();
        }

        node.RemoveLast();
    }

    /// <summary>
    /// Section 6.5: the jobs of the open batch count among those that are left, each as long and as urgent as that batch.
    /// </summary>
    private long LowerBound()
    {
        var (end, lateness) = node.Measure();
        var open = node.Summarise(node.Open);
        var count = Gather(shortestFirst, problem.Durations, open.Duration, durations);
        Gather(null, problem.Dues, open.Due, dues);
        return Math.Max(lateness, end + bound.Of(durations.AsSpan(0, count), dues.AsSpan(0, count)));
    }

    /// <summary>The values of the unplaced jobs, ascending in the given order, with one for each job of the open batch merged in.</summary>
    private int Gather(int[]? order, long[] values, long ofOpenBatch, long[] sorted)
    {
        var (count, copies) = (0, node.Open.Length);
        for (var rank = 0; rank < problem.Count; rank++)
        {
            var job = order?[rank] ?? rank;
            for (; copies > 0 && ofOpenBatch <= values[job]; copies--)
            {
                sorted[count++] = ofOpenBatch;
            }

            if (!node.Holds(job))
            {
                sorted[count++] = values[job];
            }
        }

        return count;
    }
}
