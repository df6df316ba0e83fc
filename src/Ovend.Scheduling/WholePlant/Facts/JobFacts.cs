namespace Ovend.Scheduling.WholePlant.Facts;

/// <summary>A job as the search reads it: no text, no nulls and no decimals.</summary>
/// <param name="Due"><see cref="NoDue"/> if it has none.</param>
/// <param name="Limit">The longest duration that it may share a batch with.</param>
/// <param name="Weight">Times <see cref="Instance.WeightScale"/>.</param>
internal readonly record struct JobFacts(long Duration, long Due, long Release, long Limit, double Weight, int Size, int Family, bool Hot)
{
    /// <summary>Later than any plan ends, yet safe to subtract from.</summary>
    public const long NoDue = long.MaxValue / 4 * 3;
}
