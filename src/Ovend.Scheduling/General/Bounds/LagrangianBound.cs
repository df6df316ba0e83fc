using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.General.Bounds;

/// <summary>
/// A bound for a whole plant, from dropping the rule that each job runs once. Each job has a price instead, and each oven earns what it
/// can on its own (<see cref="OvenPricing"/>). No plan costs less than the prices less the earnings. A job that the ovens run too seldom
/// gets dearer, and one that they run too often cheaper. Under a worst case, prices above the earnings prove a value out of reach.
/// </summary>
internal sealed class LagrangianBound
{
    private const int MostSteps = 400;
    private const int MostRounds = 500;

    /// <summary>The work for each job and oven below which the prices would not settle.</summary>
    private const int LeastWork = 20_000;

    /// <summary>Of a job and an oven. With more, one round would take too long for a search that must stop when asked.</summary>
    private const int MostPairs = 10_000;

    /// <summary>The share of itself by which a price moves at first.</summary>
    private const double FirstPace = 0.4;

    /// <summary>Far more than the rounding in the sums.</summary>
    private const double Tolerance = 1e-9;

    private readonly Instance instance;
    private readonly JobPrices prices;
    private readonly BoardPrices boards;
    private readonly TimeGrid grid;
    private readonly int[] members;
    private readonly OvenPricing[] ovens;
    private readonly double[] counts;

    /// <param name="horizon">About when a good plan ends. What could end later is left out, at what it then costs.</param>
    public LagrangianBound(Cost cost, long horizon)
    {
        (instance, prices) = (cost.Instance, new(cost.Instance));
        var handling = instance.Ovens.Min(oven => oven.Handling);
        var shortest = handling + instance.Jobs.Min(job => job.Duration);
        var step = Math.Max(1, horizon / MostSteps);

        // Better a step that divides the shortest batch, as the others are often multiples of that.
        step = step < shortest ? shortest / (shortest / step) : step;
        grid = new(step, horizon);
        members = [.. Enumerable.Range(0, instance.Jobs.Length).Where(job => handling + instance.Jobs[job].Duration >= step)];
        (boards, counts) = (new(instance, grid), new double[instance.Jobs.Length]);
        ovens = Array.ConvertAll(instance.Ovens, oven => new OvenPricing(cost, oven, grid, members, prices, boards));
    }

    /// <summary>In the unit of the search's work.</summary>
    public long Work => ovens.Sum(oven => oven.Work);

    public static bool Applies(Instance instance, long horizon, long work) =>
        instance.IsWorstCaseOrSum && horizon is > 0 and < 1L << 50
        && (long)instance.Jobs.Length * instance.Ovens.Length <= Math.Min(MostPairs, work / LeastWork);

    /// <summary>The better bound, scaled as the cost is.</summary>
    /// <param name="least">A bound.</param>
    /// <param name="known">The value of a plan of all the jobs.</param>
    /// <param name="spent">The share of its budget that some work comes to.</param>
    public double Run(double least, double known, Func<long, double> spent)
    {
        var (term, round) = (instance.Terms[0], 0);
        var isWorstCase = term.Shape == Shape.Worst;
        var areas = members.Sum(Area);
        foreach (var job in members)
        {
            prices[job].Value = Area(job) / areas * (isWorstCase ? 1 : known - prices.Least);
        }

        // Under a worst case it aims higher after each proof, and lower if it goes long without one.
        var (stride, failures) = ((known - least) / 4, 0);
        for (; least < known && areas > 0 && Math.Max((double)round / MostRounds, spent(Work)) is < 1 and var progress; round++)
        {
            prices.Allowed = isWorstCase ? (long)Math.Floor(Math.Min(known - 1, least + stride) / term.Weight) : 0;
            var surplus = Surplus(pace: FirstPace * (1.02 - progress) * (1.02 - progress));
            if (!isWorstCase)
            {
                least = Math.Max(least, Math.Ceiling(prices.Least + surplus));
            }
            else if (surplus > 0)
            {
                (least, failures) = ((prices.Allowed + 1) * term.Weight, 0);
            }
            else if (++failures > 20 + (round / 8))
            {
                (stride, failures) = (stride / 2, 0);
            }
        }

        return least;
    }

    private double Area(int job) => (double)instance.Jobs[job].Size * instance.Jobs[job].Duration;

    /// <summary>The prices less the earnings. Then moves each price by up to this share of itself.</summary>
    private double Surplus(double pace)
    {
        var (total, usual) = (-boards.Total, members.Average(job => prices[job].Value / Area(job)));
        foreach (var job in members)
        {
            // It could also run past the horizon, where no oven is asked.
            total += prices[job].Value = Math.Min(prices[job].Value, prices.ExtraCost(job, grid.Horizon + 1));
        }

        Array.Clear(counts);
        var earned = ovens.Sum(oven => oven.Earn(counts));
        var surplus = total - earned - (Tolerance * (total + (2 * boards.Total) + earned + Math.Abs(prices.Least)));
        Array.ForEach(members, job => prices[job].Adjust(1 - counts[job], pace, usual * Area(job)));
        boards.Adjust(pace, usual);
        return surplus;
    }
}
