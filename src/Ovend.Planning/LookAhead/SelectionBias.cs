using Ovend.Planning.Parameters;

namespace Ovend.Planning.LookAhead;

/// <summary>What is held for or against a choice before any scenario is played: a factor on its cost, and a sum on top.</summary>
internal readonly record struct SelectionBias(double Factor, double Offset)
{
    /// <param name="isIncumbent">The choice to beat, which gives way only to a clear gain.</param>
    /// <param name="restagings">How many staged batches would lose a job.</param>
    /// <param name="replansToCome">How many more plans are expected before the batch goes in.</param>
    public static SelectionBias Of(
        SelectionParameters parameters, bool isIncumbent, bool isMyopic, int restagings = 0, double replansToCome = 0)
    {
        // The cost of restaging is certain. Its gain comes only if this plan is the last, a chance of about e to the -replans.
        var weight = restagings * Math.Min(parameters.MostRestagingFactor, Exp(replansToCome));
        return new(
            1 + (parameters.Margin * ((parameters.RestagingMargins * weight) - (isIncumbent ? 1 : 0))),
            (parameters.RestagingCost * weight) + (isMyopic ? 0 : parameters.OverrulingCost));
    }

    public double Apply(double cost) => (Factor * cost) + Offset;

    /// <summary>Near enough, and unlike <see cref="Math.Exp"/> the same on every machine.</summary>
    private static double Exp(double x) => 1 + (x * (1 + (x / 2 * (1 + (x / 3 * (1 + (x / 4)))))));
}
