using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General.Schedules;

namespace Ovend.Scheduling.General.Searching;

/// <summary>The best plan of all the threads, and whether its value has met the bound.</summary>
internal sealed class Incumbent(Cost cost, Candidate start, decimal bound, Action<decimal>? onImproved)
{
    private readonly Lock gate = new();
    private double scaledBound = (double)(bound * cost.Instance.ValueScale);
    private volatile Candidate best = start;
    private double reported = double.PositiveInfinity;

    public Candidate Best => best;

    public decimal Bound { get; private set; } = bound;

    /// <summary>Scaled as the cost is.</summary>
    public double ScaledBound => Volatile.Read(ref scaledBound);

    /// <summary>Takes a further bound, from one thread at a time.</summary>
    public void Raise(decimal another)
    {
        Bound = Math.Max(Bound, another);
        Volatile.Write(ref scaledBound, (double)(Bound * cost.Instance.ValueScale));
    }

    /// <summary>Whether nothing is left to gain short of the tie-breaks. The bound says nothing of hot jobs.</summary>
    public bool MeetsBound(in Score score) => score.Unplanned == 0 && score.Value <= ScaledBound && cost.Instance.HotCount == 0;

    /// <summary>The candidate must not change afterwards.</summary>
    public void Offer(Candidate candidate)
    {
        lock (gate)
        {
            best = Cost.Compare(candidate.Score, best.Score) < 0 ? candidate : best;
        }

        Report(candidate.Score);
    }

    /// <summary>Tells the caller of a value that has been reached, if it is the lowest so far.</summary>
    public void Report(in Score score)
    {
        if (onImproved is null)
        {
            return;
        }

        lock (gate)
        {
            if (score.Value < reported && score.Hot <= best.Score.Hot && score.Unplanned == 0)
            {
                reported = score.Value;
                onImproved((Math.Abs(score.Value) < 1e18 ? (long)score.Value : (decimal)score.Value) / cost.Instance.ValueScale);
            }
        }
    }
}
