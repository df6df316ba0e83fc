using System.Runtime.CompilerServices;
using Ovend.Model;
using Ovend.Scheduling.General.Neighbourhoods;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.General.Searching;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;

namespace Ovend.Scheduling.General.CommonDueDate;

/// <summary>
/// For earliness and tardiness round one due time in one oven. The order of the batches follows from which side of that time each
/// is on, so this anneals only the grouping, and a step regroups two batches and gives each its cheaper side.
/// </summary>
internal sealed class CommonDueDateSearch : SpecialCaseSearch
{
    /// <summary>Releases and downtime only where they are over when the oven is free, which <see cref="Applies"/> sees to.</summary>
    private const Features Supported = Features.Sizes | Features.Weights | Features.Setups | Features.OverBurnLimits
        | Features.OvenFamilies | Features.Handling | Features.BusyOvens | Features.LastFamily | Features.Releases | Features.Downtime;

    /// <summary>A step takes time with the number of batches, so past this the plain annealer is quicker.</summary>
    private const int MostJobs = 1000;

    /// <summary>The first and last temperatures, over a mean job's weight times its length times the root of the number of jobs.</summary>
    private const double Hot = 0.35;
    private const double Cold = 0.04;

    private readonly Instance instance;
    private readonly SeededRandom random;
    private readonly Regrouping regrouping;
    private readonly Side[] sides;
    private readonly BatchState[] loadOf;
    private readonly Stack<BatchState> spares = [];
    private readonly BatchState none;
    private Layout best = new(1);
    private double value;

    /// <summary>Whether the present plan is the best so far, and <see cref="best"/> is an older one.</summary>
    private bool isUnsaved;

    public CommonDueDateSearch(Schedule schedule, NeighbourLists neighbours, SeededRandom random) : base(schedule)
    {
        (instance, this.random) = (schedule.Cost.Instance, random);
        var (count, handling) = (instance.Jobs.Length, instance.Ovens[0].Handling);
        (loadOf, none) = (new BatchState[count], new(instance));
        regrouping = new(instance, neighbours, random);
        sides = [new(0, count, handling, isLate: false), new(1, count, handling, isLate: true)];
    }

    protected override double LongestLength => 400;

    /// <summary>Whether nothing keeps the batches from standing back to back round the due time, in any order.</summary>
    public static bool Applies(Instance instance) =>
        instance is { Terms: [{ Shape: Shape.Absolute, Weight: 1 }], ValuesAreWhole: true, Jobs.Length: <= MostJobs }
        && instance.Problem.HasOnly(Supported)
        && instance.Ovens is [{ Downtime: [] } oven]
        && instance.Jobs[0].Due - oven.AvailableFrom >= instance.MeanLength * instance.Jobs.Length / 2
        && Array.TrueForAll(instance.Jobs, job => job.Due == instance.Jobs[0].Due && job.Release <= oven.AvailableFrom);

    protected override void Begin()
    {
        foreach (var side in sides)
        {
            while (side.Batches is [.., var last])
            {
                side.Remove(last);
                spares.Push(last);
            }
        }

        var sequence = Schedule.Sequences[0];
        value = 0;
        for (var position = 0; position < sequence.Count; position++)
        {
            var side = sides[sequence.EndOf(position) > sequence[position].FirstDue ? 1 : 0];
            value += side.Price(sequence[position]);
            Put(sequence[position], side);
        }

        // Its own order of these batches may already be better than the schedule's.
        Least = Schedule.Score().Value;
        isUnsaved = value < Least;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Walk(double progress, long until)
    {
        var warmth = Cold + ((Hot - Cold) * (1 - progress) * (1 - progress));
        var scale = warmth * instance.MeanWeight * instance.MeanLength * Math.Sqrt(loadOf.Length) / SeededRandom.ExponentialOne;
        for (Least = Math.Min(Least, value); Schedule.Work < until; Schedule.Work += 4)
        {
            var job = random.Next(loadOf.Length);
            var (one, other) = (loadOf[job], loadOf[regrouping.Partner(job)]);
            other = other == one ? none : other;
            if (regrouping.TryDraw(job, one, other))
            {
                Try(one, other, scale * random.NextExponential());
            }
        }
    }

    protected override Layout Best() => isUnsaved ? Present() : best;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try(BatchState one, BatchState other, double allowance)
    {
        var (first, second) = (regrouping.First, regrouping.Second);
        var rise = -Lift(one) - Lift(other);
        var (firstEarly, firstLate) = (sides[0].Price(first), sides[1].Price(first));
        var (secondEarly, secondLate) = (sides[0].Price(second), sides[1].Price(second));
        var pair = sides[0].Pair(first, second);
        ReadOnlySpan<double> prices =
            [firstEarly + secondEarly + pair, firstLate + secondEarly, firstEarly + secondLate, firstLate + secondLate + pair];
        var choice = 0;
        for (var index = 1; index < prices.Length; index++)
        {
            choice = prices[index] < prices[choice] ? index : choice;
        }

        rise += prices[choice];
        Schedule.Work += 12 + ((sides[0].Batches.Length + sides[1].Batches.Length) >> 3);
        if (rise > allowance || (rise > 0 && isUnsaved))
        {
            Lower(one);
            Lower(other);

            // The best plan is copied only when the walk is about to leave it.
            if (rise <= allowance)
            {
                (best, isUnsaved) = (Present(), false);
            }

            return;
        }

        Put(first, sides[choice & 1]);
        Put(second, sides[choice >> 1]);
        spares.Push(one);
        if (other != none)
        {
            spares.Push(other);
        }

        value += rise;
        (Least, isUnsaved) = value < Least ? (value, true) : (Least, isUnsaved);
    }

    /// <summary>Takes the batch off its side, and returns what that saves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Lift(BatchState batch)
    {
        if (batch == none)
        {
            return 0;
        }

        sides[batch.Oven].Remove(batch);
        return sides[batch.Oven].Price(batch);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Lower(BatchState batch)
    {
        if (batch != none)
        {
            sides[batch.Oven].Add(batch);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Put(BatchState draft, Side side)
    {
        if (draft.Count > 0)
        {
            var batch = spares.Count > 0 ? spares.Pop() : new(instance);
            batch.Become(draft);
            side.Add(batch);
            foreach (var job in batch.Jobs)
            {
                loadOf[job] = batch;
            }
        }
    }

    private Layout Present()
    {
        var layout = new Layout(1);
        foreach (var batch in sides.SelectMany(side => side.InOrder()))
        {
            layout.Append(0, batch.Jobs);
        }

        Schedule.Work += 8L * loadOf.Length;
        return layout;
    }
}
