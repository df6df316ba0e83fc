using System.Runtime.CompilerServices;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.General.Neighbourhoods;

/// <summary>
/// The neighbourhood of Cabo et al., for a few batches in a row in one oven or in two. Their jobs are split into two subsequences, and
/// <see cref="Merger"/> interleaves and batches those anew.
/// </summary>
internal sealed class SplitMerge(Schedule schedule, NeighbourLists neighbours, SeededRandom random) : INeighbourhood
{
    /// <summary>From each oven.</summary>
    private const int MostBatches = 4;

    private readonly JobData[] jobs = schedule.Cost.Instance.Jobs;
    private readonly PositionSelector positions = new(schedule, neighbours, random);
    private readonly JobSelector selector = new(schedule, random);
    private readonly Merger merger = new(schedule);
    private readonly Ranked[] order = new Ranked[Merger.MostJobs];

    public bool BeginTurn()
    {
        positions.Vary();
        return !schedule.Surrogate.CountsTurns;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryStage(double temperature)
    {
        schedule.Discard();
        schedule.Work += 20;
        var job = selector.Job();
        var batch = schedule.Members[job].Batch;
        var (home, away) = (schedule.Sequences[batch.Oven], positions.Near(job, batch, out var position));
        var room = away == home ? Merger.MostJobs : Merger.MostJobs / 2;
        var one = RunFrom(home, batch.Position, away == home ? 2 + random.Next(MostBatches) : 1 + random.Next(MostBatches), room);
        var other = RunFrom(away, position, away == home ? 0 : 1 + random.Next(MostBatches), room);
        if (one.Count + other.Count < 2)
        {
            return false;
        }

        ReadOnlySpan<Run> runs = away == home ? [one] : [one, other];
        Split(runs);
        return merger.TryMerge(runs) && schedule.Allows(random.NextAllowance(temperature));
    }

    private static Run RunFrom(OvenSequence sequence, int from, int most, int room)
    {
        var count = 0;
        while (count < most && from + count < sequence.Count && (room -= sequence[from + count].Count) >= 0)
        {
            count++;
        }

        return new(sequence, from, count);
    }

    /// <summary>The order within a batch is free, so it is varied first. That lets the merge cross plateaus.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(ReadOnlySpan<Run> runs)
    {
        var (count, sorting) = (0, random.Next(4));
        foreach (var (sequence, from, length) in runs)
        {
            for (var position = from; position < from + length; position++)
            {
                foreach (var job in sequence[position].Jobs)
                {
                    ref readonly var data = ref jobs[job];
                    var key = sorting switch { 0 => data.Duration, 1 => -data.Duration, 2 => data.Due, _ => random.Next(256) };
                    order[count++] = new((2 * sequence.StartOf(position)) + (sequence == runs[0].Sequence ? 0 : 1), key, job);
                }
            }
        }

        Ranked.Sort(order.AsSpan(0, count));
        merger.Clear();
        var (kind, pivot) = (random.Next(4), order[random.Next(count)].Index);
        foreach (var (_, _, job) in order.AsSpan(0, count))
        {
            var isFirst = kind switch
            {
                0 => random.Next(4) == 0,
                1 when runs.Length > 1 => schedule.Members[job].Batch.Oven == runs[0].Sequence.Oven.Index,
                2 => jobs[job].Duration <= jobs[pivot].Duration,
                _ => jobs[job].Family == jobs[pivot].Family && jobs[job].Duration >= jobs[pivot].Duration,
            };
            merger.Add(job, isFirst ? 0 : 1);
        }

        schedule.Work += 4 * count;
    }
}

/// <summary>Some batches in a row.</summary>
internal readonly record struct Run(OvenSequence Sequence, int From, int Count);
