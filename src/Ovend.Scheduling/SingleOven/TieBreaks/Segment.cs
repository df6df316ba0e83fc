using System.Runtime.CompilerServices;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.SingleOven.TieBreaks;

/// <summary>
/// A run of a schedule's batches, held so that jobs and batches can be moved and the score kept up. Some of its batches are empty,
/// ready to be opened. The batches after it only shift: their lateness is exact, and their tardiness is taken as linear in the shift.
/// </summary>
internal sealed class Segment
{
    public const int MostBatches = 48;
    public const int None = -1;

    private const int Spares = 4;
    private const int Earlier = MostBatches + Spares;
    private const int Later = Earlier + 1;

    private readonly Workload workload;
    private readonly PreviousPlan previous;
    private readonly Batch[] batches = new Batch[Later + 1];
    private readonly int[] loadAt = new int[Earlier];

    /// <summary>By job: its batch, and its neighbours in that batch's list.</summary>
    private readonly int[] loadOf, next, before;

    private long start, tailLateness, latenessCap;
    private int tailTardyJobs, changes;

    public Segment(Workload workload, PreviousPlan previous)
    {
        (this.workload, this.previous) = (workload, previous);
        (loadOf, next, before) = (new int[workload.Count], new int[workload.Count], new int[workload.Count]);
        (batches[Earlier].Place, batches[Later].Place) = (-1, int.MaxValue);
    }

    public int Places { get; private set; }

    /// <summary>As of the last <see cref="Refresh"/>, each part up to a constant. Lateness is what exceeds the cap, else 0.</summary>
    public Score Score { get; private set; }

    public long Work { get; set; }

    /// <param name="from">With <paramref name="to"/>, the positions of at most <see cref="MostBatches"/> whole batches, or what
    /// <see cref="Write"/> made of them.</param>
    /// <param name="cap">The lateness that no job should exceed.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Schedule schedule, int from, int to, long cap)
    {
        (start, tailLateness, tailTardyJobs, latenessCap, changes, Places) = (0, Workload.NoLateness, 0, cap, 0, 0);
        long end = 0, ownEnd = 0;
        for (int first = 0, last; first < workload.Count; first = last)
        {
            last = schedule.BatchEnd(first);
            end += schedule.Longest(first, last);
            (start, ownEnd) = (last <= from ? end : start, last <= to ? end : ownEnd);
            var batch = last <= from ? Earlier : last > to ? Later : Open();
            for (var at = first; at < last; at++)
            {
                var job = schedule.Jobs[at];
                loadOf[job] = batch;
                if (batch == Later)
                {
                    tailLateness = Math.Max(tailLateness, end - ownEnd - workload.Due[job]);
                    tailTardyJobs += end > workload.Due[job] ? 1 : 0;
                }
                else if (batch != Earlier)
                {
                    Link(job, batch);
                }
            }
        }

        for (var spare = 0; spare < Spares && Places < Earlier; spare++)
        {
            Open();
        }

        Refresh();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(Schedule schedule, int from)
    {
        for (var place = 0; place < Places; place++)
        {
            for (var job = batches[loadAt[place]].First; job != None; job = next[job], from++)
            {
                (schedule.Jobs[from], schedule.Closes[from]) = (job, next[job] == None);
            }
        }
    }

    /// <summary>A job's batch, or <see cref="None"/> if it lies outside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BatchOf(int job) => loadOf[job] < Earlier ? loadOf[job] : None;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BatchAt(int place) => loadAt[place];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceOf(int batch) => batches[batch].Place;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FreeIn(int batch) => batches[batch].Free;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsEmpty(int batch) => batches[batch].First == None;

    /// <summary>The job so many steps into a batch's list, or its last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int JobIn(int batch, int steps)
    {
        var job = batches[batch].First;
        for (; steps > 0 && job != None && next[job] != None; steps--)
        {
            job = next[job];
        }

        return job;
    }

    /// <summary>
    /// In constant time, no more than what the score would gain, changes aside, if a job went to another batch, and
    /// <paramref name="other"/>, unless it is <see cref="None"/>, came back. Tardiness is convex in a shift, so its slope understates it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Score LeastIncrease(int job, int target, int other)
    {
        ref readonly var source = ref batches[loadOf[job]];
        ref readonly var sink = ref batches[target];
        var (length, otherLength) = (workload.Length[job], other == None ? 0 : workload.Length[other]);
        var sourceGrowth = Math.Max(length == source.Length ? source.RunnerUp : source.Length, otherLength) - source.Length;
        var sinkGrowth = Math.Max(otherLength == sink.Length ? sink.RunnerUp : sink.Length, length) - sink.Length;
        var (growth, sourceFirst) = (sourceGrowth + sinkGrowth, source.Place < sink.Place);
        var (sourceShift, sinkShift) = sourceFirst ? (sourceGrowth, growth) : (growth, sinkGrowth);
        var tardiness = (sourceGrowth * source.TardyJobsFrom) + (sinkGrowth * sink.TardyJobsFrom);
        var lateness = (sourceFirst ? sink.LatenessAfter : source.LatenessAfter) + growth;

        var due = workload.Due[job];
        lateness = Math.Max(lateness, sink.End + sinkShift - due);
        tardiness += Math.Max(0, sink.End + sinkShift - due) - (source.End > due ? source.End + sourceShift - due : 0);
        if (other != None)
        {
            due = workload.Due[other];
            lateness = Math.Max(lateness, source.End + sourceShift - due);
            tardiness += Math.Max(0, source.End + sourceShift - due) - (sink.End > due ? sink.End + sinkShift - due : 0);
        }

        return new(Math.Max(0, lateness - latenessCap) - Score.Lateness, tardiness, growth, 0);
    }

    /// <summary>The same for moving a batch to another place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Score LeastIncrease(int batch, int place)
    {
        ref readonly var moved = ref batches[batch];
        ref readonly var met = ref batches[loadAt[place]];
        var (shift, othersGain) = place > moved.Place
            ? (met.End - moved.End, (moved.TardyJobsFrom - moved.TardyJobs - met.TardyJobsFrom + met.TardyJobs) * moved.Length)
            : (met.End - met.Length + moved.Length - moved.End, (moved.TardyJobsFrom - met.TardyJobsFrom) * moved.Length);
        var lateness = place > moved.Place ? met.End - moved.Due : met.End + moved.Length - met.Due;
        var tardiness = Math.Max(shift * moved.TardyJobs, -moved.Tardiness) - othersGain;
        return new(Math.Max(0, lateness - latenessCap) - Score.Lateness, tardiness, 0, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveJob(int job, int target)
    {
        changes -= BrokenLinks(job);
        ref var source = ref batches[loadOf[job]];
        (before[job] == None ? ref source.First : ref next[before[job]]) = next[job];
        if (next[job] != None)
        {
            before[next[job]] = before[job];
        }

        (source.Free, source.IsStale) = (source.Free + workload.Size[job], true);
        Link(job, target);
        changes += BrokenLinks(job);
    }

    /// <summary>An empty batch can be moved with no <see cref="Refresh"/>, but then the estimates do not hold for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveBatch(int batch, int place)
    {
        changes -= BrokenLinksIn(batch);
        var step = place > batches[batch].Place ? 1 : -1;
        for (var at = batches[batch].Place; at != place; at += step)
        {
            batches[loadAt[at] = loadAt[at + step]].Place = at;
        }

        batches[loadAt[place] = batch].Place = place;
        changes += BrokenLinksIn(batch);
    }

    /// <summary>Brings the score up to date, reading only the batches that have changed or shifted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refresh()
    {
        long end = start, tardiness = 0;
        for (var place = 0; place < Places; place++)
        {
            ref var batch = ref batches[loadAt[place]];
            if (batch.IsStale)
            {
                Measure(ref batch);
            }

            end += batch.Length;
            if (batch.IsStale || batch.End != end)
            {
                SetEnd(ref batch, end);
            }

            tardiness += batch.Tardiness;
        }

        var (lateness, tardyJobs) = (end + tailLateness, tailTardyJobs);
        for (var place = Places - 1; place >= 0; place--)
        {
            ref var batch = ref batches[loadAt[place]];
            (batch.LatenessAfter, batch.TardyJobsFrom) = (lateness, tardyJobs += batch.TardyJobs);
            lateness = Math.Max(lateness, batch.End - batch.Due);
        }

        Work += 3 * Places;
        Score = new(Math.Max(0, lateness - latenessCap), tardiness + (end * tailTardyJobs), end, changes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Measure(ref Batch batch)
    {
        long length = 0, runnerUp = 0, due = -Workload.NoLateness;
        for (var job = batch.First; job != None; job = next[job], Work += 2)
        {
            runnerUp = Math.Max(runnerUp, Math.Min(length, workload.Length[job]));
            length = Math.Max(length, workload.Length[job]);
            due = Math.Min(due, workload.Due[job]);
        }

        (batch.Length, batch.RunnerUp, batch.Due) = (length, runnerUp, due);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetEnd(ref Batch batch, long end)
    {
        var (tardiness, tardyJobs) = (0L, 0);
        for (var job = end > batch.Due ? batch.First : None; job != None; job = next[job], Work += 2)
        {
            var late = end - workload.Due[job];
            tardiness += late & ~(late >> 63);
            tardyJobs += late > 0 ? 1 : 0;
        }

        (batch.End, batch.Tardiness, batch.TardyJobs, batch.IsStale) = (end, tardiness, tardyJobs, false);
    }

    private int Open()
    {
        batches[Places] = new() { First = None, Place = Places, Free = workload.Capacity, IsStale = true };
        return loadAt[Places] = Places++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int job, int target)
    {
        ref var batch = ref batches[target];
        if (batch.First != None)
        {
            before[batch.First] = job;
        }

        (loadOf[job], next[job], before[job]) = (target, batch.First, None);
        (batch.First, batch.Free, batch.IsStale) = (job, batch.Free - workload.Size[job], true);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BrokenLinksIn(int batch)
    {
        var broken = 0;
        for (var job = previous.Count == 0 ? None : batches[batch].First; job != None; job = next[job], Work += 4)
        {
            broken += BrokenLinks(job);
        }

        return broken;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BrokenLinks(int job)
    {
        var (place, follower, leader) = (batches[loadOf[job]].Place, previous.Next[job], previous.Before[job]);
        return (follower != PreviousPlan.None && previous.IsBroken(job, place, batches[loadOf[follower]].Place) ? 1 : 0)
            + (leader != PreviousPlan.None && previous.IsBroken(leader, batches[loadOf[leader]].Place, place) ? 1 : 0);
    }

    private struct Batch
    {
        public int First, Place, Free, TardyJobs, TardyJobsFrom;
        public long Length, RunnerUp, Due, End, Tardiness, LatenessAfter;
        public bool IsStale;
    }
}
