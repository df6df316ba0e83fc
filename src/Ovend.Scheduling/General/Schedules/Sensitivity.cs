using System.Runtime.CompilerServices;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>
/// Notes at each <see cref="Boundary"/> what it would cost the other batches if the oven were free at another time. Most changes are then
/// priced without a look at those batches.
/// </summary>
internal static class Sensitivity
{
    /// <summary>The pull on batches that cannot start any sooner. Finite, so that nothing times it is still nothing.</summary>
    private const double Blocked = 1e200;

    /// <summary>Works back from the batches that have been priced anew, as far as that shows. Returns how many it looked at.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FindPushes(OvenSequence sequence, int from, int until)
    {
        var oven = sequence.Oven;
        var states = sequence.Boundaries;
        var batches = sequence.Batches;
        (states[^1].Push, states[^1].ExactFrom, states[^1].ExactUntil) = (0, -LinearCost.Endless, LinearCost.Endless);
        var position = until - 1;
        for (; position >= 0; position--)
        {
            ref var before = ref states[position];
            ref readonly var after = ref states[position + 1];
            var (push, length) = (after.Push + after.Jobs.Slope, after.Length);
            var (first, last) = (Branchless.Max(after.Jobs.From, after.ExactFrom), Branchless.Min(after.Jobs.Until, after.ExactUntil));
            var ready = oven.Ready(batches[position].Release, length, batches[position].Longest);
            if (push != 0 && after.Free - length == before.Free)
            {
                var clear = oven.ClearAround(before.Free, after.Free);
                first = Branchless.Max(first - length, Branchless.Max(ready, clear.From));
                last = Branchless.Min(last, clear.To) - length;
            }
            else
            {
                // The batch waits for something, or nothing depends on its end: the cost stays as it is for a while.
                (first, last, push) = push == 0 ? (first, last, 0) : (after.Free, after.Free, 0);
                var hasShifts = oven.Floor.StaffedHours is not null;
                first = ready + length >= first ? -LinearCost.Endless
                    : hasShifts ? before.Free
                    : Branchless.Min(before.Free, oven.LatestStart(first - 1, length) + 1);
                last = hasShifts && last < LinearCost.Endless / 2 ? after.Start
                    : hasShifts ? LinearCost.Endless
                    : Branchless.Max(after.Start, oven.LatestStart(last, length));
            }

            if ((position < from) & (push == before.Push) & (first == before.ExactFrom) & (last == before.ExactUntil))
            {
                break;
            }

            (before.Push, before.ExactFrom, before.ExactUntil) = (push, first, last);
        }

        return until - position;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FindPulls(OvenSequence sequence, SurrogateObjective surrogate)
    {
        var states = sequence.Boundaries;
        var pull = states[0].Pull = Blocked;
        for (var position = 0; position < sequence.Count; position++)
        {
            ref var after = ref states[position + 1];
            var (batch, sooner, idles) = (sequence[position], after.Jobs, after.Start > states[position].Free);
            if (!sooner.Covers(after.Free - 1))
            {
                surrogate.Around(batch, sequence.Oven.Index, after.Free - 1, out sooner);
            }

            after.Pull = pull = after.Start <= batch.Release ? Blocked : (idles ? 0 : pull) - sooner.Slope;
            after.Gaps = states[position].Gaps + (idles ? 1 : 0);
        }
    }
}
