namespace Ovend.Planning.LookAhead;

/// <summary>A job, waiting or sampled, as a rollout sees it. Times are in mean batch lengths from now.</summary>
internal struct NormalizedJob
{
    /// <summary>The <see cref="Index"/> of a job that has not arrived.</summary>
    public const int Sampled = -1;

    /// <summary>Its place among the problem's jobs.</summary>
    public int Index;
    public int Family;
    public float Release;
    public float Duration;

    /// <summary>Its over-burn limit.</summary>
    public float Limit;
    public float Due;
    public float Size;

    /// <summary>About 1 on average.</summary>
    public float Weight;

    /// <summary>The factor on its cost: 1 for a real job, and less the further off a sampled one is.</summary>
    public float Discount;

    /// <summary>
    /// What <see cref="RolloutBasePolicy"/> last made of it: the gain from loading it, and that gain for the room that it takes.
    /// </summary>
    public float Value;
    public float Density;
}

/// <summary>A batch of one family as a rollout fills it. It approximates the rulebook, so it serves only to rank real batches.</summary>
/// <param name="cutoff">No job in it may be longer.</param>
internal struct PartialBatch(int family, float capacity, float cutoff)
{
    private float room = capacity;
    private float cutoff = cutoff;

    public float Longest { get; private set; }

    public bool TryAdd(in NormalizedJob job)
    {
        if (job.Family != family || job.Size > room || job.Duration > cutoff || Longest > job.Limit)
        {
            return false;
        }

        room -= job.Size;
        cutoff = float.MinNative(cutoff, job.Limit);
        Longest = float.MaxNative(Longest, job.Duration);
        return true;
    }
}
