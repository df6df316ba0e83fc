using System.Runtime.CompilerServices;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.SingleOven.Annealing;

/// <summary>Which jobs share a batch, with no order among the batches. There are as many batches as jobs, most of them empty.</summary>
internal sealed class Grouping
{
    public const int None = -1;

    private readonly int[] length, size, next, empties;
    private readonly Group[] groups;
    private int emptyCount;

    /// <param name="length">By job, in the annealer's units.</param>
    public Grouping(Schedule schedule, int[] length)
    {
        var count = length.Length;
        (this.length, size) = (length, schedule.Workload.Size);
        (next, empties, groups, BatchOf) = (new int[count], new int[count + 1], new Group[count + 1], new int[count]);
        Array.Fill(groups, new() { First = None, Free = schedule.Workload.Capacity });
        var batch = 0;
        for (var at = 0; at < count; batch += schedule.Closes[at++] ? 1 : 0)
        {
            Link(schedule.Jobs[at], batch);
            groups[batch].Step = Joined(groups[batch].Step, schedule.Jobs[at]);
        }

        while (batch <= count)
        {
            empties[emptyCount++] = batch++;
        }
    }

    public int[] BatchOf { get; }

    public int EmptyBatch => empties[emptyCount - 1];

    public ProfilePoint[] Steps() => Array.ConvertAll(groups, group => group.Step);

    /// <summary>Runs the batches of some <see cref="BatchOf"/> in order of their first due time.</summary>
    public static void Write(int[] batchOf, Schedule schedule)
    {
        var (sizes, places) = (new int[batchOf.Length + 1], new int[batchOf.Length + 1]);
        foreach (var batch in batchOf)
        {
            sizes[batch]++;
        }

        for (int job = 0, used = 0; job < batchOf.Length; job++)
        {
            var batch = batchOf[job];
            (places[batch], used) = places[batch] == 0 ? (used, used + sizes[batch]) : (places[batch], used);
            (schedule.Jobs[places[batch]], schedule.Closes[places[batch]++]) = (job, --sizes[batch] == 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FreeIn(int batch) => groups[batch].Free;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ProfilePoint StepOf(int batch) => groups[batch].Step;

    /// <summary>Another job of the same batch, or <see cref="None"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Companion(int job) => next[job] != None ? next[job] : groups[BatchOf[job]].First is var first && first != job ? first : None;

    /// <summary>A batch's step if up to two jobs left it and up to two came. Any of them may be <see cref="None"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ProfilePoint StepAfter(int batch, int leaves, int alsoLeaves, int comes, int alsoComes)
    {
        var step = groups[batch].Step;
        if (Shapes(step, leaves) || Shapes(step, alsoLeaves))
        {
            step = default;
            for (var job = groups[batch].First; job != None; job = next[job])
            {
                step = job == leaves || job == alsoLeaves ? step : Joined(step, job);
            }
        }

        step = comes == None ? step : Joined(step, comes);
        return alsoComes == None ? step : Joined(step, alsoComes);
    }

    /// <summary>Does nothing for <see cref="None"/>. Both batches then need <see cref="Settle"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(int job, int batch)
    {
        if (job == None)
        {
            return;
        }

        ref var link = ref groups[BatchOf[job]].First;
        while (link != job)
        {
            link = ref next[link];
        }

        link = next[job];
        groups[BatchOf[job]].Free += size[job];
        Link(job, batch);
    }

    /// <summary>A batch that was <see cref="EmptyBatch"/> must be settled first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Settle(int batch, ProfilePoint step)
    {
        emptyCount -= groups[batch].Step.Length == 0 ? 1 : 0;
        groups[batch].Step = step;
        if (step.Length == 0)
        {
            empties[emptyCount++] = batch;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Shapes(ProfilePoint step, int job) => job != None && (job == step.Job || length[job] == step.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ProfilePoint Joined(ProfilePoint step, int job) =>
        new(step.Length == 0 ? job : Math.Min(step.Job, job), Math.Max(step.Length, length[job]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int job, int batch)
    {
        (next[job], groups[batch].First, BatchOf[job]) = (groups[batch].First, job, batch);
        groups[batch].Free -= size[job];
    }

    private struct Group
    {
        public ProfilePoint Step;
        public int First, Free;
    }
}
