namespace Ovend.Literature.Lots;

/// <summary>
/// Possani, section 4.2.1: a job on two machines with no setups or transport. Its lead is the time of its smallest sublot on its
/// faster machine. That is its head in Johnson's rule if the second machine is the slower for it, and otherwise its tail.
/// </summary>
internal readonly record struct TwoMachineJob(double First, double Second)
{
    public bool Gains => First < Second;

    /// <summary>How much longer it takes on its slower machine.</summary>
    public double Surplus => Math.Abs(First - Second);

    private double Faster => Math.Min(First, Second);

    private double LogRatio => Math.Log(1 + (Surplus / Faster));

    // For nearly equal times the closed form cancels, and the first two terms of its series are exact enough.
    private bool IsNearlyEqual(double sublots) => sublots * Surplus < 1e-5 * Faster;

    public double Lead(int sublots) =>
        sublots == 1 ? Faster
        : IsNearlyEqual(sublots) ? Faster / (sublots * (1 + ((sublots - 1) * Surplus / (2 * Faster))))
        : Surplus / (Math.Exp(sublots * LogRatio) - 1);

    /// <summary>The fewest sublots that bring the lead within a time, or <paramref name="tooMany"/> if that is fewer.</summary>
    public int SublotsFor(double lead, int tooMany)
    {
        if (lead >= Faster || lead <= 0)
        {
            return lead > 0 ? 1 : tooMany;
        }

        var estimate = IsNearlyEqual(Faster / lead) ? Faster / lead : Math.Log(1 + (Surplus / lead)) / LogRatio;
        var sublots = (int)Math.Clamp(estimate * (1 - 1e-5), 1, tooMany);
        while (sublots < tooMany && Lead(sublots) > lead)
        {
            sublots++;
        }

        return sublots;
    }
}

/// <summary>Possani, section 4.2: a total of sublots to share among jobs on two machines, each of which gets at least one.</summary>
internal sealed class Allocation(IReadOnlyList<Lot> lots, int total)
{
    /// <summary>The share of a makespan below which a difference is taken for rounding.</summary>
    public const double Tolerance = 1e-12;

    public TwoMachineJob[] Jobs { get; } = [.. lots.Select(lot => new TwoMachineJob(lot.Times[0], lot.Times[1]))];

    public int Total => total;

    public int[] OneEach() => [.. Jobs.Select(_ => 1)];

    public (bool, double) Rank(int job, double lead) => TwoMachines.JohnsonRank(Jobs[job].Gains, lead, lead);

    public double[] Leads(int[] sublots) => [.. Jobs.Select((job, index) => job.Lead(sublots[index]))];

    public int[] JohnsonOrder(double[] leads) => [.. Enumerable.Range(0, Jobs.Length).OrderBy(job => Rank(job, leads[job]))];

    /// <summary>Equations 4.10 and 4.11: for each place in an order, the path that changes machine at the job there.</summary>
    public double[] Paths(int[] order, double[] leads)
    {
        var paths = new double[order.Length];
        var others = Jobs.Sum(job => job.Second);
        for (var place = 0; place < order.Length; place++)
        {
            var job = Jobs[order[place]];
            paths[place] = others - job.Second + Math.Max(job.First, job.Second) + leads[order[place]];
            others += job.First - job.Second;
        }

        return paths;
    }

    public double Makespan(int[] sublots)
    {
        var leads = Leads(sublots);
        return Paths(JohnsonOrder(leads), leads).Max();
    }

    /// <summary>Deals out evenly any sublots that are left over: one more never does harm.</summary>
    public LotPlan ToPlan(int[] sublots, bool optimal)
    {
        var (each, extra) = Math.DivRem(total - sublots.Sum(), sublots.Length);
        var cut = lots.Select((lot, index) => lot with { Sublots = sublots[index] + each + (index < extra ? 1 : 0) });
        return TwoMachines.Solve(cut) with { Optimal = optimal };
    }
}
