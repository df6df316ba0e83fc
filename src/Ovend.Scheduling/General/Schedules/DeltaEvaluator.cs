using System.Runtime.CompilerServices;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>
/// Prices a change without making it, where every batch starts as early as it can. It walks an oven from the first edit, skips each
/// stretch whose times come out as they were, and gives up as soon as the change is sure to cost too much. It is blind to
/// boards, so with those it is only a guess.
/// </summary>
internal sealed class DeltaEvaluator(Schedule schedule)
{
    private readonly SurrogateObjective surrogate = schedule.Surrogate;
    private readonly Walk[] delayed = new Walk[schedule.Sequences.Length];

    /// <summary>What the change adds to the surrogate; once that is sure to pass the allowance, any more than that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Rise(double allowance)
    {
        var edits = schedule.Change.Edits;
        var delayedCount = 0;
        double rise = 0;
        for (var index = 0; index < edits.Length;)
        {
            var oven = edits[index].Oven;
            var sequence = schedule.Sequences[oven];
            var states = sequence.Boundaries;
            var first = edits[index].Position;
            var walk = new Walk { Oven = oven, Position = first, Free = states[first].Free, Family = states[first].Family };
            for (; index < edits.Length && edits[index].Oven == oven; index++)
            {
                ref readonly var edit = ref edits[index];
                if (walk.Position < edit.Position)
                {
                    rise += Follow(sequence, ref walk, edit.Position, double.PositiveInfinity);
                }

                if (edit.Batch is { } batch)
                {
                    var length = sequence.Oven.Length(batch.Longest, batch.Family, walk.Family);
                    walk.Free = sequence.Oven.End(walk.Free, batch.Release, length, batch.Longest);
                    rise += surrogate.Of(batch, oven, walk.Position + walk.Turns++, walk.Free, length, walk.Family);
                    walk.Family = batch.Family;
                }

                if (edit.Removes)
                {
                    rise -= states[walk.Position + 1].Cost;
                    (walk.Position, walk.Turns) = (walk.Position + 1, walk.Turns - 1);
                }
            }

            // The rest of a sequence that runs late can only add cost, so it is left until all the gains are known.
            if (walk.Position < sequence.Count)
            {
                if (walk.Family != states[walk.Position].Family)
                {
                    rise += Follow(sequence, ref walk, walk.Position + 1, double.PositiveInfinity);
                }

                if (walk.Free > states[walk.Position].Free && !surrogate.CountsTurns)
                {
                    delayed[delayedCount++] = walk;
                }
                else if (walk.Free != states[walk.Position].Free || surrogate.CountsTurns)
                {
                    rise += Follow(sequence, ref walk, sequence.Count, double.PositiveInfinity);
                }
            }
        }

        for (var index = 0; index < delayedCount && rise <= allowance; index++)
        {
            var sequence = schedule.Sequences[delayed[index].Oven];
            rise += Follow(sequence, ref delayed[index], sequence.Count, allowance - rise);
        }

        schedule.Work += edits.Length;
        return rise;
    }

    /// <summary>Retimes unchanged batches up to a position, and returns what they add to the surrogate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Follow(OvenSequence sequence, ref Walk walk, int until, double allowance)
    {
        var states = sequence.Boundaries;
        var batches = sequence.Batches;
        var oven = sequence.Oven;
        var (position, free, family) = (walk.Position, walk.Free, walk.Family);
        var mayRejoin = walk.Turns == 0 || !surrogate.CountsTurns;
        double rise = 0;
        while (position < until && !(free == states[position].Free && family == states[position].Family && mayRejoin))
        {
            var batch = batches[position];
            var length = oven.Length(batch.Longest, batch.Family, family);
            free = oven.End(free, batch.Release, length, batch.Longest);
            rise += surrogate.Of(batch, walk.Oven, position + walk.Turns, free, length, family) - states[++position].Cost;
            family = batch.Family;
            if (rise + ((free - states[position].Free) * states[position].Push) > allowance)
            {
                rise = double.PositiveInfinity;
                break;
            }
        }

        schedule.Work += 2 * (position - walk.Position);
        (walk.Position, walk.Free, walk.Family) = (until, position < until ? states[until].Free : free, states[until].Family);
        walk.Family = position < until ? walk.Family : family;
        return rise;
    }

    private struct Walk
    {
        public long Free;
        public int Family;
        public int Oven;

        /// <summary>The next batch of the old sequence.</summary>
        public int Position;

        /// <summary>How many turns later than before that batch comes.</summary>
        public int Turns;
    }
}
