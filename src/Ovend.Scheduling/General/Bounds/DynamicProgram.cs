using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.General.Searching;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Rules;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.General.Bounds;

/// <summary>
/// The least value of a small problem, by dynamic programming over the sets of its jobs: first what each set costs in each oven, and
/// then the best way to share the jobs out. It ignores the boards in other ovens, hot jobs and the cost of being early, so with those
/// its value is only a bound.
/// </summary>
internal sealed class DynamicProgram
{
    public const int MostJobs = 16;

    /// <summary>About half a second.</summary>
    private const long MostWork = 100_000_000;

    private readonly Cost cost;
    private readonly Instance instance;
    private readonly Budget budget;
    private readonly long workLimit;
    private readonly BatchState?[] batches;
    private readonly int[] families;
    private readonly bool isWorstCase;
    private readonly bool hasChangeovers;
    private readonly int all;

    /// <summary>By set, what its jobs cost if each has the plant to itself.</summary>
    private readonly double[] alone;

    private readonly List<Label> labels = [];
    private long work;
    private long nextClockCheck;

    /// <param name="work">The most to spend.</param>
    public DynamicProgram(Cost cost, Budget budget, long work)
    {
        (this.cost, this.budget, instance, workLimit) = (cost, budget, cost.Instance, Math.Min(work, MostWork));
        (batches, all) = (AllBatches.Of(instance), (1 << instance.Jobs.Length) - 1);
        families = [.. instance.Jobs.Index().GroupBy(job => job.Item.Family, (_, same) => same.Sum(job => 1 << job.Index))];
        isWorstCase = instance.Terms[0].Shape == Shape.Worst;
        hasChangeovers = instance.Problem.Floor is not { Setups.Count: 0, Changeovers.Count: 0 };
        alone = new double[all + 1];
        alone[0] = Nothing;
        for (var set = 1; set <= all; set++)
        {
            alone[set] = BitOperations.IsPow2(set) ? Alone(set) : Plus(alone[set & -set], alone[set & (set - 1)]);
        }
    }

    private double Nothing => isWorstCase ? double.NegativeInfinity : 0;

    public static bool Applies(Instance instance) => instance.Jobs.Length <= MostJobs && instance.IsWorstCaseOrSum;

    /// <summary>Null if the work or the time ran out. The layout is null if nothing is below the known value.</summary>
    /// <param name="known">The value of some plan of all the jobs.</param>
    public (double Least, Layout? Layout)? Run(double known)
    {
        var ovens = instance.Ovens;
        var (best, shares) = (new int[ovens.Length][], new int[ovens.Length][]);
        var values = new double[all + 1];
        Array.Fill(values, double.PositiveInfinity);
        values[0] = Nothing;
        foreach (var oven in ovens)
        {
            if (Sequence(oven, known) is not { } own || Share(values, own, known, oven.Index == ovens.Length - 1) is not { } share)
            {
                return null;
            }

            (best[oven.Index], shares[oven.Index]) = (own, share);
        }

        if (!(values[all] < known))
        {
            return (known, null);
        }

        var layout = new Layout(ovens.Length);
        for (int oven = ovens.Length - 1, left = all; oven >= 0; left &= ~shares[oven][left], oven--)
        {
            Append(layout, oven, best[oven][shares[oven][left]]);
        }

        return (values[all], layout);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Plus(double one, double other) => isWorstCase ? double.MaxNative(one, other) : one + other;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OfJobs(BatchState batch, long end)
    {
        var score = cost.Nothing;
        cost.AddJobs(ref score, batch, end, mayBeLater: true);
        return score.Value;
    }

    private double Alone(int set) =>
        OfJobs(batches[set]!, LowerBound.EarliestEnd(instance, instance.Jobs[BitOperations.TrailingZeroCount(set)]));

    private bool MustStop()
    {
        var isDue = work >= nextClockCheck;
        nextClockCheck = isDue ? work + 16_000 : nextClockCheck;
        return isDue && (work >= workLimit || budget.IsOver);
    }

    /// <summary>By set, the label of its cheapest sequence in this oven; -1 if it has none that could be part of a better plan.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[]? Sequence(BatchRules oven, double known)
    {
        var (first, best) = (new int[all + 1], new int[all + 1]);
        Array.Fill(first, -1);
        Array.Fill(best, -1);
        first[0] = labels.Count;
        labels.Add(new(oven.AvailableFrom, Nothing, oven.Family, Batch: 0, Parent: -1) { Next = -1 });
        for (var set = 0; set <= all; set++)
        {
            for (var index = first[set]; index >= 0; index = labels[index].Next)
            {
                best[set] = best[set] < 0 || labels[index].Value < labels[best[set]].Value ? index : best[set];
                foreach (var family in families)
                {
                    Extend(oven, set, index, family & ~set, first, known);
                }

                if (MustStop())
                {
                    return null;
                }
            }
        }

        return best;
    }

    /// <summary>Follows a sequence with each batch that can be made of these jobs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(BatchRules oven, int set, int index, int open, int[] first, double known)
    {
        var from = labels[index];
        for (var jobs = open; jobs > 0; jobs = (jobs - 1) & open, work++)
        {
            if (batches[jobs] is not { } batch || !oven.CanRun(batch.Totals))
            {
                continue;
            }

            work += 4;
            var end = oven.End(batch.Totals, from.Free, from.Family);
            var value = Plus(from.Value, OfJobs(batch, end) + cost.OfBatch(batch.Longest, batch.Family, from.Family));
            if (end <= oven.AvailableUntil && Plus(value, alone[all & ~(set | jobs)]) < known)
            {
                Keep(ref first[set | jobs], new(end, value, batch.Family, jobs, index));
            }
        }
    }

    /// <summary>Adds a label to a set's list unless one there is as early and as cheap, and drops those that it is so to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(ref int first, Label label)
    {
        var known = CollectionsMarshal.AsSpan(labels);
        var spare = -1;
        for (ref var link = ref first; link >= 0; work++)
        {
            ref var other = ref known[link];
            var isAlike = !hasChangeovers || other.Family == label.Family;
            if (isAlike && other.Free <= label.Free && other.Value <= label.Value)
            {
                return;
            }

            if (isAlike && label.Free <= other.Free && label.Value <= other.Value)
            {
                // Its set has not been extended yet, so it is no label's parent.
                (spare, link) = (link, other.Next);
            }
            else
            {
                link = ref other.Next;
            }
        }

        label.Next = first;
        first = spare >= 0 ? spare : labels.Count;
        if (spare >= 0)
        {
            known[spare] = label;
        }
        else
        {
            labels.Add(label);
        }
    }

    /// <summary>Lets one more oven take a part of each set, and returns by set the part that it takes.</summary>
    /// <param name="values">By set, its least value on the ovens so far.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[]? Share(double[] values, int[] best, double known, bool isLast)
    {
        var own = Array.ConvertAll(best, label => label < 0 ? double.PositiveInfinity : labels[label].Value);
        var (before, shares) = ((double[])values.Clone(), new int[all + 1]);
        for (var set = 0; set <= all; set++)
        {
            var open = Plus(before[set], alone[all & ~set]) < known ? all & ~set : 0;
            for (var part = open; part > 0; part = isLast ? 0 : (part - 1) & open, work++)
            {
                if (Plus(before[set], own[part]) is var value && value < values[set | part])
                {
                    (values[set | part], shares[set | part]) = (value, part);
                }
            }

            if (MustStop())
            {
                return null;
            }
        }

        return shares;
    }

    private void Append(Layout layout, int oven, int index)
    {
        if (labels[index] is { Parent: >= 0 } label)
        {
            Append(layout, oven, label.Parent);
            layout.Append(oven, batches[label.Batch]!.Jobs);
        }
    }

    /// <summary>A sequence of batches in one oven: its last batch, and the label of those before it.</summary>
    private record struct Label(long Free, double Value, int Family, int Batch, int Parent)
    {
        /// <summary>The next label of the same set, or -1.</summary>
        public int Next;
    }
}
