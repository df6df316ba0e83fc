using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.SingleOven.Searching;

/// <summary>The best schedule and the best lower bound, shared by the threads of one search.</summary>
internal sealed class Incumbent(Schedule start, long bound, Action<decimal>? onImproved)
{
    private readonly Lock gate = new();
    private readonly Schedule best = start.Copy();
    private long lateness = start.Lateness();
    private long bound = bound;

    public Workload Workload => best.Workload;

    public long Lateness => Volatile.Read(ref lateness);

    public long Bound => Volatile.Read(ref bound);

    public bool IsProven => Bound >= Lateness;

    /// <summary>Takes a copy of the schedule if it is strictly better, so that a warm start stands until it is beaten.</summary>
    public bool Offer(Schedule schedule, long itsLateness)
    {
        lock (gate)
        {
            if (itsLateness >= lateness)
            {
                return false;
            }

            best.CopyFrom(schedule);
            Volatile.Write(ref lateness, itsLateness);
            onImproved?.Invoke(itsLateness);
            return true;
        }
    }

    public bool RaiseBound(long proven)
    {
        lock (gate)
        {
            var raises = proven > bound;
            Volatile.Write(ref bound, Math.Max(bound, proven));
            return raises;
        }
    }

    /// <summary>Returns the lateness of what it copied.</summary>
    public long CopyTo(Schedule schedule)
    {
        lock (gate)
        {
            schedule.CopyFrom(best);
            return lateness;
        }
    }
}
