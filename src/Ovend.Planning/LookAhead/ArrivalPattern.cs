using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Model;
using Ovend.Scheduling.Rules;

namespace Ovend.Planning.LookAhead;

/// <summary>Jobs that came together, and the time since the delivery before. The jobs' times count from their arrival.</summary>
internal sealed record PastDelivery(long Gap, IReadOnlyList<Job> Jobs);

/// <summary>What the recent past says about the jobs to come. Times are in the request's ticks.</summary>
/// <param name="BatchLength">The mean duration of a job, with handling.</param>
/// <param name="Deliveries">Oldest first.</param>
/// <param name="SinceLast">The time since the last.</param>
internal sealed record ArrivalPattern(double BatchLength, IReadOnlyList<PastDelivery> Deliveries, long SinceLast)
{
    /// <summary>The least history to go by: this many deliveries, over this many batch lengths.</summary>
    private const int FewestDeliveries = 10;
    private const int ShortestSpan = 6;

    /// <summary>The past is forgotten beyond this many deliveries and this many batch lengths, so that a change is soon learnt.</summary>
    private const int EnoughDeliveries = 60;
    private const int EnoughSpan = 30;

    /// <summary>Jobs less than this share of a batch length apart are one delivery.</summary>
    private const double SameDelivery = 0.005;

    /// <summary>A pause of this many times the longest gap means that the arrivals have stopped.</summary>
    private const int Stopped = 2;

    private const int JobsForBatchLength = 300;

    public IEnumerable<Job> Jobs => Deliveries.SelectMany(delivery => delivery.Jobs);

    /// <summary>The share of the ovens' slot time that the arrivals would take if batches wasted none.</summary>
    public double Load(IReadOnlyList<Oven> ovens) =>
        Deliveries.Sum(delivery => delivery.Jobs.Sum(job => (double)job.Size * job.Duration))
        / Deliveries.Sum(delivery => (double)delivery.Gap)
        / ovens.Sum(oven => (double)oven.Capacity);

    /// <summary>Null if the history is too short to go by, or the arrivals have stopped.</summary>
    public static ArrivalPattern? Learn(PlanRequest request)
    {
        var (ovens, tickMs) = (request.Problem.Ovens, request.Frame.Tick);
        var usesDue = request.Problem.Objective.UsesDue();
        JobRecord[] past =
            [.. request.Arrivals.Where(job => (job.Spec.Due is not null || !usesDue)
                && Eligibility.WhyNoOvenTakes(job.Spec, ovens, request.Problem.Floor) is null)];
        if (past.Length <= FewestDeliveries)
        {
            return null;
        }

        var length = (past.TakeLast(JobsForBatchLength).Average(job => (double)job.Spec.Duration) / tickMs)
            + ovens.Average(oven => oven.Handling);
        var (deliveries, jobs, span) = (new List<PastDelivery>(), new List<Job>(), 0L);
        var latestOfDelivery = past[^1].ReceivedAt;

        // The oldest delivery is left out. It has no gap, and is often the backlog that the daemon was started with.
        for (var index = past.Length - 1; index > 0 && (deliveries.Count < EnoughDeliveries || span < EnoughSpan * length); index--)
        {
            jobs.Add(new TimeFrame(past[index].ReceivedAt, tickMs).ToTicks(past[index].Spec));
            var gap = (latestOfDelivery - past[index - 1].ReceivedAt) / tickMs;
            if (gap > SameDelivery * length)
            {
                deliveries.Add(new(gap, jobs));
                (jobs, span, latestOfDelivery) = ([], span + gap, past[index - 1].ReceivedAt);
            }
        }

        deliveries.Reverse();
        var sinceLast = Math.Max(0, request.Now - past[^1].ReceivedAt) / tickMs;
        var isEnough = deliveries.Count >= FewestDeliveries && span >= ShortestSpan * length;
        return isEnough && sinceLast <= Stopped * deliveries.Max(delivery => delivery.Gap) ? new(length, deliveries, sinceLast) : null;
    }
}
