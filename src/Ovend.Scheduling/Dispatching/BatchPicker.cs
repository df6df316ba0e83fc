using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.Dispatching;

/// <summary>One decision of a rule. Hot jobs go first under every rule, and ties go to the job that the problem lists first.</summary>
internal sealed class BatchPicker(Instance instance, DispatchingRule rule, int[] freeBoards)
{
    private readonly JobData[] jobs = instance.Jobs;
    private readonly double[] urgencies = new double[rule == DispatchingRule.Batc ? instance.Jobs.Length : 0];
    private readonly List<Ranked> ranking = [];
    private readonly List<Ranked> kinds = [];
    private readonly List<int> ready = [];
    private BatchState batch = new(instance, freeBoards);
    private BatchState trial = new(instance, freeBoards);

    public BatchPicker(Instance instance, DispatchingRule rule)
        : this(instance, rule, [.. instance.Floor.Stock])
    {
    }

    public bool IgnoresLastTimes { get; set; }

    /// <summary>After a call that gave an empty batch, the first time at which one of the same jobs might go in.</summary>
    public long NextChance { get; private set; }

    /// <summary>The rule's order of urgency, least key first, as far as it does not depend on the time.</summary>
    public Ranked Rank(int index)
    {
        ref readonly var job = ref jobs[index];
        var key = rule switch
        {
            DispatchingRule.Fifo => instance.Problem.Jobs[index].Release,
            DispatchingRule.Edd => job.Due,
            DispatchingRule.Batc when !instance.UsesDue => Ranked.Descending(job.Weight / job.Size / job.Duration),
            _ => job.Due - job.Duration,
        };
        return new(job.Hot ? 0 : 1, key, index);
    }

    /// <summary>
    /// The batch to start now, valid until the next call. It is empty if no job suits the oven and could start in it now. Boards are free
    /// only if no other batch is down for them later, as a rule cannot weigh that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BatchState Pick(ReadOnlySpan<int> waiting, BatchRules oven, int lastFamily, long now, BoardLedger? ledger)
    {
        batch.Clear();
        ready.Clear();
        ranking.Clear();
        ledger?.CountFreeFrom(now, freeBoards);
        var (next, lacksBoards) = (long.MaxValue, false);
        foreach (var index in waiting)
        {
            ref readonly var job = ref jobs[index];
            var (start, end) = oven.Place(now, job.Release, oven.Length(job.Duration, job.Family, lastFamily), job.Duration);
            if (!oven.CanRun(job.Totals) || (end > oven.AvailableUntil && !IgnoresLastTimes))
            {
                continue;
            }

            if (start > now)
            {
                next = Math.Min(next, start);
            }
            else if (batch.Admits(index, oven))
            {
                ready.Add(index);
            }
            else
            {
                lacksBoards = true;
            }
        }

        // Hidden jobs may fit where these did not, so the end of each downtime is a chance too.
        next = oven.NextDowntime(now) is var window && window < oven.Downtime.Length ? Math.Min(next, oven.Downtime[window].To) : next;
        NextChance = lacksBoards ? Math.Min(next, ledger!.NextReturn(now)) : next;
        if (ready.Count > 0 && rule == DispatchingRule.Batc)
        {
            PickByApparentCost(oven, now);
        }
        else if (ready.Count > 0)
        {
            PickBehindLeader(oven, now);
        }

        return batch;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PickBehindLeader(BatchRules oven, long now)
    {
        var leader = Rank(ready[0]);
        foreach (var index in ready)
        {
            var rank = Rank(index);
            leader = rank.CompareTo(leader) < 0 ? rank : leader;
        }

        batch.Add(leader.Index);
        foreach (var index in ready)
        {
            ref readonly var job = ref jobs[index];
            if (index == leader.Index || !batch.Admits(index, oven))
            {
                continue;
            }

            if (rule != DispatchingRule.EddFit)
            {
                ranking.Add(Rank(index));
            }
            else if (Occupied(oven, now, job.Duration) <= Occupied(oven, now, batch.Longest))
            {
                ranking.Add(new((job.Hot ? long.MinValue / 2 : 0) - job.Duration, job.Due, index));
            }
        }

        Ranked.Sort(CollectionsMarshal.AsSpan(ranking));
        foreach (var ranked in ranking)
        {
            batch.TryAdd(ranked.Index, oven);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PickByApparentCost(BatchRules oven, long now)
    {
        double durations = 0;
        foreach (var index in ready)
        {
            durations += jobs[index].Duration;
        }

        var horizon = 2 * (durations / ready.Count);
        var usesDue = instance.UsesDue;
        kinds.Clear();
        foreach (var index in ready)
        {
            ref readonly var job = ref jobs[index];
            urgencies[index] = job.Weight * Decay(usesDue ? Math.Max(0, job.Due - job.Duration - now) / horizon : 0);
            ranking.Add(new((2L * job.Family) + (job.Hot ? 0 : 1), Ranked.Descending(urgencies[index] / job.Size), index));
            kinds.Add(new(job.Family, job.Duration, index));
        }

        var ranked = CollectionsMarshal.AsSpan(ranking);
        Ranked.Sort(ranked);
        Ranked.Sort(CollectionsMarshal.AsSpan(kinds));
        var best = -1.0;
        for (int kind = 0, familyStart = 0; kind < kinds.Count; kind++)
        {
            var (family, longest, _) = kinds[kind];
            familyStart = kind > 0 && kinds[kind - 1].Key == family ? familyStart : kind;
            if (kind > familyStart && kinds[kind - 1].SecondKey == longest)
            {
                continue;
            }

            trial.Clear();
            double urgency = 0;
            for (var at = familyStart; at < ranked.Length && ranked[at].Key >> 1 == family && trial.Size < oven.Capacity; at++)
            {
                var index = ranked[at].Index;
                urgency += jobs[index].Duration <= longest && trial.TryAdd(index, oven) ? urgencies[index] : 0;
            }

            var merit = urgency * trial.Size / Occupied(oven, now, trial.Longest);
            if (trial.HotCount != batch.HotCount ? trial.HotCount > batch.HotCount : merit > best || (merit == best && IsNamedFirst(trial)))
            {
                (batch, trial, best) = (trial, batch, merit);
            }
        }
    }

    /// <summary>How long a burn keeps the oven, with the wait for someone to unload it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Occupied(BatchRules oven, long now, long burn) => oven.Staffed(now + oven.Handling + burn) - now;

    private bool IsNamedFirst(BatchState other) =>
        string.CompareOrdinal(instance.Problem.Jobs[other[0]].Family, instance.Problem.Jobs[batch[0]].Family) < 0;

    /// <summary>e to the power of -x, by arithmetic alone: the last bit of <see cref="Math.Exp"/> differs between platforms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Decay(double x)
    {
        const double Ln2 = 0.6931471805599453;
        if (x is 0 or > 700)
        {
            return x == 0 ? 1 : 0;
        }

        var halvings = (int)((x / Ln2) + 0.5);
        var rest = (halvings * Ln2) - x;
        var series = 1.0;
        for (var term = 12; term > 0; term--)
        {
            series = 1 + (series * (rest / term));
        }

        return series * BitConverter.Int64BitsToDouble((1023L - halvings) << 52);
    }
}
