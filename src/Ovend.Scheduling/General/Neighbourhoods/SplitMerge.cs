using System.Runtime.CompilerServices;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.General.Neighbourhoods;

/// <summary>
/// Split-merge (Cabo, Possani, Potts and Song 2015, section 3.1), run forwards. The jobs of a stretch of one oven's sequence are split into
/// two sequences, and dynamic programming finds how best to interleave and batch them. State (i, j) has done the first i jobs of one and
/// j of the other. With releases, changeovers and downtime there is no one best way to reach it, so it keeps a few that trade the time at
/// which the oven is free against the cost so far.
/// </summary>
internal sealed class SplitMerge(Schedule schedule, SeededRandom random) : INeighbourhood
{
    private const int LabelsPerState = 2;

    // The most jobs and batches in a stretch. They keep one merge within a millisecond or so.
    private const int MostJobs = 96;
    private const int MostBatches = 16;

    private readonly JobData[] jobs = schedule.Cost.Instance.Jobs;
    private readonly SurrogateObjective surrogate = schedule.Surrogate;
    private readonly Subsequence first = new(schedule.Cost.Instance);
    private readonly Subsequence second = new(schedule.Cost.Instance);
    private readonly BatchState single = new(schedule.Cost.Instance);
    private readonly Ranked[] members = new Ranked[MostJobs];
    private Label[] labels = [];

    /// <summary>It starts every batch as early as it can, and does not know which turn that is.</summary>
    public bool Applies => !surrogate.CountsTurns && !schedule.Cost.RewardsWaiting;

    public bool TryStage(double allowance)
    {
        var seed = schedule.LoadOf[random.Next(jobs.Length)];
        var sequence = schedule.Sequences[seed.Oven];
        var (from, to, count) = (seed.Position, seed.Position + 1, seed.Count);
        for (var wanted = random.Next(3, MostBatches + 1); to - from < Math.Min(wanted, sequence.Count);)
        {
            var grows = to < sequence.Count && (from == 0 || random.Next(2) == 0);
            if ((count += sequence[grows ? to : from - 1].Count) > MostJobs)
            {
                break;
            }

            (from, to) = grows ? (from, to + 1) : (from - 1, to);
        }

        schedule.Work += 16;
        if (to - from < 2)
        {
            return false;
        }

        Split(sequence, from, to);
        var last = Merge(sequence, from, to);
        schedule.Unstage();
        schedule.Change.Clear();
        var staged = schedule.Staged(sequence.Oven.Index);
        staged.Cut(from);
        for (var at = last; labels[at].Parent >= 0; at = labels[at].Parent)
        {
            var (i, j) = Math.DivRem(at / LabelsPerState, second.Count + 1);
            var (fromI, fromJ) = Math.DivRem(labels[at].Parent / LabelsPerState, second.Count + 1);
            staged.Insert(from, schedule.Change.Draft().With(first.Jobs[fromI..i]).With(second.Jobs[fromJ..j]));
        }

        staged.Append(sequence.Loads[to..]);
        return schedule.Retime() <= allowance;
    }

    /// <summary>Both sequences keep the batches' order, so the present sequence is among the ways to merge them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(OvenSequence sequence, int from, int to)
    {
        (first.Count, second.Count) = (0, 0);
        var pivotBatch = sequence[random.Next(from, to)];
        var pivot = jobs[pivotBatch[random.Next(pivotBatch.Count)]];
        var (kind, sorting, side) = (random.Next(5), random.Next(3), false);
        for (var position = from; position < to; position++)
        {
            var load = sequence[position];
            for (var index = 0; index < load.Count; index++)
            {
                ref readonly var job = ref jobs[load[index]];
                members[index] = new(sorting == 0 ? job.Due : sorting == 1 ? job.Duration : 0, random.Next(1024), load[index]);
            }

            Ranked.Sort(members.AsSpan(0, load.Count));
            foreach (var (_, _, job) in members.AsSpan(0, load.Count))
            {
                side = kind switch
                {
                    0 => jobs[job].Duration > pivot.Duration,
                    1 when schedule.Cost.Instance.FamilyCount > 1 => jobs[job].Family == pivot.Family,
                    2 => random.Next(4) == 0,
                    3 => jobs[job].Due > pivot.Due,
                    _ => side ^ (random.Next(load.Count + 1) == 0),
                };
                single.Clear();
                single.Add(job);
                surrogate.Of(single, sequence.EndOf(position), out var slope);
                (side ? first : second).Add(job, slope);
            }

            schedule.Work += 8 * load.Count;
        }
    }

    /// <summary>Returns the best label of the last state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Merge(OvenSequence sequence, int from, int to)
    {
        var states = (first.Count + 1) * (second.Count + 1);
        if (labels.Length < states * LabelsPerState)
        {
            labels = new Label[2 * states * LabelsPerState];
        }

        labels.AsSpan(0, states * LabelsPerState).Fill(new() { Merit = double.PositiveInfinity });
        labels[0] = new() { Free = sequence.Boundaries[from].Free, Family = sequence.Boundaries[from].Family, Parent = -1 };
        schedule.Work += states;
        for (var i = 0; i <= first.Count; i++)
        {
            for (var j = 0; j <= second.Count; j++)
            {
                if (labels[State(i, j)].Merit < double.PositiveInfinity)
                {
                    Expand(sequence.Oven, i, j, sequence.Boundaries[to].Push);
                }
            }
        }

        return State(first.Count, second.Count);
    }

    /// <summary>Tries each next batch, but for those that could take one more job and be no longer and no later for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(BatchRules oven, int i, int j, double push)
    {
        var state = State(i, j);
        var free = labels[state].Free;
        first.Run.Clear();
        for (var nextI = i; ; nextI++)
        {
            var batch = second.Run;
            batch.Become(first.Run);
            for (var nextJ = j; ; nextJ++)
            {
                schedule.Work++;
                var grows = nextJ < second.Count && batch.Admits(second.Jobs[nextJ], oven);
                var firstGrows = nextI < first.Count && batch.Admits(first.Jobs[nextI], oven);
                if (batch.Count > 0 && !(grows && RidesFree(second.Jobs[nextJ], batch, free))
                    && !(firstGrows && RidesFree(first.Jobs[nextI], batch, free)))
                {
                    Reach(oven, state, batch, State(nextI, nextJ), push + first.SlopeFrom(nextI) + second.SlopeFrom(nextJ));
                }

                if (!grows)
                {
                    break;
                }

                batch.Add(second.Jobs[nextJ]);
            }

            if (nextI == first.Count || !first.Run.TryAdd(first.Jobs[nextI], oven))
            {
                return;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool RidesFree(int job, BatchState batch, long free) =>
        jobs[job].Duration <= batch.Longest && jobs[job].Release <= Math.Max(free, batch.Release);

    /// <param name="timePrice">What each tick of delay would cost the jobs that are still to come, as they now stand.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reach(BatchRules oven, int state, BatchState batch, int next, double timePrice)
    {
        for (var parent = state; parent < state + LabelsPerState && labels[parent].Merit < double.PositiveInfinity; parent++)
        {
            var length = oven.Length(batch.Longest, batch.Family, labels[parent].Family);
            var end = oven.End(labels[parent].Free, batch.Release, length);
            var cost = labels[parent].Cost + surrogate.Of(batch, end) + (surrogate.OvenTimePrice(oven.Index, batch.Size) * length);
            var label = new Label { Free = end, Cost = cost, Merit = cost + (timePrice * end), Family = batch.Family, Parent = parent };
            schedule.Work += 2 + (batch.Count >> 2);

            // The labels stay in order of merit, and none is both later and dearer than a better one of its family.
            for (var at = next; at < next + LabelsPerState; at++)
            {
                if (label.Merit < labels[at].Merit || (label.Merit == labels[at].Merit && label.Free < labels[at].Free))
                {
                    (labels[at], label) = (label, labels[at]);
                }

                if (label.Family == labels[at].Family && label.Free >= labels[at].Free && label.Cost >= labels[at].Cost)
                {
                    break;
                }
            }
        }
    }

    private int State(int i, int j) => ((i * (second.Count + 1)) + j) * LabelsPerState;

    /// <summary>One way to reach a state.</summary>
    private struct Label
    {
        public long Free;
        public double Cost;

        /// <summary>The cost with a price on the time; infinity if the label is unused.</summary>
        public double Merit;

        public int Family;
        public int Parent;
    }

    /// <summary>One of the two sequences.</summary>
    private sealed class Subsequence(Instance instance)
    {
        private readonly int[] jobs = new int[MostJobs];
        private readonly double[] slopesBefore = new double[MostJobs + 1];

        public int Count { get; set; }

        public ReadOnlySpan<int> Jobs => new(jobs, 0, Count);

        /// <summary>Scratch for the batch that is being tried.</summary>
        public BatchState Run { get; } = new(instance);

        public void Add(int job, double slope)
        {
            slopesBefore[Count + 1] = slopesBefore[Count] + slope;
            jobs[Count++] = job;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double SlopeFrom(int index) => slopesBefore[Count] - slopesBefore[index];
    }
}
