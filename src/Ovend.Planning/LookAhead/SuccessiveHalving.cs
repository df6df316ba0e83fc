namespace Ovend.Planning.LookAhead;

/// <summary>
/// Finds the best of some choices by successive halving. All meet the same futures, so luck mostly cancels out. The first is the one to
/// beat: it stays to the end, and the fewer futures there was time for, the more another must gain on it.
/// </summary>
internal static class SuccessiveHalving
{
    /// <summary>With fewer futures than this, the order in which the choices came is the better guide.</summary>
    private const int FewestFutures = 6;

    /// <summary>The place of the winner.</summary>
    /// <param name="count">How many choices there are. They come in order of promise.</param>
    /// <param name="rollouts">The most to spend, if the budget lasts.</param>
    /// <param name="standardErrors">How many of these in a challenger's gain are put down to chance.</param>
    /// <param name="play">Draws one future, and sets what each of the choices at these places costs in it.</param>
    /// <param name="spent">The share of the budget that is gone.</param>
    public static int Run(int count, int rollouts, double standardErrors, Action<List<int>, double[]> play, Func<double> spent)
    {
        List<int> left = [.. Enumerable.Range(0, count)];
        var (costs, losses, squares) = (new double[count], new double[count], new double[count]);
        var (rounds, futures, played) = (int.Log2((2 * count) - 1), 0, 0);
        double Spent() => Math.Max(spent(), (double)played / rollouts);
        double Scatter(int place) => Math.Sqrt(Math.Max(0, squares[place] - (losses[place] * losses[place] / futures)));
        for (var round = 1; round <= rounds; round++)
        {
            for (; Spent() < (double)round / rounds; futures++)
            {
                play(left, costs);
                played += left.Count;
                foreach (var place in left)
                {
                    var loss = costs[place] - costs[0];
                    (losses[place], squares[place]) = (losses[place] + loss, squares[place] + (loss * loss));
                }
            }

            var ranked = left.OrderBy(place => futures < FewestFutures ? place : losses[place] + (standardErrors * Scatter(place)));
            left = [.. ranked.Take((left.Count + 1) / 2).Union(round < rounds ? [0] : [])];
        }

        return left[0];
    }
}
