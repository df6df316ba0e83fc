using System.Runtime.CompilerServices;
using Ovend.Scheduling.Dispatching;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.General.Searching;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.General.OnTime;

/// <summary>Under late-jobs it does not matter how late a job is. So, as Crauwels et al. do, this anneals only the on-time jobs.</summary>
internal sealed class OnTimeSearch : SpecialCaseSearch
{
    /// <summary>A step, and completing a plan, take time with the number of jobs. Past this they only overrun short limits.</summary>
    private const int MostJobs = 20_000;

    /// <summary>What a job of mean weight is worth, and the first and last temperatures, in the oven time that a job takes.</summary>
    private const double JobWorth = 6;
    private const double Hot = 2.5;
    private const double Cold = 1.25;

    private readonly Instance instance;
    private readonly SeededRandom random;
    private readonly OnTimePlan accepted, trial, best;
    private readonly OnTimeStep step;
    private double energy;

    public OnTimeSearch(Schedule schedule, SeededRandom random) : base(schedule)
    {
        (this.random, instance) = (random, schedule.Cost.Instance);
        (accepted, trial, best) = (new(instance), new(instance), new(instance));
        step = new(instance, trial, random);
    }

    protected override double LongestLength => 200;

    /// <summary>Hot jobs rank plans before the objective does, so where they go cannot be left to the end.</summary>
    public static bool Applies(Instance instance) =>
        OnTimePlan.Applies(instance) && instance is { Terms.Length: 1, Jobs.Length: <= MostJobs, HotCount: 0 };

    protected override void Begin()
    {
        accepted.Read(Schedule);
        trial.Copy(accepted);
        (Least, energy) = Measure(accepted);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Walk(double progress, long until)
    {
        var scale = (Hot + (progress * (Cold - Hot))) / SeededRandom.ExponentialOne;
        while (Schedule.Work < until && Least > 0)
        {
            step.Take();
            (Schedule.Work, trial.Work) = (Schedule.Work + trial.Work, 0);
            var (weight, reached) = Measure(trial);
            if (weight < Least)
            {
                Least = weight;
                best.Copy(trial);
            }

            if (reached <= energy + (scale * random.NextExponential()))
            {
                energy = reached;
                accepted.Copy(trial, trial.Touched);
            }
            else
            {
                trial.Copy(accepted, trial.Touched);
            }
        }
    }

    protected override Layout Best() => best.Complete(Dispatcher.ListLength(instance));

    /// <summary>Oven time counts in the energy because it is room for the next late job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double LateWeight, double Energy) Measure(OnTimePlan plan)
    {
        double weight = 0, time = 0;
        foreach (var job in plan.Late)
        {
            weight += instance.Jobs[job].Weight;
        }

        foreach (var sequence in plan.Sequences)
        {
            time += sequence.OvenTime;
        }

        return (weight, (JobWorth * weight / instance.MeanWeight) + (time / instance.MeanLength));
    }
}
