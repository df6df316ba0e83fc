using System.Runtime.CompilerServices;

namespace Ovend.Planning.LookAhead;

/// <summary>
/// Plays one future to its end under <see cref="RolloutBasePolicy"/>, which like the daemon knows no lot before its release.
/// </summary>
internal sealed class Rollout(NormalizedInstance instance, RolloutBasePolicy rule)
{
    private readonly OvenAvailability[] availabilities = new OvenAvailability[instance.Ovens.Length];
    private NormalizedJob[] queue = [];

    /// <summary>The lots looked at so far, in all rollouts: a measure of time that is the same on every machine.</summary>
    public long Work { get; private set; }

    /// <summary>The time until an oven other than this one is free.</summary>
    public static float Relief(ReadOnlySpan<OvenAvailability> availabilities, int oven, float now)
    {
        var soonest = float.PositiveInfinity;
        for (var other = 0; other < availabilities.Length; other++)
        {
            soonest = other == oven ? soonest : float.MinNative(soonest, availabilities[other].Free);
        }

        return float.MaxNative(soonest - now, 0);
    }

    /// <summary>What the lots cost.</summary>
    /// <param name="lots">In order of release.</param>
    /// <param name="isLoaded">By <see cref="NormalizedJob.Index"/>, the lots to pass over.</param>
    /// <param name="latenesses">Gets that of each lot.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PartialCost Run(
        ReadOnlySpan<OvenAvailability> start, ReadOnlySpan<NormalizedJob> lots, ReadOnlySpan<bool> isLoaded, RolloutCost rolloutCost,
        List<float>? latenesses = null)
    {
        start.CopyTo(availabilities);
        queue = queue.Length < lots.Length ? new NormalizedJob[2 * lots.Length] : queue;
        var (cost, now, waiting, arrived) = (default(PartialCost), 0f, 0, 0);
        while (waiting > 0 || arrived < lots.Length)
        {
            var next = FirstFree();
            now = float.MaxNative(
                now, waiting > 0 ? availabilities[next].Free : float.MaxNative(availabilities[next].Free, lots[arrived].Release));
            if (float.IsInfinity(now))
            {
                break;
            }

            for (; arrived < lots.Length && lots[arrived].Release <= now; arrived++)
            {
                if (lots[arrived].Index == NormalizedJob.Imagined || !isLoaded[lots[arrived].Index])
                {
                    queue[waiting++] = lots[arrived];
                }
            }

            Work += waiting + availabilities.Length;
            var oven = instance.Ovens[next];
            var onHand = queue.AsSpan(0, waiting);
            rule.Rank(onHand, now);
            var candidate = rule.Choose(onHand, oven, availabilities[next] with { Free = now }, Relief(availabilities, next, now));
            if (candidate.Family < 0)
            {
                var reopens = oven.NextDowntime(now).To;
                availabilities[next].Free = arrived < lots.Length ? float.MinNative(reopens, lots[arrived].Release) : reopens;
                continue;
            }

            // The batch's end is known only once it is full, and the same filling a second time takes the same lots.
            var batch = new Filling(candidate.Family, oven.Capacity, candidate.Ceiling);
            var trial = batch;
            foreach (ref readonly var lot in onHand)
            {
                trial.TryAdd(lot);
            }

            var end = now + oven.Handling + oven.Setup(candidate.Family, availabilities[next].Family) + trial.Longest;
            (availabilities[next], waiting) = (new(end, candidate.Family), 0);
            foreach (ref readonly var lot in onHand)
            {
                if (batch.TryAdd(lot))
                {
                    rolloutCost.Add(ref cost, lot, end);
                    latenesses?.Add(end - lot.Due);
                }
                else
                {
                    queue[waiting++] = lot;
                }
            }
        }

        return cost;
    }

    private int FirstFree()
    {
        var first = 0;
        for (var oven = 1; oven < availabilities.Length; oven++)
        {
            first = availabilities[oven].Free < availabilities[first].Free ? oven : first;
        }

        return first;
    }
}
