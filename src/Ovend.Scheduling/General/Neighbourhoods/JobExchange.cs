using System.Runtime.CompilerServices;
using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.General.Neighbourhoods;

/// <summary>One batch's part in a trade: it gives up some jobs in a row, from the index <paramref name="First"/>.</summary>
/// <param name="Room">Its free slots before the trade.</param>
internal record struct JobExchange(BatchState Batch, long Room, int First, int Count)
{
    private const int MostJobs = 5;

    /// <summary>Adds jobs to either part until both batches fit. False if a few will not do.</summary>
    /// <param name="one">Gives one job to begin with.</param>
    /// <param name="other">Gives one job or none.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryBalance(JobData[] jobs, ref JobExchange one, ref JobExchange other)
    {
        long sent = jobs[one.Batch[one.First]].Size - (other.Count > 0 ? jobs[other.Batch[other.First]].Size : 0);
        while (sent > other.Room || -sent > one.Room)
        {
            if (one.Count + other.Count >= MostJobs || (sent > 0 ? other.Count == other.Batch.Count : one.Count == one.Batch.Count))
            {
                return false;
            }

            sent += sent > 0 ? -jobs[other.AddNext()].Size : jobs[one.AddNext()].Size;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AddNext() => Batch.Cyclic(First + Count++);
}
