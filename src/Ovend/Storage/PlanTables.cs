using System.Text.Json;
using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Plant.Planning;
using Ovend.Scheduling.Model;
using Ovend.Storage.Rows;

namespace Ovend.Storage;

/// <summary>Stores each plan as a list of batches, and of those only the ones that the plan before it did not have.</summary>
internal sealed class PlanTables(SqliteConnection database)
{
    private static readonly string InsertPlan = Sql.Insert<PlanRow>("plans");
    private static readonly string InsertBatch = Sql.Insert<PlannedBatchRow>("planned_batches");

    private Dictionary<(string Oven, long LengthS, string Jobs), long> lastBatches = [];

    /// <summary>A stored plan's batches in order of start, in seconds from its origin. Empty if there is no such plan.</summary>
    public List<Batch> BatchesOf(long planId) =>
    [
        .. database.Query<(string Oven, long Start, long LengthS, string Jobs)>(
                """
                SELECT batch.oven, json_extract(place.value, '$[1]') AS start, batch.length_s, batch.jobs
                FROM plans CROSS JOIN json_each(plans.layout) AS line CROSS JOIN json_each(line.value) AS place
                CROSS JOIN planned_batches AS batch ON batch.id = json_extract(place.value, '$[0]')
                WHERE plans.id = @planId ORDER BY start, batch.oven
                """,
                new { planId })
            .Select(row => new Batch(row.Oven, row.Start, row.Start + row.LengthS, StoredJson.ReadIds(row.Jobs))),
    ];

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
            Method = found.Method,
            ElapsedMs = (long)found.Elapsed.TotalMilliseconds,
            Note = found.Note,
            JournalId = journalId,
            Origin = request.Frame.Origin,
            Ovens = JsonSerializer.Serialize([.. request.Ovens.Select(OvenSpec.From)], StoredJson.Types.OvenSpecArray),
            Setups = JsonSerializer.Serialize(request.Rules.Setups, StoredJson.Types.IReadOnlyDictionaryStringInt64),
            Unschedulable = StoredJson.WriteIds([.. plan.Unschedulable.Select(job => job.Id)]),
            Layout = JsonSerializer.Serialize(AddBatches(plan), StoredJson.Types.Int64ArrayArrayArray),
        };
        database.Execute(InsertPlan, row);
    }

    private long[][][] AddBatches(Plan plan)
    {
        var lastId = database.ExecuteScalar<long>("SELECT coalesce(max(id), 0) FROM planned_batches");
        var batches = new Dictionary<(string, long, string), long>(plan.Batches.Count);
        var added = new List<PlannedBatchRow>();
        long IdOf(Batch batch)
        {
            var key =
                (batch.Oven, LengthS: batch.End - batch.Start, Jobs: StoredJson.WriteIds([.. batch.Jobs.Order(StringComparer.Ordinal)]));
            if (!lastBatches.TryGetValue(key, out var id))
            {
                added.Add(new() { Id = id = ++lastId, Oven = key.Oven, LengthS = key.LengthS, Jobs = key.Jobs });
            }

            return batches[key] = id;
        }

        long[][][] layout =
            [.. plan.Batches.GroupBy(batch => batch.Oven).Select(line => line.Select(b => new[] { IdOf(b), b.Start }).ToArray())];
        database.Execute(InsertBatch, added);
        lastBatches = batches;
        return layout;
    }
}
