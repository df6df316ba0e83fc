using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ovend.Scheduling.Numerics;

namespace Ovend.Planning.LookAhead;

/// <summary>Draws futures by dealing out past deliveries, and the gaps between them, at random. Recent ones come up more often.</summary>
internal sealed class ScenarioSampler(ArrivalPattern pattern, NormalizedInstance instance, SeededRandom random)
{
    /// <summary>Bounds the work on one future in a swamped plant.</summary>
    private const int MostImagined = 1500;

    /// <summary>With fewer past gaps than this that lasted as long as the present one, its length tells nothing.</summary>
    private const int FewestLongerGaps = 5;

    private readonly float[] gaps = [.. pattern.Deliveries.Select(delivery => instance.Time(delivery.Gap))];
    private readonly float[] risingGaps = [.. pattern.Deliveries.Select(delivery => instance.Time(delivery.Gap)).Order()];
    private readonly NormalizedJob[][] deliveries =
        [.. pattern.Deliveries.Select(delivery => delivery.Jobs.Select(job => instance.LotOf(job, NormalizedJob.Imagined)).ToArray())];

    private readonly List<NormalizedJob> lots = [];

    public float MeanGap { get; } = pattern.Deliveries.Average(delivery => instance.Time(delivery.Gap));

    /// <summary>When the first imagined delivery of the last future came.</summary>
    public float FirstArrival { get; private set; }

    /// <summary>A time by which the next delivery will have come about nine times in ten.</summary>
    public float NextDeliveryBy(float from) => from + Enumerable.Range(0, 9).Max(_ => FirstGap(from));

    /// <summary>The known lots and some imagined ones, in order of release. Valid until the next call.</summary>
    /// <param name="known">In order of release, those released by <paramref name="from"/> in any order.</param>
    /// <param name="from">Nothing arrives before this. If something does, the floor plans again and this future is moot.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<NormalizedJob> Draw(ReadOnlySpan<NormalizedJob> known, float from, float horizon)
    {
        lots.Clear();
        lots.AddRange(known);
        var after = FirstGap(from);
        FirstArrival = from + after;
        for (; after < horizon && lots.Count - known.Length < MostImagined; after += gaps[Recent()])
        {
            Deliver(deliveries[Recent()], from + after, share: 1 - (after / horizon));
        }

        return CollectionsMarshal.AsSpan(lots);
    }

    /// <summary>The past deliveries in their own order, as if they began now. Valid until the next call.</summary>
    public ReadOnlySpan<NormalizedJob> Replay()
    {
        lots.Clear();
        var at = 0f;
        for (var index = 0; index < deliveries.Length && lots.Count < MostImagined; index++)
        {
            at += gaps[index];
            Deliver(deliveries[index], at, share: 1);
        }

        return CollectionsMarshal.AsSpan(lots);
    }

    /// <summary>What is left of a gap that has lasted until then. So a weekly lorry is expected on its day.</summary>
    private float FirstGap(float from)
    {
        var silence = instance.Time(pattern.Silence) + from;
        var longer = 0;
        while (longer < risingGaps.Length && risingGaps[^(longer + 1)] > silence)
        {
            longer++;
        }

        return longer >= FewestLongerGaps ? risingGaps[^(random.Next(longer) + 1)] - silence : gaps[Recent()];
    }

    private int Recent() => Math.Max(random.Next(gaps.Length), random.Next(gaps.Length));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Deliver(NormalizedJob[] delivery, float at, float share)
    {
        foreach (var past in delivery)
        {
            Insert(past with { Release = at + past.Release, Due = at + past.Due, Share = share });
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Insert(in NormalizedJob lot)
    {
        var place = lots.Count;
        while (place > 0 && lots[place - 1].Release > lot.Release)
        {
            place--;
        }

        lots.Insert(place, lot);
    }
}
