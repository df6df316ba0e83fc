using Ovend.Model;

namespace Ovend.Scheduling.Tests.General;

/// <summary>What a plan is ranked by, in order of importance.</summary>
internal readonly record struct Rank(long Hot, decimal Value, long Tardiness, long OvenTime, long Ends) : IComparable<Rank>
{
    public static Rank Of(Problem problem, Plan plan)
    {
        var jobs = problem.Jobs.ToDictionary(job => job.Id);
        var ends = plan.Batches.SelectMany(batch => batch.Jobs.Select(id => (Job: jobs[id], batch.End))).ToArray();
        return new(
            ends.Sum(end => end.Job.Hot ? end.End : 0),
            plan.Value,
            ends.Sum(end => Math.Max(0, end.End - end.Job.Due ?? 0)),
            plan.Batches.Sum(batch => batch.End - batch.Start),
            ends.Sum(end => end.End));
    }

    public int CompareTo(Rank other) =>
        (Hot, Value, Tardiness, OvenTime, Ends).CompareTo((other.Hot, other.Value, other.Tardiness, other.OvenTime, other.Ends));
}

/// <summary>Tries every plan of a tiny problem, with none of the solver's code; where waiting can pay, every start as well.</summary>
internal sealed class Enumeration
{
    private readonly Problem problem;
    private readonly bool isWorstCase;
    private readonly long lastDue;
    private readonly Dictionary<(int Oven, int Left, long Free, string? Family), List<Rank>> known = [];

    public Enumeration(Problem problem)
    {
        this.problem = problem;
        isWorstCase = problem.Objective is Objective.MaxLateness or Objective.Makespan;
        lastDue = problem.Jobs.Max(job => job.Due ?? 0);
        ParetoFront = Rest(0, (1 << problem.Jobs.Count) - 1, problem.Ovens[0].AvailableFrom, problem.Ovens[0].Family);
    }

    /// <summary>The ranks that no plan beats in all five at once.</summary>
    private IReadOnlyList<Rank> ParetoFront { get; }

    public Rank Best => ParetoFront.Min();

    /// <summary>With no regard for hot jobs.</summary>
    public decimal LeastValue => ParetoFront.Min(rank => rank.Value);

    private List<Rank> Rest(int index, int left, long free, string? family)
    {
        if (left == 0)
        {
            return [new(0, isWorstCase ? decimal.MinValue : 0, 0, 0, 0)];
        }

        if (known.TryGetValue((index, left, free, family), out var ranks))
        {
            return ranks;
        }

        var oven = problem.Ovens[index];
        var next = problem.Ovens.ElementAtOrDefault(index + 1);
        ranks = next is null ? [] : [.. Rest(index + 1, left, next.AvailableFrom, next.Family)];
        for (var set = left; set > 0; set = (set - 1) & left)
        {
            var jobs = problem.Jobs.Where((_, job) => ((set >> job) & 1) == 1).ToList();
            var (nextFamily, longest) = (jobs[0].Family, jobs.Max(job => job.Duration));
            if (jobs.Sum(job => job.Size) > oven.Capacity || !oven.Runs(nextFamily)
                || jobs.Exists(job => job.Family != nextFamily || job.MaxDuration < longest))
            {
                continue;
            }

            var setup = nextFamily is null || nextFamily == family ? 0 : problem.Setups.GetValueOrDefault(nextFamily);
            var length = oven.Handling + longest + setup;
            for (var start = Math.Max(free, jobs.Max(job => job.Release)); ; start++)
            {
                var end = start + length;
                if (oven.Downtime.FirstOrDefault(window => end > window.From && start < window.To) is { To: > 0 } met)
                {
                    start = met.To - 1;
                    continue;
                }

                var batch = jobs.Aggregate(new Rank(0, isWorstCase ? decimal.MinValue : 0, 0, length, 0),
                    (sum, job) => Add(sum, Of(job, end)));
                Rest(index, left & ~set, end, nextFamily).ForEach(rest => Keep(ranks, Add(batch, rest)));
                if (problem.Objective != Objective.EarlinessTardiness || end >= lastDue)
                {
                    break;
                }
            }
        }

        return known[(index, left, free, family)] = ranks;
    }

    private Rank Of(Job job, long end)
    {
        var lateness = end - job.Due ?? 0;
        var value = problem.Objective switch
        {
            Objective.MaxLateness => lateness,
            Objective.LateJobs => lateness > 0 ? job.Weight : 0,
            Objective.WeightedTardiness => job.Weight * Math.Max(0, lateness),
            Objective.WeightedCompletion => job.Weight * end,
            Objective.EarlinessTardiness => job.Weight * Math.Abs(lateness),
            _ => end,
        };
        return new(job.Hot ? end : 0, value, Math.Max(0, lateness), 0, end);
    }

    private Rank Add(Rank a, Rank b) =>
        new(a.Hot + b.Hot, isWorstCase ? Math.Max(a.Value, b.Value) : a.Value + b.Value,
            a.Tardiness + b.Tardiness, a.OvenTime + b.OvenTime, a.Ends + b.Ends);

    private static void Keep(List<Rank> ranks, Rank rank)
    {
        static bool Dominates(Rank a, Rank b) =>
            a.Hot <= b.Hot && a.Tardiness <= b.Tardiness && a.OvenTime <= b.OvenTime && a.Value <= b.Value && a.Ends <= b.Ends;
        if (!ranks.Exists(other => Dominates(other, rank)))
        {
            ranks.RemoveAll(other => Dominates(rank, other));
            ranks.Add(rank);
        }
    }
}
