using System.Runtime.CompilerServices;

namespace Ovend.Scheduling.SingleOven.Schedules;

/// <summary>
/// What is left of the previous plan, and how far a schedule is from it. Each of its jobs is linked to the next one in it, in the same
/// batch or the following. A change is a link that no longer holds: the two are parted, joined or in the other order. So new batches
/// can go anywhere for free, and a move's effect is known from its neighbours alone. For one thread at a time.
/// </summary>
internal sealed class PreviousPlan
{
    public const int None = -1;

    private readonly bool[] sharesWithNext;
    private readonly int[] batchOf;

    /// <param name="batches">No job twice. They may be empty, lack jobs and exceed the capacity.</param>
    public PreviousPlan(int jobCount, List<int[]> batches)
    {
        Batches = batches;
        (Next, Before, sharesWithNext, batchOf) = (new int[jobCount], new int[jobCount], new bool[jobCount], new int[jobCount]);
        Array.Fill(Next, None);
        Array.Fill(Before, None);
        var last = None;
        foreach (var batch in batches)
        {
            for (var index = 0; index < batch.Length; last = batch[index++])
            {
                Count++;
                if (last != None)
                {
                    (Next[last], Before[batch[index]], sharesWithNext[last]) = (batch[index], last, index > 0);
                }
            }
        }
    }

    public List<int[]> Batches { get; }

    /// <summary>How many of the jobs it holds.</summary>
    public int Count { get; }

    public int[] Next { get; }

    public int[] Before { get; }

    /// <summary>Whether the link from a job to the next is broken, given the places of their batches in the running order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBroken(int job, int place, int placeOfNext) => sharesWithNext[job] ? placeOfNext != place : placeOfNext <= place;

    public int ChangesIn(Schedule schedule)
    {
        if (Count == 0)
        {
            return 0;
        }

        for (int at = 0, batch = 0; at < batchOf.Length; batch += schedule.Closes[at++] ? 1 : 0)
        {
            batchOf[schedule.Jobs[at]] = batch;
        }

        var changes = 0;
        for (var job = 0; job < batchOf.Length; job++)
        {
            changes += Next[job] != None && IsBroken(job, batchOf[job], batchOf[Next[job]]) ? 1 : 0;
        }

        return changes;
    }
}
