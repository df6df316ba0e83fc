using System.Runtime.CompilerServices;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.General.Neighbourhoods;

/// <summary>Draws where a job or a batch might go: mostly near the time that it has now, in any oven.</summary>
internal sealed class PositionSelector(Schedule schedule, NeighbourLists neighbours, SeededRandom random)
{
    private const int FarthestStep = 128;

    private readonly JobData[] jobs = schedule.Cost.Instance.Jobs;
    private readonly OvenSequence[] sequences = schedule.Sequences;
    private readonly bool rewardsWaiting = schedule.Cost.RewardsWaiting;
    private int style;
    private bool isByLikeness;

    /// <summary>Draws how the next places are chosen. While that stays the same, the processor predicts the branches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Vary() => (style, isByLikeness) = (random.Next(64), random.Next(64) < 24);

    /// <summary>An oven, and a position in it from 0 to its number of batches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public OvenSequence Near(int job, BatchState batch, out int position)
    {
        var (home, draw) = (sequences[batch.Oven], style);
        var sequence = (draw & 3) == 0 ? home : sequences[random.Next(sequences.Length)];
        var step = NeighbourLists.Step(random, (int)Branchless.Min(sequence.Count, FarthestStep));
        var isBack = step >>> 31;
        ref readonly var data = ref jobs[job];
        int at;
        if (draw < 24 && schedule.Surrogate.CountsEnds)
        {
            // A job that waits for nothing may be far from where it could be.
            at = sequence.PositionAt(data.Release + (long)((home.StartOf(batch.Position) - data.Release) * (draw / 24.0)));
        }
        else if (draw < 12 && data.Due != JobData.NoDue)
        {
            // Where the job would be just on time; or as early as it is now late, which costs the same if waiting is rewarded.
            var offset = rewardsWaiting && draw > 3 ? data.Due - home.EndOf(batch.Position) : -data.Duration;
            at = sequence.PositionAt(data.Due + offset) + step - 1 + isBack;
        }
        else if (draw >= 62)
        {
            at = draw == 62 ? sequence.Count : sequence.PositionAt(data.Release);
        }
        else if ((draw & 3) == 0 || sequences.Length == 1)
        {
            at = batch.Position + step;
        }
        else
        {
            at = sequence.PositionAt(home.StartOf(batch.Position)) + step + isBack;
        }

        position = (int)Branchless.Min(Branchless.Positive(at), sequence.Count);
        return sequence;
    }

    /// <summary>Another batch of the job's family, and the index of a job in it. Null if the draw finds none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BatchState? Partner(int job, BatchState batch, out int index)
    {
        if (isByLikeness)
        {
            var partner = neighbours.Draw(job, random);
            var its = schedule.Members[partner].Batch;
            index = schedule.Members[partner].Index;
            return its == batch ? null : its;
        }

        var sequence = Near(job, batch, out var position);
        var direction = (random.Next(2) << 1) - 1;
        position -= position == sequence.Count ? 1 : 0;
        for (var tries = 0; tries < 6 && (uint)position < (uint)sequence.Count; tries++, position += direction)
        {
            var other = sequence[position];
            if ((other.Family == batch.Family) & (other != batch))
            {
                index = random.Next(other.Count);
                return other;
            }
        }

        index = 0;
        return null;
    }
}
