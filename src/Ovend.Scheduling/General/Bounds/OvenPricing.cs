using System.Runtime.CompilerServices;
using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.General.Bounds;

/// <summary>
/// The most that one oven can earn if it is paid a price for each job that it runs, however often, less what the job then costs. That is a
/// longest path over a grid of times, each batch a knapsack. Times are rounded in the oven's favour, jobs may be cut, and changeovers are
/// free, so no real sequence earns more.
/// </summary>
internal sealed class OvenPricing
{
    /// <summary>In a family. Further durations count as the next shorter one.</summary>
    private const int MostDurations = 12;

    private readonly JobData[] jobs;
    private readonly TimeGrid grid;
    private readonly BatchRules oven;
    private readonly JobPrices prices;
    private readonly BoardPrices boards;
    private readonly Kind[] kinds;

    /// <summary>By kind and step.</summary>
    private readonly long[][] ends;
    private readonly (double Earned, int From, int Kind)[] best;
    private readonly (double Rate, int Job)[] taken;
    private int takenCount;

    /// <param name="members">The jobs that are priced.</param>
    public OvenPricing(Cost cost, BatchRules oven, TimeGrid grid, int[] members, JobPrices prices, BoardPrices boards)
    {
        (jobs, this.oven, this.grid, this.prices, this.boards) = (cost.Instance.Jobs, oven, grid, prices, boards);
        var burnWeight = cost.Instance.WeightOf(Criterion.BurnTime);
        kinds = [.. members.Where(job => oven.CanRun(jobs[job].Totals)).GroupBy(job => jobs[job].Family).SelectMany(family =>
        {
            long[] durations = [.. family.Select(job => jobs[job].Duration).Distinct().Order()];
            return durations.Chunk(1 + ((durations.Length - 1) / MostDurations)).Select(alike => new Kind(
                alike[0],
                burnWeight * alike[0],
                [.. family.Where(job => jobs[job].Duration <= alike[^1] && jobs[job].Totals.Limit >= alike[0])]));
        })];
        ends = Array.ConvertAll(kinds, kind => Enumerable.Range(0, grid.Steps)
            .Select(step => Math.Max(oven.AvailableFrom, grid.TimeOf(step)))
            .Select(start => oven.End(start, 0, oven.Handling + kind.Duration, kind.Duration)).ToArray());
        (best, taken) = (new (double, int, int)[grid.Steps + 1], new (double, int)[Math.Min(members.Length, oven.Capacity) + 1]);
    }

    /// <summary>In the unit of the search's work.</summary>
    public long Work { get; private set; }

    /// <summary>Returns the most, and adds to each job's count how often that path runs it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Earn(double[] counts)
    {
        foreach (var kind in kinds)
        {
            prices.Sort(kind.Jobs);
            (kind.Most, kind.NextRelease) = (double.PositiveInfinity, 0);
            Work += kind.Jobs.Length;
        }

        Array.Fill(best, (0, -1, -1));
        var first = grid.StepOf(Math.Clamp(oven.AvailableFrom, 0, grid.Horizon));
        for (var step = first; step < grid.Steps; step++)
        {
            var earned = best[step].Earned;
            best[step + 1] = earned > best[step + 1].Earned ? (earned, step, -1) : best[step + 1];
            Work += kinds.Length >> 1;
            for (var index = 0; index < kinds.Length; index++)
            {
                var (kind, end) = (kinds[index], ends[index][step]);
                if (end > Math.Min(grid.Horizon, oven.AvailableUntil))
                {
                    continue;
                }

                // A later batch earns no more than an earlier one, unless a job has been released since, or boards are cheaper.
                ref var next = ref best[grid.StepOf(end)];
                if ((earned + kind.Most > next.Earned || kind.NextRelease < grid.TimeOf(step + 1) || boards.Exist)
                    && earned + Fill(kind, step, end) > next.Earned)
                {
                    next = (earned + kind.Most, step, index);
                }
            }
        }

        for (var at = best[^1]; at.From >= 0; at = best[at.From])
        {
            if (at.Kind >= 0)
            {
                Count(counts, kinds[at.Kind], at.From, ends[at.Kind][at.From]);
            }
        }

        return best[^1].Earned;
    }

    /// <summary>Lists the jobs that earn most for their size, and notes and returns what the batch earns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Fill(Kind kind, int step, long end)
    {
        var (list, count, size, least, next) = (taken, 0, 0L, 0.0, long.MaxValue);
        var (released, last) = (grid.TimeOf(step + 1), grid.StepOf(end - 1));
        foreach (var job in kind.Jobs)
        {
            Work++;
            if (prices.RateOf(job) <= least)
            {
                break;
            }

            if (jobs[job].Release >= released)
            {
                next = Math.Min(next, jobs[job].Release);
            }
            else if (prices.RateAt(job, end) - boards.Of(jobs[job].Board, step, last) is var rate && rate > least)
            {
                var at = count++;
                for (; at > 0 && list[at - 1].Rate < rate; at--)
                {
                    list[at] = list[at - 1];
                }

                (list[at], size) = ((rate, job), size + jobs[job].Size);
                while (size - jobs[list[count - 1].Job].Size >= oven.Capacity)
                {
                    size -= jobs[list[--count].Job].Size;
                }

                least = size >= oven.Capacity ? list[count - 1].Rate : 0;
            }
        }

        var earned = -kind.Cost - (least * (size - oven.Capacity));
        foreach (var (rate, job) in list.AsSpan(0, count))
        {
            earned += rate * jobs[job].Size;
        }

        (takenCount, kind.Most, kind.NextRelease, Work) = (count, earned, next, Work + 3);
        return earned;
    }

    private void Count(double[] counts, Kind kind, int step, long end)
    {
        Fill(kind, step, end);
        double room = oven.Capacity;
        foreach (var (_, job) in taken.AsSpan(0, takenCount))
        {
            counts[job] += Math.Min(1, room / jobs[job].Size);
            boards.Use(jobs[job].Board, step, grid.StepOf(end - 1), Math.Min(room, jobs[job].Size));
            room -= jobs[job].Size;
        }
    }

    /// <summary>The batches of one family and duration, and the jobs that may be in one.</summary>
    private sealed record Kind(long Duration, double Cost, int[] Jobs)
    {
        /// <summary>What the last that was tried earns.</summary>
        public double Most { get; set; }

        /// <summary>The first start at which another job could add to that.</summary>
        public long NextRelease { get; set; }
    }
}
