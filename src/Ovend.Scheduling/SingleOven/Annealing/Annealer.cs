using System.Numerics;
using System.Runtime.CompilerServices;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.SingleOven.Schedules;
using Ovend.Scheduling.SingleOven.Searching;

namespace Ovend.Scheduling.SingleOven.Annealing;

/// <summary>One run of simulated annealing over the groupings of a window, from a given schedule.</summary>
internal sealed class Annealer
{
    public const int MostJobs = 512;

    /// <summary>Lengths are rounded to this many bits, so that sums over <see cref="MostJobs"/> jobs fit in 32.</summary>
    private const int LengthBits = 18;

    private const int None = Grouping.None;
    private const int MovesPerCheck = 256;
    private const int WorkPerMove = 30;

    private readonly Schedule schedule;
    private readonly SeededRandom random;
    private readonly Grouping grouping;
    private readonly LatenessProfile profile;
    private readonly int[] size, byLength, rankOf;
    private readonly double meanLength;
    private readonly int count, reach;

    public Annealer(Schedule schedule, SeededRandom random)
    {
        var workload = schedule.Workload;
        (this.schedule, this.random, count, size, byLength) = (schedule, random, workload.Count, workload.Size, workload.LongestFirst);
        var shift = Math.Max(0, BitOperations.Log2((ulong)workload.Length[byLength[0]]) + 1 - LengthBits);
        var (length, slack) = (new int[count], new int[count]);
        rankOf = new int[count];
        for (var job = 0; job < count; job++)
        {
            length[job] = (int)Math.Max(1, workload.Length[job] >> shift);
            meanLength += (double)length[job] / count;
            rankOf[byLength[job]] = job;
        }

        // No one setting suits every queue, so each run draws its own.
        var (lateness, ambition) = (schedule.Lateness(), (int)(meanLength / (4 << random.Next(3))));
        for (var job = 0; job < count; job++)
        {
            slack[job] = (int)Math.Min((workload.Due[job] + lateness) >> shift, MostJobs << LengthBits) - ambition;
        }

        grouping = new(schedule, length);
        var (overshootPrice, makespanPrice) = (5.0 * (1 + random.Next(4)) / count, 0.1 * (1 + random.Next(2)));
        profile = new(slack, grouping.Steps(), overshootPrice, makespanPrice);
        reach = (4 << random.Next(3)) + (2 * workload.JobsPerBatch);
    }

    /// <summary>Leaves in the schedule the last of the best groupings that it met.</summary>
    /// <param name="heat">The first temperature, as a share of the mean length. It falls evenly to nothing.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(long moves, double heat, WorkMeter meter)
    {
        var (best, least) = ((int[])grouping.BatchOf.Clone(), profile.Greatest);
        for (var left = moves; left > 0 && !meter.IsOver; left -= MovesPerCheck)
        {
            var temperature = heat * meanLength * left / moves / SeededRandom.ExponentialOne;
            for (var move = 0; move < MovesPerCheck; move++)
            {
                // An equal grouping is kept only now and then, since the copy costs more than a move.
                if (TryMove(temperature) && (profile.Greatest < least || (profile.Greatest == least && move < 4)))
                {
                    least = profile.Greatest;
                    Array.Copy(grouping.BatchOf, best, count);
                }
            }

            meter.Spend(profile.Work + (MovesPerCheck * WorkPerMove));
            profile.Work = 0;
        }

        Grouping.Write(best, schedule);
    }

    /// <summary>Sends a job to the batch of one like it in length or due time, and brings back as much as it takes to make room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryMove(double temperature)
    {
        // One draw makes every choice. Of the 32 kinds, half look by due time, and one of those opens a new batch.
        var bits = random.NextBits();
        var job = (int)(((bits & 0xFFFF) * (uint)count) >> 16);
        var offset = (int)((((bits >> 16) & 0xFFFF) * (uint)((2 * reach) + 1)) >> 16) - reach;
        var kind = (int)(bits >> 32) & 31;
        var isByDue = kind < 16;
        var place = (isByDue ? job : rankOf[job]) + offset;
        if ((uint)place >= (uint)count)
        {
            return false;
        }

        var other = isByDue ? place : byLength[place];
        var source = grouping.BatchOf[job];
        var target = kind == 0 ? grouping.EmptyBatch : grouping.BatchOf[other];
        if (target == source)
        {
            return false;
        }

        other = kind == 0 || (size[job] <= grouping.FreeIn(target) && ((bits >> 40) & 3) != 0) ? None : other;
        var (second, secondOther, excess) = (None, None, size[job] - (other == None ? 0 : size[other]));
        if (excess > grouping.FreeIn(target) && (secondOther = grouping.Companion(other)) != None)
        {
            excess -= size[secondOther];
        }
        else if ((-excess > grouping.FreeIn(source) || ((bits >> 42) & 15) == 0) && (second = grouping.Companion(job)) != None)
        {
            excess += size[second];
        }

        if (excess > grouping.FreeIn(target) || -excess > grouping.FreeIn(source))
        {
            return false;
        }

        var newSource = grouping.StepAfter(source, job, second, other, secondOther);
        var newTarget = grouping.StepAfter(target, other, secondOther, job, second);
        var allowance = temperature * random.NextExponential();
        if (!profile.TryReplace(grouping.StepOf(source), grouping.StepOf(target), newSource, newTarget, allowance))
        {
            return false;
        }

        grouping.Move(job, target);
        grouping.Move(second, target);
        grouping.Move(other, source);
        grouping.Move(secondOther, source);
        grouping.Settle(target, newTarget);
        grouping.Settle(source, newSource);
        profile.Work += 30;
        return true;
    }
}
