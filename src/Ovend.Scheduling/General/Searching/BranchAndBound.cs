using System.Numerics;
using System.Runtime.CompilerServices;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Rules;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.General.Searching;

/// <summary>
/// Branch and bound over every plan of a tiny problem. The oven that is free first either takes one more batch or closes for good, so
/// each plan is met once. With boards, any oven takes the next batch, and the batches come in order of start. A branch is cut when it
/// cannot win even if each job that is left had the open ovens to itself.
/// </summary>
internal sealed class BranchAndBound
{
    public const int MostJobs = 10;

    /// <summary>Batches that are out of time go last, when they can only be later still.</summary>
    private const long OutOfTimeTurn = long.MaxValue / 2;

    private readonly Schedule schedule;
    private readonly Cost cost;
    private readonly Budget budget;
    private readonly long workLimit;
    private readonly BatchState?[] batches;
    private readonly OvenSequence[] sequences;
    private readonly OvenState[] states;
    private readonly BoardLedger? ledger;
    private long nextClockCheck;
    private bool gaveUp;

    /// <param name="work">The most to spend.</param>
    public BranchAndBound(Schedule schedule, Candidate incumbent, Budget budget, long work)
    {
        (this.schedule, this.budget, cost, Best) = (schedule, budget, schedule.Cost, incumbent);
        workLimit = schedule.Work + work;
        var instance = cost.Instance;
        ledger = instance.HasBoards ? instance.NewLedger() : null;
        sequences = Array.ConvertAll(instance.Ovens, oven => new OvenSequence(oven));
        states = Array.ConvertAll(instance.Ovens, oven => new OvenState(oven.AvailableFrom, oven.Family, cost.Nothing, IsOpen: true));
        batches = AllBatches.Of(instance);
    }

    public Candidate Best { get; private set; }

    /// <summary>True if no plan is better than <see cref="Best"/>; false if that could not be settled.</summary>
    public bool Run()
    {
        Extend(batches.Length - 1, default);
        return !gaveUp && schedule.TimesAreBest;
    }

    /// <param name="last">With boards, the latest batch that ends in time.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(int left, (long Start, int Oven) last)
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
            if (ledger is not null)
            {
                TryEachBatch(oven, left, last);
            }
        }

        if (ledger is null)
        {
            TryEachBatch(next, left, last);
            states[next] = states[next] with { IsOpen = false };
            Extend(left, last);
            states[next] = states[next] with { IsOpen = true };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryEachBatch(int index, int left, (long Start, int Oven) last)
    {
        var (state, sequence, oven) = (states[index], sequences[index], sequences[index].Oven);
        for (var set = left; set > 0; set = (set - 1) & left)
        {
            if (batches[set] is not { } batch || !oven.CanRun(batch.Totals))
            {
                continue;
            }

            var length = oven.Length(batch.Longest, batch.Family, state.Family);
            var (start, end) = ledger is null
                ? oven.Place(state.Free, batch.Release, length, batch.Longest)
                : oven.Place(state.Free, batch.Totals, length, batch.Boards!, ledger);
            var takesBoards = ledger is not null && end <= oven.AvailableUntil;
            schedule.Work += ledger is null ? 0 : 4;
            if (takesBoards && (start, index).CompareTo(last) < 0)
            {
                continue;
            }

            sequence.Append(batch);
            sequence.Boundaries[^1].Turn = takesBoards ? start : OutOfTimeTurn;
            states[index] = After(state, sequence, batch, end, length);
            (takesBoards ? ledger : null)?.Take(batch.Boards!, start, end);
            Extend(left & ~set, takesBoards ? (start, index) : last);
            (takesBoards ? ledger : null)?.GiveBack(batch.Boards!);
            sequence.RemoveAt(sequence.Count - 1);
        }

        states[index] = state;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private OvenState After(in OvenState state, OvenSequence sequence, BatchState batch, long end, long length)
    {
        var score = state.Score;
        cost.Add(ref score, batch, sequence.Oven, end, length, state.Family);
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
            var (end, canRun) = (long.MaxValue, false);
            for (var oven = 0; oven < states.Length; oven++)
            {
                if (states[oven].IsOpen && sequences[oven].Oven is var rules && rules.CanRun(job.Totals))
                {
                    var earliest = LowerBound.EarliestEnd(rules, job, states[oven].Free, states[oven].Family);
                    (end, canRun) = (earliest <= rules.AvailableUntil ? Math.Min(end, earliest) : end, true);
                }
            }

            if (!canRun)
            {
                return null;
            }

            if (end == long.MaxValue)
            {
                score.Unplanned++;
                continue;
            }

            cost.AddJobs(ref score, batches[rest & -rest]!, end, mayBeLater: true);
            longest = Math.Max(longest, job.Duration);
        }

        score.OvenTime += longest;
        return score;
    }

    /// <summary>An oven after the batches that it has so far, were they as early as they can be.</summary>
    private readonly record struct OvenState(long Free, int Family, Score Score, bool IsOpen);
}
