using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Formats.Errors;
using Ovend.Storage.Files;
using Ovend.Storage.Sealing;
using Ovend.Storage.Tables;

namespace Ovend.Audit.Maintenance;

/// <summary>Where an archive ends: the last journal entry, plan and message before an instant.</summary>
internal sealed record Cutoff(long Until, long Entry, long Plan, long Message);

/// <summary>Writes an archive: the database as it stood at a cutoff, so that every command and view reads it like any other.</summary>
internal static class ArchiveFile
{
    public static void Write(string path, SqliteConnection live, Cutoff cutoff, Replay state, long now) => NewFile.Write(path, partial =>
    {
        try
        {
            using var archive = Database.OpenToWrite(partial);

            // One file without a log can be read from a disc or a share that cannot be written.
            archive.Execute("PRAGMA journal_mode = DELETE");
            using var transaction = archive.BeginTransaction();
            Copy(live, archive, "journal", "id <= @Entry", cutoff);
            Copy(live, archive, "messages", "id <= @Message", cutoff);
            Copy(live, archive, "plans", "id <= @Plan", cutoff);
            Copy(live, archive, "planned_runs", $"id <= {PlanParts.LastRun(live, cutoff.Plan)}", cutoff);
            Copy(live, archive, "planned_jobs", $"id <= {PlanParts.LastJob(archive, long.MaxValue)}", cutoff);
            Copy(live, archive, "planned_floors", "true", cutoff);
            Copy(live, archive, "archives", "true", cutoff);
            Copy(live, archive, "archived", "true", cutoff);
            CopySeals(live, archive, cutoff, now);
            CopyReadings(live, archive, state);
            state.WriteTo(archive);
            archive.Execute("INSERT INTO archives VALUES (NULL, @now, @Until, NULL, @Entry, @Message, 0, 0)",
                new { now, cutoff.Until, cutoff.Entry, cutoff.Message });
            if (Verification.Run(archive).FirstDifference is { } difference)
            {
                throw new FailureException($"The archive came out wrong, so nothing was moved: {difference.Message} Please report it.");
            }

            transaction.Commit();
        }
        catch (SqliteException fault)
        {
            throw Database.Explain(fault, path);
        }
    });

    /// <summary>The chain from its start, so that an archive's seals are those that were published.</summary>
    private static void CopySeals(SqliteConnection live, SqliteConnection archive, Cutoff cutoff, long now)
    {
        if (!SealChain.IsKept(live))
        {
            SealChain.SealOlderHistory(archive, now);
            return;
        }

        const string IsInside = "id <= CASE source WHEN 'journal' THEN @Entry WHEN 'messages' THEN @Message ELSE id END";
        Copy(live, archive, "sealed_later", "true", cutoff);
        Copy(live, archive, "seals", $"link <= (SELECT max(link) FROM seals WHERE {IsInside})", cutoff);

        // A clock that was set back can put a row from after the cutoff ahead of one from before it.
        var outside = archive.Query<(string Table, long Id)>($"SELECT source, id FROM seals WHERE NOT {IsInside}", cutoff);
        foreach (var rows in outside.GroupBy(row => row.Table, row => row.Id))
        {
            SealChain.NoteMoved(archive, rows.Key, rows, live);
        }
    }

    /// <summary>Those that the journal had sealed by the cutoff. A batch that was still burning has its own in a later file.</summary>
    private static void CopyReadings(SqliteConnection live, SqliteConnection archive, Replay state)
    {
        foreach (var batch in state.Batches.Values.Select(last => last.Row).Where(batch => batch.ReadingsDigest is not null))
        {
            var (spans, chain) = (new ReadingTables(live).Closed(batch.Id), (string?)null);
            var count = spans.FindIndex(span => (chain = span.DigestAfter(chain)) == batch.ReadingsDigest) is >= 0 and var last
                ? last + 1
                : spans.Count;
            Copy(live, archive, "spans", "batch_id = @Id ORDER BY id LIMIT @count", new { batch.Id, count });
        }
    }

    private static void Copy(SqliteConnection from, SqliteConnection to, string table, string condition, object arguments)
    {
        using var rows = from.ExecuteReader($"SELECT * FROM {table} WHERE {condition}", arguments);
        using var insert = to.CreateCommand();
        var values = Enumerable.Range(0, rows.FieldCount).Select(column => insert.Parameters.AddWithValue($"@p{column}", null)).ToList();
        insert.CommandText = $"INSERT INTO {table} VALUES ({string.Join(", ", values.Select(value => value.ParameterName))})";
        while (rows.Read())
        {
            for (var column = 0; column < values.Count; column++)
            {
                values[column].Value = rows.GetValue(column);
            }

            insert.ExecuteNonQuery();
        }
    }
}
