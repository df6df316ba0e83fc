using System.Runtime.CompilerServices;

namespace Ovend.Planning.LookAhead;

/// <summary>
/// Plays one scenario to its end under <see cref="RolloutBasePolicy"/>, which like the daemon knows no job before its release.
/// </summary>
internal sealed class Rollout(NormalizedInstance instance, RolloutBasePolicy rule)
{
    /// <summary>How late a job counts as being if no oven has time left for it, in batch lengths.</summary>
    private const float NeverRun = 10;

    private readonly OvenAvailability[] availabilities = new OvenAvailability[instance.Ovens.Length];
    private NormalizedJob[] queue = [];

    /// <summary>To be set before each run, which changes it.</summary>
    public HeldBoards Boards { get; } = new(instance.Floor.Stock);

    /// <summary>The jobs looked at so far, in all rollouts: a measure of time that is the same on every machine.</summary>
    public long Work { get; private set; }

    /// <summary>The time until an oven other than this one is free.</summary>
    public static float UntilOtherFree(ReadOnlySpan<OvenAvailability> availabilities, int oven, float now)
    {
        var soonest = float.PositiveInfinity;
        for (var other = 0; other < availabilities.Length; other++)
        {
            soonest = other == oven ? soonest : float.MinNative(soonest, availabilities[other].Free);
        }

        return float.MaxNative(soonest - now, 0);
    }

    /// <summary>What the jobs cost.</summary>
    /// <param name="jobs">In order of release.</param>
    /// <param name="isLoaded">By <see cref="NormalizedJob.Index"/>, the jobs to pass over.</param>
    /// <param name="latenesses">Gets that of each job.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PartialCost Run(
        ReadOnlySpan<OvenAvailability> start, ReadOnlySpan<NormalizedJob> jobs, ReadOnlySpan<bool> isLoaded, RolloutCost rolloutCost,
        List<float>? latenesses = null)
    {
        start.CopyTo(availabilities);
        queue = queue.Length < jobs.Length ? new NormalizedJob[2 * jobs.Length] : queue;
        var (cost, now, waiting, arrived) = (default(PartialCost), 0f, 0, 0);
        while (waiting > 0 || arrived < jobs.Length)
        {
            var next = FirstFree();
            var ready = waiting > 0 ? availabilities[next].Free : float.MaxNative(availabilities[next].Free, jobs[arrived].Release);
            if (float.IsInfinity(ready))
            {
                break;
            }

            now = instance.Staffed(float.MaxNative(now, ready));
            for (; arrived < jobs.Length && jobs[arrived].Release <= now; arrived++)
            {
                if (jobs[arrived].Index == NormalizedJob.Sampled || !isLoaded[jobs[arrived].Index])
                {
                    queue[waiting++] = jobs[arrived];
                }
            }

            Work += waiting + availabilities.Length;
            var oven = instance.Ovens[next];
            var onHand = queue.AsSpan(0, waiting);
            rule.Rank(onHand, now);
            var (availability, boards) = (availabilities[next] with { Free = now }, FreeBoards(now));
            var candidate = rule.Choose(onHand, oven, availability, UntilOtherFree(availabilities, next, now), boards);
            if (candidate.Family < 0)
            {
                var reopens = float.MinNative(oven.NextDowntime(now).To, instance.HasNeeds ? Boards.NextReturn : float.PositiveInfinity);
                availabilities[next].Free = arrived < jobs.Length ? float.MinNative(reopens, jobs[arrived].Release) : reopens;
                continue;
            }

            // The batch's end is known only once it is full, and filling it a second time takes the same jobs.
            var trial = new PartialBatch(candidate.Family, oven, candidate.Cutoff, boards);
            foreach (ref readonly var job in onHand)
            {
                trial.TryAdd(job);
            }

            var batch = new PartialBatch(candidate.Family, oven, candidate.Cutoff, FreeBoards(now));
            var end = instance.Staffed(now + oven.Handling + oven.Setup(candidate.Family, availability.Family) + trial.Longest);
            rolloutCost.AddBatch(ref cost, trial.Longest, availability.Family, candidate.Family);
            (availabilities[next], waiting) = (new(end, candidate.Family), 0);
            foreach (ref readonly var job in onHand)
            {
                if (batch.TryAdd(job))
                {
                    rolloutCost.Add(ref cost, job, end);
                    Boards.Take(oven.BoardKindOf(job), job.Size, end);
                    latenesses?.Add(end - job.Due);
                }
                else
                {
                    queue[waiting++] = job;
                }
            }
        }

        foreach (ref readonly var job in queue.AsSpan(0, waiting))
        {
            rolloutCost.Add(ref cost, job, job.Due + NeverRun);
        }

        return cost;
    }

    private float[] FreeBoards(float now) => instance.HasNeeds ? Boards.FreeAt(now) : [];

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
