using System.Runtime.CompilerServices;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>
/// Guesses the price of a change where batches may wait, from its edits alone; the true price takes a timing of the whole sequence. In a
/// run of batches with no idle time between, the early ones give way by starting sooner and the late ones by starting later. The batches
/// that are only shifted are priced by the slopes.
/// </summary>
internal sealed class IdleTimeDeltaEvaluator(Schedule schedule)
{
    private readonly SurrogateObjective surrogate = schedule.Surrogate;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Rise()
    {
        var edits = schedule.Change.Edits;
        schedule.Work += 2 * edits.Length;
        double rise = 0;
        while (!edits.IsEmpty)
        {
            var sequence = schedule.Sequences[edits[0].Oven];
            var count = 1;
            while (count < edits.Length && edits[count].Oven == edits[0].Oven && AreInOneRun(sequence, edits[0], edits[count]))
            {
                count++;
            }

            rise += RiseInRun(sequence, edits[..count]);
            edits = edits[count..];
        }

        return rise;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double RiseInRun(OvenSequence sequence, ReadOnlySpan<Edit> edits)
    {
        var states = sequence.Boundaries;
        long shift = 0;
        foreach (ref readonly var edit in edits)
        {
            ref readonly var after = ref states[edit.Position + (edit.Removes ? 1 : 0)];
            var yields = after.Pull < after.Push
                || (!edit.Removes && IsIdleBefore(sequence, edit.Position) && edit.Position < sequence.Count);
            shift -= yields ? NewLength(sequence, edit) - (edit.Removes ? after.Length : 0) : 0;
        }

        double rise = 0, pressure = 0;
        foreach (ref readonly var edit in edits)
        {
            rise += shift * (pressure - Pressure(states[edit.Position]));
            var length = NewLength(sequence, edit);
            if (edit.Batch is { } batch)
            {
                var start = edit.Position < sequence.Count ? sequence.StartOf(edit.Position) : states[edit.Position].Free;
                var end = start + shift + length;
                if (!edit.Removes && IsIdleBefore(sequence, edit.Position))
                {
                    // It may stand anywhere in the gap.
                    var latest = edit.Position < sequence.Count ? end : long.MaxValue;
                    end = Math.Min(latest, Math.Max(batch.FirstDue, states[edit.Position].Free));
                }

                rise += surrogate.Of(batch, edit.Oven, end, length, states[edit.Position].Family);
            }

            ref readonly var after = ref states[edit.Position + (edit.Removes ? 1 : 0)];
            (rise, shift) = edit.Removes ? (rise - after.Cost, shift + length - after.Length) : (rise, shift + length);
            pressure = Pressure(after);
        }

        return rise + (shift * pressure);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreInOneRun(OvenSequence sequence, in Edit first, in Edit other) =>
        sequence.Boundaries[Math.Min(first.Position + 1, sequence.Count)].Gaps
            == sequence.Boundaries[Math.Min(other.Position + 1, sequence.Count)].Gaps;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsIdleBefore(OvenSequence sequence, int position) =>
        position == sequence.Count || sequence.StartOf(position) > sequence.Boundaries[position].Free;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long NewLength(OvenSequence sequence, in Edit edit) =>
        edit.Batch is { } batch ? sequence.Oven.Length(batch.Longest, batch.Family, sequence.Boundaries[edit.Position].Family) : 0;

    /// <summary>What a tick of room between two batches costs, made on whichever side that is cheaper.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Pressure(in Boundary boundary) => double.MinNative(boundary.Push, boundary.Pull);
}
