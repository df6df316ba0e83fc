using System.Runtime.CompilerServices;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General.Neighbourhoods;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.General.Searching;

/// <summary>What holds for one step of a cooling.</summary>
/// <param name="Held">No move is made that leaves the plan worse than the best down to this level.</param>
/// <param name="MostFactor">How far <see cref="JobWeighting"/> may go. At 1 it does nothing.</param>
internal sealed record CoolingStep(double Temperature, Aim Aim, Level? Held, double MostFactor);

/// <summary>Walks one schedule at a given temperature, and remembers the best plan that it passes.</summary>
internal sealed class Annealer(Schedule schedule, NeighbourLists neighbours, SeededRandom random)
{
    /// <summary>The work between two looks at the clock: a tenth of a millisecond or two.</summary>
    public const long Slice = 16_000;

    /// <summary>The work between two scorings, over that of one.</summary>
    private const int WorkPerScoring = 24;

    private readonly Cost cost = schedule.Cost;
    private readonly Turn[] turns = [.. Mix.Of(schedule, neighbours, random).Select(one => new Turn(one.Neighbourhood, one.Share))];

    /// <summary>The work that one neighbourhood does before the next has its turn. A small problem has time for little.</summary>
    private readonly long burst = Math.Min(600, 8 * schedule.Members.Length);
    private Layout bestLayout = new(schedule.Sequences.Length);
    private Score best;
    private double temperature;
    private Level? held;
    private double mostFactor;
    private long nextScoring;

    /// <summary>Since the last <see cref="Begin"/>. Its layout is overwritten as the walk goes on.</summary>
    public Candidate Best => new(bestLayout, best);

    public Score BestScore => best;

    public JobWeighting Weighting { get; } = new(schedule);

    public void Begin(Candidate start)
    {
        Array.Fill(Weighting.Factors, 1);
        schedule.Set(start.Layout);
        bestLayout = new(schedule.Sequences.Length);
        Remember(start.Score);
    }

    public void Adopt(CoolingStep step)
    {
        (temperature, held, mostFactor) = (step.Temperature, step.Held, step.MostFactor);
        Weighting.Apply(mostFactor);
        schedule.Aim(step.Aim);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Walk(long work)
    {
        for (var until = schedule.Work + work; schedule.Work < until;)
        {
            if (mostFactor > 1)
            {
                Weighting.AdjustIfDue(mostFactor);
            }

            var turn = turns[0];
            foreach (var other in turns)
            {
                turn = other.Due < turn.Due ? other : turn;
            }

            var (began, neighbourhood) = (schedule.Work, turn.Neighbourhood);
            var applies = neighbourhood.BeginTurn();
            while (applies && schedule.Work < Math.Min(until, began + burst))
            {
                if (neighbourhood.TryStage(temperature))
                {
                    Accept();
                }
            }

            turn.Due += (applies ? schedule.Work - began : burst) / turn.Share;
        }
    }

    /// <summary>Scores the present plan, and keeps it if it is the best.</summary>
    public void Observe()
    {
        var began = schedule.Work;
        schedule.Discard();
        Consider(schedule.StagedScore());
        schedule.Work += schedule.Members.Length >> 1;
        nextScoring = schedule.Work + (WorkPerScoring * (schedule.Work - began));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accept()
    {
        if (held is not { } level)
        {
            // Scoring takes a pass over the plan, and most moves leave the value as it was. So it is done only now and then.
            schedule.Commit();
            if (schedule.Work >= nextScoring)
            {
                Observe();
            }
        }
        else if (schedule.StagedScore() is var score && Cost.Compare(score, best, level) <= 0)
        {
            schedule.Commit();
            Consider(score);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Consider(Score score)
    {
        // Plans that differ only in their ends abound, so they are told apart only when that is the aim.
        var (order, last) = (Cost.Compare(score, best, Level.OvenTime), schedule.Surrogate.CountsEnds ? Level.Ends : Level.Changes);
        if (order < 0 || (order == 0 && (best.Changes > 0 || last == Level.Ends)))
        {
            score = cost.Previous is null ? score : schedule.Score();
            if (Cost.Compare(score, best, last) < 0)
            {
                Remember(score);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Remember(Score score)
    {
        best = score;
        foreach (var sequence in schedule.Sequences)
        {
            if (schedule.Touched[sequence.Oven.Index])
            {
                schedule.Touched[sequence.Oven.Index] = false;
                schedule.Work += sequence.Count;
                bestLayout.Copy(sequence);
            }
        }
    }

    /// <param name="Share">Its weight in the sharing out of the work.</param>
    private sealed record Turn(INeighbourhood Neighbourhood, double Share)
    {
        /// <summary>The lowest goes next.</summary>
        public double Due { get; set; }
    }
}
