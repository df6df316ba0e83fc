using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ovend.Scheduling.Numerics;

namespace Ovend.Planning.LookAhead;

/// <summary>Draws scenarios by resampling past deliveries, and the gaps between them. Recent ones come up more often.</summary>
internal sealed class ScenarioSampler(ArrivalPattern pattern, NormalizedInstance instance, SeededRandom random)
{
    /// <summary>Bounds the work on one scenario in an overloaded plant.</summary>
    private const int MostSampled = 1500;

    /// <summary>With fewer past gaps than this that lasted as long as the present one, its length tells nothing.</summary>
    private const int FewestLongerGaps = 5;

    private readonly float[] gaps = [.. pattern.Deliveries.Select(delivery => instance.Time(delivery.Gap))];
    private readonly float[] risingGaps = [.. pattern.Deliveries.Select(delivery => instance.Time(delivery.Gap)).Order()];
    private readonly NormalizedJob[][] deliveries =
        [.. pattern.Deliveries.Select(delivery => delivery.Jobs.Select(job => instance.Normalize(job, NormalizedJob.Sampled)).ToArray())];

    private readonly List<NormalizedJob> jobs = [];

    public float MeanGap { get; } = pattern.Deliveries.Average(delivery => instance.Time(delivery.Gap));

    /// <summary>When the first sampled delivery of the last scenario came.</summary>
    public float FirstArrival { get; private set; }

    /// <summary>A time by which the next delivery will have come about nine times in ten.</summary>
    public float NextDeliveryBy(float from) => from + Enumerable.Range(0, 9).Max(_ => FirstGap(from));

    /// <summary>The known jobs and some sampled ones, in order of release. Valid until the next call.</summary>
    /// <param name="known">In order of release, those released by <paramref name="from"/> in any order.</param>
    /// <param name="from">Nothing arrives before this. If something does, there is a new plan anyway.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<NormalizedJob> Draw(ReadOnlySpan<NormalizedJob> known, float from, float horizon)
    {
        jobs.Clear();
        jobs.AddRange(known);
        var after = FirstGap(from);
        FirstArrival = from + after;
        for (; after < horizon && jobs.Count - known.Length < MostSampled; after += gaps[Recent()])
        {
            Deliver(deliveries[Recent()], from + after, discount: 1 - (after / horizon));
        }

        return CollectionsMarshal.AsSpan(jobs);
    }

    /// <summary>The past deliveries in their own order, as if they began now. Valid until the next call.</summary>
    public ReadOnlySpan<NormalizedJob> Replay()
    {
        jobs.Clear();
        var at = 0f;
        for (var index = 0; index < deliveries.Length && jobs.Count < MostSampled; index++)
        {
            at += gaps[index];
            Deliver(deliveries[index], at, discount: 1);
        }

        return CollectionsMarshal.AsSpan(jobs);
    }

    /// <summary>What is left of a gap that has lasted until then. So a weekly lorry is expected on its day.</summary>
    private float FirstGap(float from)
    {
        var elapsed = instance.Time(pattern.SinceLast) + from;
        var longer = 0;
        while (longer < risingGaps.Length && risingGaps[^(longer + 1)] > elapsed)
        {
            longer++;
        }

        return longer >= FewestLongerGaps ? risingGaps[^(random.Next(longer) + 1)] - elapsed : gaps[Recent()];
    }

    private int Recent() => Math.Max(random.Next(gaps.Length), random.Next(gaps.Length));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Deliver(NormalizedJob[] delivery, float at, float discount)
    {
        foreach (var past in delivery)
        {
            Insert(past with { Release = at + past.Release, Due = at + past.Due, Discount = discount });
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Insert(in NormalizedJob job)
    {
        var place = jobs.Count;
        while (place > 0 && jobs[place - 1].Release > job.Release)
        {
            place--;
        }

        jobs.Insert(place, job);
    }
}
