using System.Runtime.CompilerServices;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.General.Neighbourhoods;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.General.Searching;

/// <summary>Walks one schedule at a given temperature, and remembers the best plan that it passes.</summary>
internal sealed class Annealer(Schedule schedule, NeighbourLists neighbours, SeededRandom random)
{
    /// <summary>The work that one neighbourhood does before the next has its turn.</summary>
    private const long Burst = 1000;

    /// <summary>The work of the small moves, against which the other shares count.</summary>
    private const int MovesShare = 40;

    /// <summary>In batches.</summary>
    private const int LongSequence = 50;

    private readonly Cost cost = schedule.Cost;
    private readonly Turn[] turns =
    [
        new(new Moves(schedule, neighbours, random), MovesShare),
        new(
            new RuinAndRecreate(schedule, neighbours, random),
            FavoursRuinAndRecreate(schedule.Cost, neighbours) ? schedule.Parameters.RuinShare : schedule.Parameters.LesserRuinShare),
    ];

    private Layout bestLayout = new(schedule.Sequences.Length);
    private Score best;

    /// <summary>Since the last <see cref="Begin"/>. Its layout is overwritten as the walk goes on.</summary>
    public Candidate Best => new(bestLayout, best);

    public Score BestScore => best;

    public void Begin(Candidate start)
    {
        schedule.Set(start.Layout);
        bestLayout = new(schedule.Sequences.Length);
        Remember(start.Score);
    }

    /// <param name="held">No move is made that leaves the plan worse than the best down to this level.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Walk(double temperature, Level? held, long work)
    {
        var scale = temperature / SeededRandom.ExponentialOne;
        for (var until = schedule.Work + work; schedule.Work < until;)
        {
            var turn = turns[0];
            foreach (var other in turns)
            {
                turn = other.Due < turn.Due ? other : turn;
            }

            var (began, applies) = (schedule.Work, turn.Neighbourhood.Applies);
            while (applies && schedule.Work < Math.Min(until, began + Burst))
            {
                if (turn.Neighbourhood.TryStage(scale * random.NextExponential()))
                {
                    Accept(held);
                }
            }

            turn.Due += (applies ? schedule.Work - began : Burst) / turn.Share;
        }
    }

    /// <summary>It pays less where there is nothing to regroup, and where each job that it places means retiming many batches.</summary>
    private static bool FavoursRuinAndRecreate(Cost cost, NeighbourLists neighbours) =>
        neighbours.CanShare && !cost.RewardsWaiting
        && cost.Instance.Jobs.Length / cost.Instance.JobsPerBatch <= LongSequence * cost.Instance.Ovens.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accept(Level? held)
    {
        var score = schedule.StagedScore();
        var order = Cost.Compare(score, best, Level.OvenTime);
        if (order > 0 && held is { } level && Cost.Compare(score, best, level) > 0)
        {
            return;
        }

        schedule.Commit();

        // Plans that differ only in their ends abound, so they are told apart only when that is the aim.
        var last = schedule.Surrogate.CountsEnds ? Level.Ends : Level.Changes;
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
