using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General.CommonDueDate;
using Ovend.Scheduling.General.Neighbourhoods;
using Ovend.Scheduling.General.OnTime;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.General.Searching;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.General;

/// <summary>
/// One thread's search: coolings from the best plan so far. The first are short and cool, so that there is a good plan early and a warm
/// start is not lost. They grow to the length past which several do better than one, and the last ends with the budget.
/// </summary>
internal sealed class AnnealingRestarts(
    Schedule schedule, NeighbourLists neighbours, SeededRandom random, Incumbent incumbent, BudgetShare share)
{
    /// <summary>The work between two looks at the clock: a tenth of a millisecond or two.</summary>
    private const long Slice = 16_000;

    /// <summary>The steps from the hottest temperature to the coldest.</summary>
    private const int Steps = 64;

    /// <summary>The step at which the first round starts, and how many steps hotter each of the next may start.</summary>
    private const int FirstStep = 48;

    private const int StepsPerRound = 12;

    /// <summary>How many times longer each round is than the last.</summary>
    private const int Growth = 4;

    /// <summary>A round with less work than this, over the square of the number of jobs, starts no hotter than this step.</summary>
    private const double BriefLength = 25;

    private const int BriefStep = 26;

    private readonly AnnealingParameters parameters = schedule.Parameters;
    private readonly Cost cost = schedule.Cost;
    private readonly Instance instance = schedule.Cost.Instance;
    private readonly Annealer annealer = new(schedule, neighbours, random);

    private double Spent => share.Spent(schedule.Work);

    /// <summary>The objective, then each tie-break in turn. What one leaves of the budget goes to the next.</summary>
    public void ImproveAll()
    {
        if (OnTimeSearch.Applies(instance, neighbours.CanShare))
        {
            new OnTimeSearch(schedule, random).Improve(incumbent, share, until: 0.6);
        }
        else if (CommonDueDateSearch.Applies(instance))
        {
            new CommonDueDateSearch(schedule, neighbours, random).Improve(incumbent, share, until: 0.85);
        }

        // Under these objectives very many plans tie, so the tie-breaks are much of the answer.
        var tiesAbound = instance.Terms is [{ Shape: Shape.Worst or Shape.Step }];
        Improve(Level.Objective, tiesAbound ? 0.85 : 0.97);
        Improve(Level.Tardiness, Spent + (0.75 * (1 - Spent)));
        Improve(Level.OvenTime, Spent + ((cost.Previous is null ? 0.9 : 0.7) * (1 - Spent)));
        Improve(Level.Changes, Spent + (0.75 * (1 - Spent)));
        Improve(Level.Ends, 1);
    }

    /// <summary>Improves one level until that stops gaining, or until this share of the budget is spent.</summary>
    private void Improve(Level level, double until)
    {
        double jobs = instance.Jobs.Length;
        var stallLimit = level switch
        {
            Level.Objective => parameters.StallLimit * jobs * jobs * jobs,
            Level.Ends => 100 * jobs * jobs,
            _ => 300 * jobs * jobs * Math.Sqrt(jobs),
        };
        var length = parameters.FirstRound * jobs;
        var longest = Math.Max(length, Math.Min(stallLimit / 6, parameters.LongestRound * jobs * jobs));
        var (began, gained, best) = (schedule.Work, schedule.Work, incumbent.Best.Score);
        var (spentBefore, sharePerWork, firstStep) = (Spent, 0.0, FirstStep);
        for (var round = 0; Spent < until && !IsSettled(level, incumbent.Best.Score); round++)
        {
            var isLast = sharePerWork * (length + (Math.Min(longest, Growth * length) / 2)) > until - Spent;
            var isBrief = (isLast ? (until - Spent) / sharePerWork : length) < BriefLength * jobs * jobs;
            firstStep = isBrief ? Math.Max(firstStep, BriefStep) : firstStep;
            Cool(level, firstStep, isLast ? double.PositiveInfinity : length, until, isLoose: round % 2 == 1 && !isLast);
            incumbent.Offer(annealer.Best);
            var gains = Cost.Compare(incumbent.Best.Score, best, level) < 0;
            if (gains)
            {
                (gained, best) = (schedule.Work, incumbent.Best.Score);
            }
            else if (schedule.Work - gained > Math.Max(stallLimit, 2 * (gained - began)))
            {
                return;
            }

            sharePerWork = (Spent - spentBefore) / (schedule.Work - began);
            length = Math.Min(Growth * length, longest);

            // A round that could not find its way back to the best plan was too hot for its length.
            var wasTooHot = !gains && Cost.Compare(schedule.Score(), best, level) > 0;
            firstStep = length == longest
                ? (round % 3 == 0 ? random.Next(Steps / 2) : 0)
                : Math.Max(0, firstStep - (wasTooHot ? 0 : StepsPerRound));
        }
    }

    private bool IsSettled(Level level, in Score score) => level switch
    {
        Level.Objective => incumbent.MeetsBound(score),
        Level.Tardiness => score.Tardiness == 0,
        Level.Changes => score.Changes == 0,
        _ => false,
    };

    /// <param name="isLoose">Lets the higher levels slip while it is hot, to reach distant plans that tie with the best.</param>
    private void Cool(Level level, int firstStep, double length, double until, bool isLoose)
    {
        annealer.Begin(incumbent.Best);
        var (began, spentBefore) = (schedule.Work, Spent);
        var heat = instance.MeanLength * (level == Level.Objective ? parameters.For(instance.Terms[0].Criterion).Heat : 1);
        var (hottest, coldest) = (heat * (level == Level.Objective ? ExtraHeat() : 1), heat * parameters.FinalHeat);
        var (step, temperature, held) = (-1, 0.0, (Level?)null);
        var slice = (long)Math.Clamp(length / Steps, 200, Slice);
        var aimed = long.MinValue / 2;
        for (double progress = 0; progress < 1 && !IsSettled(level, annealer.BestScore) && !IsSettled(level, incumbent.Best.Score);)
        {
            var due = firstStep + (int)(progress * (Steps - firstStep));

            // Aiming anew takes a pass over the whole plan, which a short round cannot afford at every step.
            if (due > step && schedule.Work - aimed > 32L * instance.Jobs.Length)
            {
                (step, aimed) = (due, schedule.Work);
                temperature = hottest * Power(coldest / hottest, step);
                var strictness = isLoose && progress < 0.75
                    ? Power(SurrogateObjective.Strict, (int)(progress / 0.75 * Steps))
                    : SurrogateObjective.Strict;
                held = strictness < SurrogateObjective.Strict ? null : level - 1;
                var (margin, smoothing) = level == Level.Objective
                    ? (Math.Max(1, parameters.TargetMargin * instance.MeanLength), Power(parameters.FinalSmoothing, step))
                    : (0, 0);
                schedule.Surrogate.Aim(level, strictness, annealer.BestScore, margin, smoothing);
                schedule.Reprice();
                incumbent.Report(annealer.BestScore);
            }

            annealer.Walk(temperature, held, slice);
            var spent = Spent;
            progress = spent < until ? Math.Max((schedule.Work - began) / length, (spent - spentBefore) / (until - spentBefore)) : 1;
        }
    }

    /// <summary>Where one more batch holds up many jobs that already cost, it takes more heat to regroup any.</summary>
    private double ExtraHeat()
    {
        var leading = instance.Terms[0];
        if (!neighbours.CanShare || leading.Shape is Shape.Worst or Shape.Step)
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

        return Math.Max(1, parameters.HeatPerDelayedJob * Math.Sqrt(pressure / count / instance.MeanWeight));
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
