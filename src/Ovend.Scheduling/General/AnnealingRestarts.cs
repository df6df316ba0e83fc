using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General.Bounds;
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
    /// <summary>The step at which the first round starts, and how many steps hotter each of the next may start.</summary>
    private const int FirstStep = 48;

    private const int StepsPerRound = 12;

    /// <summary>How many times longer each round is than the last.</summary>
    private const int Growth = 4;

    /// <summary>A round with less work than this, over the square of the number of jobs, starts no hotter than this step.</summary>
    private const double BriefLength = 25;

    private const int BriefStep = 26;

    /// <summary>The least work for each job that is worth dealing the ovens out to several threads.</summary>
    private const long GroupWork = 300;

    /// <summary>By this share of the budget there is a plan for the bounds to aim at, and the pace of the work is known.</summary>
    private const double BoundFrom = 0.02;

    private readonly AnnealingParameters parameters = schedule.Parameters;
    private readonly Instance instance = schedule.Cost.Instance;
    private readonly Annealer annealer = new(schedule, neighbours, random);
    private OvenGroups? groups;
    private double boundShare;

    /// <summary>Of the fastest round at this level; 0 before any.</summary>
    private double sharePerWork;

    private double Spent => share.Spent(schedule.Work);

    /// <param name="groupCount">More than one if it has so many threads to itself.</param>
    /// <param name="forBounds">The share of its budget that it gives to the bound.</param>
    public void ImproveObjective(int groupCount, double forBounds)
    {
        (groups, boundShare) = (groupCount > 1 ? new(schedule, random, share, groupCount) : null, groupCount > 1 ? 0 : forBounds);
        if (OnTimeSearch.Applies(instance))
        {
            var search = new OnTimeSearch(schedule, random);
            search.Improve(incumbent, share, until: BoundFrom);
            RaiseBound();
            search.Improve(incumbent, share, until: 0.6);
        }
        else if (CommonDueDateSearch.Applies(instance))
        {
            new CommonDueDateSearch(schedule, neighbours, random).Improve(incumbent, share, until: 0.85);
        }

        // Under these objectives very many plans tie, so the tie-breaks are much of the answer.
        var tiesAbound = instance.Terms is [{ Shape: Shape.Worst or Shape.Step }];
        Improve(Level.Objective, tiesAbound ? 0.85 : 0.97);
        RaiseBound();
        groups = null;
    }

    /// <summary>Each in turn. What one leaves of the budget goes to the next.</summary>
    public void ImproveTieBreaks()
    {
        Improve(Level.Tardiness, Spent + (0.75 * (1 - Spent)));
        Improve(Level.OvenTime, Spent + ((schedule.Cost.Previous is null ? 0.9 : 0.7) * (1 - Spent)));
        Improve(Level.Changes, Spent + (0.75 * (1 - Spent)));
        Improve(Level.Ends, 1);
    }

    /// <summary>Once, and early, since a proof ends the search.</summary>
    private void RaiseBound()
    {
        if (boundShare > 0 && Spent is < 1 and var spent)
        {
            var pace = sharePerWork > 0 ? sharePerWork : spent / Math.Max(1, schedule.Work);
            PlantBounds.Raise(incumbent, schedule, share, (long)Math.Min(long.MaxValue / 2, boundShare * (1 - spent) / pace));
        }

        boundShare = 0;
    }

    /// <summary>Improves one level until that stops gaining, or until this share of the budget is spent.</summary>
    private void Improve(Level level, double until)
    {
        double jobs = instance.Jobs.Length;
        var stallLimit = level switch
        {
            Level.Objective => parameters.StallLimit * jobs * jobs * jobs,
            Level.Ends => 100 * jobs * jobs,
            Level.Changes => 1000 * jobs * jobs * Math.Sqrt(jobs),
            _ => 300 * jobs * jobs * Math.Sqrt(jobs),
        };
        var length = parameters.FirstRound * jobs;
        var longest = Math.Max(length, Math.Min(stallLimit / 6, parameters.LongestRound * jobs * jobs));
        var (began, gained, best) = (schedule.Work, schedule.Work, incumbent.Best.Score);
        (sharePerWork, var firstStep) = (0, FirstStep);
        for (var round = 0; Spent < until && !IsSettled(level, incumbent.Best.Score); round++)
        {
            var (workBefore, spentBefore) = (schedule.Work, Spent);

            // The first round of a process is slowed by compiling, and says little of what the others will take.
            var isLast = round > 1 && sharePerWork * (length + (Math.Min(longest, Growth * length) / 2)) > until - Spent;
            var isBrief = (isLast ? (until - Spent) / sharePerWork : length) < BriefLength * jobs * jobs;
            firstStep = isBrief ? Math.Max(firstStep, BriefStep) : firstStep;
            Cool(level, firstStep, isLast ? double.PositiveInfinity : length, until, isLoose: round % 2 == 1 && !isLast);
            incumbent.Offer(annealer.Best);
            var (gains, reached) = (Cost.Compare(incumbent.Best.Score, best, level) < 0, schedule.Score());
            if (gains)
            {
                (gained, best) = (schedule.Work, incumbent.Best.Score);
            }
            else if (schedule.Work - gained > Math.Max(stallLimit, 2 * (gained - began)))
            {
                return;
            }

            sharePerWork = Math.Min(round == 0 ? 1 : sharePerWork, (Spent - spentBefore) / (schedule.Work - workBefore));
            if (Spent >= BoundFrom && round >= 2)
            {
                RaiseBound();
            }

            length = Math.Min(Growth * length, longest);

            // A round that could not find its way back to the best plan was too hot for its length.
            var wasTooHot = !gains && Cost.Compare(reached, best, level) > 0;
            firstStep = length == longest
                ? (round % 3 == 0 ? random.Next(Cooling.Steps / 2) : 0)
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

    private void Cool(Level level, int firstStep, double length, double until, bool isLoose)
    {
        annealer.Begin(incumbent.Best);
        var cooling = new Cooling(schedule, level, isLoose);
        var (began, spentBefore, step, aimed) = (schedule.Work, Spent, -1, long.MinValue / 2);
        var steps = Cooling.Steps - firstStep;
        var workPerStep = Math.Min(length, (until - spentBefore) / sharePerWork) / steps;
        for (double progress = 0; progress < 1 && !IsSettled(level, annealer.BestScore) && !IsSettled(level, incumbent.Best.Score);)
        {
            var due = firstStep + (int)(progress * steps);

            // Dealing out the ovens takes several passes over the whole plan, and aiming anew takes one. A short round cannot afford them.
            if (groups is not null && workPerStep >= GroupWork * instance.Jobs.Length)
            {
                var work = (long)Math.Min(workPerStep, 4 * GroupWork * instance.Jobs.Length);
                schedule.Set(groups.Walk(cooling.At(due, progress, annealer.BestScore), annealer.Weighting.Factors, work, until));
                annealer.Observe();
                incumbent.Report(annealer.BestScore);
            }
            else
            {
                if (due > step && schedule.Work - aimed > 32L * instance.Jobs.Length)
                {
                    (step, aimed) = (due, schedule.Work);
                    annealer.Adopt(cooling.At(step, progress, annealer.BestScore));
                    incumbent.Report(annealer.BestScore);
                }

                annealer.Walk((long)Math.Clamp(length / Cooling.Steps, 200, Annealer.Slice));
            }

            var spent = Spent;
            progress = spent < until ? Math.Max((schedule.Work - began) / length, (spent - spentBefore) / (until - spentBefore)) : 1;
        }

        annealer.Observe();
    }
}
