namespace Ovend.Scheduling.General.Schedules;

/// <summary>An oven between two batches: the batch that has just ended, and how the later ones depend on that end.</summary>
internal struct Boundary
{
    public long Free;
    public int Family;

    /// <summary>The batch's empty slots.</summary>
    public int Room;

    /// <summary>What each tick would cost all the later batches, at the least, if the oven were not free so soon.</summary>
    public double Push;

    /// <summary>If it were free at any time from this one to <see cref="ExactUntil"/>, the push would be exact.</summary>
    public long ExactFrom;

    public long ExactUntil;

    public long Start;

    /// <summary>Without the wait for someone to unload.</summary>
    public long Length;

    /// <summary>The surrogate's price of the batch and its jobs.</summary>
    public double Cost;

    /// <summary>The part of that which does not depend on when it ends.</summary>
    public double Own;

    /// <summary>The other part.</summary>
    public LinearCost Jobs;

    /// <summary>The start that the batch is kept back for, where waiting pays; otherwise 0.</summary>
    public long NotBefore;

    /// <summary>The batch's place in the order in which all the ovens' batches get their boards. Kept only with boards.</summary>
    public long Turn;

    /// <summary>Like the push, for this batch and the earlier ones, if it had to be free sooner. Kept only with waits.</summary>
    public double Pull;

    /// <summary>How often the oven has stood idle so far. Kept only where batches may wait.</summary>
    public int Gaps;
}
