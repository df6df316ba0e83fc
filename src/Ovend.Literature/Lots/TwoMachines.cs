namespace Ovend.Literature.Lots;

/// <summary>
/// Possani, section 3.4: two machines with setups and transport. Each job's sublots form a geometric series whatever the order of the
/// jobs (theorems 3.2 and 3.3), and Johnson's rule then gives the order.
/// </summary>
internal static class TwoMachines
{
    public static LotPlan Solve(IEnumerable<Lot> lots) => new([.. lots.Select(Split).OrderBy(JohnsonRank)], Optimal: true);

    /// <summary>Johnson's rule as a key: jobs that gain time for the second machine first, by rising head; then by falling tail.</summary>
    public static (bool, double) JohnsonRank(bool gains, double head, double tail) => gains ? (false, head) : (true, -tail);

    private static StreamedLot Split(Lot lot)
    {
        // Counted down from the largest sublot, so that a long series cannot overflow.
        var (first, second) = (lot.Times[0] + lot.Transport, lot.Times[1] + lot.Transport);
        var ratio = Math.Min(first, second) / Math.Max(first, second);
        double[] sizes = [.. Enumerable.Range(0, lot.Sublots).Select(k => Math.Pow(ratio, first < second ? lot.Sublots - 1 - k : k))];
        var total = sizes.Sum();
        return new(lot, Array.ConvertAll(sizes, size => size / total));
    }

    /// <summary>
    /// The head is how long the second machine would wait for the job if both were free, and the tail how long it works on after the
    /// first has finished. These replace the two times of theorem 3.4, which can give a worse order.
    /// </summary>
    private static (bool, double) JohnsonRank(StreamedLot job)
    {
        var lot = job.Lot;
        var head = lot.SetupOn(0) - lot.SetupOn(1) + lot.FixedTransport + ((lot.Times[0] + lot.Transport) * job.Shares[0]);
        var tail = lot.FixedTransport + ((lot.Times[1] + lot.Transport) * job.Shares[^1]);
        return JohnsonRank(lot.SetupOn(0) + lot.Times[0] < lot.SetupOn(1) + lot.Times[1], head, tail);
    }
}
