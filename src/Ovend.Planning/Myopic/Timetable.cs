using Ovend.Model;
using Ovend.Scheduling.Costs;
using Ovend.Scheduling.Rules;

namespace Ovend.Planning.Myopic;

/// <summary>Gives times and a value to batches that were not put together by the solver.</summary>
internal sealed class Timetable
{
    private readonly Dictionary<string, Job> jobs;
    private readonly Dictionary<string, BatchRules> rules;
    private readonly bool hasBoards;

    public Timetable(Problem problem)
    {
        (Problem, jobs) = (problem, problem.Jobs.ToDictionary(job => job.Id));
        Floor = new(problem.Floor, problem.Jobs, isForSearch: true);
        rules = problem.Ovens.ToDictionary(oven => oven.Id, oven => new BatchRules(oven, Floor));
        hasBoards = problem.Floor.Boards.Count > 0;
    }

    public Problem Problem { get; }

    public FloorRules Floor { get; }

    public Job this[string id] => jobs[id];

    public bool Has(string job) => jobs.ContainsKey(job);

    public BatchRules RulesOf(Oven oven) => rules[oven.Id];

    /// <summary>The batch at its earliest start in the oven as it stands, if boards were no object.</summary>
    public Batch PlaceAlone(Oven oven, IReadOnlyList<string> ids)
    {
        var (start, end) = RulesOf(oven).Place(JobsOf(ids), oven.AvailableFrom, oven.Family, null);
        return new(oven.Id, start, end, ids);
    }

    /// <summary>The batch at its earliest start in the oven as it stands. Null if it cannot end in time.</summary>
    /// <param name="ids">They may share a batch in this oven.</param>
    /// <param name="planned">Those in other ovens keep their boards.</param>
    public Batch? Place(Oven oven, IReadOnlyList<string> ids, IEnumerable<Batch> planned, long notBefore = 0, long endBy = long.MaxValue)
    {
        var (from, batch) = (Math.Max(notBefore, oven.AvailableFrom), JobsOf(ids));
        var meanwhile = planned.Where(other => other.End > from && other.Start < endBy && other.Oven != oven.Id);
        var boards = hasBoards ? new BoardLedger(Floor, BoardsInUse(meanwhile)) : null;
        var (start, end) = RulesOf(oven).Place(batch, from, oven.Family, boards);
        return end <= endBy && RulesOf(oven).WhyNotAt(batch, start, oven.Family, boards) == Obstacle.None
            ? new(oven.Id, start, end, ids)
            : null;
    }

    /// <summary>By kind, the boards that are in no oven at this time.</summary>
    public int[] FreeBoards(long time, IEnumerable<Batch> planned)
    {
        var free = new int[Floor.Stock.Length];
        var inUse = BoardsInUse(planned.Where(batch => batch.Start <= time && time < batch.End)).Where(use => use.From <= time);
        new BoardLedger(Floor, inUse).CountFreeFrom(time, free);
        return free;
    }

    /// <summary>The problem's own, and those of the batches.</summary>
    public IEnumerable<BoardUse> BoardsInUse(IEnumerable<Batch> batches) => !hasBoards ? [] : Problem.BoardsInUse.Concat(
        batches.SelectMany(batch => JobsOf(batch.Jobs)
            .Where(job => job.Board is not null)
            .GroupBy(job => job.Board!, (board, same) => new BoardUse(board, same.Sum(job => job.Size), batch.Start, batch.End))));

    /// <summary>The oven as the batch leaves it.</summary>
    public Oven After(Oven oven, Batch batch) => oven with { AvailableFrom = batch.End, Family = jobs[batch.Jobs[0]].Family };

    /// <summary>The plan with other batches for the same jobs. Its bound still holds.</summary>
    public Plan Replace(Plan plan, IEnumerable<Batch> batches)
    {
        List<Batch> ordered = [.. batches.OrderBy(batch => batch.Start)];
        return plan with { Batches = ordered, Value = PlanValue.Of(Problem, ordered) };
    }

    /// <summary>What the objective charges for running an oven's batches, whenever they end.</summary>
    /// <param name="oven">As the first of them finds it.</param>
    public decimal RunningCost(Oven oven, IReadOnlyList<Batch> batches) =>
        Problem.Objective.Terms.Where(term => term.Criterion is Criterion.BurnTime or Criterion.ChangeoverCost).ToList() is [_, ..] terms
            ? PlanValue.Of(
                new Problem(JobsOf(batches.SelectMany(batch => batch.Jobs)), [oven]) { Objective = new(terms), Floor = Problem.Floor },
                batches)
            : 0;

    public decimal Tardiness(IEnumerable<Batch> batches) =>
        batches.Sum(batch => batch.Jobs.Sum(id => (decimal)Math.Max(0, batch.End - jobs[id].Due ?? 0)));

    private List<Job> JobsOf(IEnumerable<string> ids) => [.. ids.Select(id => jobs[id])];
}
