using Ovend.Model;

namespace Ovend.Scheduling.Tests.General;

/// <summary>What a plan is ranked by, in order of importance.</summary>
internal readonly record struct Rank(int Unplanned, long Hot, decimal Value, long Tardiness, long OvenTime, long Ends)
    : IComparable<Rank>
{
    public static Rank Of(Problem problem, Plan plan)
    {
        var jobs = problem.Jobs.ToDictionary(job => job.Id);
        var ends = plan.Batches.SelectMany(batch => batch.Jobs.Select(id => (Job: jobs[id], batch.End))).ToArray();
        long LengthOf(Oven oven, string? previous, Batch batch) =>
            Enumeration.LengthOf(problem, oven, previous, [.. batch.Jobs.Select(id => jobs[id])]);
        long TimeOf(Oven oven, Batch[] own) =>
            own.Index().Sum(next => LengthOf(oven, next.Index == 0 ? oven.Family : jobs[own[next.Index - 1].Jobs[0]].Family, next.Item));
        return new(
            plan.Unschedulable.Count,
            ends.Sum(end => end.Job.Hot ? end.End : 0),
            plan.Value,
            ends.Sum(end => Math.Max(0, end.End - end.Job.Due ?? 0)),
            problem.Ovens.Sum(oven => TimeOf(oven, [.. plan.Batches.Where(batch => batch.Oven == oven.Id)])),
            ends.Sum(end => end.End));
    }

    public int CompareTo(Rank other) =>
        (Unplanned, Hot, Value, Tardiness, OvenTime, Ends)
            .CompareTo((other.Unplanned, other.Hot, other.Value, other.Tardiness, other.OvenTime, other.Ends));
}

/// <summary>
/// Tries every plan of a tiny problem, with none of the solver's code. Where waiting can pay, or can leave boards to another oven, it
/// tries every start as well.
/// </summary>
internal sealed class Enumeration
{
    private readonly Problem problem;
    private readonly long lastDue;
    private readonly Dictionary<(int Left, int Ovens, long Free, string? Family, string? All), List<Part>> known = [];
    private readonly List<Job>[] sets;
    private readonly decimal[] weights;

    public Enumeration(Problem problem)
    {
        (this.problem, lastDue) = (problem, problem.Jobs.Max(job => job.Due ?? 0));
        sets = [.. Enumerable.Range(0, 1 << problem.Jobs.Count).Select(set => problem.Jobs.Where((_, job) => (set >> job) % 2 == 1)
            .ToList())];
        weights = Array.ConvertAll(
            Enum.GetValues<Criterion>(), one => problem.Objective.Terms.SingleOrDefault(term => term.Criterion == one).Weight);
        OvenState[] ovens = [.. problem.Ovens.Select(oven => new OvenState(oven, oven.AvailableFrom, oven.Family, 0))];
        ParetoFront = Rest(ovens, (1 << problem.Jobs.Count) - 1, 0).ConvertAll(RankOf);
    }

    public Rank Best => ParetoFront.Min();

    /// <summary>Of the plans that leave out the fewest jobs, with no regard for hot ones.</summary>
    public decimal LeastValue => ParetoFront.Min(rank => (rank.Unplanned, rank.Value)).Value;

    /// <summary>The ranks of the plans that no other beats in every measure at once.</summary>
    private IReadOnlyList<Rank> ParetoFront { get; }

    private bool HasBoards => problem.Floor.Boards.Count > 0;

    public static long StaffedFrom(Problem problem, long time)
    {
        while (problem.Floor.Staffing is PeriodicStaffing(var every, var windows)
            && !windows.Any(window => window.From <= time % every && time % every <= window.To))
        {
            time++;
        }

        return time;
    }

    public static long LengthOf(Problem problem, Oven oven, string? previous, IReadOnlyList<Job> jobs) =>
        oven.Handling + jobs.Max(job => job.Duration) + (PairOf(problem, previous, jobs[0].Family)?.Time
            ?? (jobs[0].Family is { } next && next != previous ? problem.Floor.Setups.GetValueOrDefault(next) : 0));

    private static Changeover? PairOf(Problem problem, string? from, string? to) =>
        problem.Floor.Changeovers.SingleOrDefault(pair => (pair.From, pair.To) == (from, to));

    /// <summary>Without boards the ovens are planned one after another. With boards, all their batches come in order of start.</summary>
    private List<Part> Rest(OvenState[] ovens, int left, long now)
    {
        if (left == 0)
        {
            return [Part.Nothing];
        }

        var all = HasBoards ? $"{now} {string.Join(",", ovens.Select(oven => (oven.Free, oven.Family, oven.Inside)))}" : null;
        var key = (left, ovens.Length, ovens[0].Free, ovens[0].Family, all);
        if (known.TryGetValue(key, out var parts))
        {
            return parts;
        }

        parts = !HasBoards && ovens.Length > 1 ? [.. Rest(ovens[1..], left, 0)] : [Part.Nothing with { Unplanned = int.PopCount(left) }];
        for (var index = 0; index < (HasBoards ? ovens.Length : 1); index++)
        {
            for (var set = left; set > 0; set = (set - 1) & left)
            {
                foreach (var (start, end, batch) in Places(ovens, index, sets[set], now))
                {
                    var after = Array.ConvertAll(
                        ovens, oven => HasBoards && oven.Free <= start ? oven with { Free = start, Inside = 0 } : oven);
                    after[index] = new(ovens[index].Spec, end, sets[set][0].Family, HasBoards ? set : 0);
                    Rest(after, left & ~set, HasBoards ? start : 0).ForEach(rest => Keep(parts, batch.Plus(rest)));
                }
            }
        }

        return known[key] = parts;
    }

    private IEnumerable<(long Start, long End, Part Part)> Places(OvenState[] ovens, int index, List<Job> jobs, long now)
    {
        var ((oven, free, previous, _), longest) = (ovens[index], jobs.Max(job => job.Duration));
        if (jobs.Sum(job => job.Size) > oven.Capacity || !oven.Runs(jobs[0].Family) || !HasEnough(jobs, [], 0)
            || jobs.Exists(job => (job.Family, job.Temperature) != (jobs[0].Family, jobs[0].Temperature) || job.MaxDuration < longest
                || job.Ovens?.Contains(oven.Id) == false))
        {
            yield break;
        }

        var length = LengthOf(problem, oven, previous, jobs);
        var own = (WeightOf(Criterion.BurnTime) * longest)
            + (WeightOf(Criterion.ChangeoverCost) * (PairOf(problem, previous, jobs[0].Family)?.Cost ?? 0));
        var lead = problem.Floor.SetupAhead ? length - oven.Handling - longest : 0;
        var first = Math.Max(Math.Max(free, now), jobs.Max(job => job.Release) - lead);
        List<BoardUse> uses =
        [
            .. problem.BoardsInUse,
            .. ovens.SelectMany(other => sets[other.Inside], (other, job) => new BoardUse(job.Board!, job.Size, 0, other.Free)),
        ];
        for (var start = first; StaffedFrom(problem, start + length) is var end && !(end > oven.AvailableUntil); start++)
        {
            if (oven.Downtime.FirstOrDefault(window => end > window.From && start < window.To) is { To: > 0 } met)
            {
                start = met.To - 1;
                continue;
            }

            if (StaffedFrom(problem, start) > start || StaffedFrom(problem, start + lead) > start + lead
                || (HasBoards && Enumerable.Range((int)start, (int)(end - start)).Any(time => !HasEnough(jobs, uses, time))))
            {
                continue;
            }

            var empty = Part.Nothing with { OvenTime = length, Sum = own };
            yield return (start, end, jobs.Aggregate(empty, (sum, job) => sum.Plus(Of(job, end))));
            if (!problem.Objective.RewardsWaiting() || end >= lastDue)
            {
                break;
            }
        }
    }

    private bool HasEnough(List<Job> jobs, List<BoardUse> uses, long time) => problem.Floor.Boards.All(kind =>
        jobs.Sum(job => job.Board == kind.Id ? job.Size : 0) is var needed
        && (needed == 0
            || needed + uses.Sum(use => use.Board == kind.Id && use.From <= time && time < use.To ? use.Count : 0) <= kind.Count));

    private decimal WeightOf(Criterion criterion) => weights[(int)criterion];

    private Part Of(Job job, long end)
    {
        var lateness = end - job.Due ?? 0;
        var sum = (WeightOf(Criterion.LateJobs) * (lateness > 0 ? 1 : 0)) + (WeightOf(Criterion.WeightedTardiness) * Math.Max(0, lateness))
            + (WeightOf(Criterion.WeightedCompletion) * end) + (WeightOf(Criterion.EarlinessTardiness) * Math.Abs(lateness));
        return new(
            0, job.Hot ? end : 0, job.Weight * sum, WeightOf(Criterion.MaxLateness) * lateness, WeightOf(Criterion.Makespan) * end,
            Math.Max(0, lateness), 0, end);
    }

    private static Rank RankOf(Part all) =>
        new(all.Unplanned, all.Hot, all.Ends == 0 ? 0 : all.Sum + all.Lateness + all.Makespan, all.Tardiness, all.OvenTime, all.Ends);

    private static void Keep(List<Part> parts, Part part)
    {
        if (!parts.Exists(other => other.Dominates(part)))
        {
            parts.RemoveAll(other => part.Dominates(other));
            parts.Add(part);
        }
    }

    /// <param name="Inside">With boards, the jobs of its last batch.</param>
    private sealed record OvenState(Oven Spec, long Free, string? Family, int Inside);

    /// <summary>What some batches come to.</summary>
    private readonly record struct Part(
        int Unplanned, long Hot, decimal Sum, decimal Lateness, decimal Makespan, long Tardiness, long OvenTime, long Ends)
    {
        public static Part Nothing { get; } = new(0, 0, 0, decimal.MinValue, 0, 0, 0, 0);

        public Part Plus(Part other) => new(
            Unplanned + other.Unplanned, Hot + other.Hot, Sum + other.Sum, Math.Max(Lateness, other.Lateness),
            Math.Max(Makespan, other.Makespan), Tardiness + other.Tardiness, OvenTime + other.OvenTime, Ends + other.Ends);

        public bool Dominates(Part other) => Unplanned != other.Unplanned
            ? Unplanned < other.Unplanned
            : Hot <= other.Hot && Sum <= other.Sum && Lateness <= other.Lateness && Makespan <= other.Makespan
                && Tardiness <= other.Tardiness && OvenTime <= other.OvenTime && Ends <= other.Ends;
    }
}
