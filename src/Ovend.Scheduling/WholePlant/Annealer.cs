using System.Runtime.CompilerServices;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.WholePlant;

/// <summary>Walks one schedule at a given temperature, and remembers the best plan that it passes.</summary>
internal sealed class Annealer(Schedule schedule, Partners partners, SeededRandom random)
{
    private readonly Cost cost = schedule.Cost;
    private readonly Moves moves = new(schedule, partners, random);
    private Layout bestLayout = new(schedule.Lines.Length);
    private Score best;

    /// <summary>Since the last <see cref="Begin"/>. Its layout is overwritten as the walk goes on.</summary>
    public Candidate Best => new(bestLayout, best);

    public Score BestScore => best;

    public void Begin(Candidate start)
    {
        schedule.Set(start.Layout);
        bestLayout = new(schedule.Lines.Length);
        Remember(start.Score);
    }

    /// <param name="held">No move is made that leaves the plan worse than the best down to this level.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Walk(double temperature, Level? held, long work)
    {
        var scale = temperature / SeededRandom.ExponentialOne;
        for (var until = schedule.Work + work; schedule.Work < until;)
        {
            if (moves.Propose() && schedule.TryStage(scale * random.NextExponential()))
            {
                Accept(held);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accept(Level? held)
    {
        var score = schedule.StagedScore();
        var order = cost.Compare(score, best, Level.OvenTime);
        if (order > 0 && held is { } level && cost.Compare(score, best, level) > 0)
        {
            return;
        }

        schedule.Commit();
        if (order < 0 || (order == 0 && best.Changes > 0))
        {
            score = cost.Previous is null ? score : schedule.Score();
            if (cost.Compare(score, best) < 0)
            {
                Remember(score);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Remember(Score score)
    {
        best = score;
        foreach (var line in schedule.Lines)
        {
            if (schedule.Touched[line.Oven.Index])
            {
                schedule.Touched[line.Oven.Index] = false;
                schedule.Work += line.Count;
                bestLayout.Copy(line);
            }
        }
    }
}
