namespace Ovend.Planning.LookAhead;

/// <summary>
/// Finds the best of some choices by successive halving. All meet the same scenarios, so chance mostly cancels out. The first is the
/// incumbent: it stays to the end, and the fewer scenarios there was time for, the more another must gain on it.
/// </summary>
internal static class SuccessiveHalving
{
    /// <summary>With fewer scenarios than this, the order in which the choices came is the better guide.</summary>
    private const int FewestScenarios = 6;

    /// <summary>The place of the winner.</summary>
    /// <param name="count">How many choices there are. They come in order of promise.</param>
    /// <param name="rollouts">The most to spend, if the budget lasts.</param>
    /// <param name="standardErrors">How many of these in a challenger's gain are put down to chance.</param>
    /// <param name="play">Draws one scenario, and sets what each of the choices at these places costs in it.</param>
    /// <param name="spent">The share of the budget that is gone.</param>
    public static int Run(int count, int rollouts, double standardErrors, Action<List<int>, double[]> play, Func<double> spent)
    {
        List<int> left = [.. Enumerable.Range(0, count)];
        var (costs, losses, squares) = (new double[count], new double[count], new double[count]);
        var (rounds, scenarios, played) = (int.Log2((2 * count) - 1), 0, 0);
        double Spent() => Math.Max(spent(), (double)played / rollouts);
        double Deviation(int place) => Math.Sqrt(Math.Max(0, squares[place] - (losses[place] * losses[place] / scenarios)));
        for (var round = 1; round <= rounds; round++)
        {
            for (; Spent() < (double)round / rounds; scenarios++)
            {
                play(left, costs);
                played += left.Count;
                foreach (var place in left)
                {
                    var loss = costs[place] - costs[0];
                    (losses[place], squares[place]) = (losses[place] + loss, squares[place] + (loss * loss));
                }
            }

            var ranked = left.OrderBy(place => scenarios < FewestScenarios ? place : losses[place] + (standardErrors * Deviation(place)));
            left = [.. ranked.Take((left.Count + 1) / 2).Union(round < rounds ? [0] : [])];
        }

        return left[0];
    }
}
