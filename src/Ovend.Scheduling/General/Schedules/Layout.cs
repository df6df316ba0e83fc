using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ovend.Scheduling.Costs;

namespace Ovend.Scheduling.General.Schedules;

/// <summary>Which jobs run together, where and in what order: a plan without its times, cheap to keep and to hand on.</summary>
internal sealed class Layout
{
    /// <summary>For each oven, each batch as its number of jobs followed by the jobs.</summary>
    private readonly List<int>[] ovens;

    /// <summary>For each oven, each batch's place in the order in which all get their boards.</summary>
    private readonly List<long>[] turns;

    public Layout(int ovenCount)
    {
        (ovens, turns) = (new List<int>[ovenCount], new List<long>[ovenCount]);
        for (var oven = 0; oven < ovenCount; oven++)
        {
            (ovens[oven], turns[oven]) = ([], []);
        }
    }

    /// <param name="turn">Batches get their boards in this order. A negative one says only: when it is ready.</param>
    public void Append(int oven, ReadOnlySpan<int> jobs, long turn = -1)
    {
        turns[oven].Add(turn);
        ovens[oven].Add(jobs.Length);
        ovens[oven].AddRange(jobs);
    }

    /// <summary>Appends the batches of a plan for some of the ovens and jobs, which has numbers of its own for those.</summary>
    public void Append(Layout part, Func<int, int> ovenOf, Converter<int, int> jobOf)
    {
        for (var oven = 0; oven < part.ovens.Length; oven++)
        {
            foreach (var jobs in part.Batches(oven))
            {
                Append(ovenOf(oven), Array.ConvertAll(jobs.ToArray(), jobOf));
            }
        }
    }

    /// <summary>Replaces the batches of the sequence's oven.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(OvenSequence sequence)
    {
        var entries = ovens[sequence.Oven.Index];
        entries.Clear();
        turns[sequence.Oven.Index].Clear();
        foreach (ref readonly var after in sequence.Boundaries[1..])
        {
            turns[sequence.Oven.Index].Add(after.Turn);
        }

        foreach (var batch in sequence.Batches)
        {
            entries.Add(batch.Count);
            foreach (var job in batch.Jobs)
            {
                entries.Add(job);
            }
        }
    }

    public long TurnOf(int oven, int position) => turns[oven][position];

    public Cursor Batches(int oven) => new(CollectionsMarshal.AsSpan(ovens[oven]));

    internal ref struct Cursor(ReadOnlySpan<int> entries)
    {
        private ReadOnlySpan<int> rest = entries;

        public ReadOnlySpan<int> Current { get; private set; }

        public readonly Cursor GetEnumerator() => this;

        public bool MoveNext()
        {
            if (rest.IsEmpty)
            {
                return false;
            }

            Current = rest.Slice(1, rest[0]);
            rest = rest[(1 + rest[0])..];
            return true;
        }
    }
}

/// <summary>A complete plan and what it scores.</summary>
internal sealed record Candidate(Layout Layout, Score Score);
