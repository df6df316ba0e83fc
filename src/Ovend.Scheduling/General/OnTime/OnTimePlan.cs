using System.Runtime.CompilerServices;
using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Dispatching;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.General.OnTime;

/// <summary>A plan for the jobs that are on time, and a list of those that are not.</summary>
internal sealed class OnTimePlan(Instance instance)
{
    /// <summary>It gives hot jobs no priority, so with those it is only one start among others.</summary>
    private const Features Supported = Features.Releases | Features.Sizes | Features.Weights | Features.SeveralFamilies
        | Features.Setups | Features.OverBurnLimits | Features.HotJobs | Features.SeveralOvens | Features.OvenFamilies
        | Features.Handling | Features.BusyOvens | Features.LastFamily | Features.Downtime;

    public OnTimeSequence[] Sequences { get; } = Array.ConvertAll(instance.Ovens, oven => new OnTimeSequence(oven));

    /// <summary>Without the jobs that no plan can save.</summary>
    public List<int> Late { get; } = [];

    /// <summary>By oven: set when its sequence changes, for the owner to clear.</summary>
    public bool[] Touched { get; } = new bool[instance.Ovens.Length];

    /// <summary>In the unit of <see cref="Schedule.Work"/>, for the owner to clear.</summary>
    public long Work { get; set; }

    /// <summary>Where jobs can share a batch, the general annealer does as well.</summary>
    public static bool Applies(Instance instance) =>
        instance is { CanShare: false, Terms: [{ Shape: Shape.Step }, ..] } && instance.Problem.HasOnly(Supported);

    /// <summary>Takes the jobs by due time, and puts each where it adds the least oven time.</summary>
    public static OnTimePlan Greedy(Instance instance)
    {
        var plan = new OnTimePlan(instance);
        var order = new Ranked[instance.Jobs.Length];
        for (var job = 0; job < order.Length; job++)
        {
            order[job] = new(instance.Jobs[job].Due, instance.Jobs[job].Duration, job);
        }

        Ranked.Sort(order);
        foreach (var (_, _, job) in order)
        {
            if (IsAtStake(instance, job) && new BatchState(instance).With([job]) is var single)
            {
                plan.Place(single, plan.CheapestPlace(single));
            }
        }

        return plan;
    }

    /// <param name="single">A batch of one job.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public InsertionPoint CheapestPlace(BatchState single)
    {
        var opening = InsertionPoint.None;
        foreach (var sequence in Sequences)
        {
            Work += 1 + (sequence.Find(single, ref opening) >> 1);
        }

        return opening;
    }

    /// <summary>With <see cref="InsertionPoint.None"/> the job is late.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(BatchState single, in InsertionPoint opening)
    {
        if (opening.Oven < 0)
        {
            Late.Add(single[0]);
        }
        else
        {
            Replace(opening.Oven, opening.Position, 0, single, Late);
        }
    }

    /// <summary>Puts one batch, or none, in the place of some.</summary>
    /// <param name="evicted">Gets the jobs of any batch that this makes late.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Replace(int oven, int position, int count, BatchState? batch, List<int> evicted)
    {
        var sequence = Sequences[oven];
        sequence.Replace(position, count, batch);
        sequence.Time(evicted);
        Touched[oven] = true;
        Work += 4 + sequence.Count;
    }

    /// <param name="ovens">The only ones whose sequences can differ. Null for all.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(OnTimePlan other, bool[]? ovens = null)
    {
        for (var oven = 0; oven < Sequences.Length; oven++)
        {
            if (ovens is null || ovens[oven])
            {
                Sequences[oven].Copy(other.Sequences[oven]);
            }
        }

        Late.Clear();
        Late.AddRange(other.Late);
    }

    /// <summary>Takes over the jobs that are on time in the schedule.</summary>
    public void Read(Schedule schedule)
    {
        Late.Clear();
        foreach (var (source, sequence) in schedule.Sequences.Zip(Sequences))
        {
            sequence.Replace(0, sequence.Count, null);
            for (var position = 0; position < source.Count; position++)
            {
                var job = source[position][0];
                if (!IsAtStake(instance, job))
                {
                    continue;
                }

                if (source.EndOf(position) <= instance.Jobs[job].Due)
                {
                    sequence.Replace(sequence.Count, 0, new BatchState(instance).With([job]));
                }
                else
                {
                    Late.Add(job);
                }
            }

            sequence.Time(Late);
        }
    }

    /// <summary>The whole plan: a rule batches the other jobs, and they go last.</summary>
    public Layout Complete(int listLength)
    {
        var (layout, isPlaced) = (new Layout(Sequences.Length), new bool[instance.Jobs.Length]);
        for (var oven = 0; oven < Sequences.Length; oven++)
        {
            foreach (var batch in Sequences[oven].Batches)
            {
                layout.Append(oven, batch.Jobs);
                foreach (var job in batch.Jobs)
                {
                    isPlaced[job] = true;
                }
            }
        }

        int[] others = [.. Enumerable.Range(0, isPlaced.Length).Where(job => !isPlaced[job])];
        Dispatcher.Play(
            instance, DispatchingRule.Batc, others, listLength, null, (oven, batch, _, _) => layout.Append(oven.Index, batch.Jobs));
        return layout;
    }

    /// <summary>Whether the job can be on time, and costs something if it is not.</summary>
    private static bool IsAtStake(Instance instance, int index) =>
        instance.Jobs[index] is { Weight: > 0, Due: not JobData.NoDue } job && LowerBound.EarliestEnd(instance, job) <= job.Due;
}
