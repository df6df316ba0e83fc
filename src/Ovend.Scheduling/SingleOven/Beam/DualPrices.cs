using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.SingleOven.Schedules;
using Ovend.Scheduling.SingleOven.Searching;

namespace Ovend.Scheduling.SingleOven.Beam;

/// <summary>
/// A price for each job, and one for each length that a batch reaches, such that no batch's prices add up to more than its length. Any
/// set of jobs then takes at least its prices, and those of the batches that its <see cref="Layers"/> need. The layers alone know that
/// batches are whole, and the prices know which sizes and lengths go together. They are the duals of the linear program that covers
/// the most critical jobs with batches, which column generation solves.
/// </summary>
internal sealed class DualPrices
{
    /// <summary>Prices are whole numbers, of which so many make a tick.</summary>
    public const int Shift = 12;

    private const int MostJobs = 128;
    private const int MostCapacity = 256;
    private const int StepsPerRow = 40;

    /// <summary>The mean of several optimal solutions spreads the prices more evenly, and so cuts more states.</summary>
    private const int Solutions = 3;

    private readonly RankedJob[] jobs;
    private readonly int width;

    /// <summary>By rank and room: the most that jobs from that rank on can be worth in that room.</summary>
    private readonly double[] worth;

    private DualPrices(TimeReversedInstance reversed)
    {
        (jobs, width) = (reversed.Jobs, reversed.Workload.Capacity + 1);
        (OfJob, OfLength, worth) = (new long[jobs.Length], new long[jobs.Length + 1], new double[(jobs.Length + 1) * width]);
    }

    /// <summary>By rank.</summary>
    public long[] OfJob { get; }

    /// <summary>By rank: of a batch as long as that job.</summary>
    public long[] OfLength { get; }

    /// <summary>With equal sizes the layers are exact already.</summary>
    public static bool Pay(Workload workload) => workload is { HasUnitSizes: false, Count: <= MostJobs, Capacity: <= MostCapacity }
        && workload.Length[workload.LongestFirst[0]] < 1L << 36;

    public static DualPrices Of(TimeReversedInstance reversed, SeededRandom random, WorkMeter meter)
    {
        var (prices, layers) = (new DualPrices(reversed), new Layers());
        layers.Start(reversed);
        var (critical, set) = (CriticalJobs(reversed), new ulong[reversed.Words]);

        // Rows: each job by rank, and then the number of batches that the jobs down to each rank need, where that grows.
        var (count, time, openers) = (reversed.Jobs.Length, 0L, new List<int>());
        for (var rank = 0; rank < count; rank++)
        {
            set[rank >> 6] |= reversed.JobAt[rank] < critical ? 1UL << rank : 0;
            if (layers.Measure(set) is var more && more > time)
            {
                openers.Add(rank);
                time = more;
            }
        }

        // Uneven demands keep the simplex from stalling.
        var demands = reversed.JobAt.Select(job => job < critical ? 1 : 0).Concat(Enumerable.Range(1, openers.Count));
        var sum = new double[count + openers.Count];
        for (var round = 0; round < Solutions; round++)
        {
            var program = new CoveringProgram(
                [.. demands.Select(demand => demand + (1e-4 * random.NextDouble()))],
                [.. Enumerable.Range(0, count).Concat(openers).Select(rank => (double)reversed.Jobs[rank].Length)]);
            prices.Solve(program, openers, meter);
            sum = [.. sum.Zip(program.Duals, (a, b) => a + (Math.Max(0, b) / Solutions))];
        }

        prices.Adopt(sum, openers);
        return prices;
    }

    /// <summary>No jobs from this rank on that fit in the room are worth more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long MostWorth(int rank, int room) => (long)worth[(rank * width) + room];

    /// <summary>How many of the jobs due first give the highest bound by their layers.</summary>
    public static int CriticalJobs(TimeReversedInstance reversed)
    {
        var (set, highest, critical, layers) = (new ulong[reversed.Words], long.MinValue, 0, new Layers());
        layers.Start(reversed);
        for (var job = 0; job < reversed.Jobs.Length; job++)
        {
            set[reversed.RankOf[job] >> 6] |= 1UL << reversed.RankOf[job];
            var bound = layers.Measure(set) - reversed.Workload.Due[job];
            (highest, critical) = bound >= highest ? (bound, job + 1) : (highest, critical);
        }

        return critical;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(CoveringProgram program, List<int> openers, WorkMeter meter)
    {
        var (duals, column, tolerance) = (program.Duals, new List<int>(), 1e-9 * jobs[0].Length);
        for (var step = 0; step < StepsPerRow * duals.Length && !meter.IsOver; step++, meter.Spend(worth.Length))
        {
            if (Array.FindIndex(duals, dual => dual < -tolerance) is >= 0 and var row)
            {
                meter.Spend(program.Enter([row], sign: -1, cost: 0));
                continue;
            }

            var (leader, share) = Dearest(duals, openers);
            if (share < 1 + 1e-7)
            {
                return;
            }

            column.Clear();
            for (int rank = leader, room = width - 1; rank < jobs.Length; rank++)
            {
                if (worth[(rank * width) + room] > worth[((rank + 1) * width) + room])
                {
                    column.Add(rank);
                    room -= jobs[rank].Size;
                }
            }

            column.AddRange(RowsReachedBy(leader, openers));
            meter.Spend(program.Enter(CollectionsMarshal.AsSpan(column), sign: 1, jobs[leader].Length));
        }
    }

    /// <summary>The rows that count a batch as long as this job.</summary>
    private IEnumerable<int> RowsReachedBy(int rank, List<int> openers) =>
        Enumerable.Range(jobs.Length, openers.Count).Where(row => jobs[openers[row - jobs.Length]].Length <= jobs[rank].Length);

    /// <summary>Fills the table of worths. Returns the rank whose length some batch's prices pass by the greatest share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Leader, double Share) Dearest(double[] duals, List<int> openers)
    {
        var (leader, most, ofLength, cut) = (0, 0.0, 0.0, openers.Count - 1);
        for (var rank = jobs.Length - 1; rank >= 0; rank--)
        {
            var with = worth.AsSpan(rank * width, width);
            var without = worth.AsSpan((rank + 1) * width, width);
            without[..jobs[rank].Size].CopyTo(with);
            for (var room = jobs[rank].Size; room < width; room++)
            {
                with[room] = double.MaxNative(without[room], without[room - jobs[rank].Size] + duals[rank]);
            }

            for (; cut >= 0 && jobs[openers[cut]].Length <= jobs[rank].Length; cut--)
            {
                ofLength += duals[jobs.Length + cut];
            }

            var share = (with[^1] + ofLength) / jobs[rank].Length;
            (leader, most) = share > most ? (rank, share) : (leader, most);
        }

        return (leader, most);
    }

    /// <summary>Scales the duals down until they hold, so that no fault or early end of the simplex can make a false bound.</summary>
    private void Adopt(double[] duals, List<int> openers)
    {
        var scale = (1 << Shift) / Math.Max(1, Dearest(duals, openers).Share) * (1 - 1e-10);
        var whole = Array.ConvertAll(duals, dual => Math.Floor(dual * scale));
        for (var rank = 0; rank < jobs.Length; rank++)
        {
            OfJob[rank] = (long)whole[rank];
            OfLength[rank] = RowsReachedBy(rank, openers).Sum(row => (long)whole[row]);
        }

        Dearest(whole, openers);
    }
}
