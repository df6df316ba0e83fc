using Ovend.Scheduling.Numerics;
using Ovend.Scheduling.Search;
using Ovend.Scheduling.SingleOven.Annealing;
using Ovend.Scheduling.SingleOven.Beam;
using Ovend.Scheduling.SingleOven.Schedules;
using Ovend.Scheduling.SingleOven.Searching;
using Ovend.Scheduling.SingleOven.SplitMerge;

namespace Ovend.Scheduling.SingleOven;

/// <summary>
/// One thread's search on the objective. It divides its work among the methods: each has a standing share, which is larger for a
/// while after every gain. Of several threads the first leans to the proof, and the others to local search.
/// </summary>
internal sealed class Portfolio
{
    private const long MostBeamBytes = 32 << 20;

    /// <summary>The first method works this long alone. An easy problem is then proven before the others are made, or compiled.</summary>
    private const double HeadStart = 100_000;

    private readonly List<Member> members = [];
    private readonly WorkMeter meter;
    private readonly PortfolioParameters parameters;

    public Portfolio(Incumbent incumbent, Schedule? warmStart, int worker, int workers, SearchOptions options, WorkMeter meter)
    {
        (this.meter, parameters) = (meter, options.Portfolio);
        var random = new SeededRandom(options.Seed, worker);
        var workload = incumbent.Workload;
        var beam = new BeamSearch(meter, worker == 0 ? MostBeamBytes : MostBeamBytes / (2 * (workers - 1)));
        var current = new CurrentSolution(incumbent, random, meter, warmStart);
        var whole = parameters.WholeShare * (worker > 0 ? 1 : workers > 1 ? 18 : warmStart is null ? 6 : 2) / 6;
        var fitsMerge = 2 * workload.JobsPerBatch <= SplitMergeSearch.MostJobsInWindow;
        Enter(workload.Count <= TimeReversedInstance.MostJobs ? whole : 0, () => new WholeSearch(incumbent, beam, random, meter));
        Enter(parameters.WindowShare, () => new WindowSearch(current, beam, random, meter));
        Enter(worker == Math.Min(1, workers - 1) ? parameters.PrefixShare : 0, () => new PrefixSearch(incumbent, beam, random, meter));
        Enter(
            worker == 0 && DualPrices.Pay(workload) ? whole * parameters.CriticalFactor : 0,
            () => new CriticalSearch(incumbent, beam, random, meter));
        Enter(
            parameters.AnnealingShare / (workload.HasUnitSizes ? 4 : 1),
            () => new AnnealingSearch(current, random, meter, parameters.AnnealingHeat));
        Enter(fitsMerge ? parameters.SplitMergeShare : 0, () => new SplitMergeSearch(current, random, meter));
    }

    public void Run()
    {
        for (meter.Check(); !meter.IsOver; meter.Check())
        {
            var next = members[0];
            foreach (var member in members)
            {
                next = member.Served < next.Served ? member : next;
            }

            var before = meter.Work;
            var gained = (next.Method ??= next.Create()).TakeTurn();
            var work = meter.Work - before;
            next.Served += work / (gained || next.Credit > 0 ? parameters.GainFactor * next.Share : next.Share);

            // Credit is a part of all the work so far, so it means the same early and late.
            next.Credit = gained ? meter.Work / 10 : next.Credit - work;
        }
    }

    private void Enter(double share, Func<ISearchMethod> create)
    {
        if (share > 0)
        {
            members.Add(new(share, create) { Served = members.Count == 0 ? -HeadStart / share : 0 });
        }
    }

    private sealed class Member(double share, Func<ISearchMethod> create)
    {
        public readonly double Share = share;
        public readonly Func<ISearchMethod> Create = create;
        public ISearchMethod? Method;

        /// <summary>Its work over its share. The least served goes next.</summary>
        public double Served;

        /// <summary>The work that it may still do at the larger share.</summary>
        public long Credit;
    }
}
