using System.Text.Json;
using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Control.Plans;
using Ovend.Formats.Errors;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Storage.Files;
using Ovend.Storage.Rows;

namespace Ovend.Storage.Tables;

/// <summary>Stores each plan as a list of runs of batches, and of those only the ones that the plan before it did not have.</summary>
internal sealed class PlanTables(SqliteConnection database)
{
    /// <summary>
    /// A run ends by its content, not its place, so that a batch that comes or goes changes one run and not all behind it.
    /// </summary>
    private const int MeanRunLength = 8;

    private static readonly string InsertPlan = Sql.Insert<PlanRow>("plans");

    private Dictionary<string, long> lastJobs = [];
    private Dictionary<(string Oven, string Batches), long> lastRuns = [];

    /// <summary>A stored plan's batches in order of start, in seconds from its origin. Empty if there is no such plan.</summary>
    public List<Batch> BatchesOf(long planId) =>
    [
        .. database.Query<(string Oven, long Start, long Length, string Job)>(
                "SELECT oven, start_s, length_s, job_id FROM plan_places WHERE plan_id = @planId", new { planId })
            .GroupBy(row => (row.Oven, row.Start, row.Length), row => row.Job)
            .Select(
                jobs => new Batch(jobs.Key.Oven, jobs.Key.Start, jobs.Key.Start + jobs.Key.Length, [.. jobs.Order(StringComparer.Ordinal)]))
            .OrderBy(batch => batch.Start)
            .ThenBy(batch => batch.Oven, StringComparer.Ordinal),
    ];

    public ShopFloor FloorOf(PlanRow plan)
    {
        var floor = plan.FloorId is null ? FloorSpec.Plain : JsonSerializer.Deserialize(
            database.QuerySingle<string>("SELECT floor FROM planned_floors WHERE id = @FloorId", plan), StoredJson.Types.FloorSpec)!;
        return floor.ToFloor(JsonSerializer.Deserialize(plan.Setups, StoredJson.Types.IReadOnlyDictionaryStringInt64)!);
    }

    /// <summary>Null if there is no such plan, or if this machine lacks its time zone, which must not prevent a start.</summary>
    public ShopFloor? FindFloor(long planId)
    {
        try
        {
            var plan = database.QuerySingleOrDefault<PlanRow>("SELECT * FROM plans WHERE id = @planId", new { planId });
            return plan is null ? null : FloorOf(plan);
        }
        catch (InputException)
        {
            return null;
        }
    }

    public void Add(AdoptedPlan adopted, long journalId)
    {
        var (found, request, plan) = (adopted.Found, adopted.Request, adopted.Found.Plan);
        var row = new PlanRow
        {
            Id = adopted.Id,
            CreatedAt = adopted.CreatedAt,
            Cause = adopted.Cause,
            Objective = request.Problem.Objective.Name(),
            Value = plan.Value,
            LowerBound = plan.LowerBound,
            JobCount = plan.Batches.Sum(batch => batch.Jobs.Count),
            Method = request.Method.Name(),
            ElapsedMs = (long)found.Elapsed.TotalMilliseconds,
            Note = found.Note,
            JournalId = journalId,
            Origin = request.Frame.Origin,
            Ovens = JsonSerializer.Serialize([.. request.Ovens.Select(OvenSpec.From)], StoredJson.Types.OvenSpecArray),
            Setups = JsonSerializer.Serialize(request.Options.Floor.Setups, StoredJson.Types.IReadOnlyDictionaryStringInt64),
            Unschedulable = StoredJson.WriteIds([.. plan.Unschedulable.Select(job => job.Id)]),
            Layout = Json(AddRuns(plan)),
            FloorId = AddFloor(FloorSpec.From(request.Options.Floor)),
            BoardsInUse = request.BoardsInUse is [] ? null : JsonSerializer.Serialize(
                [.. request.BoardsInUse.Select(use => new BoardUseSpec(use.Board, use.Count, use.From, use.To))],
                StoredJson.Types.BoardUseSpecArray),
            Pins = request.Pins.Count == 0 ? null : JsonSerializer.Serialize(request.Pins, StoredJson.Types.Pins),
        };
        database.Execute(InsertPlan, row);
        database.Execute(
            "UPDATE last_written SET plan_id = @Id, plan_digest = @digest", new { row.Id, digest = LastWritten.DigestOf(plan.Batches) });
    }

    private static string Json(IEnumerable<long[]> rows) => JsonSerializer.Serialize([.. rows], StoredJson.Types.Int64ArrayArray);

    private long? AddFloor(FloorSpec floor) => floor == FloorSpec.Plain ? null : database.ExecuteScalar<long>(
        "INSERT OR IGNORE INTO planned_floors (floor) VALUES (@json); SELECT id FROM planned_floors WHERE floor = @json",
        new { json = JsonSerializer.Serialize(floor, StoredJson.Types.FloorSpec) });

    private IEnumerable<long[]> AddRuns(Plan plan)
    {
        lastJobs = Number("planned_jobs", "@job", plan.Batches.SelectMany(batch => batch.Jobs), lastJobs, (job, id) => new { id, job });
        var runs = plan.Batches.GroupBy(batch => batch.Oven).SelectMany(line => Runs([.. line])).ToList();
        lastRuns = Number(
            "planned_runs", "@Oven, @Batches", runs.Select(run => run.Content), lastRuns, (run, id) => new { id, run.Oven, run.Batches });
        return runs.Select(run => new[] { lastRuns[run.Content], run.Start, run.Position });
    }

    private IEnumerable<((string Oven, string Batches) Content, long Start, int Position)> Runs(List<Batch> line)
    {
        var run = new List<long[]>();
        foreach (var (index, batch) in line.Index())
        {
            var first = index - run.Count;
            var jobs = batch.Jobs.Select(job => lastJobs[job]).Order().ToArray();
            run.Add([batch.Start - line[first].Start, batch.End - batch.Start, .. jobs]);
            if (jobs[0] % MeanRunLength == 0 || index == line.Count - 1)
            {
                yield return ((batch.Oven, Json(run)), line[first].Start, first + 1);
                run.Clear();
            }
        }
    }

    /// <summary>Gives each item the row that it had in the last plan, or a new one.</summary>
    private Dictionary<T, long> Number<T>(
        string table, string values, IEnumerable<T> items, Dictionary<T, long> last, Func<T, long, object> row)
        where T : notnull
    {
        var lastId = database.ExecuteScalar<long>($"SELECT coalesce(max(id), 0) FROM {table}");
        var (ids, added) = (new Dictionary<T, long>(last.Count), new List<object>());
        foreach (var item in items)
        {
            if (!last.TryGetValue(item, out var id))
            {
                added.Add(row(item, id = ++lastId));
            }

            ids[item] = id;
        }

        database.Execute($"INSERT INTO {table} VALUES (@id, {values})", added);
        return ids;
    }
}
