using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.General.Searching;

/// <summary>The temperatures of one round of annealing, and what the surrogate aims at along the way.</summary>
internal sealed class Cooling
{
    /// <summary>From the hottest temperature to the coldest.</summary>
    public const int Steps = 64;

    /// <summary>The last steps are far colder still, so that a round ends at the bottom of its valley.</summary>
    private const int FrozenSteps = 2;

    private readonly Level level;
    private readonly Instance instance;
    private readonly bool isLoose;
    private readonly double hottest, coldest, margin, finalSmoothing;

    /// <param name="schedule">At the plan that the round starts from.</param>
    /// <param name="isLoose">Lets the higher levels slip while it is hot, to reach distant plans that tie with the best.</param>
    public Cooling(Schedule schedule, Level level, bool isLoose)
    {
        (this.level, instance, this.isLoose, var parameters) = (level, schedule.Cost.Instance, isLoose, schedule.Parameters);
        (hottest, coldest) = (instance.MeanLength, instance.MeanLength * parameters.FinalHeat);
        if (level == Level.Objective)
        {
            // The lightest term is settled last, and only once it is cold enough for that to count.
            var heat = parameters.For(instance.Terms[0].Criterion).Heat;
            var lightest = Math.Clamp(3 * instance.TickCost(instance.Terms[^1]) / instance.TickCost(instance.Terms[0]), 1e-3, 1);
            (hottest, coldest) = (hottest * heat * ExtraHeat(schedule), coldest * heat * lightest);
            margin = Math.Max(1, parameters.TargetMargin * instance.MeanLength);
            finalSmoothing = parameters.FinalSmoothing * lightest * lightest;
        }
    }

    /// <param name="progress">Of the round, from 0 to 1.</param>
    public CoolingStep At(int step, double progress, in Score best)
    {
        var slips = isLoose && progress < 0.75;
        var strictness = slips ? Power(SurrogateObjective.Strict, (int)(progress / 0.75 * Steps)) : SurrogateObjective.Strict;
        return new(
            hottest * Power(coldest / hottest, step) / (step < Steps - FrozenSteps ? 1 : 8),
            new(level, strictness, best, margin, level == Level.Objective ? Power(finalSmoothing, step) : 0),
            slips || (level == Level.Objective && instance.HotCount == 0) ? null : level - 1,
            level == Level.Objective ? MostFactor(step) : 1);
    }

    /// <summary>Weights change the best plan of a sum, so there they fade before the round ends. A worst case keeps them.</summary>
    private double MostFactor(int step) => instance.Terms[0] switch
    {
        { Shape: Shape.Worst } when instance.Terms.Length == 1 => 30,
        { FromDue: true, Shape: not Shape.Absolute } => Math.Max(1, 5 - (step / 12.0)),
        _ => 1,
    };

    /// <summary>Where one more batch holds up many jobs that already cost, it takes more heat to regroup any.</summary>
    private static double ExtraHeat(Schedule schedule)
    {
        var (cost, leading) = (schedule.Cost, schedule.Cost.Instance.Terms[0]);
        if (!cost.Instance.CanShare || leading.Shape is Shape.Worst or Shape.Step)
        {
            return 1;
        }

        double pressure = 0, count = 0;
        foreach (var sequence in schedule.Sequences)
        {
            double ahead = 0;
            for (var position = sequence.Count - 1; position >= 0; position--, count++)
            {
                var (batch, end) = (sequence[position], sequence.EndOf(position));
                ahead += cost.Charge(leading, batch, end + 1) - cost.Charge(leading, batch, end);
                pressure += Math.Abs(ahead);
            }
        }

        return Math.Max(1, schedule.Parameters.HeatPerDelayedJob * Math.Sqrt(pressure / count / cost.Instance.MeanWeight));
    }

    /// <summary>The base to the power of step / 64, by square roots, which unlike <see cref="Math.Pow"/> are the same everywhere.</summary>
    private static double Power(double @base, int step)
    {
        var power = 1.0;
        for (var bit = Steps / 2; bit > 0; bit /= 2)
        {
            @base = Math.Sqrt(@base);
            power *= (step & bit) == 0 ? 1 : @base;
        }

        return power;
    }
}
