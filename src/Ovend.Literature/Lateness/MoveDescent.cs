using Ovend.Literature.Common;

namespace Ovend.Literature.Lateness;

/// <summary>Cabo et al., section 5.2: descent by simple moves, taking the first that improves or the best of all.</summary>
internal abstract class MoveDescent(LatenessProblem problem, Variant variant, Run run) : SequenceSearch(problem, variant, run)
{
    private readonly bool takesFirst = variant.Text(Improve) == "first";

    protected static Parameter Improve { get; } = Parameter.Choice("improve", "Which improving move to take.", "best", "first");

    protected sealed override long Descend(int[] sequence, long lateness)
    {
        while (true)
        {
            var best = new Neighbour(lateness, 0, 0);
            foreach (var neighbour in Neighbours(sequence))
            {
                best = neighbour.Lateness < best.Lateness ? neighbour : best;
                if ((takesFirst && best.Lateness < lateness) || Run.IsOverAfter(Batching.Work))
                {
                    break;
                }
            }

            if (best.Lateness == lateness)
            {
                return lateness;
            }

            Move(sequence, best.From, best.To);
            lateness = best.Lateness;
            Run.Report(lateness);
        }
    }

    protected abstract IEnumerable<Neighbour> Neighbours(int[] sequence);

    protected Neighbour Evaluate(int[] sequence, int from, int to)
    {
        Move(sequence, from, to);
        var lateness = Batching.Lateness(sequence);
        Move(sequence, to, from);
        return new(lateness, from, to);
    }

    protected readonly record struct Neighbour(long Lateness, int From, int To);
}
