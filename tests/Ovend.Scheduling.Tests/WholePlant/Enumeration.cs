using Ovend.Scheduling.Model;

namespace Ovend.Scheduling.Tests.WholePlant;

/// <summary>What a plan is ranked by. Tuples compare in this order.</summary>
internal readonly record struct Merit(long Hot, decimal Value, long Tardiness, long OvenTime, long Ends) : IComparable<Merit>
{
    public static Merit Of(Problem problem, Plan plan)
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

    public int CompareTo(Merit other) =>
        (Hot, Value, Tardiness, OvenTime, Ends).CompareTo((other.Hot, other.Value, other.Tardiness, other.OvenTime, other.Ends));
}

/// <summary>Tries every plan of a tiny problem, with none of the engine's code; where waiting can pay, every start as well.</summary>
internal sealed class Enumeration
{
    private readonly Problem problem;
    private readonly bool isWorstCase;
    private readonly long lastDue;
    private readonly Dictionary<(int Oven, int Left, long Free, string? Family), List<Merit>> known = [];

    public Enumeration(Problem problem)
    {
        this.problem = problem;
        isWorstCase = problem.Objective is Objective.MaxLateness or Objective.Makespan;
        lastDue = problem.Jobs.Max(job => job.Due ?? 0);
        Frontier = Rest(0, (1 << problem.Jobs.Count) - 1, problem.Ovens[0].AvailableFrom, problem.Ovens[0].Family);
    }

    /// <summary>The merits that no plan beats in all five at once.</summary>
    private IReadOnlyList<Merit> Frontier { get; }

    public Merit Best => Frontier.Min();

    /// <summary>With no regard for hot jobs.</summary>
    public decimal LeastValue => Frontier.Min(merit => merit.Value);

    private List<Merit> Rest(int index, int left, long free, string? family)
    {
        if (left == 0)
        {
            return [new(0, isWorstCase ? decimal.MinValue : 0, 0, 0, 0)];
        }

        if (known.TryGetValue((index, left, free, family), out var merits))
        {
            return merits;
        }

        var oven = problem.Ovens[index];
        var next = problem.Ovens.ElementAtOrDefault(index + 1);
        merits = next is null ? [] : [.. Rest(index + 1, left, next.AvailableFrom, next.Family)];
        for (var set = left; set > 0; set = (set - 1) & left)
        {
            var load = problem.Jobs.Where((_, job) => ((set >> job) & 1) == 1).ToList();
            var (its, longest) = (load[0].Family, load.Max(job => job.Duration));
            if (load.Sum(job => job.Size) > oven.Capacity || !oven.Runs(its)
                || load.Exists(job => job.Family != its || job.MaxDuration < longest))
            {
                continue;
            }

            var length = oven.Handling + longest + (its is null || its == family ? 0 : problem.Setups.GetValueOrDefault(its));
            for (var start = Math.Max(free, load.Max(job => job.Release)); ; start++)
            {
                var end = start + length;
                if (oven.Downtime.FirstOrDefault(window => end > window.From && start < window.To) is { To: > 0 } met)
                {
                    start = met.To - 1;
                    continue;
                }

                var batch = load.Aggregate(new Merit(0, isWorstCase ? decimal.MinValue : 0, 0, length, 0),
                    (sum, job) => Add(sum, Of(job, end)));
                Rest(index, left & ~set, end, its).ForEach(rest => Keep(merits, Add(batch, rest)));
                if (problem.Objective != Objective.EarlinessTardiness || end >= lastDue)
                {
                    break;
                }
            }
        }

        return known[(index, left, free, family)] = merits;
    }

    private Merit Of(Job job, long end)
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

    private Merit Add(Merit a, Merit b) =>
        new(a.Hot + b.Hot, isWorstCase ? Math.Max(a.Value, b.Value) : a.Value + b.Value,
            a.Tardiness + b.Tardiness, a.OvenTime + b.OvenTime, a.Ends + b.Ends);

    private static void Keep(List<Merit> merits, Merit merit)
    {
        static bool Covers(Merit a, Merit b) =>
            a.Hot <= b.Hot && a.Tardiness <= b.Tardiness && a.OvenTime <= b.OvenTime && a.Value <= b.Value && a.Ends <= b.Ends;
        if (!merits.Exists(other => Covers(other, merit)))
        {
            merits.RemoveAll(other => Covers(merit, other));
            merits.Add(merit);
        }
    }
}
