namespace Ovend.Plant.LookAhead;

/// <summary>Finds the best of some choices by successive halving. All meet the same futures, so luck mostly cancels out.</summary>
internal static class Race
{
    /// <summary>With fewer futures than this, the order in which the choices came is the better guide.</summary>
    private const int FewestFutures = 4;

    /// <summary>The place of the winner.</summary>
    /// <param name="count">How many choices there are. They come in order of promise.</param>
    /// <param name="playouts">The most to spend, if the budget lasts.</param>
    /// <param name="play">Draws one future, and adds what each of the choices at these places costs in it to its total.</param>
    /// <param name="spent">The share of the budget that is gone.</param>
    public static int Run(int count, int playouts, Action<List<int>, double[]> play, Func<double> spent)
    {
        List<int> left = [.. Enumerable.Range(0, count)];
        var totals = new double[count];
        var (rounds, futures, played) = (int.Log2((2 * count) - 1), 0, 0);
        double Spent() => Math.Max(spent(), (double)played / playouts);
        for (var round = 1; round <= rounds; round++)
        {
            for (; Spent() < (double)round / rounds; futures++)
            {
                play(left, totals);
                played += left.Count;
            }

            left = [.. left.OrderBy(choice => futures < FewestFutures ? choice : totals[choice]).Take((left.Count + 1) / 2)];
        }

        return left[0];
    }
}
