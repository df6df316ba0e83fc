namespace Ovend.Scheduling.Numerics;

/// <summary>A power of ten that makes some decimals whole, so that equal sums of them tie exactly in floating point.</summary>
/// <param name="IsExact">False if one has too many decimal places.</param>
internal readonly record struct WholeNumbers(decimal Factor, bool IsExact)
{
    private const decimal LargestFactor = 1_000_000;

    public static WholeNumbers ScaleFor<T>(IReadOnlyList<T> items, Func<T, decimal> numberOf)
    {
        var (factor, isWhole) = (1m, true);
        for (var index = 0; index < items.Count && isWhole; index++)
        {
            var number = numberOf(items[index]);
            while (number.Scale > 0 && !(isWhole = decimal.IsInteger(number * factor)) && factor < LargestFactor)
            {
                factor *= 10;
            }
        }

        return new(factor, isWhole);
    }
}
