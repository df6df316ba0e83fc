namespace Ovend.Planning.LookAhead;

/// <summary>A job, waiting or imagined, as a rollout sees it. Times are in mean batch lengths from now.</summary>
internal struct NormalizedJob
{
    /// <summary>The <see cref="Index"/> of a job that has not arrived.</summary>
    public const int Imagined = -1;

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

    /// <summary>How much of its cost counts: all for a real job, less the further off an imagined one is.</summary>
    public float Share;

    /// <summary>
    /// What <see cref="RolloutBasePolicy"/> last made of it: the gain from loading it, and that gain for the room that it takes.
    /// </summary>
    public float Worth;
    public float Density;
}

/// <summary>A batch of one family as a rollout fills it. It approximates the rulebook, so it serves only to rank real batches.</summary>
/// <param name="ceiling">No job in it may be longer.</param>
internal struct Filling(int family, float capacity, float ceiling)
{
    private float room = capacity;
    private float ceiling = ceiling;

    public float Longest { get; private set; }

    public bool TryAdd(in NormalizedJob lot)
    {
        if (lot.Family != family || lot.Size > room || lot.Duration > ceiling || Longest > lot.Limit)
        {
            return false;
        }

        room -= lot.Size;
        ceiling = float.MinNative(ceiling, lot.Limit);
        Longest = float.MaxNative(Longest, lot.Duration);
        return true;
    }
}
