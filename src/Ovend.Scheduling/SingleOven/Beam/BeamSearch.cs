using System.Numerics;
using System.Runtime.CompilerServices;
using Ovend.Scheduling.SingleOven.Schedules;
using Ovend.Scheduling.SingleOven.Searching;

namespace Ovend.Scheduling.SingleOven.Beam;

/// <param name="Schedule">The best that it found below the target, if any.</param>
/// <param name="Bound">No schedule has a lower maximum lateness.</param>
internal readonly record struct PassResult(Schedule? Schedule, long Bound);

/// <summary>
/// Dynamic programming over the <see cref="TimeReversedInstance"/>, level by level, that keeps only so many states at each. A state runs a
/// batch or waits for the next release. With a small width it is a heuristic, and once nothing below the target is given up it is a proof.
/// </summary>
internal sealed class BeamSearch
{
    /// <summary>With more jobs than this to come, their part of the bound costs much and says little about a state.</summary>
    private const int MostUnreleasedInBound = 128;

    private const int MostWidth = 1 << 20;

    private readonly States states;
    private readonly Frontier frontier;
    private readonly Brancher brancher;
    private readonly Dominance dominance = new();
    private readonly WorkMeter meter;
    private TimeReversedInstance reversed = null!;
    private ulong[] released = [], newest = [];
    private double[] trustAt = [];
    private int[] taken = [];
    private long target, layeredFrom;
    private Schedule? found;

    public BeamSearch(WorkMeter meter, long mostBytes)
    {
        (this.meter, states) = (meter, new(mostBytes));
        frontier = new(states);
        brancher = new(states, frontier, meter);
    }

    /// <summary>How many times wider than the last a pass could be and still fit in memory.</summary>
    public double Headroom => 0.9 / states.Peak;

    /// <summary>Looks for the best schedule with a maximum lateness below <paramref name="beat"/>.</summary>
    public PassResult Pass(TimeReversedInstance jobs, long beat, int width, BeamHeuristic heuristic)
    {
        (reversed, target, found) = (jobs, beat, null);
        Start(Math.Min(width, MostWidth), heuristic);
        for (var level = 0; level < reversed.Levels; level++)
        {
            Release(level);

            // A short batch can end before the next release, so a level may fill again.
            while (!meter.IsOver && frontier.Take(level, ref taken) is > 0 and var count)
            {
                Visit(level, count);
            }
        }

        return new(found, meter.IsOver ? Workload.NoLateness : Math.Min(target, frontier.LeastGivenUp));
    }

    private void Start(int width, BeamHeuristic heuristic)
    {
        var (workload, last) = (reversed.Workload, reversed.Levels - 1);
        states.Clear(reversed.Words, width);
        frontier.Start(reversed.Levels, width);
        brancher.Start(reversed, heuristic, width);
        dominance.Start(reversed);
        (released, newest, trustAt) = (new ulong[reversed.Words], new ulong[reversed.Words], new double[reversed.Levels]);

        var firstTrusted = Layers.CanHold(workload) ? last : reversed.Levels;
        while (firstTrusted > 0 && firstTrusted <= last && reversed.Unreleased[firstTrusted - 1] <= MostUnreleasedInBound)
        {
            firstTrusted--;
        }

        layeredFrom = firstTrusted > last ? long.MaxValue : reversed.Release[firstTrusted] - reversed.Jobs[0].Length;
        for (var level = firstTrusted; level <= last; level++)
        {
            trustAt[level] = level == last && workload.HasUnitSizes ? 1 : heuristic.Trust;
        }

        var all = new ulong[reversed.Words];
        for (var rank = 0; rank < workload.Count; rank++)
        {
            all[rank >> 6] |= 1UL << rank;
        }

        // Only differences of price matter, so the root's can be 0.
        frontier.Add(0, new() { Time = reversed.Release[0], Bound = reversed.Release[0], Parent = States.None }, all, 0);
        meter.Spend(20L * workload.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Release(int level)
    {
        Array.Clear(newest);
        for (var job = reversed.Unreleased[level]; job < (level == 0 ? reversed.Jobs.Length : reversed.Unreleased[level - 1]); job++)
        {
            var rank = reversed.RankOf[job];
            released[rank >> 6] |= 1UL << rank;
            newest[rank >> 6] |= 1UL << rank;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int level, int count)
    {
        dominance.Clear();
        for (var index = 0; index < count && !meter.IsOver; index++)
        {
            var state = taken[index];
            var (time, bound) = (states[state].Time, states[state].Bound);
            if (!states[state].IsDominated && bound < target && !dominance.Rejects(time, states.SetOf(state), meter))
            {
                Expand(level, state);
            }

            states.Release(state);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(int level, int state)
    {
        var time = states[state].Time;
        brancher.Read(state, released, newest, time >= layeredFrom);
        if (Math.Max(time, states[state].Bound) >= target)
        {
            return;
        }

        var isLast = level == reversed.Levels - 1;
        if (isLast && (brancher.Shortest == long.MaxValue || (reversed.Workload.HasUnitSizes && time >= layeredFrom)))
        {
            // With equal sizes and nothing more to come, full batches from the longest down reach the bound.
            found = ToSchedule(state);
            target = Math.Min(target, found.Lateness());
            return;
        }

        brancher.Branch(level, target, trustAt);
        if (!isLast && reversed.Release[level + 1] - time is var idle && idle < brancher.Shortest)
        {
            ref var waiting = ref states[state];
            waiting.Bound += time >= layeredFrom ? idle : 0;
            (waiting.Time, waiting.Waited) = (time + idle, true);
            if (waiting.Bound < target)
            {
                var trust = trustAt[level + 1];
                waiting.Holders++;
                frontier.Queue(level + 1, state, (trust * waiting.Bound) + ((1 - trust) * (waiting.Time + waiting.Price)));
            }
        }
    }

    /// <summary>What a state has left, in full batches, then the batches that led to it from the last back: the real order.</summary>
    private Schedule ToSchedule(int state)
    {
        var schedule = new Schedule(reversed.Workload);
        var at = Append(schedule, 0, states.SetOf(state), new ulong[reversed.Words]);
        for (var full = reversed.Workload.Capacity; full < at; full += reversed.Workload.Capacity)
        {
            schedule.Closes[full - 1] = true;
        }

        for (; states[state].Parent is not States.None and var parent; state = parent)
        {
            at = Append(schedule, at, states.SetOf(parent), states.SetOf(state));
        }

        return schedule;
    }

    /// <summary>Writes the jobs of one set that another lacks as a batch, and returns the position after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Append(Schedule schedule, int at, ReadOnlySpan<ulong> set, ReadOnlySpan<ulong> without)
    {
        for (var word = 0; word < set.Length; word++)
        {
            for (var bits = set[word] & ~without[word]; bits != 0; bits &= bits - 1)
            {
                schedule.Jobs[at++] = reversed.JobAt[(word * 64) + BitOperations.TrailingZeroCount(bits)];
            }
        }

        if (at > 0)
        {
            schedule.Closes[at - 1] = true;
        }

        return at;
    }
}
