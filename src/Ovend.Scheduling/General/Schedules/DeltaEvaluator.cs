using System.Runtime.CompilerServices;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>
/// Prices a change without making it, where every batch starts as early as it can. It walks an oven from the first edit, skips each
/// stretch whose times come out as they were, and stops once the <see cref="Boundary"/> tells the rest, or that the change costs too much.
/// It is blind to boards and to the previous plan, so with those it is only a guess.
/// </summary>
internal sealed class DeltaEvaluator(Schedule schedule)
{
    private readonly SurrogateObjective surrogate = schedule.Surrogate;
    private readonly Walk[] rests = new Walk[schedule.Sequences.Length];

    /// <summary>What the change adds to the surrogate; once that is sure to pass the allowance, any more than that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Rise(double allowance)
    {
        var edits = schedule.Change.Edits;
        var delayed = 0;
        double rise = 0, least = 0;
        for (var index = 0; index < edits.Length;)
        {
            var oven = edits[index].Oven;
            var sequence = schedule.Sequences[oven];
            var states = sequence.Boundaries;
            var position = edits[index].Position;
            var (free, family) = (states[position].Free, states[position].Family);
            for (; index < edits.Length && edits[index].Oven == oven; index++)
            {
                ref readonly var edit = ref edits[index];
                if (position < edit.Position)
                {
                    rise += Between(sequence, position, edit.Position, ref free, family);
                    (position, family) = (edit.Position, states[edit.Position].Family);
                }

                if (edit.Batch is { } batch)
                {
                    var length = sequence.Oven.Length(batch.Longest, batch.Family, family);
                    free = sequence.Oven.End(free, batch.Release, length, batch.Longest);
                    rise += surrogate.Of(batch, oven, free, length, family);
                    family = batch.Family;
                }

                if (edit.Removes)
                {
                    rise -= states[++position].Cost;
                }
            }

            if (position < sequence.Count && family != states[position].Family)
            {
                rise += Between(sequence, position, ++position, ref free, family);
            }

            // The rest of a sequence that runs late can only add cost, so it is left until all the gains are known.
            ref readonly var before = ref states[position];
            if ((free >= before.ExactFrom) & (free <= before.ExactUntil))
            {
                rise += (free - before.Free) * before.Push;
            }
            else if (free > before.Free)
            {
                rests[delayed++] = new(oven, position, free);
                least += (free - before.Free) * before.Push;
            }
            else
            {
                rise += Rest(sequence, position, free, double.PositiveInfinity, keepsStarts: false);
            }
        }

        schedule.Work += 2 * edits.Length;
        for (var index = 0; index < delayed && rise + least <= allowance; index++)
        {
            var (oven, position, free) = rests[index];
            ref readonly var before = ref schedule.Sequences[oven].Boundaries[position];
            least = index == delayed - 1 ? 0 : least - ((free - before.Free) * before.Push);
            rise += Rest(schedule.Sequences[oven], position, free, allowance - rise - least, keepsStarts: false);
        }

        return rise + least;
    }

    /// <summary>What the batches from a position on lose if the oven is free only then, or any amount past the allowance.</summary>
    /// <param name="family">That the oven has run last.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Delay(OvenSequence sequence, int position, long free, int family, double allowance)
    {
        double rise = 0;
        var states = sequence.Boundaries;
        if (position < sequence.Count && family != states[position].Family)
        {
            free = Math.Max(free, states[position + 1].Start);
            rise = Between(sequence, position, ++position, ref free, family);
        }

        ref readonly var before = ref states[position];
        var least = rise + ((free - before.Free) * before.Push);
        return (least > allowance) | ((free >= before.ExactFrom) & (free <= before.ExactUntil))
            ? least
            : rise + Rest(sequence, position, free, allowance - rise, keepsStarts: true);
    }

    /// <summary>Retimes unchanged batches up to a position, and returns what they add to the surrogate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Between(OvenSequence sequence, int from, int until, ref long free, int family)
    {
        var states = sequence.Boundaries;
        var batches = sequence.Batches;
        var oven = sequence.Oven;
        var (position, end) = (from, free);
        double rise = 0;
        if (family != states[position].Family)
        {
            var batch = batches[position];
            ref readonly var after = ref states[++position];
            var length = oven.Length(batch.Longest, batch.Family, family);
            end = oven.End(end, batch.Release, length, batch.Longest);
            rise = surrogate.OfBatch(batch, oven.Index, length, family) + surrogate.OfJobs(batch, oven.Index, end, after.Jobs) - after.Cost;
        }

        while (position < until && end != states[position].Free)
        {
            var batch = batches[position];
            ref readonly var after = ref states[++position];
            end = oven.End(end, batch.Release, after.Length, batch.Longest);
            rise += after.Own + surrogate.OfJobs(batch, oven.Index, end, after.Jobs) - after.Cost;
        }

        schedule.Work += position - from;
        free = position < until ? states[until].Free : end;
        return rise;
    }

    /// <param name="keepsStarts">Starts no batch sooner than now, as it may be waiting for boards or on purpose.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Rest(OvenSequence sequence, int from, long free, double allowance, bool keepsStarts)
    {
        var states = sequence.Boundaries;
        var batches = sequence.Batches;
        var oven = sequence.Oven;
        double rise = 0;
        for (var position = from; position < batches.Length; schedule.Work++)
        {
            var batch = batches[position];
            ref readonly var after = ref states[++position];
            free = oven.End(keepsStarts ? Math.Max(free, after.Start) : free, batch.Release, after.Length, batch.Longest);
            rise += after.Own + surrogate.OfJobs(batch, oven.Index, free, after.Jobs) - after.Cost;
            var least = rise + ((free - after.Free) * after.Push);
            if ((least > allowance) | ((free >= after.ExactFrom) & (free <= after.ExactUntil)))
            {
                return least;
            }
        }

        return rise;
    }

    /// <summary>The batches of an oven from a position on, and when it is free for them.</summary>
    private readonly record struct Walk(int Oven, int Position, long Free);
}
