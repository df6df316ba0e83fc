using System.Numerics;
using System.Runtime.CompilerServices;
using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.General.CommonDueDate;

/// <summary>
/// The batches on one side of a common due time, in no order. In the best order, of any two batches the one that is nearer delays
/// the other, and they stand whichever way round that costs less. So the side's cost is a sum over its pairs.
/// </summary>
/// <param name="isLate">A late batch also waits for itself.</param>
internal sealed class Side(int index, int mostBatches, long handling, bool isLate)
{
    private readonly double[] weights = new double[mostBatches + Vector<double>.Count];
    private readonly double[] lengths = new double[mostBatches + Vector<double>.Count];
    private readonly BatchState[] batches = new BatchState[mostBatches];
    private int count;

    public ReadOnlySpan<BatchState> Batches => new(batches, 0, count);

    /// <summary>What two batches on one side cost each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Pair(BatchState a, BatchState b) =>
        double.MinNative(a.Weight * (handling + b.Longest), b.Weight * (handling + a.Longest));

    /// <summary>What the batch would add. The numbers are whole, so the sum does not depend on the vectors' width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Price(BatchState batch)
    {
        double weight = batch.Weight, length = handling + batch.Longest;
        var total = Vector<double>.Zero;
        for (var at = 0; at < count; at += Vector<double>.Count)
        {
            total += Vector.MinNative(weight * new Vector<double>(lengths, at), length * new Vector<double>(weights, at));
        }

        return Vector.Sum(total) + (isLate ? weight * length : 0);
    }

    /// <summary>The batch's <see cref="BatchState.Oven"/> and <see cref="BatchState.Position"/> then say where it is kept here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(BatchState batch)
    {
        (batch.Oven, batch.Position) = (index, count);
        (batches[count], weights[count], lengths[count]) = (batch, batch.Weight, handling + batch.Longest);
        count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(BatchState batch)
    {
        var (at, last) = (batch.Position, --count);
        (batches[at], weights[at], lengths[at]) = (batches[last], weights[last], lengths[last]);
        (batches[at].Position, weights[last], lengths[last]) = (at, 0, 0);
    }

    /// <summary>In running order: the most weight for its length stands nearest to the due time.</summary>
    public IEnumerable<BatchState> InOrder() =>
        batches.Take(count).OrderBy(batch => (isLate ? -1 : 1) * batch.Weight / (handling + batch.Longest));
}
