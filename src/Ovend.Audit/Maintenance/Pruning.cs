using System.Diagnostics;
using System.Text.Json;
using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Audit.Views;
using Ovend.Formats.Errors;
using Ovend.Formats.Writing;
using Ovend.Storage.Checks;
using Ovend.Storage.Files;
using Ovend.Storage.Rows;
using Ovend.Storage.Sealing;

namespace Ovend.Audit.Maintenance;

/// <param name="Entries">Those about ovens and alarms that later ones have replaced, in order.</param>
internal sealed record FinishedRows(IReadOnlyList<string> Jobs, IReadOnlyList<string> Batches, IReadOnlyList<long> Entries);

/// <summary>
/// Deletes what an archive now holds, in short transactions after each of which the database is whole. It touches only rows that the
/// daemon does not keep in memory, so the two can share the file.
/// </summary>
internal sealed class Pruning(SqliteConnection database, Cutoff cutoff, bool sharesFile)
{
    private const int RowsAtOnce = 200;
    private const string Chunk = "(SELECT value FROM json_each(@ids))";
    private const string IsAboutWhatStays = "kind = 'alarm' AND (subject IN (SELECT id FROM jobs) OR subject IN (SELECT id FROM batches))";

    private static readonly TimeSpan LongestTransaction = TimeSpan.FromMilliseconds(100);

    /// <summary>Longer than the 150 ms after which a writer that found the file locked tries again.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    private long archiveId;

    public ArchiveResult Run(string path, FinishedRows finished, long now)
    {
        try
        {
            Register(path, now);
            var plans = RemovePlans();
            var jobs = InChunks(finished.Jobs, ids => Retire(JournalRow.Job, "jobs", ids));
            var batches = InChunks(finished.Batches, ids => Retire(JournalRow.Batch, "batches", ids));
            InChunks(finished.Entries, ids => RemoveEntries($"id IN {Chunk} AND NOT ({IsAboutWhatStays})", new { ids }));
            var messages = Remove("messages", $"""
                SELECT id FROM messages WHERE id <= {cutoff.Message}
                EXCEPT SELECT message_id FROM journal EXCEPT SELECT message_id FROM outbox
                """);
            if (!sharesFile)
            {
                database.Execute("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)");
            }

            return new(path, cutoff.Until.ToInstant(), jobs, batches, plans, messages, Compacted: !sharesFile);
        }
        catch (SqliteException fault)
        {
            var cause = Database.Explain(fault, database.DataSource).Message;
            throw new FailureException($"{path} is complete, but the database still has a part of it. Keep both. {cause}", fault);
        }
    }

    private void Register(string path, long now)
    {
        using var transaction = database.BeginTransaction();
        archiveId = database.ExecuteScalar<long>(
            """
            INSERT INTO archives VALUES (NULL, @now, @Until, @path, @Entry, @Message, (SELECT coalesce(max(number), 0) FROM batches), 0)
            RETURNING id
            """,
            new { now, cutoff.Until, path, cutoff.Entry, cutoff.Message });
        Copy("archives", "id = @archiveId", new { archiveId });
        transaction.Commit();
    }

    private void Copy(string table, string condition, object values)
    {
        if (Copies.AreKept(database))
        {
            Copies.Extend(database, table, condition, values);
        }
    }

    private int RemovePlans()
    {
        // The very last row stays, as the daemon numbers new ones from it.
        void RemoveParts(string table, long last, string kept) =>
            Remove(table, $"SELECT id FROM {table} WHERE id <= {last} AND id < (SELECT max(id) FROM {table}) EXCEPT {kept}");

        var lastRun = PlanParts.LastRun(database, cutoff.Plan);
        var lastJob = PlanParts.LastJob(database, lastRun);
        var plans = Remove("plans", $"SELECT id FROM plans WHERE id < {cutoff.Plan}");
        RemoveParts("planned_runs", lastRun, PlanParts.Runs($"plans.id = {cutoff.Plan}"));
        RemoveParts("planned_jobs", lastJob, PlanParts.Jobs($"run.id <= {lastRun}"));
        return plans;
    }

    private int Remove(string table, string query) =>
        InChunks(database.Query<long>(query).AsList(), ids => Delete(table, $"id IN {Chunk}", new { ids }));

    private int Delete(string table, string condition, object values)
    {
        if (SealChain.Tables.Contains(table) && SealChain.IsKept(database))
        {
            SealChain.NoteMoved(database, table, database.Query<long>($"SELECT id FROM {table} WHERE {condition}", values), database);
        }

        return database.Execute($"DELETE FROM {table} WHERE {condition}", values);
    }

    /// <summary>Leaves only the last row of each. A job that was requeued since the cutoff stays whole, and so do its batches.</summary>
    private int Retire(string kind, string table, string candidates)
    {
        var ids = database.ExecuteScalar<string>(
            """
            SELECT json_group_array(value) FROM json_each(@candidates)
            WHERE (SELECT max(journal.id) FROM journal WHERE subject = value AND kind = @kind) <= @Entry
                AND (@kind = 'job' OR NOT EXISTS (SELECT 1 FROM batch_jobs JOIN jobs ON jobs.id = job_id WHERE batch_jobs.batch_id = value))
                AND (@kind = 'job' OR NOT EXISTS (SELECT 1 FROM ovens WHERE value IN (batch_id, stray_batch_id)))
            """,
            new { candidates, kind, cutoff.Entry });
        var values = new { ids, kind, archiveId };
        database.Execute(
            """
            REPLACE INTO archived
            SELECT @kind, value, (SELECT record FROM journal WHERE subject = value AND kind = @kind ORDER BY journal.id DESC), @archiveId
            FROM json_each(@ids)
            """,
            values);
        Copy("archived", $"kind = @kind AND id IN {Chunk}", values);
        RemoveEntries($"kind = @kind AND subject IN {Chunk}", values);
        if (kind == JournalRow.Batch)
        {
            database.Execute($"DELETE FROM batch_jobs WHERE batch_id IN {Chunk}", values);
            if (SealChain.IsKept(database))
            {
                database.Execute($"DELETE FROM spans WHERE batch_id IN {Chunk}", values);
            }
        }

        return database.Execute($"DELETE FROM {table} WHERE id IN {Chunk}", values);
    }

    private int RemoveEntries(string condition, object values)
    {
        var count = Delete("journal", condition, values);
        database.Execute("UPDATE archives SET moved_entries = moved_entries + @count WHERE id = @archiveId", new { count, archiveId });
        Copy("archives", "id = @archiveId", new { archiveId });
        return count;
    }

    /// <param name="remove">Given some ids as a JSON array.</param>
    private int InChunks<T>(IReadOnlyList<T> ids, Func<string, int> remove)
    {
        var (chunks, count) = (new Queue<T[]>(ids.Chunk(RowsAtOnce)), 0);
        while (chunks.Count > 0)
        {
            using (var transaction = database.BeginTransaction())
            {
                var start = Stopwatch.GetTimestamp();
                while (Stopwatch.GetElapsedTime(start) < LongestTransaction && chunks.TryDequeue(out var chunk))
                {
                    count += remove(JsonSerializer.Serialize(chunk));
                }

                transaction.Commit();
            }

            if (sharesFile && chunks.Count > 0)
            {
                Thread.Sleep(Pause);
            }
        }

        return count;
    }
}
