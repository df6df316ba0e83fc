using Ovend.Scheduling.Numerics;

namespace Ovend.Benchmarks.Tuning;

/// <summary>Minimises a function by drawing points from a normal distribution, and moving that towards the best of them.</summary>
internal static class CrossEntropyMethod
{
    private const double EliteShare = 0.25;

    /// <summary>How far the distribution moves in a generation. Below 1, so that it does not collapse on a few lucky points.</summary>
    private const double Smoothing = 0.7;

    /// <summary>The mean of the distribution after each generation, without end.</summary>
    /// <param name="deviation">The standard deviation to start with.</param>
    /// <param name="cost">Called from several threads at once.</param>
    public static IEnumerable<double[]> Means(
        double[] start, double deviation, int population, Func<double[], double> cost, SeededRandom random)
    {
        var axes = Array.ConvertAll(start, mean => (Mean: mean, Deviation: deviation));
        double[] Draw() => Array.ConvertAll(axes, axis => axis.Mean + (axis.Deviation * Normal(random)));
        while (true)
        {
            var points = Enumerable.Range(0, population).Select(_ => Draw()).ToArray();
            Array.Sort([.. points.AsParallel().AsOrdered().Select(cost)], points);
            var elite = points[..(int)Math.Ceiling(EliteShare * population)];
            foreach (var (index, old) in axes.Index())
            {
                // Measured from the old mean, the deviation stays wide along an axis on which the mean is still moving.
                var spread = Math.Sqrt(elite.Average(point => Math.Pow(point[index] - old.Mean, 2)));
                var mean = elite.Average(point => point[index]);
                axes[index] = (double.Lerp(old.Mean, mean, Smoothing), double.Lerp(old.Deviation, spread, Smoothing));
            }

            yield return Array.ConvertAll(axes, axis => axis.Mean);
        }
    }

    /// <summary>By the Box-Muller transform.</summary>
    private static double Normal(SeededRandom random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
}
