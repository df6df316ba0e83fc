namespace Ovend.Audit.Queries;

internal static class OvenFill
{
    /// <summary>The share of slots that were taken while ovens ran, so a batch counts by its length. Null if none ran.</summary>
    public static double? Of(IReadOnlyCollection<(long Slots, int Capacity, long Length)> batches) =>
        batches.Sum(batch => (double)batch.Capacity * batch.Length) is > 0 and var offered
            ? batches.Sum(batch => (double)batch.Slots * batch.Length) / offered
            : null;
}
