using Ovend.Scheduling.OneOven.Annealing;
using Ovend.Scheduling.OneOven.Beam;
using Ovend.Scheduling.OneOven.SplitMerge;
using Ovend.Scheduling.Search;

namespace Ovend.Scheduling.OneOven;

/// <summary>
/// One thread's search on the objective. It shares its work among the methods: each has a standing share, which grows for a while
/// after every gain. The first thread leans to the proof, and the others to local search.
/// </summary>
internal sealed class Portfolio
{
    private const long MostBeamBytes = 48 << 20;

    private readonly List<Entrant> entrants = [];
    private readonly Pace pace;

    public Portfolio(Incumbent incumbent, int worker, int workers, SeededRandom random, Pace pace)
    {
        this.pace = pace;
        var workload = incumbent.Workload;
        var beam = new BeamSearch(pace, worker == 0 ? MostBeamBytes : MostBeamBytes / (2 * workers));
        var draft = new Draft(incumbent, random, pace);
        var (proves, improves) = (worker == 0, worker > 0 || workers == 1);
        Enter(workload.Count > WholeSearch.MostJobs ? 0 : proves ? 16 : 2, () => new WholeSearch(incumbent, beam, random, pace));
        Enter(worker == Math.Min(1, workers - 1) ? 4 : 0, () => new PrefixSearch(incumbent, beam, random, pace));
        Enter(improves ? 3 : 1, () => new WindowSearch(draft, beam, random, pace));
        Enter(improves ? 6 : 1, () => new AnnealingSearch(draft, random, pace));
        Enter(2 * workload.JobsPerBatch > SplitMergeSearch.MostJobsInWindow ? 0 : 1, () => new SplitMergeSearch(draft, random, pace));
    }

    public void Run()
    {
        for (pace.Check(); !pace.IsOver; pace.Check())
        {
            var next = entrants[0];
            foreach (var entrant in entrants)
            {
                next = entrant.Served < next.Served ? entrant : next;
            }

            var before = pace.Work;
            var gained = (next.Method ??= next.Create()).TakeTurn();
            var work = pace.Work - before;

            // Credit lasts for a share of all the work so far, so it means the same early and late.
            next.Credit = gained ? (pace.Work / 10) + work : next.Credit;
            next.Served += work / (next.Credit > 0 ? 4 * next.Share : next.Share);
            next.Credit -= work;
        }
    }

    /// <summary>A method is made, and compiled, only when its first turn comes. An easy problem is proven before that.</summary>
    private void Enter(double share, Func<IMethod> create)
    {
        if (share > 0)
        {
            entrants.Add(new(share, create) { Served = entrants.Count == 0 ? 0 : 100_000 / share });
        }
    }

    private sealed class Entrant(double share, Func<IMethod> create)
    {
        public readonly double Share = share;
        public readonly Func<IMethod> Create = create;
        public IMethod? Method;

        /// <summary>Its work over its share. The least served goes next.</summary>
        public double Served;

        /// <summary>The work that it may still do at a higher share.</summary>
        public long Credit;
    }
}
