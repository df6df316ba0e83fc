using System.Runtime.CompilerServices;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>
/// Times all the ovens together, as they share boards: the serial generation scheme of project scheduling. Of the ovens' next batches,
/// the one whose turn comes first takes the earliest place at which its boards are free. A batch's turn is when it is ready, plus its
/// <see cref="BatchState.Deferral"/>, so any order can be had, and the usual one follows by itself when the sequences change.
/// </summary>
internal sealed class BoardDecoder(Instance instance)
{
    private readonly BoardLedger ledger = instance.NewLedger();
    private readonly int[] positions = new int[instance.Ovens.Length];
    private readonly long[] turns = new long[instance.Ovens.Length];

    /// <summary>By oven, the first position that the last call has timed.</summary>
    public int[] FirstTimed { get; } = new int[instance.Ovens.Length];

    /// <summary>The least turn that the batch at this position can have, whichever it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long FirstTurnAt(OvenSequence sequence, int position) => position == 0
        ? sequence.Oven.AvailableFrom
        : Math.Max(sequence.Boundaries[position].Turn, sequence.Boundaries[position].Free);

    /// <summary>Times the batches whose turn is this one or later. Their lengths must be right. Returns how many there were.</summary>
    /// <param name="unchanged">By oven, the batches at its head whose turns are still as they are noted.</param>
    /// <param name="order">If given, the batches go in its order, and get the deferrals that keep them so.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Time(OvenSequence[] sequences, int[] unchanged, long firstTurn, Layout? order = null)
    {
        Resume(sequences, unchanged, firstTurn);
        var (timed, lastTurn, lastOven) = (0, long.MinValue, 0);
        for (; NextOven(sequences, order) is var oven and >= 0; timed++)
        {
            var (sequence, position) = (sequences[oven], positions[oven]++);
            var batch = sequence[position];
            if (order is not null)
            {
                batch.Deferral = Math.Max(turns[oven], lastTurn + (oven < lastOven ? 1 : 0)) - turns[oven];
                (lastTurn, lastOven) = (turns[oven] += batch.Deferral, oven);
            }

            ref var after = ref sequence.Boundaries[position + 1];
            var free = Math.Max(sequence.Boundaries[position].Free, after.NotBefore);
            (after.Start, after.Free) = sequence.Oven.Place(free, batch.Totals, after.Length, batch.Boards!, ledger);
            after.Turn = turns[oven];
            Take(sequence, position);
            turns[oven] = TurnAt(sequence, position + 1);
        }

        return timed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long TurnAt(OvenSequence sequence, int position) => position == sequence.Count
        ? long.MaxValue
        : Math.Max(FirstTurnAt(sequence, position), Math.Max(sequence[position].Release, sequence.Boundaries[position + 1].NotBefore))
            + sequence[position].Deferral;

    /// <summary>Finds where each oven goes on, and enters the boards of the earlier batches that may still matter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resume(OvenSequence[] sequences, int[] unchanged, long firstTurn)
    {
        ledger.Reset();
        foreach (var sequence in sequences)
        {
            var (oven, position) = (sequence.Oven.Index, unchanged[sequence.Oven.Index]);
            while (position > 0 && sequence.Boundaries[position].Turn >= firstTurn)
            {
                position--;
            }

            (FirstTimed[oven], positions[oven], turns[oven]) = (position, position, TurnAt(sequence, position));
        }

        NextOven(sequences, null);
        foreach (var sequence in sequences)
        {
            for (var position = positions[sequence.Oven.Index] - 1; position >= 0 && sequence.EndOf(position) > ledger.Present; position--)
            {
                Take(sequence, position);
            }
        }
    }

    /// <summary>-1 if all is timed. It also tells the ledger the earliest time that can still be asked about.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextOven(OvenSequence[] sequences, Layout? order)
    {
        var (next, first, present) = (-1, long.MaxValue, long.MaxValue);
        for (var oven = 0; oven < turns.Length; oven++)
        {
            if (turns[oven] < long.MaxValue)
            {
                var turn = order?.TurnOf(oven, positions[oven]) is >= 0 and var given ? given : turns[oven];
                (next, first) = turn < first ? (oven, turn) : (next, first);
                present = Math.Min(present, sequences[oven].Boundaries[positions[oven]].Free);
            }
        }

        ledger.Present = present;
        return next;
    }

    /// <summary>A batch that is out of time will not run, and so takes none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(OvenSequence sequence, int position)
    {
        if (sequence.EndOf(position) <= sequence.Oven.AvailableUntil)
        {
            ledger.Take(sequence[position].Boards!, sequence.StartOf(position), sequence.EndOf(position));
        }
    }
}
