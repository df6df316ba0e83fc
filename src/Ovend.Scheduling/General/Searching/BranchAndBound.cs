using System.Numerics;
using System.Runtime.CompilerServices;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.General.Searching;

/// <summary>
/// Branch and bound over every plan of a tiny problem. The oven that is free first either takes one more batch or closes for good, so
/// each plan is met once. A branch is cut when it cannot win even if each job that is left had the open ovens to itself.
/// </summary>
internal sealed class BranchAndBound
{
    public const int MostJobs = 10;

    private readonly Schedule schedule;
    private readonly Cost cost;
    private readonly Budget budget;
    private readonly long workLimit;
    private readonly BatchState?[] batches;
    private readonly OvenSequence[] sequences;
    private readonly OvenState[] states;
    private long nextClockCheck;
    private bool gaveUp;

    /// <param name="work">The most to spend.</param>
    public BranchAndBound(Schedule schedule, Candidate incumbent, Budget budget, long work)
    {
        (this.schedule, this.budget, cost, Best) = (schedule, budget, schedule.Cost, incumbent);
        workLimit = schedule.Work + work;
        var instance = cost.Instance;
        sequences = Array.ConvertAll(instance.Ovens, oven => new OvenSequence(oven));
        states = Array.ConvertAll(instance.Ovens, oven => new OvenState(oven.AvailableFrom, oven.Family, cost.Nothing, IsOpen: true));
        batches = new BatchState?[1 << instance.Jobs.Length];
        batches[0] = new(instance);
        for (var set = 1; set < batches.Length; set++)
        {
            var job = BitOperations.TrailingZeroCount(set);
            if (batches[set & (set - 1)] is { } rest && Array.Exists(instance.Ovens, oven => rest.Admits(job, oven)))
            {
                batches[set] = new BatchState(instance).With(rest.Jobs).With([job]);
            }
        }
    }

    public Candidate Best { get; private set; }

    /// <summary>True if no plan is better than <see cref="Best"/>; false if that could not be settled.</summary>
    public bool Run()
    {
        Extend(batches.Length - 1);
        return !gaveUp && schedule.TimesAreBest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(int left)
    {
        if (schedule.Work >= nextClockCheck)
        {
            gaveUp |= schedule.Work >= workLimit || budget.IsOver;
            nextClockCheck = schedule.Work + 4096;
        }

        if (gaveUp || Bound(left) is not { } bound || Cost.Compare(bound, Best.Score) >= 0)
        {
            return;
        }

        if (left == 0)
        {
            var layout = new Layout(sequences.Length);
            Array.ForEach(sequences, layout.Copy);
            Best = new(layout, bound);
            return;
        }

        var next = -1;
        for (var oven = 0; oven < states.Length; oven++)
        {
            next = states[oven].IsOpen && (next < 0 || states[oven].Free < states[next].Free) ? oven : next;
        }

        var (state, sequence) = (states[next], sequences[next]);
        for (var set = left; set > 0; set = (set - 1) & left)
        {
            if (batches[set] is { } batch && sequence.Oven.CanRun(batch.Totals))
            {
                sequence.Append(batch);
                states[next] = After(state, sequence, batch);
                Extend(left & ~set);
                sequence.Cut(sequence.Count - 1);
            }
        }

        states[next] = state with { IsOpen = false };
        Extend(left);
        states[next] = state;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private OvenState After(in OvenState state, OvenSequence sequence, BatchState batch)
    {
        var length = sequence.Oven.Length(batch.Longest, batch.Family, state.Family);
        var end = sequence.Oven.End(state.Free, batch.Release, length);
        var score = Cost.Add(state.Score, cost.Of(batch, end, length));
        if (cost.RewardsWaiting)
        {
            schedule.Time(sequence);
            score = sequence.Score(cost);
        }

        score.Changes = state.Score.Changes + (cost.Previous?.Changes(batch, sequence.Oven.Index, sequence.Count - 1) ?? 0);
        return new(end, batch.Family, score, IsOpen: true);
    }

    /// <summary>No completion of the present sequences scores better. Null if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Score? Bound(int left)
    {
        var score = cost.Nothing;
        foreach (ref readonly var state in states.AsSpan())
        {
            score = Cost.Add(score, state.Score);
        }

        long longest = 0;
        schedule.Work += 8 + ((1 + BitOperations.PopCount((uint)left)) * states.Length);
        for (var rest = left; rest > 0; rest &= rest - 1)
        {
            ref readonly var job = ref cost.Instance.Jobs[BitOperations.TrailingZeroCount(rest)];
            var end = long.MaxValue;
            for (var oven = 0; oven < states.Length; oven++)
            {
                if (states[oven].IsOpen && sequences[oven].Oven.CanRun(job.Totals))
                {
                    end = Math.Min(end, LowerBound.EarliestEnd(sequences[oven].Oven, job, states[oven].Free, states[oven].Family));
                }
            }

            if (end == long.MaxValue)
            {
                return null;
            }

            score = Cost.Add(score, cost.Of(batches[rest & -rest]!, end, 0, mayBeLater: true));
            longest = Math.Max(longest, job.Duration);
        }

        score.OvenTime += longest;
        return score;
    }

    /// <summary>An oven after the batches that it has so far, were they as early as they can be.</summary>
    private readonly record struct OvenState(long Free, int Family, Score Score, bool IsOpen);
}
