using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Dispatching;
using Ovend.Scheduling.General.Neighbourhoods;
using Ovend.Scheduling.General.Schedules;
using Ovend.Scheduling.Instances;

namespace Ovend.Scheduling.General.Starting;

/// <summary>Makes the previous plan valid in near-linear time, keeping its batches, ovens and order where it can.</summary>
internal sealed class Repair
{
    /// <summary>The work, as <see cref="Schedule.Work"/> counts it, for trying each new job in every place. A few milliseconds.</summary>
    private const long InsertionWork = 600_000;

    private readonly Schedule schedule;
    private readonly Instance instance;
    private readonly List<(int Oven, BatchState Batch)> kept = [];
    private readonly int[] fresh;

    public Repair(Schedule schedule, PreviousPlan previous)
    {
        (this.schedule, instance) = (schedule, schedule.Cost.Instance);
        var planned = new bool[instance.Jobs.Length];
        foreach (var (oven, jobs) in previous.Batches)
        {
            var stays = oven >= 0 && instance.Ovens[oven].CanRun(instance.Jobs[jobs[0]].Totals);
            var ovens = stays ? instance.Ovens.AsSpan(oven, 1) : instance.Ovens;
            var batch = new BatchState(instance);
            foreach (var job in jobs)
            {
                for (var index = 0; index < ovens.Length && !planned[job]; index++)
                {
                    planned[job] = ovens[index].CanRun(batch.Count == 0 ? instance.Jobs[job].Totals : batch.Totals)
                        && batch.TryAdd(job, ovens[index]);
                }
            }

            kept.Add((stays ? oven : -1, batch));
        }

        fresh = [.. Enumerable.Range(0, planned.Length).Where(job => !planned[job])];
    }

    /// <summary>Whether most jobs are new, so that a plan made afresh may well be better.</summary>
    public bool KeepsLittle => 2 * fresh.Length > instance.Jobs.Length;

    public Candidate Run()
    {
        var fewAreNew = 6L * fresh.Length * (kept.Count + fresh.Length) <= InsertionWork;
        var sequence = fewAreNew ? kept : WithNewBatches();
        var best = schedule.Judge(Deal(sequence, relieve: false, out var someWait));
        if (someWait)
        {
            var relieved = schedule.Judge(Deal(sequence, relieve: true, out _));
            best = Cost.Compare(relieved.Score, best.Score) < 0 ? relieved : schedule.Judge(best.Layout);
        }

        if (!fewAreNew || fresh.Length == 0)
        {
            return best;
        }

        // Short of the tie-break on tardiness, a job that does not set the value would go anywhere.
        schedule.Aim(new(Level.OvenTime, SurrogateObjective.Strict / 16, best.Score, 0, 0));
        schedule.Discard();
        var insertion = new Insertion(schedule, random: null) { Until = long.MaxValue };
        int[] ovens = [.. Enumerable.Range(0, instance.Ovens.Length)];
        foreach (var job in fresh.OrderByDescending(job => instance.Jobs[job].Duration).ThenBy(job => instance.Jobs[job].Due))
        {
            insertion.Insert(schedule.Change.Draft().With([job]), ovens, double.PositiveInfinity);
        }

        schedule.StagedRise();
        schedule.Commit();
        return schedule.Snapshot();
    }

    /// <summary>Gives each batch in turn to its own oven or, if it has none, to the one that would finish it first.</summary>
    /// <param name="relieve">Also moves the batches that another oven would finish before theirs is back in use.</param>
    private Layout Deal(List<(int Oven, BatchState Batch)> sequence, bool relieve, out bool someWait)
    {
        var layout = new Layout(instance.Ovens.Length);
        var states = Array.ConvertAll(instance.Ovens, oven => (Free: oven.AvailableFrom, oven.Family));
        long EndIn(int oven, BatchState batch) => instance.Ovens[oven].End(batch.Totals, states[oven].Free, states[oven].Family);
        (someWait, var turn) = (false, 0);
        foreach (var (own, batch) in sequence)
        {
            var (soonest, end) = (-1, long.MaxValue);
            foreach (var other in instance.Ovens)
            {
                if (other.CanRun(batch.Totals) && EndIn(other.Index, batch) is var itsEnd && itsEnd < end)
                {
                    (soonest, end) = (other.Index, itsEnd);
                }
            }

            var home = instance.Ovens[Math.Max(0, own)];
            var waits = own >= 0 && end <= home.Place(home.AvailableFrom, 0, batch.Longest, batch.Longest - home.Handling).From;
            var oven = own < 0 || (waits && relieve) ? soonest : own;
            someWait |= waits;
            states[oven] = (EndIn(oven, batch), batch.Family);
            layout.Append(oven, batch.Jobs, turn++);
        }

        return layout;
    }

    /// <summary>Batches the new jobs by a rule, and puts each batch ahead of the old ones once it is released and due first.</summary>
    private List<(int Oven, BatchState Batch)> WithNewBatches()
    {
        var added = new Queue<BatchState>();
        Dispatcher.Play(instance, DispatchingRule.EddFit, fresh, Dispatcher.ListLength(instance), null,
            (_, batch, _, _) => added.Enqueue(new BatchState(instance).With(batch.Jobs)));
        var firstDues = new long[kept.Count + 1];
        firstDues[^1] = long.MaxValue;
        for (var index = kept.Count - 1; index >= 0; index--)
        {
            firstDues[index] = Math.Min(firstDues[index + 1], kept[index].Batch.FirstDue);
        }

        var sequence = new List<(int Oven, BatchState Batch)>(kept.Count + added.Count);
        long time = 0;
        for (var index = 0; index < kept.Count || added.Count > 0;)
        {
            var isNew = index == kept.Count || (added.TryPeek(out var next) && next.FirstDue < firstDues[index] && next.Release <= time);
            sequence.Add(isNew ? (-1, added.Dequeue()) : kept[index++]);
            time = Math.Max(time, sequence[^1].Batch.Release) + (sequence[^1].Batch.Longest / instance.Ovens.Length);
        }

        return sequence;
    }
}
