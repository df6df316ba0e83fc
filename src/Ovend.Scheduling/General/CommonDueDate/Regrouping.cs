using System.Runtime.CompilerServices;
using Ovend.Scheduling.General.Neighbourhoods;
using Ovend.Scheduling.Instances;
using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Rules;

namespace Ovend.Scheduling.General.CommonDueDate;

/// <summary>Draws another way to share the jobs of two batches between two.</summary>
internal sealed class Regrouping(Instance instance, NeighbourLists neighbours, SeededRandom random)
{
    /// <summary>In 16: the draws that part the jobs by duration. The others trade a few jobs.</summary>
    private const int ByDuration = 3;

    /// <summary>In 16: the partners that are any job, and not a similar one.</summary>
    private const int Far = 4;

    private readonly JobData[] jobs = instance.Jobs;
    private readonly BatchRules oven = instance.Ovens[0];
    private Ranked[] pooled = new Ranked[16];

    /// <summary>The result of the last draw. Either batch may be empty.</summary>
    public BatchState First { get; } = new(instance);

    /// <inheritdoc cref="First"/>
    public BatchState Second { get; } = new(instance);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Partner(int job) => random.Next(16) < Far ? random.Next(jobs.Length) : neighbours.Draw(job, random);

    /// <summary>False if what it drew breaks a rule.</summary>
    /// <param name="job">One of <paramref name="one"/>.</param>
    /// <param name="other">It may be empty.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryDraw(int job, BatchState one, BatchState other) =>
        random.Next(16) < ByDuration ? Sort(one, other) : Trade(job, one, other);

    /// <summary>The job changes sides, and as many more, from either batch, as it takes for both to fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Trade(int job, BatchState one, BatchState other)
    {
        var given = new JobExchange(one, oven.Capacity - one.Size, one.IndexOf(job), 1);
        var taken = new JobExchange(other, oven.Capacity - other.Size, random.Next(other.Count), Math.Min(other.Count, random.Next(2)));
        if (!JobExchange.TryBalance(jobs, ref given, ref taken))
        {
            return false;
        }

        First.Clear();
        Second.Clear();
        return Deal(given, Second, First) && Deal(taken, First, Second);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Deal(in JobExchange part, BatchState leaving, BatchState staying)
    {
        for (var index = 0; index < part.Batch.Count; index++)
        {
            if (!(index < part.Count ? leaving : staying).TryAdd(part.Batch.Cyclic(part.First + index), oven))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Fills one batch with the longest jobs that fit, or with the shortest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Sort(BatchState one, BatchState other)
    {
        var (count, sign) = (one.Count + other.Count, (2 * random.Next(2)) - 1);
        pooled = pooled.Length < count ? new Ranked[2 * count] : pooled;
        for (var index = 0; index < count; index++)
        {
            var job = index < one.Count ? one[index] : other[index - one.Count];
            pooled[index] = new(sign * jobs[job].Duration, (long)random.NextBits(), job);
        }

        Ranked.Sort(pooled.AsSpan(0, count));
        First.Clear();
        Second.Clear();
        foreach (var (_, _, job) in pooled.AsSpan(0, count))
        {
            if (!First.TryAdd(job, oven) && !Second.TryAdd(job, oven))
            {
                return false;
            }
        }

        return true;
    }
}
