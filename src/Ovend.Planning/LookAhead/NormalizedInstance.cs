using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ovend.Model;
using Ovend.Scheduling.Rules;

namespace Ovend.Planning.LookAhead;

/// <summary>
/// The plant in single precision and in its own scale: the mean batch length, job size and weight are 1. That makes rollouts quick, and
/// lets one set of constants serve every plant. Only choices come out of it; their times are worked out exactly elsewhere.
/// </summary>
internal sealed class NormalizedInstance
{
    /// <summary>Even a job of no weight must not wait for ever.</summary>
    private const float LeastWeight = 0.02f;

    /// <summary>The share of a time that rounding may have added. It must not carry the end of a batch past the end of a shift.</summary>
    private const double Rounding = 1e-6;

    private readonly Dictionary<(int Kind, IdSet? Ovens), int> needs = new() { [(FloorRules.NoBoard, null)] = NormalizedJob.NeedsNothing };
    private readonly Criterion criterion;
    private readonly StaffedHours? staffedHours;
    private readonly double unit;
    private readonly double meanWeight;

    /// <param name="unit">The mean batch length, in ticks.</param>
    /// <param name="typical">Jobs like those to come.</param>
    public NormalizedInstance(Problem problem, Criterion criterion, double unit, IReadOnlyList<Job> typical)
    {
        (this.criterion, this.unit) = (criterion, unit);
        Floor = new(problem.Floor, typical.Concat(problem.Jobs), isForSearch: true);
        staffedHours = Floor.StaffedHours;
        foreach (var job in typical.Concat(problem.Jobs))
        {
            needs.TryAdd((Floor.KindOf(job.Board), job.Ovens), needs.Count);
        }

        Ovens = [.. problem.Ovens.Select(Normalize)];
        meanWeight = typical.Average(job => (double)job.Weight);
        MeanSize = (float)typical.Average(job => job.Size);
        JobsAtOnce = Ovens.Sum(oven => oven.Capacity) / MeanSize;
        Lengths = LengthsOf(typical);
    }

    public FloorRules Floor { get; }

    public NormalizedOven[] Ovens { get; }

    public int FamilyCount => Floor.Families.Names.Count;

    public bool HasShifts => staffedHours is not null;

    /// <summary>Whether any job needs boards, or particular ovens.</summary>
    public bool HasNeeds => needs.Count > 1;

    public float MeanSize { get; }

    /// <summary>How many jobs of the mean size fill all the ovens.</summary>
    public float JobsAtOnce { get; }

    /// <summary>The batch lengths that are worth trying, rising. The last is infinite.</summary>
    public Vector256<float> Lengths { get; }

    public float Time(long ticks) => (float)(ticks / unit);

    public long Ticks(float time) => (long)Math.Ceiling(time * unit);

    /// <summary>The first instant from this time on at which someone can load or unload.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Staffed(float time) => staffedHours is null || float.IsInfinity(time)
        ? time
        : float.MaxNative(time, Time(staffedHours.Next((long)(time * unit * (1 - Rounding)))));

    public OvenAvailability AvailabilityOf(Oven oven) => new(Staffed(Time(oven.AvailableFrom)), Floor.Changeovers.NumberOf(oven.Family));

    public NormalizedJob Normalize(Job job, int index) => new()
    {
        Index = index,
        Family = Floor.Families[job],
        Needs = needs[(Floor.KindOf(job.Board), job.Ovens)],
        Release = Time(job.Release),
        Duration = Time(job.Duration),
        Limit = job.MaxDuration is { } limit ? Time(limit) : float.PositiveInfinity,

        // Completion time is tardiness with the job due at once.
        Due = Time(criterion == Criterion.WeightedCompletion ? job.Release : job.Due.GetValueOrDefault()),
        Size = job.Size,
        Weight = criterion == Criterion.MaxLateness || meanWeight == 0
            ? 1
            : Math.Max(LeastWeight, (float)((double)job.Weight / meanWeight)),
        Discount = 1,
    };

    private NormalizedOven Normalize(Oven oven)
    {
        float Setup(string? family) =>
            !oven.Runs(family) ? float.PositiveInfinity : family is null ? 0 : Time(Floor.Floor.Setups.GetValueOrDefault(family));
        var downtime = oven.Downtime.Select(window => (From: Time(window.From), To: Time(window.To)));
        downtime = oven.AvailableUntil is { } until ? downtime.Append((Time(until), float.PositiveInfinity)) : downtime;
        var kinds = needs.OrderBy(need => need.Value)
            .Select(need => need.Key.Ovens?.Contains(oven.Id) == false ? Floor.Stock.Length - 1 : need.Key.Kind);
        return new(
            oven.Capacity,
            Time(oven.Handling),
            [.. Floor.Families.Names.Select(Setup)],
            [.. downtime.OrderBy(window => window.From)],
            [.. kinds],
            Floor.Changeovers.DependsOnBoth ? Floor.Changeovers : null,
            Time(1));
    }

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
