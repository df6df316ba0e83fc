using System.Runtime.CompilerServices;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.General.Neighbourhoods;

/// <summary>
/// Interleaves and batches two subsequences of jobs by dynamic programming. State (i, j) has taken the first i and j of them. Of the ways
/// to reach it only one is kept: the cheapest, once the time that it has used is priced at what a delay would cost the jobs still to come.
/// With two ovens, each batch goes to the one that has more of its time left.
/// </summary>
internal sealed class Merger(Schedule schedule)
{
    public const int MostJobs = 64;

    private readonly JobData[] jobs = schedule.Cost.Instance.Jobs;
    private readonly SurrogateObjective surrogate = schedule.Surrogate;
    private readonly List<int>[] subsequences = [[], []];

    /// <summary>By subsequence and index, what a tick costs the jobs from there on.</summary>
    private readonly double[][] rates = [new double[MostJobs + 1], new double[MostJobs + 1]];

    /// <summary>By run, what a tick costs the batches after it.</summary>
    private readonly double[] pushes = new double[2];

    private Label[] labels = [];
    private int width;

    public void Clear() => Array.ForEach(subsequences, subsequence => subsequence.Clear());

    public void Add(int job, int subsequence) => subsequences[subsequence].Add(job);

    /// <summary>Writes the change that puts the merge in the place of the runs, whose jobs the subsequences hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryMerge(ReadOnlySpan<Run> runs)
    {
        width = subsequences[1].Count + 1;
        var last = ((subsequences[0].Count + 1) * width) - 1;
        labels = labels.Length > last ? labels : new Label[2 * (last + 1)];
        foreach (ref var label in labels.AsSpan(0, last + 1))
        {
            label.Rank = double.PositiveInfinity;
        }

        Begin(runs);
        for (var state = 0; state < last; state++)
        {
            if (labels[state].Rank < double.PositiveInfinity)
            {
                var side = runs.Length > 1 && TimeLeft(runs, state, 1) > TimeLeft(runs, state, 0) ? 1 : 0;
                _ = Extend(runs, state, side) || (runs.Length > 1 && Extend(runs, state, 1 - side));
            }
        }

        schedule.Work += last >> 2;
        return labels[last].Rank < double.PositiveInfinity && TryWrite(runs, last);
    }

    /// <summary>A rate is taken over half a batch's length, so that a job which is about to cost counts too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(ReadOnlySpan<Run> runs)
    {
        var delay = 1 + (long)(schedule.Cost.Instance.MeanLength / 2);
        for (var which = 0; which < 2; which++)
        {
            var (subsequence, rate) = (subsequences[which], rates[which]);
            rate[subsequence.Count] = 0;
            for (var index = subsequence.Count - 1; index >= 0; index--)
            {
                var (job, batch) = (subsequence[index], schedule.Members[subsequence[index]].Batch);
                var end = schedule.Sequences[batch.Oven].EndOf(batch.Position);
                var loss = surrogate.OfJob(job, batch.Oven, end + delay) - surrogate.OfJob(job, batch.Oven, end);
                rate[index] = rate[index + 1] + (loss / delay);
            }
        }

        labels[0] = default;
        for (var side = 0; side < runs.Length; side++)
        {
            var (sequence, from, count) = runs[side];
            ref readonly var after = ref sequence.Boundaries[from + count];
            pushes[side] = schedule.Evaluator.Delay(sequence, from + count, after.Free + delay, after.Family, double.MaxValue) / delay;
            labels[0].Ovens[side] = (sequence.Boundaries[from].Free, sequence.Boundaries[from].Family);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long TimeLeft(ReadOnlySpan<Run> runs, int state, int side) =>
        runs[side].Sequence.Boundaries[runs[side].From + runs[side].Count].Free - labels[state].Ovens[side].Free;

    /// <summary>Follows a state with each batch that no further job could join for nothing. False if the oven can run none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Extend(ReadOnlySpan<Run> runs, int state, int side)
    {
        var (oven, x, y, free) = (runs[side].Sequence.Oven, subsequences[0], subsequences[1], labels[state].Ovens[side].Free);
        var (ofX, any) = (BatchTotals.Empty, false);
        bool Takes(in BatchTotals batch, List<int> from, int index) => index < from.Count && oven.CanJoin(batch, jobs[from[index]].Totals);
        bool IsFree(in BatchTotals batch, int job) =>
            jobs[job].Duration <= batch.Longest && jobs[job].Release <= Math.Max(free, batch.Release);
        for (var i = state / width; ; ofX.Add(jobs[x[i++]].Totals))
        {
            var batch = ofX;
            for (var j = state % width; ; batch.Add(jobs[y[j++]].Totals))
            {
                schedule.Work += 2;
                var takesY = Takes(batch, y, j);
                if (batch.Count > 0 && !(takesY && IsFree(batch, y[j])) && !(Takes(batch, x, i) && IsFree(batch, x[i])))
                {
                    Offer(runs, state, side, batch, i, j);
                    any = true;
                }

                if (!takesY)
                {
                    break;
                }
            }

            if (!Takes(ofX, x, i))
            {
                return any;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(ReadOnlySpan<Run> runs, int state, int side, in BatchTotals batch, int i, int j)
    {
        var (label, oven) = (labels[state] with { Parent = state, Side = side }, runs[side].Sequence.Oven);
        var (free, family) = label.Ovens[side];
        var length = oven.Length(batch.Longest, batch.Family, family);
        var end = oven.End(free, batch.Release, length, batch.Longest);
        label.Ovens[side] = (end, batch.Family);
        label.Cost += surrogate.OfBatch(oven.Index, batch.Size, length, batch.Longest, batch.Family, family);
        for (int taken = 0, fromX = i - (state / width); taken < batch.Count; taken++)
        {
            var job = taken < fromX ? subsequences[0][i - 1 - taken] : subsequences[1][j - batch.Count + taken];
            label.Cost += surrogate.OfJob(job, oven.Index, end);
        }

        var (rate, isLast) = ((rates[0][i] + rates[1][j]) / runs.Length, i == subsequences[0].Count && j == width - 1);
        label.Rank = label.Cost;
        for (var which = 0; which < runs.Length; which++)
        {
            var ((sequence, from, count), (time, last)) = (runs[which], label.Ovens[which]);
            label.Rank += isLast
                ? schedule.Evaluator.Delay(sequence, from + count, time, last, double.MaxValue)
                : (rate + pushes[which]) * (time - labels[0].Ovens[which].Free);
        }

        schedule.Work += 3 + batch.Count;
        if (label.Rank < labels[(i * width) + j].Rank)
        {
            labels[(i * width) + j] = label;
        }
    }

    /// <summary>False if a batch needs more boards than there are, which the totals do not tell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryWrite(ReadOnlySpan<Run> runs, int state)
    {
        if (state == 0)
        {
            foreach (var (sequence, from, count) in runs)
            {
                foreach (var old in sequence.Batches.Slice(from, count))
                {
                    schedule.Change.Remove(old);
                }
            }

            return true;
        }

        var (parent, run, batch) = (labels[state].Parent, runs[labels[state].Side], schedule.Change.Draft());
        var fits = TryWrite(runs, parent);
        for (var index = parent / width; index < state / width; index++)
        {
            fits &= batch.TryAdd(subsequences[0][index], run.Sequence.Oven);
        }

        for (var index = parent % width; index < state % width; index++)
        {
            fits &= batch.TryAdd(subsequences[1][index], run.Sequence.Oven);
        }

        schedule.Change.Insert(run.Sequence.Oven.Index, run.From + run.Count, batch);
        return fits;
    }

    /// <summary>The best way found to a state.</summary>
    private struct Label
    {
        public double Cost;

        /// <summary>The cost, and the price of the time used.</summary>
        public double Rank;

        public int Parent;

        /// <summary>The run whose oven has the last batch.</summary>
        public int Side;

        public OvenStates Ovens;
    }

    [InlineArray(2)]
    private struct OvenStates
    {
        private (long Free, int Family) first;
    }
}
