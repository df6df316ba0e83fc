namespace Ovend.Literature.Lots;

/// <summary>One sublot on one machine.</summary>
/// <param name="Job">The job's place in the plan.</param>
/// <param name="Setup">The time for a setup that ends at <paramref name="Start"/>; only a job's first sublot has one.</param>
internal readonly record struct Operation(int Job, int Copy, int Sublot, int Machine, double Setup, double Start, double End);

/// <param name="Jobs">In running order.</param>
/// <param name="Optimal">Proven, to one part in a thousand million.</param>
internal sealed record LotPlan(IReadOnlyList<StreamedLot> Jobs, bool Optimal)
{
    /// <summary>Found by running the plan, so that it owes nothing to the formulas that made it.</summary>
    public double Makespan() => Operations().Select(operation => operation.End).LastOrDefault();

    /// <summary>Every sublot on every machine, each as early as it can be.</summary>
    public IEnumerable<Operation> Operations()
    {
        var free = new double[Jobs.Count == 0 ? 0 : Jobs[0].Lot.Times.Count];
        foreach (var (job, (lot, shares)) in Jobs.Index())
        {
            for (var step = 0; step < lot.Copies * shares.Count; step++)
            {
                var (copy, sublot) = Math.DivRem(step, shares.Count);
                var arrival = 0.0;
                for (var machine = 0; machine < free.Length; machine++)
                {
                    var setup = sublot == 0 ? lot.SetupOn(machine) : 0;
                    var start = Math.Max(arrival, free[machine] + setup);
                    free[machine] = start + (shares[sublot] * lot.Times[machine]);
                    arrival = free[machine] + lot.FixedTransport + (shares[sublot] * lot.Transport);
                    yield return new(job, copy, sublot, machine, setup, start, free[machine]);
                }
            }
        }
    }
}
