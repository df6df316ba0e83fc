using Ovend.Literature.Common;
using Ovend.Model;

namespace Ovend.Literature.Lateness;

/// <summary>
/// Cabo et al., sections 5.2 to 5.4: one descent, many from random starts, or many each from a kick of the last. Going back to the
/// best sequence now and then is from Possani, section 7.5.5. An iteration is one descent.
/// </summary>
internal abstract class SequenceSearch(LatenessProblem problem, Variant variant, Run run)
{
    private static readonly Parameter Strategy = Parameter.Choice(
        "search", "How descents follow each other; also --search.", "iterated", "descent", "multi-start");

    private static readonly Parameter Start = Parameter.Choice("start", "The first order.", "due-date", "random") with
    {
        Default = "due-date; random in multi-start",
    };

    private static readonly Parameter Descents = Parameter.Whole("descents", "How many to make.", "to the limit");
    private static readonly Parameter KickSize =
        Parameter.Whole("kick", "Random moves between descents.", "2 (swap 3) or 10 by size", 0, 10_000);
    private static readonly Parameter Backtrack = Parameter.Whole(
        "backtrack", "Descents after which the best order is kicked in place of the last; 0 for never.", "5, 10 or 15 by size", least: 0);

    protected static IReadOnlyList<Parameter> SharedParameters { get; } = [Strategy, Start, Descents, KickSize, Backtrack];

    protected Run Run => run;

    protected BatchingProgram Batching { get; } = new(problem);

    /// <summary>The best size of kick at 20 jobs.</summary>
    protected virtual int SmallKick => 2;

    /// <summary>The papers tuned at 20, 50 and 80 or 100 jobs. This takes the setting of the nearest.</summary>
    public static int BySize(int jobs, int at20, int at50, int at80) => jobs < 35 ? at20 : jobs < 65 ? at50 : at80;

    protected Plan Search()
    {
        var strategy = variant.Text(Strategy);
        var descents = strategy == "descent" ? 1 : variant.Whole(Descents, int.MaxValue);
        var kick = variant.Whole(KickSize, BySize(problem.Count, SmallKick, 10, 10));
        var backtrack = variant.Whole(Backtrack, BySize(problem.Count, 5, 10, 15));
        var startsAtRandom = variant.Text(Start, strategy == "multi-start" ? "random" : "due-date") == "random";
        var current = startsAtRandom ? Sequences.Shuffled(problem.Count, run.Random) : Sequences.Identity(problem.Count);
        var (best, least) = (current.ToArray(), Batching.Lateness(current));
        for (var done = 0; done < descents && run.TryIterate();)
        {
            var lateness = Descend(current, Batching.Lateness(current));
            if (lateness <= least)
            {
                (best, least) = ([.. current], lateness);
                run.Report(least);
            }

            done++;
            if (strategy == "multi-start")
            {
                run.Random.Shuffle(current.AsSpan());
                continue;
            }

            current = backtrack > 0 && done % backtrack == 0 ? [.. best] : current;
            for (var move = 0; move < kick; move++)
            {
                var (from, to) = run.Random.TwoPositions(current.Length);
                Move(current, from, to);
            }
        }

        return problem.ToPlan(Batching.Batches(best));
    }

    /// <summary>Improves the sequence in place, and returns its new lateness.</summary>
    protected abstract long Descend(int[] sequence, long lateness);

    /// <summary>The neighbourhood's simple move. The move from <paramref name="to"/> to <paramref name="from"/> undoes it.</summary>
    protected virtual void Move(int[] sequence, int from, int to) => Sequences.Insert(sequence.AsSpan(), from, to);
}
