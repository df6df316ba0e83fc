namespace Ovend.Literature.Lots;

/// <summary>
/// Possani, sections 3.3 and 4.3, after Glass and Potts: one job, or identical jobs, on any number of machines. Each two neighbouring
/// dominant machines give a ratio, and in some best plan successive sublots follow those ratios in order (theorem 3.1). Identical
/// jobs are best cut as one job would be (theorem 4.2).
/// </summary>
/// <remarks>
/// The thesis tries every way of sharing the sublots among the ratios, which is exponential in the machines. But the makespan is a
/// quotient, the length of the critical path over the total size, so Dinkelbach's method finds the best way: a dynamic program
/// minimises length less guess times size, and the result is the next guess. It works outwards from the largest sublot, which is
/// critical on the slowest machine, so that sizes only shrink and none overflows.
/// </remarks>
internal static class ManyMachines
{
    public static LotPlan Solve(Lot lot)
    {
        double[] times = [.. lot.Times];
        var slowest = Array.IndexOf(times, times.Max());
        var (before, after) = (new HalfLine([.. Enumerable.Reverse(times[..(slowest + 1)])]), new HalfLine(times[slowest..]));
        var (best, least) = (Array.Empty<double>(), double.PositiveInfinity);
        for (var guess = times.Sum(); ; guess = least)
        {
            var (head, tail) = (before.Costs(lot.Sublots, guess), after.Costs(lot.Sublots, guess));
            var ahead = Enumerable.Range(0, lot.Sublots).MinBy(count => head[count][0] + tail[lot.Sublots - 1 - count][0]);
            double[] sizes = [.. before.Sizes(head, ahead).Reverse(), 1, .. after.Sizes(tail, lot.Sublots - 1 - ahead)];
            var total = sizes.Sum();
            var shares = Array.ConvertAll(sizes, size => size / total);
            var makespan = new LotPlan([new(lot with { Copies = 1 }, shares)], Optimal: false).Makespan();
            if (makespan >= least)
            {
                return new([new(lot, best)], Optimal: true);
            }

            (best, least) = (shares, makespan);
        }
    }

    /// <summary>The numbers of the machines that no two others dominate. The first and the last are always among them.</summary>
    public static List<int> DominantMachines(double[] times)
    {
        var dominant = new List<int>();
        for (var machine = 0; machine < times.Length; machine++)
        {
            while (dominant is [.., var earlier, var last] && Growth(times, earlier, last) <= Growth(times, last, machine))
            {
                dominant.RemoveAt(dominant.Count - 1);
            }

            dominant.Add(machine);
        }

        return dominant;
    }

    /// <summary>The size of a sublot over that of the one before, when both machines are critical for them.</summary>
    private static double Growth(double[] times, int from, int to) => times[(from + 1)..(to + 1)].Sum() / times[from..to].Sum();

    /// <summary>The machines from the slowest to one end of the line. Backwards in time, the start of a line is like its end.</summary>
    private sealed class HalfLine
    {
        // For each dominant machine but the last: its time, the time from it to the end of the next, and the ratio between the two.
        private readonly (double Time, double Onward, double Growth)[] blocks;

        public HalfLine(double[] times)
        {
            var dominant = DominantMachines(times);
            blocks = [.. dominant.Zip(dominant.Skip(1), (from, to) =>
                (times[from], times[(from + 1)..(to + 1)].Sum(), Growth(times, from, to)))];
        }

        /// <summary>By sublots still to come and dominant machine reached: the least cost of the rest, for a sublot of size 1.</summary>
        public double[][] Costs(int sublots, double guess)
        {
            var costs = new double[sublots][];
            for (var left = 0; left < sublots; left++)
            {
                costs[left] = new double[blocks.Length + 1];
                costs[left][^1] = left == 0 ? 0 : double.PositiveInfinity;
                for (var block = blocks.Length - 1; block >= 0; block--)
                {
                    var (time, onward, growth) = blocks[block];
                    var toNextSublot = left == 0 ? double.PositiveInfinity : growth * (time - guess + costs[left - 1][block]);
                    costs[left][block] = Math.Min(toNextSublot, onward + costs[left][block + 1]);
                }
            }

            return costs;
        }

        /// <summary>The sizes of so many sublots, outwards from one of size 1.</summary>
        public IEnumerable<double> Sizes(double[][] costs, int count)
        {
            var (size, block) = (1.0, 0);
            for (var left = count; left > 0; left--)
            {
                while (costs[left][block] == blocks[block].Onward + costs[left][block + 1])
                {
                    block++;
                }

                yield return size *= blocks[block].Growth;
            }
        }
    }
}
