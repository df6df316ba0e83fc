using Ovend.Control.Records;

namespace Ovend.Control.State;

/// <summary>The latest jobs to be accepted, oldest first: what the look-ahead learns from.</summary>
internal sealed class ArrivalLog(IEnumerable<JobRecord> stored)
{
    public const int Length = 2000;

    private readonly Queue<JobRecord> jobs = new(stored.TakeLast(Length));

    public void Add(JobRecord job)
    {
        jobs.Enqueue(job);
        if (jobs.Count > Length)
        {
            jobs.Dequeue();
        }
    }

    public JobRecord[] Snapshot() => [.. jobs];
}
