using System.Runtime.CompilerServices;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.General.Neighbourhoods;

/// <summary>The small changes that keep every batch's jobs together.</summary>
internal sealed class BatchMoves(Schedule schedule, NeighbourLists neighbours, SeededRandom random) : INeighbourhood
{
    /// <summary>In percent, the moves that change only the order in which batches get their boards.</summary>
    private const int Deferrals = 12;

    private readonly ScheduleChange change = schedule.Change;
    private readonly PositionSelector positions = new(schedule, neighbours, random);
    private readonly JobSelector selector = new(schedule, random);
    private int variant;
    private bool defers;

    public bool BeginTurn()
    {
        (variant, defers) = (random.Next(16), schedule.Cost.Instance.HasBoards && random.Next(100) < Deferrals);
        positions.Vary();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryStage(double temperature)
    {
        schedule.Discard();
        schedule.Work += 8;
        var job = selector.Job();
        var batch = schedule.Members[job].Batch;
        return (defers ? Defer(batch) : ExchangeRuns(job, batch)) && schedule.Allows(random.NextAllowance(temperature));
    }

    /// <summary>Lets other ovens have the boards first, or stops doing so.</summary>
    private bool Defer(BatchState batch)
    {
        var draft = change.Draft().With(batch.Jobs);
        var most = 3 * schedule.Cost.Instance.MeanLength;
        draft.Deferral = batch.Deferral > 0 && random.Next(2) == 0 ? 0 : 1 + (long)(most * random.NextDouble() * random.NextDouble());
        change.Replace(batch, draft);
        return true;
    }

    /// <summary>Moves a run of batches elsewhere, or swaps it with another run. Most runs are of one batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ExchangeRuns(int job, BatchState batch)
    {
        var home = schedule.Sequences[batch.Oven];
        var away = positions.Near(job, batch, out var to);
        var from = batch.Position;
        var (count, otherCount) = variant switch
        {
            < 6 => (1, 0),
            < 11 => (1, 1),
            < 13 => (2 + random.Next(3), 0),
            < 15 => (1 + random.Next(3), 1 + random.Next(3)),
            _ => home == away ? (1, 2) : (32, 32),
        };
        (count, otherCount) = (Math.Min(count, home.Count - from), Math.Min(otherCount, away.Count - to));
        if (home == away && (otherCount == 0 ? to >= from && to <= from + count : to < from + count && from < to + otherCount))
        {
            return false;
        }

        var run = home.Batches.Slice(from, count);
        var otherRun = away.Batches.Slice(to, otherCount);
        if (home != away && !(TakesAll(away.Oven, run) && TakesAll(home.Oven, otherRun)))
        {
            return false;
        }

        Substitute(home.Oven.Index, from, run, otherRun);
        Substitute(away.Oven.Index, to, otherRun, run);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Substitute(int oven, int position, ReadOnlySpan<BatchState> leaving, ReadOnlySpan<BatchState> coming)
    {
        for (var index = 0; index < Math.Max(leaving.Length, coming.Length); index++)
        {
            if (index >= leaving.Length)
            {
                change.Insert(oven, position + leaving.Length, coming[index]);
            }
            else if (index >= coming.Length)
            {
                change.Remove(leaving[index]);
            }
            else
            {
                change.Replace(leaving[index], coming[index]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TakesAll(BatchRules oven, ReadOnlySpan<BatchState> run)
    {
        foreach (var batch in run)
        {
            if (!oven.CanRun(batch.Totals))
            {
                return false;
            }
        }

        return true;
    }
}
