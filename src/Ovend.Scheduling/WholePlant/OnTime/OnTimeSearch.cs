using System.Runtime.CompilerServices;
using Ovend.Scheduling.Search;
using Ovend.Scheduling.WholePlant.Facts;
using Ovend.Scheduling.WholePlant.Schedules;
using Ovend.Scheduling.WholePlant.Searching;
using Ovend.Scheduling.WholePlant.Starting;

namespace Ovend.Scheduling.WholePlant.OnTime;

/// <summary>Under late-jobs it does not matter how late a job is. So, as Crauwels et al. do, this anneals only the on-time jobs.</summary>
internal sealed class OnTimeSearch
{
    /// <summary>With more jobs than this to batch, the plain annealer, which works locally, gains more in the same time.</summary>
    private const int MostBatchedJobs = 600;

    /// <summary>The work between two looks at the clock.</summary>
    private const long Slice = 4000;

    /// <summary>What a job of mean weight is worth, and the first and last temperatures, in the oven time that a job takes.</summary>
    private const double JobWorth = 6;
    private const double Hot = 2.5;
    private const double Cold = 1.25;

    private readonly Schedule schedule;
    private readonly Instance instance;
    private readonly SeededRandom random;
    private readonly OnTimePlan accepted, trial, best;
    private readonly OnTimeStep step;
    private double energy, leastWeight;

    public OnTimeSearch(Schedule schedule, SeededRandom random)
    {
        (this.schedule, this.random, instance) = (schedule, random, schedule.Cost.Instance);
        (accepted, trial, best) = (new(instance), new(instance), new(instance));
        step = new(instance, trial, random);
    }

    /// <summary>Hot jobs rank plans before the objective does, so where they go cannot be left to the end.</summary>
    public static bool Pays(Instance instance, bool canShare) =>
        instance.Goal.Shape == Shape.Step && instance.HotCount == 0 && (!canShare || instance.Jobs.Length <= MostBatchedJobs);

    /// <summary>Ever longer rounds from the best plan, until they stop gaining or this share of the allowance is spent.</summary>
    public void Improve(Incumbent incumbent, Allowance allowance, double until)
    {
        double jobs = instance.Jobs.Length;
        var (length, longest, patience, gained) = (300 * jobs, 200 * jobs * jobs, 500 * jobs * jobs * jobs, schedule.Work);
        double Spent() => allowance.Spent(schedule.Work);
        while (Spent() < until && schedule.Work - gained < patience && !incumbent.MeetsBound(incumbent.Best.Score))
        {
            Begin(incumbent.Best.Layout);
            var (began, spentBefore, weightBefore) = (schedule.Work, Spent(), leastWeight);
            for (double progress = 0; progress < 1 && leastWeight > 0 && spentBefore < until;)
            {
                Walk(Hot + (progress * (Cold - Hot)));
                progress = Math.Max((schedule.Work - began) / length, (Spent() - spentBefore) / (until - spentBefore));
            }

            if (leastWeight < weightBefore)
            {
                incumbent.Offer(schedule.Judge(best.Complete(StartingPlan.Sight(instance))));
                gained = schedule.Work;
            }

            if (leastWeight == 0)
            {
                return;
            }

            length = Math.Min(4 * length, longest);
        }
    }

    private void Begin(Layout layout)
    {
        schedule.Set(layout);
        accepted.Read(schedule);
        trial.Copy(accepted);
        (leastWeight, energy) = Measure(accepted);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(double temperature)
    {
        var scale = temperature / SeededRandom.ExponentialOne;
        for (var until = schedule.Work + Slice; schedule.Work < until && leastWeight > 0;)
        {
            step.Take();
            (schedule.Work, trial.Work) = (schedule.Work + trial.Work, 0);
            var (weight, reached) = Measure(trial);
            if (weight < leastWeight)
            {
                leastWeight = weight;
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

    /// <summary>Oven time counts in the energy because it is room for the next late job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double LateWeight, double Energy) Measure(OnTimePlan plan)
    {
        double weight = 0, time = 0;
        foreach (var job in plan.Late)
        {
            weight += instance.Jobs[job].Weight;
        }

        foreach (var line in plan.Lines)
        {
            time += line.OvenTime;
        }

        return (weight, (JobWorth * weight / instance.MeanWeight) + (time * instance.JobsPerBatch / instance.MeanLength));
    }
}
