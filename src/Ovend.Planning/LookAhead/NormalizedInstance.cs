using System.Runtime.Intrinsics;
using Ovend.Model;

namespace Ovend.Planning.LookAhead;

/// <summary>When an oven is next free, and the family that it will have run last.</summary>
internal record struct OvenAvailability(float Free, int Family);

/// <param name="Setups">By family; infinite for one that it does not run.</param>
/// <param name="Downtime">In order of start.</param>
internal sealed record NormalizedOven(float Capacity, float Handling, float[] Setups, (float From, float To)[] Downtime)
{
    public float Setup(int family, int lastFamily) =>
        family == lastFamily && float.IsFinite(Setups[family]) ? 0 : Setups[family];

    /// <summary>The first window that has not ended.</summary>
    public (float From, float To) NextDowntime(float now)
    {
        foreach (var window in Downtime)
        {
            if (window.To > now)
            {
                return window;
            }
        }

        return (float.PositiveInfinity, float.PositiveInfinity);
    }
}

/// <summary>
/// The plant in single precision and in its own scale: the mean batch length, job size and weight are 1. That makes rollouts quick, and
/// lets one set of constants serve every plant. Only choices come out of it; their times are worked out exactly elsewhere.
/// </summary>
internal sealed class NormalizedInstance
{
    /// <summary>Even a job of no weight must not wait for ever.</summary>
    private const float LeastWeight = 0.02f;

    private readonly Dictionary<string, int> families = [];
    private readonly Objective objective;
    private readonly double unit;
    private readonly double meanWeight;

    /// <param name="unit">The mean batch length, in ticks.</param>
    /// <param name="typical">Jobs like those to come.</param>
    public NormalizedInstance(Problem problem, double unit, IReadOnlyList<Job> typical)
    {
        (objective, this.unit) = (problem.Objective, unit);
        string?[] names = [null, .. typical.Concat(problem.Jobs).Select(job => job.Family).OfType<string>().Distinct()];
        for (var family = 1; family < names.Length; family++)
        {
            families.Add(names[family]!, family);
        }

        float Setup(Oven oven, string? family) =>
            !oven.Runs(family) ? float.PositiveInfinity : family is null ? 0 : Time(problem.Floor.Setups.GetValueOrDefault(family));
        Ovens =
        [
            .. problem.Ovens.Select(oven => new NormalizedOven(
                oven.Capacity,
                Time(oven.Handling),
                Array.ConvertAll(names, family => Setup(oven, family)),
                [.. oven.Downtime.OrderBy(window => window.From).Select(window => (Time(window.From), Time(window.To)))])),
        ];
        meanWeight = typical.Average(job => (double)job.Weight);
        MeanSize = (float)typical.Average(job => job.Size);
        JobsAtOnce = Ovens.Sum(oven => oven.Capacity) / MeanSize;
        Lengths = LengthsOf(typical);
    }

    public NormalizedOven[] Ovens { get; }

    public int FamilyCount => families.Count + 1;

    public float MeanSize { get; }

    /// <summary>How many jobs of the mean size fill all the ovens.</summary>
    public float JobsAtOnce { get; }

    /// <summary>The batch lengths that are worth trying, rising. The last is infinite.</summary>
    public Vector256<float> Lengths { get; }

    public float Time(long ticks) => (float)(ticks / unit);

    public long Ticks(float time) => (long)Math.Ceiling(time * unit);

    public OvenAvailability AvailabilityOf(Oven oven) => new(Time(oven.AvailableFrom), FamilyOf(oven.Family));

    public NormalizedJob Normalize(Job job, int index) => new()
    {
        Index = index,
        Family = FamilyOf(job.Family),
        Release = Time(job.Release),
        Duration = Time(job.Duration),
        Limit = job.MaxDuration is { } limit ? Time(limit) : float.PositiveInfinity,

        // Completion time is tardiness with the job due at once.
        Due = Time(objective.UsesDue() ? job.Due.GetValueOrDefault() : job.Release),
        Size = job.Size,
        Weight = objective == Objective.MaxLateness || meanWeight == 0
            ? 1
            : Math.Max(LeastWeight, (float)((double)job.Weight / meanWeight)),
        Discount = 1,
    };

    private int FamilyOf(string? name) => name is null ? 0 : families.GetValueOrDefault(name, -1);

    /// <summary>The usual durations if they are few, as with standard recipes. Otherwise the octiles.</summary>
    private Vector256<float> LengthsOf(IReadOnlyList<Job> typical)
    {
        long[] all = [.. typical.Select(job => job.Duration).Order()];
        long[] distinct = [.. all.Distinct()];
        var lengths = new float[Vector256<float>.Count];
        Array.Fill(lengths, float.PositiveInfinity);
        for (var lane = 0; lane < Math.Min(lengths.Length - 1, distinct.Length); lane++)
        {
            lengths[lane] = Time(distinct.Length <= lengths.Length ? distinct[lane] : all[((lane + 1) * all.Length / lengths.Length) - 1]);
        }

        return Vector256.Create(lengths);
    }
}
