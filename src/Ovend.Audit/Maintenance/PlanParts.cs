using Dapper;
using Microsoft.Data.Sqlite;

namespace Ovend.Audit.Maintenance;

/// <summary>
/// Finds the rows that plans are made of. A plan takes them over only from the one before it, so those that the plan at a cutoff lacks
/// are never used again.
/// </summary>
internal static class PlanParts
{
    /// <summary>A query for the runs of the plans that meet a condition.</summary>
    public static string Runs(string condition) =>
        $"SELECT place.value ->> 0 AS id FROM plans, json_each(layout) AS place WHERE {condition}";

    /// <summary>A query for the jobs of the runs that meet a condition.</summary>
    public static string Jobs(string condition) => $"""
        SELECT job.value AS id FROM planned_runs AS run, json_each(run.batches) AS batch, json_each(batch.value) AS job
        WHERE job.key >= 2 AND {condition}
        """;

    public static long LastRun(SqliteConnection database, long lastPlan) => Last(database, Runs($"plans.id <= {lastPlan}"));

    public static long LastJob(SqliteConnection database, long lastRun) => Last(database, Jobs($"run.id <= {lastRun}"));

    private static long Last(SqliteConnection database, string query) => database.ExecuteScalar<long>($"SELECT max(id) FROM ({query})");
}
