using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ovend.Scheduling.OneOven.Beam;

/// <param name="Schedule">The best that it found below the target, if any.</param>
/// <param name="Bound">No schedule has a lower maximum lateness.</param>
internal readonly record struct Outcome(Schedule? Schedule, long Bound);

/// <summary>
/// Dynamic programming over the <see cref="Mirror"/>, level by level, that keeps only so many states at each. A state runs a batch or
/// waits for the next release. With a small width it is a heuristic, and once nothing below the target is given up it is a proof.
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
    private readonly Pace pace;
    private Mirror mirror = null!;
    private ulong[] released = [], newest = [];
    private double[] trustAt = [];
    private int[] taken = [];
    private long target, layeredFrom;
    private Schedule? found;

    public BeamSearch(Pace pace, long mostBytes)
    {
        (this.pace, states) = (pace, new(mostBytes));
        frontier = new(states);
        brancher = new(states, frontier, pace);
    }

    /// <summary>How many times wider than the last a pass could be and still fit in memory.</summary>
    public double Headroom => 0.9 / states.Peak;

    /// <summary>Looks for the best schedule with a maximum lateness below <paramref name="beat"/>.</summary>
    public Outcome Pass(Mirror jobs, long beat, int width, Guide guide)
    {
        (mirror, target, found) = (jobs, beat, null);
        Start(Math.Min(width, MostWidth), guide);
        for (var level = 0; level < mirror.Levels; level++)
        {
            Release(level);

            // A short batch can end before the next release, so a level may fill again.
            while (!pace.IsOver && frontier.Take(level, ref taken) is > 0 and var count)
            {
                Visit(level, count);
            }
        }

        return new(found, pace.IsOver ? Workload.NoLateness : Math.Min(target, frontier.LeastGivenUp));
    }

    private void Start(int width, Guide guide)
    {
        var (workload, last) = (mirror.Workload, mirror.Levels - 1);
        states.Clear(mirror.Words, width);
        frontier.Start(mirror.Levels, width);
        brancher.Start(mirror, guide, width);
        dominance.Start(mirror);
        (released, newest, trustAt) = (new ulong[mirror.Words], new ulong[mirror.Words], new double[mirror.Levels]);

        var firstTrusted = Layers.CanHold(workload) ? last : mirror.Levels;
        while (firstTrusted > 0 && firstTrusted <= last && mirror.Unreleased[firstTrusted - 1] <= MostUnreleasedInBound)
        {
            firstTrusted--;
        }

        layeredFrom = firstTrusted > last ? long.MaxValue : mirror.Release[firstTrusted] - mirror.Jobs[0].Length;
        for (var level = firstTrusted; level <= last; level++)
        {
            trustAt[level] = level == last && workload.HasUnitSizes ? 1 : guide.Trust;
        }

        var all = new ulong[mirror.Words];
        for (var rank = 0; rank < workload.Count; rank++)
        {
            all[rank >> 6] |= 1UL << rank;
        }

        // Only differences of price matter, so the root's can be 0.
        frontier.Add(0, new() { Time = mirror.Release[0], Bound = mirror.Release[0], Parent = States.None }, all, 0);
        pace.Spend(20L * workload.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Release(int level)
    {
        Array.Clear(newest);
        for (var job = mirror.Unreleased[level]; job < (level == 0 ? mirror.Jobs.Length : mirror.Unreleased[level - 1]); job++)
        {
            var rank = mirror.RankOf[job];
            released[rank >> 6] |= 1UL << rank;
            newest[rank >> 6] |= 1UL << rank;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int level, int count)
    {
        dominance.Clear();
        for (var index = 0; index < count && !pace.IsOver; index++)
        {
            var state = taken[index];
            var (time, bound) = (states[state].Time, states[state].Bound);
            if (!states[state].Overtaken && bound < target && !dominance.Rejects(time, states.SetOf(state), pace))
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

        var isLast = level == mirror.Levels - 1;
        if (isLast && (brancher.Shortest == long.MaxValue || (mirror.Workload.HasUnitSizes && time >= layeredFrom)))
        {
            // With equal sizes and nothing more to come, full batches from the longest down reach the bound.
            found = ToSchedule(state);
            target = Math.Min(target, found.Lateness());
            return;
        }

        brancher.Branch(level, target, trustAt);
        if (!isLast && mirror.Release[level + 1] - time is var idle && idle < brancher.Shortest)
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
        var schedule = new Schedule(mirror.Workload);
        var at = Append(schedule, 0, states.SetOf(state), new ulong[mirror.Words]);
        for (var full = mirror.Workload.Capacity; full < at; full += mirror.Workload.Capacity)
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
                schedule.Jobs[at++] = mirror.JobAt[(word * 64) + BitOperations.TrailingZeroCount(bits)];
            }
        }

        if (at > 0)
        {
            schedule.Closes[at - 1] = true;
        }

        return at;
    }
}
