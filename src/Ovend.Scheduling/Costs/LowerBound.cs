using Ovend.Model;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.Costs;

/// <summary>
/// A value that no plan of all the jobs can beat, whether or not it puts hot jobs first. It is the better of two relaxations: each job has
/// the plant to itself; or the jobs are a fluid of slots times time, which all the ovens drain together.
/// </summary>
internal sealed class LowerBound
{
    /// <summary>Far more than the rounding in a sum of doubles; taken off before a fluid bound is believed.</summary>
    private const double Tolerance = 1e-9;

    private readonly Instance instance;
    private readonly JobData[] jobs;
    private readonly BatchRules[] ovensByAvailability;
    private readonly long[] earliestEnds;
    private readonly long[] leastLengths;

    private LowerBound(Instance instance)
    {
        this.instance = instance;
        jobs = instance.Jobs;
        ovensByAvailability = [.. instance.Ovens];
        Array.Sort(ovensByAvailability, (a, b) => a.AvailableFrom.CompareTo(b.AvailableFrom));
        earliestEnds = new long[jobs.Length];
        leastLengths = new long[jobs.Length];
        for (var index = 0; index < jobs.Length; index++)
        {
            ref readonly var job = ref jobs[index];
            (earliestEnds[index], leastLengths[index]) = (EarliestEnd(instance, job), long.MaxValue);
            foreach (var oven in instance.Ovens)
            {
                if (oven.CanRun(job.Totals))
                {
                    leastLengths[index] = Math.Min(leastLengths[index], oven.Handling + job.Duration);
                }
            }
        }
    }

    /// <summary>No plan ends the job sooner.</summary>
    public static long EarliestEnd(Instance instance, in JobData job)
    {
        var end = long.MaxValue;
        foreach (var oven in instance.Ovens)
        {
            end = oven.CanRun(job.Totals) ? Math.Min(end, EarliestEnd(oven, job, oven.AvailableFrom, oven.Family)) : end;
        }

        return end;
    }

    /// <summary>No sequence of batches from this state ends the job sooner. An earlier batch may have paid for the changeover.</summary>
    public static long EarliestEnd(BatchRules oven, in JobData job, long free, int family)
    {
        // Where the changeover depends on the batch before, or need not wait as this one must, only leaving it out is safe.
        var isSure = !oven.Floor.Changeovers.DependsOnBoth && oven.Floor.StaffedHours is null;
        var changeover = isSure ? oven.Floor.Changeovers.Time(family, job.Family) : 0;
        return oven.End(free + changeover, job.Release, oven.Handling + job.Duration, job.Duration);
    }

    /// <summary>The sum of each term's own bound.</summary>
    public static decimal Of(Instance instance)
    {
        var bound = new LowerBound(instance);
        return instance.Problem.Objective.Terms.Sum(term => term.Weight * term.Criterion switch
        {
            Criterion.BurnTime => bound.BurnTime(),
            Criterion.ChangeoverCost => 0,
            _ => bound.Of(CostTerm.Of(term.Criterion)),
        });
    }

    private decimal Of(CostTerm term)
    {
        var fluid = term.Shape switch
        {
            Shape.Worst => term.FromDue ? WorstLateness() : Makespan(),
            Shape.Step => LateWeight(),
            _ => WeightedLateness(term),
        };

        // A job that could be early can also wait, and then costs nothing.
        var alone = PlanValue.Of(term.WithoutEarliness(), instance.Problem.Jobs.Zip(earliestEnds));
        var rounded = !term.UsesWeights || instance.ValuesAreWhole ? Math.Ceiling(fluid) : Math.Floor(fluid);
        return Math.Abs(fluid) < 1e27 ? Math.Max(alone, (decimal)(Int128)rounded / (term.UsesWeights ? instance.WeightScale : 1)) : alone;
    }

    /// <summary>Each family fills the largest oven again and again, the longest jobs first, and a job may be cut between batches.</summary>
    private decimal BurnTime()
    {
        var (capacity, room, total) = (instance.Ovens.Max(oven => oven.Capacity), new long[instance.FamilyCount], 0m);
        foreach (var (_, _, job) in Sorted(job => -jobs[job].Duration))
        {
            if ((room[jobs[job].Family] -= jobs[job].Size) < 0)
            {
                (room[jobs[job].Family], total) = (room[jobs[job].Family] + capacity, total + jobs[job].Duration);
            }
        }

        return total;
    }

    private double Area(int job) => (double)jobs[job].Size * leastLengths[job];

    /// <summary>The soonest that the ovens can have supplied this area, starting no earlier than <paramref name="from"/>.</summary>
    private double TimeToDrain(double area, long from = 0)
    {
        double capacity = 0, time = 0;
        foreach (var oven in ovensByAvailability)
        {
            double opens = Math.Max(from, oven.AvailableFrom);
            if (capacity > 0 && time <= opens)
            {
                break;
            }

            (area, capacity) = (area + (opens * oven.Capacity), capacity + oven.Capacity);
            time = area / capacity;
        }

        return time * (1 - Tolerance);
    }

    /// <summary>Of the jobs due first, however many, one ends no sooner than all of them can be drained.</summary>
    private double WorstLateness()
    {
        var (area, worst) = (0.0, double.NegativeInfinity);
        foreach (var (due, _, job) in Sorted(job => jobs[job].Due))
        {
            worst = Math.Max(worst, (long)Math.Ceiling(TimeToDrain(area += Area(job))) - due);
        }

        return worst - (Math.Abs(worst) < 1e15 ? 0 : Math.Abs(worst) * Tolerance);
    }

    private double Makespan()
    {
        double area = 0, latest = 0;
        foreach (var (_, _, job) in Sorted(job => -jobs[job].Release))
        {
            latest = Math.Max(latest, TimeToDrain(area += Area(job), jobs[job].Release));
        }

        return latest;
    }

    /// <summary>By each due time, drops the area that does not fit, cutting the jobs with the least weight for their area.</summary>
    private double LateWeight()
    {
        var kept = new PriorityQueue<int, Ranked>();
        var areas = new double[jobs.Length];
        double area = 0, late = 0;
        foreach (var (due, _, job) in Sorted(job => jobs[job].Due))
        {
            if (earliestEnds[job] > due)
            {
                late += jobs[job].Weight;
                continue;
            }

            area += areas[job] = Area(job);
            kept.Enqueue(job, new(-Ranked.Descending(jobs[job].Weight / areas[job]), 0, job));
            double supply = 0;
            foreach (var oven in ovensByAvailability)
            {
                supply += (1 + Tolerance) * oven.Capacity * Math.Max(0, due - oven.AvailableFrom);
            }

            while (area > supply && kept.TryPeek(out var cheapest, out _))
            {
                var dropped = Math.Min(areas[cheapest], area - supply);
                late += jobs[cheapest].Weight * dropped / Area(cheapest);
                area = (areas[cheapest] -= dropped) > 0 ? supply : area - dropped;
                if (areas[cheapest] <= 0)
                {
                    kept.Dequeue();
                }
            }
        }

        return late * (1 - Tolerance);
    }

    /// <summary>
    /// A job ends half its length after the mean time at which it is drained, and the weighted sum of those means is least when the
    /// most weight for its area goes first. Draining is concave in the area, so the mean of a job's first and last times is safe.
    /// </summary>
    private double WeightedLateness(CostTerm term)
    {
        double area = 0, total = 0, magnitude = 0;
        var began = TimeToDrain(0);
        foreach (var (_, _, job) in Sorted(job => Ranked.Descending(jobs[job].Weight / Area(job))))
        {
            var drained = TimeToDrain(area += Area(job));
            var (end, due) = ((began + drained + leastLengths[job]) / 2, (double)term.ReferenceTime(jobs[job].Due));
            total += jobs[job].Weight * (end - due);
            magnitude += jobs[job].Weight * (end + Math.Abs(due));
            began = drained;
        }

        return total - (magnitude * Tolerance);
    }

    private Ranked[] Sorted(Func<int, long> key)
    {
        var order = new Ranked[instance.Jobs.Length];
        for (var job = 0; job < order.Length; job++)
        {
            order[job] = new(key(job), 0, job);
        }

        Ranked.Sort(order);
        return order;
    }
}
