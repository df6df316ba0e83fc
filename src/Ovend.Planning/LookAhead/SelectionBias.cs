namespace Ovend.Planning.LookAhead;

/// <summary>What is held for or against a choice before any future is played: a factor on its cost, and a sum on top.</summary>
internal readonly record struct SelectionBias(double Factor, double Handicap)
{
    /// <summary>Where the futures see no difference, the plain plan stands. In the unit of <see cref="RolloutCost"/>.</summary>
    private const double OverrulingCost = 0.01;

    /// <summary>What a restaging must gain: this many times <see cref="RolloutCost.Margin"/>, and this sum.</summary>
    private const double RestagingMargins = 0.3;
    private const double RestagingCost = 0.05;

    private const double MostReluctance = 100;

    /// <param name="isFavourite">The rule's own choice is good, so it gives way only to a clear gain.</param>
    /// <param name="restagings">How many staged batches would lose a job.</param>
    /// <param name="replansToCome">How many more plans are expected before the batch goes in.</param>
    public static SelectionBias Of(RolloutCost rolloutCost, bool isFavourite, bool isPlain, int restagings = 0, double replansToCome = 0)
    {
        // The trouble of restaging is certain. Its gain comes only if this plan is the last, a chance of about e to the -replans.
        var trouble = restagings * Math.Min(MostReluctance, Exp(replansToCome));
        return new(
            1 + (rolloutCost.Margin * ((RestagingMargins * trouble) - (isFavourite ? 1 : 0))),
            (RestagingCost * trouble) + (isPlain ? 0 : OverrulingCost));
    }

    public double Apply(double cost) => (Factor * cost) + Handicap;

    /// <summary>Near enough, and unlike <see cref="Math.Exp"/> the same on every machine.</summary>
    private static double Exp(double x) => 1 + (x * (1 + (x / 2 * (1 + (x / 3 * (1 + (x / 4)))))));
}
