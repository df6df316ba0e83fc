using System.Runtime.CompilerServices;

namespace Ovend.Planning.LookAhead;

/// <summary>A job, waiting or sampled, as a rollout sees it. Times are in mean batch lengths from now.</summary>
internal struct NormalizedJob
{
    /// <summary>The <see cref="Index"/> of a job that has not arrived.</summary>
    public const int Sampled = -1;

    public const int NeedsNothing = 0;

    /// <summary>Its place among the problem's jobs.</summary>
    public int Index;
    public int Family;

    /// <summary>The number of its kind of board and its own ovens, taken together.</summary>
    public int Needs;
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
/// <param name="boards">By kind, those that are free. It uses them up.</param>
internal struct PartialBatch(int family, NormalizedOven oven, float cutoff, float[] boards)
{
    private float room = oven.Capacity;
    private float cutoff = cutoff;

    public float Longest { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(in NormalizedJob job)
    {
        if (job.Family != family || job.Size > room || job.Duration > cutoff || Longest > job.Limit)
        {
            return false;
        }

        if (oven.BoardKindOf(job) is >= 0 and var kind)
        {
            if (job.Size > boards[kind])
            {
                return false;
            }

            boards[kind] -= job.Size;
        }

        room -= job.Size;
        cutoff = float.MinNative(cutoff, job.Limit);
        Longest = float.MaxNative(Longest, job.Duration);
        return true;
    }
}
