using Ovend.Scheduling.Model;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.WholePlant;

/// <summary>
/// One thread's search: coolings of growing length, so that there is a good plan early and a better one late. The last is stretched or
/// squeezed to end with the budget.
/// </summary>
internal sealed class Rounds(Schedule schedule, Partners partners, SeededRandom random, Incumbent incumbent, Allowance allowance)
{
    /// <summary>The work between two looks at the clock: a tenth of a millisecond or two.</summary>
    private const long Slice = 16_000;

    private const int Temperatures = 64;

    private readonly Cost cost = schedule.Cost;
    private readonly Instance instance = schedule.Cost.Instance;
    private readonly Annealer annealer = new(schedule, partners, random);

    private double Spent => allowance.Spent(schedule.Work);

    /// <summary>The objective, then each tie-break in turn. What one leaves of the allowance goes to the next.</summary>
    public void ImproveAll()
    {
        // Under these objectives very many plans tie, so the tie-breaks are much of the answer.
        var tiesAbound = cost.IsWorstCase || !instance.Objective.IsTime();
        Improve(Level.Objective, tiesAbound ? 0.85 : 0.97);
        Improve(Level.Tardiness, Spent + (0.75 * (1 - Spent)));
        Improve(Level.OvenTime, cost.Previous is null ? 1 : Spent + (0.7 * (1 - Spent)));
        Improve(Level.Changes, 1);
    }

    /// <summary>Improves one level until that stops gaining, or until this share of the allowance is spent.</summary>
    public void Improve(Level level, double until)
    {
        double jobs = instance.Jobs.Length;
        var patience = level == Level.Objective ? 2000 * jobs * jobs * jobs : 300 * jobs * jobs * Math.Sqrt(jobs);
        var length = 400 * jobs;
        var (began, gained, best) = (schedule.Work, schedule.Work, incumbent.Best.Score);
        var (spentBefore, share) = (Spent, 0.0);
        for (var round = 0; Spent < until && !IsSettled(level, incumbent.Best.Score); round++)
        {
            var isLast = share * length * 3 > until - Spent;
            Cool(level, round, isLast ? double.PositiveInfinity : length, until);
            incumbent.Offer(annealer.Best);
            if (cost.Compare(incumbent.Best.Score, best, level) < 0)
            {
                (gained, best) = (schedule.Work, incumbent.Best.Score);
            }
            else if (schedule.Work - gained > Math.Max(patience, 2 * (gained - began)))
            {
                return;
            }

            share = (Spent - spentBefore) / (schedule.Work - began);
            length = Math.Min(length * 4, Math.Max(length, patience / 6));
        }
    }

    private bool IsSettled(Level level, in Score score) => level switch
    {
        Level.Objective => incumbent.MeetsBound(score),
        Level.Tardiness => score.Tardiness == 0,
        Level.Changes => score.Changes == 0,
        _ => false,
    };

    private void Cool(Level level, int round, double length, double until)
    {
        annealer.Begin(incumbent.Best);
        var (began, spentBefore) = (schedule.Work, Spent);
        var (hottest, coldest) = (1.0, 0.02);
        if (round == 0)
        {
            hottest = Math.Sqrt(hottest * coldest);
        }

        // Every other round lets the higher levels slip while it is hot, to reach plans that tie with the best but lie far from it.
        var isLoose = round % 2 == 1 && length < double.PositiveInfinity;
        var (step, temperature, held) = (-1, 0.0, (Level?)null);
        var slice = (long)Math.Clamp(length / Temperatures, 200, Slice);
        for (double progress = 0; progress < 1 && !IsSettled(level, annealer.BestScore) && !IsSettled(level, incumbent.Best.Score);)
        {
            if ((int)(progress * Temperatures) > step)
            {
                step = (int)(progress * Temperatures);
                temperature = instance.MeanLength * hottest * Power(coldest / hottest, step);
                var strictness = isLoose && step < Temperatures * 3 / 4 ? Power(Guide.Strict, step * 4 / 3) : Guide.Strict;
                held = strictness < Guide.Strict ? null : level - 1;
                var value = annealer.BestScore.Value;
                var target = level == Level.Objective ? value - Math.Max(1, instance.MeanLength / 2) : value;
                schedule.Guide.Aim(level, strictness, target, level == Level.Objective ? 1 : 0);
                schedule.Reprice();
                incumbent.Report(annealer.BestScore);
            }

            annealer.Walk(temperature, held, slice);
            progress = Math.Max((schedule.Work - began) / length, (Spent - spentBefore) / (until - spentBefore));
            progress = Spent < until ? progress : 1;
        }
    }

    /// <summary>The base to the power of step / 64, by square roots, which unlike <see cref="Math.Pow"/> are the same everywhere.</summary>
    private static double Power(double @base, int step)
    {
        var power = 1.0;
        for (var bit = Temperatures / 2; bit > 0; bit /= 2)
        {
            @base = Math.Sqrt(@base);
            power *= (step & bit) == 0 ? 1 : @base;
        }

        return power;
    }
}

/// <summary>A search's part of the budget: some work, and the time up to a share of the limit.</summary>
internal sealed record Allowance(Budget Budget, long Work, double TimeShare)
{
    /// <summary>From 0 to 1.</summary>
    public double Spent(long work) =>
        Budget.Spent(0, long.MaxValue) is var time && time >= TimeShare || work >= Work ? 1 : Math.Max(time / TimeShare, (double)work / Work);
}
