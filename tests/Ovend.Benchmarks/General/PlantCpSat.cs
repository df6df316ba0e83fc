using Google.OrTools.Sat;
using Ovend.Model;
using Ovend.Scheduling.Costs;

namespace Ovend.Benchmarks.General;

/// <summary>
/// An interval model of a plant for OR-Tools CP-SAT. A batch is named after its longest job, so its length is fixed and no two solutions
/// are the same plan. Each job joins one such leader, and each leader has an optional interval in each oven. Setups need no arcs between
/// batches: for each family, a cumulative constraint keeps the other families out of the setup before each of its batches.
/// It is exact for problems with <c>setupAhead</c>, and with no downtime, shifts, boards or last families.
/// </summary>
internal sealed class PlantCpSat
{
    private readonly Problem problem;
    private readonly CpModel model = new();

    /// <summary>Longest first.</summary>
    private readonly Job[] jobs;

    /// <summary>By leader, when its jobs go in.</summary>
    private readonly IntVar[] starts;

    private readonly Dictionary<(int Job, int Leader), BoolVar> joins = [];
    private readonly Dictionary<(int Leader, Oven Oven), BoolVar> runs = [];

    /// <param name="hint">A plan to start from.</param>
    public PlantCpSat(Problem problem, Plan hint)
    {
        (this.problem, jobs) = (problem, [.. problem.Jobs.OrderByDescending(job => job.Duration)]);
        var horizon = 3 * hint.Batches.Max(batch => batch.End) / 2;
        starts = Array.ConvertAll(jobs, job => model.NewIntVar(job.Release, horizon, ""));
        AddBatches();
        problem.Ovens.ToList().ForEach(AddOven);
        AddObjective(2 * horizon, hint);
        Hint(hint);
    }

    /// <summary>Returns its best plan, if any. Its time starts once the model is built.</summary>
    public Plan? Solve(double seconds, int workers, CpSolverSolutionCallback listener)
    {
        using var solver = new CpSolver { StringParameters = $"num_workers:{workers} max_time_in_seconds:{seconds}" };
        if (solver.Solve(model, listener) is not (CpSolverStatus.Optimal or CpSolverStatus.Feasible))
        {
            return null;
        }

        var batches = new List<Batch>();
        foreach (var oven in problem.Ovens)
        {
            string? family = null;
            var leaders = runs.Where(run => run.Key.Oven == oven && solver.BooleanValue(run.Value)).Select(run => run.Key.Leader);
            foreach (var leader in leaders.OrderBy(leader => solver.Value(starts[leader])))
            {
                var (start, setup) = (solver.Value(starts[leader]), jobs[leader].Family == family ? 0 : SetupOf(jobs[leader].Family));
                var members = joins.Where(join => join.Key.Leader == leader && solver.BooleanValue(join.Value));
                batches.Add(new(oven.Id, start - setup, start + LengthOf(leader), [.. members.Select(join => jobs[join.Key.Job].Id)]));
                family = jobs[leader].Family;
            }
        }

        return new([.. batches.OrderBy(batch => batch.Start)], PlanValue.Of(problem, batches));
    }

    private long SetupOf(string? family) => problem.Floor.Setups[family!];

    /// <summary>All the ovens have the same handling.</summary>
    private long LengthOf(int leader) => problem.Ovens[0].Handling + jobs[leader].Duration;

    private void AddBatches()
    {
        foreach (var (leader, first) in jobs.Index())
        {
            var (leads, load) = (model.NewBoolVar(""), LinearExpr.NewBuilder());
            foreach (var (index, job) in jobs.Index().Skip(leader))
            {
                if (job.Family == first.Family && !(job.MaxDuration < first.Duration))
                {
                    var joined = joins[(index, leader)] = index == leader ? leads : model.NewBoolVar("");
                    model.AddImplication(joined, leads);
                    model.Add(starts[leader] >= job.Release).OnlyEnforceIf(joined);
                    load.AddTerm(joined, job.Size);
                }
            }

            var ovens = problem.Ovens.Where(oven => oven.Runs(first.Family)).ToList();
            ovens.ForEach(oven => runs[(leader, oven)] = model.NewBoolVar(""));
            model.AddExactlyOne([leads.Not(), .. ovens.Select(oven => runs[(leader, oven)])]);
            model.Add(load <= LinearExpr.WeightedSum(ovens.Select(oven => runs[(leader, oven)]), ovens.Select(oven => oven.Capacity)));
        }

        foreach (var choices in joins.GroupBy(join => join.Key.Job, join => join.Value))
        {
            model.AddExactlyOne(choices);
        }
    }

    private void AddOven(Oven oven)
    {
        var leaders = runs.Keys.Where(run => run.Oven == oven).Select(run => run.Leader).ToList();
        IntervalVar Interval(int leader, long ahead) =>
            model.NewOptionalFixedSizeIntervalVar(starts[leader] - ahead, LengthOf(leader) + ahead, runs[(leader, oven)], "");
        var plain = leaders.ToDictionary(leader => leader, leader => Interval(leader, 0));
        model.AddNoOverlap(plain.Values);
        foreach (var family in leaders.Select(leader => jobs[leader].Family).Distinct())
        {
            // No setup is longer than a batch, so at most two of the family overlap.
            var cumulative = model.AddCumulative(2);
            leaders.ForEach(leader => _ = jobs[leader].Family == family
                ? cumulative.AddDemand(Interval(leader, SetupOf(family)), 1)
                : cumulative.AddDemand(plain[leader], 2));
        }

        leaders.ForEach(leader =>
            model.Add(starts[leader] >= oven.AvailableFrom + SetupOf(jobs[leader].Family)).OnlyEnforceIf(runs[(leader, oven)]));
    }

    private void AddObjective(long most, Plan hint)
    {
        var worst = problem.Objective == Objective.MaxLateness ? model.NewIntVar(-most, most, "") : null;
        var lateness = Array.ConvertAll(jobs, _ => worst ?? model.NewIntVar(0, most, ""));
        foreach (var ((job, leader), joined) in joins)
        {
            model.Add(lateness[job] >= starts[leader] + LengthOf(leader) - jobs[job].Due!.Value).OnlyEnforceIf(joined);
        }

        var ends = hint.Batches.SelectMany(batch => batch.Jobs, (batch, id) => (id, batch.End)).ToDictionary();
        foreach (var (index, job) in jobs.Index().Take(worst is null ? jobs.Length : 1))
        {
            model.AddHint(lateness[index], worst is null ? Math.Max(0, ends[job.Id] - job.Due!.Value) : (long)hint.Value);
        }

        model.Minimize(worst ?? LinearExpr.WeightedSum(lateness, jobs.Select(job => (long)job.Weight)));
    }

    private void Hint(Plan plan)
    {
        var indices = jobs.Index().ToDictionary(job => job.Item.Id, job => job.Index);
        var batchOf = plan.Batches.SelectMany(batch => batch.Jobs, (batch, id) => (batch, id)).ToDictionary(
            one => indices[one.id], one => (Batch: one.batch, Leader: one.batch.Jobs.Min(id => indices[id])));
        foreach (var ((job, leader), joined) in joins)
        {
            model.AddHint(joined, batchOf[job].Leader == leader);
        }

        foreach (var ((leader, oven), run) in runs)
        {
            model.AddHint(run, batchOf[leader].Leader == leader && batchOf[leader].Batch.Oven == oven.Id);
        }

        foreach (var (job, (batch, leader)) in batchOf)
        {
            model.AddHint(starts[job], batch.End - LengthOf(leader));
        }
    }
}
