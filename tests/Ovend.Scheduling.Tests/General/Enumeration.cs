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
    private readonly long lastDue;
    private readonly Dictionary<(int Oven, int Left, long Free, string? Family), List<Part>> known = [];

    public Enumeration(Problem problem)
    {
        this.problem = problem;
        lastDue = problem.Jobs.Max(job => job.Due ?? 0);
        ParetoFront = Rest(0, (1 << problem.Jobs.Count) - 1, problem.Ovens[0].AvailableFrom, problem.Ovens[0].Family).ConvertAll(RankOf);
    }

    /// <summary>The ranks of the plans that no other beats in every measure at once.</summary>
    private IReadOnlyList<Rank> ParetoFront { get; }

    public Rank Best => ParetoFront.Min();

    /// <summary>With no regard for hot jobs.</summary>
    public decimal LeastValue => ParetoFront.Min(rank => rank.Value);

    private List<Part> Rest(int index, int left, long free, string? family)
    {
        if (left == 0)
        {
            return [Part.Nothing];
        }

        if (known.TryGetValue((index, left, free, family), out var parts))
        {
            return parts;
        }

        var oven = problem.Ovens[index];
        var next = problem.Ovens.ElementAtOrDefault(index + 1);
        parts = next is null ? [] : [.. Rest(index + 1, left, next.AvailableFrom, next.Family)];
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

                var batch = jobs.Aggregate(Part.Nothing with { OvenTime = length }, (sum, job) => sum.Plus(Of(job, end)));
                Rest(index, left & ~set, end, nextFamily).ForEach(rest => Keep(parts, batch.Plus(rest)));
                if (!problem.Objective.RewardsWaiting() || end >= lastDue)
                {
                    break;
                }
            }
        }

        return known[(index, left, free, family)] = parts;
    }

    private decimal WeightOf(Criterion criterion) => problem.Objective.Terms.SingleOrDefault(term => term.Criterion == criterion).Weight;

    private Part Of(Job job, long end)
    {
        var lateness = end - job.Due ?? 0;
        var sum = (WeightOf(Criterion.LateJobs) * (lateness > 0 ? 1 : 0)) + (WeightOf(Criterion.WeightedTardiness) * Math.Max(0, lateness))
            + (WeightOf(Criterion.WeightedCompletion) * end) + (WeightOf(Criterion.EarlinessTardiness) * Math.Abs(lateness));
        return new(
            job.Hot ? end : 0, job.Weight * sum, WeightOf(Criterion.MaxLateness) * lateness, WeightOf(Criterion.Makespan) * end,
            Math.Max(0, lateness), 0, end);
    }

    private static Rank RankOf(Part all) => new(all.Hot, all.Sum + all.Lateness + all.Makespan, all.Tardiness, all.OvenTime, all.Ends);

    private static void Keep(List<Part> parts, Part part)
    {
        if (!parts.Exists(other => other.Dominates(part)))
        {
            parts.RemoveAll(part.Dominates);
            parts.Add(part);
        }
    }

    /// <summary>What some batches come to.</summary>
    private sealed record Part(long Hot, decimal Sum, decimal Lateness, decimal Makespan, long Tardiness, long OvenTime, long Ends)
    {
        public static Part Nothing { get; } = new(0, 0, decimal.MinValue, 0, 0, 0, 0);

        public Part Plus(Part other) => new(
            Hot + other.Hot, Sum + other.Sum, Math.Max(Lateness, other.Lateness), Math.Max(Makespan, other.Makespan),
            Tardiness + other.Tardiness, OvenTime + other.OvenTime, Ends + other.Ends);

        public bool Dominates(Part other) => Hot <= other.Hot && Sum <= other.Sum && Lateness <= other.Lateness
            && Makespan <= other.Makespan && Tardiness <= other.Tardiness && OvenTime <= other.OvenTime && Ends <= other.Ends;
    }
}
