using Ovend.Scheduling.General.Schedules;

namespace Ovend.Scheduling.General.Searching;

/// <summary>
/// An annealer for one kind of problem, on a simpler model of the plan that is quicker to change. It only proposes: the schedule
/// judges what it finds, and the tie-breaks are left to <see cref="AnnealingRestarts"/>.
/// </summary>
internal abstract class SpecialCaseSearch(Schedule schedule)
{
    /// <summary>The work between two looks at the clock.</summary>
    private const long Slice = 4000;

    /// <summary>How many times longer each round is than the last.</summary>
    private const int Growth = 4;

    protected Schedule Schedule { get; } = schedule;

    /// <summary>The most work in a round, over the square of the number of jobs.</summary>
    protected abstract double LongestLength { get; }

    /// <summary>The best value since <see cref="Begin"/>, less any part that no plan can avoid. At zero it is finished.</summary>
    protected double Least { get; set; }

    /// <summary>Ever longer rounds from the best plan, until they stop gaining or this share of the budget is spent.</summary>
    public void Improve(Incumbent incumbent, BudgetShare share, double until)
    {
        double jobs = Schedule.Cost.Instance.Jobs.Length;
        var (length, stallLimit, gained) = (Schedule.Parameters.FirstRound * jobs, 500 * jobs * jobs * jobs, Schedule.Work);
        double Spent() => share.Spent(Schedule.Work);
        while (Spent() is var spent && spent < until && Schedule.Work - gained < stallLimit && !incumbent.MeetsBound(incumbent.Best.Score))
        {
            Schedule.Set(incumbent.Best.Layout);
            Begin();
            var (began, before) = (Schedule.Work, Least);
            for (double progress = 0; progress < 1 && Least > 0;)
            {
                Walk(progress, Schedule.Work + Slice);
                progress = Math.Max((Schedule.Work - began) / length, (Spent() - spent) / (until - spent));
            }

            if (Least < before)
            {
                var best = incumbent.Best;
                incumbent.Offer(Schedule.Judge(Best()));
                gained = incumbent.Best == best ? gained : Schedule.Work;
            }

            if (Least <= 0)
            {
                return;
            }

            // Rather one longer round than a last one that is cut short.
            var workLeft = (Schedule.Work - began) * (until - Spent()) / (Spent() - spent);
            length = Math.Min(Growth * length, LongestLength * jobs * jobs);
            length = workLeft < 2 * length ? double.PositiveInfinity : length;
        }
    }

    /// <summary>Starts a round from the schedule's plan, and sets <see cref="Least"/>.</summary>
    protected abstract void Begin();

    /// <summary>Anneals until the schedule's work reaches <paramref name="until"/>.</summary>
    /// <param name="progress">Of the round, from 0 to 1.</param>
    protected abstract void Walk(double progress, long until);

    /// <summary>The plan that has the value <see cref="Least"/>, once that has fallen.</summary>
    protected abstract Layout Best();
}
