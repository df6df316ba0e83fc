using System.Data;
using System.Text.Json.Serialization.Metadata;
using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Audit.Views;
using Ovend.Formats.Errors;
using Ovend.Formats.Writing;
using Ovend.Storage.Checks;
using Ovend.Storage.Files;
using Ovend.Storage.Rows;
using Ovend.Storage.Sealing;
using Ovend.Storage.Tables;

namespace Ovend.Audit.Maintenance;

/// <summary>Holds the stored state against the journal, its seals and the second copies. Call it in a transaction.</summary>
internal static class Verification
{
    private static readonly string LiveJobs =
        $"SELECT id FROM jobs INDEXED BY jobs_unfinished WHERE {StateTables.IsUnfinished} "
        + $"UNION ALL SELECT id FROM ({StateTables.LatestArrivals})";

    /// <summary>Checks everything.</summary>
    /// <param name="seal">One that was kept elsewhere, which the history must lead through.</param>
    public static ReplayResult Run(SqliteConnection database, byte[]? seal = null)
    {
        var replay = new Replay(database);
        var others = OtherTables(database);

        // Broken seals come first, as a changed history explains the rest. An unsent message that its copy can mend is named as such.
        var unsent = others.Where(other => other.Kind == Copies.UnsentMessage).Select(other => other.Subject).ToHashSet();
        List<Difference> differences =
        [
            .. BrokenSeals(database, replay).Where(broken => broken.Kind != SealCheck.Message || !unsent.Contains(broken.Subject)),
            .. InOrder([.. JournalDamage(database, replay), .. Rows(database, replay), .. others]),
        ];
        if (seal is not null && SealCheck.Lacks(database, seal) is { } lack)
        {
            differences.Add(lack);
        }

        var latest = SealChain.Latest(database);
        var later = database.Query<(long Entry, long At)>("SELECT CAST(last_entry AS INTEGER), CAST(at AS INTEGER) FROM sealed_later");
        return new(
            differences is [], replay.Entries, replay.Jobs.Count, replay.Batches.Count, differences.Count, differences.FirstOrDefault())
        {
            Seal = latest?.Seal,
            SealedEntry = latest?.Entry,
            ArchiveSeal = latest is not null && Database.IsArchive(database)
                ? Convert.ToHexStringLower(SealChain.SealBefore(database, long.MaxValue))
                : null,
            SealedLater = later.Select(row => new LateSealing(row.Entry, row.At.ToInstant())).FirstOrDefault(),
            Archives = [.. database.Query<string>("SELECT CAST(path AS TEXT) FROM archives WHERE path NOT NULL ORDER BY id")],
        };
    }

    /// <summary>The daemon's check at its start. It reads the history only if something is wrong, to say what.</summary>
    /// <exception cref="FailureException">The file was altered.</exception>
    public static void BeforeStart(SqliteConnection database)
    {
        var lost = MissingEntries(database) == LastWritten.Noted(database).LostEntries ? [] : CountEntries(database);
        List<Difference> differences = [.. lost, .. OtherTables(database)];
        if (!LiveRowsAgree(database))
        {
            // After an upgrade it is the index that is behind.
            LiveEntries.Reindex(database);
            differences.InsertRange(0, LiveRowsAgree(database) ? [] : Rows(database, new(database)));
        }

        if (InOrder(differences) is [var first, ..])
        {
            throw first.Refusal(database.DataSource, differences.Count - 1);
        }
    }

    /// <summary>The readings come last, as the journal that they are held against may itself be what was changed.</summary>
    public static List<Difference> BrokenSeals(SqliteConnection database, Replay replay) =>
    [
        .. SealCheck.All(database),
        .. InOrder([.. ReadingsCheck.Of(database, replay.Batches), .. ReadingsCheck.Orphans(database, replay.Batches.Keys)]),
    ];

    public static List<Difference> JournalDamage(SqliteConnection database, Replay replay) =>
        [.. replay.Unreadable, .. CountEntries(database)];

    public static List<Difference> Rows(SqliteConnection database, Replay replay) =>
        [.. Compare(database, replay, jobs: "true", batches: "true"), .. CompareMembers(Members(database, "true"), replay)];

    /// <summary>Holds some jobs, their batches and their readings against these entries, which are all that there are about them.</summary>
    public static List<Difference> RowsOf(SqliteConnection database, IReadOnlyList<string> jobIds, IReadOnlyList<long> entries)
    {
        var replay = new Replay(database, $"id IN ({string.Join(", ", entries)})");
        var members = Members(database, "job_id IN (SELECT value FROM json_each(@ids))", Ids(jobIds));
        var batches = Ids([.. replay.Batches.Keys.Union(members.Select(batch => batch.Key))]);
        const string IsListed = "id IN (SELECT value FROM json_each(@ids))";
        return InOrder(
        [
            .. replay.Unreadable,
            .. ReadingsCheck.Of(database, replay.Batches),
            .. Compare(
                database, JournalRow.Job, $"jobs WHERE {IsListed}", replay.Jobs, row => row.Id, StoredJson.Types.JobRow, Ids(jobIds)),
            .. Compare(
                database, JournalRow.Batch, $"batches WHERE {IsListed}", replay.Batches, row => row.Id, StoredJson.Types.BatchRow, batches),
            .. CompareMembers(Members(database, $"batch_{IsListed}", batches), replay),
        ]);

        static object Ids(IReadOnlyList<string> ids) => new { ids = StoredJson.WriteIds([.. ids]) };
    }

    public static List<Difference> OtherTables(SqliteConnection database) =>
        Copies.AreKept(database) ? [.. Copies.Compare(database), .. Copies.CompareEnds(database)] : [];

    /// <summary>Entries are numbered without gaps, so one that was deleted shows even if a later one has replaced its row.</summary>
    public static long MissingEntries(SqliteConnection database) => LastWritten.Found(database).JournalId
        - database.ExecuteScalar<long>("SELECT (SELECT count(*) FROM journal) + coalesce(sum(moved_entries), 0) FROM archives");

    private static List<Difference> InOrder(IEnumerable<Difference> differences) =>
        [.. differences.OrderBy(difference => difference.Entry ?? long.MaxValue)];

    /// <summary>Covers all that the daemon loads, which includes the latest arrivals, and any finished job that was deleted.</summary>
    private static bool LiveRowsAgree(SqliteConnection database)
    {
        var replay = new Replay(database, $"""
            id IN (
                SELECT entry FROM live_entries
                UNION ALL SELECT (SELECT max(id) FROM journal WHERE subject = job.id AND kind = 'job')
                FROM ({StateTables.LatestArrivals}) AS job)
            """);
        return !Compare(database, replay, jobs: $"id IN ({LiveJobs})", batches: StateTables.IsLive).Any() && !database.ExecuteScalar<bool>(
            """
            SELECT EXISTS (
                SELECT 1 FROM job_contents
                WHERE job_id NOT IN (SELECT id FROM jobs) AND NOT EXISTS (SELECT 1 FROM archived WHERE kind = 'job' AND id = job_id))
            """);
    }

    /// <param name="jobs">The condition for the stored jobs to compare, and likewise <paramref name="batches"/>.</param>
    private static IEnumerable<Difference> Compare(SqliteConnection database, Replay replay, string jobs, string batches) =>
        Compare(database, JournalRow.Job, $"jobs WHERE {jobs}", replay.Jobs, row => row.Id, StoredJson.Types.JobRow)
            .Concat(Compare(
                database, JournalRow.Batch, $"batches WHERE {batches}", replay.Batches, row => row.Id, StoredJson.Types.BatchRow))
            .Concat(Compare(database, JournalRow.Oven, "ovens", replay.Ovens, row => row.Id, StoredJson.Types.OvenRow))
            .Concat(Compare(database, JournalRow.Stock, "stocks", replay.Stocks, row => row.Id, StoredJson.Types.StockRow))
            .Concat(Compare(database, JournalRow.Alarm, "alarms", replay.Alarms, LiveEntries.KeyOf, StoredJson.Types.AlarmRow));

    private static List<Difference> Compare<T>(
        SqliteConnection database, string kind, string rows, Dictionary<string, (long Entry, T Row)> rebuilt, Func<T, string> keyOf,
        JsonTypeInfo<T> type, object? values = null)
        where T : class
    {
        var (differences, unmatched) = (new List<Difference?>(), rebuilt.Keys.ToHashSet());
        using var reader = database.ExecuteReader($"SELECT * FROM {rows}", values);
        while (reader.Read())
        {
            try
            {
                var stored = reader.GetRowParser<T>()(reader);
                var key = keyOf(stored);
                var isKnown = rebuilt.TryGetValue(key, out var last);
                unmatched.Remove(key);
                differences.Add(Difference.Between(kind, key, isKnown ? last.Entry : null, last.Row, stored, type));
            }
            catch (DataException fault)
            {
                var key = $"{reader.GetValue(0)}";
                differences.Add(Difference.Unreadable(kind, key, fault) with { Entry = unmatched.Remove(key) ? rebuilt[key].Entry : null });
            }
        }

        differences.AddRange(unmatched.Select(key => Difference.Between(kind, key, rebuilt[key].Entry, rebuilt[key].Row, null, type)));
        return [.. differences.OfType<Difference>()];
    }

    private static ILookup<string, string> Members(SqliteConnection database, string condition, object? values = null) =>
        database.Query<(string Batch, string Job)>($"SELECT batch_id, job_id FROM batch_jobs WHERE {condition}", values)
            .ToLookup(row => row.Batch, row => row.Job);

    private static IEnumerable<Difference> CompareMembers(ILookup<string, string> stored, Replay replay)
    {
        foreach (var id in replay.Batches.Keys.Union(stored.Select(members => members.Key)))
        {
            var isKnown = replay.Batches.TryGetValue(id, out var batch);
            var jobs = isKnown ? StoredJson.ReadIds(batch.Row.Jobs) : [];
            if (!jobs.ToHashSet().SetEquals(stored[id]))
            {
                yield return new(JournalRow.Batch, id, isKnown ? batch.Entry : null, "its jobs", Listed(jobs), Listed(stored[id]));
            }
        }

        static string? Listed(IEnumerable<string> ids) =>
            string.Join(", ", ids.Order(StringComparer.Ordinal)) is not "" and var list ? list : null;
    }

    private static Difference[] CountEntries(SqliteConnection database)
    {
        var (entries, missing) = (database.ExecuteScalar<long>("SELECT count(*) FROM journal"), MissingEntries(database));
        return missing == 0 ? [] : [new("journal", "entries", null, null, $"{entries}", $"numbered {entries + missing}")];
    }
}
