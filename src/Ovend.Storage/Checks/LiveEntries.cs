using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Storage.Rows;
using Ovend.Storage.Tables;

namespace Ovend.Storage.Checks;

/// <summary>
/// An index of the journal: the last entry of each unfinished job, live batch, oven, stock and standing alarm. With it a start finds the
/// present state in the journal without reading the history.
/// </summary>
internal sealed class LiveEntries(SqliteConnection database)
{
    /// <summary>Null for a row that is no longer live.</summary>
    private readonly Dictionary<(string Kind, string Key), long?> unwritten = [];

    public static string KeyOf(AlarmRow alarm) => $"{alarm.Code} on {alarm.Subject}";

    /// <summary>Makes it afresh from the whole journal.</summary>
    public static void Reindex(SqliteConnection database) => database.Execute(
        $"""
        DELETE FROM live_entries;
        INSERT INTO live_entries
        WITH latest AS (
            SELECT iif(kind = 'alarm' AND json_valid(record), record ->> 'code' || ' on ', '') || subject AS key, max(id) AS id
            FROM journal NOT INDEXED GROUP BY kind, 1),
        entries AS (
            SELECT kind, key, id, cause, iif(json_valid(record), record ->> 'state', '') AS state FROM latest JOIN journal USING (id))
        SELECT kind, key, id FROM entries
        WHERE key NOT NULL AND CASE kind
            WHEN 'job' THEN {StateTables.IsUnfinished} WHEN 'batch' THEN {StateTables.IsLive} WHEN 'alarm' THEN cause = 'raised' ELSE 1 END
        """);

    public void Note(string kind, string key, long? entry) => unwritten[(kind, key)] = entry;

    /// <summary>Whether the row has changed in this transaction, so that the journal in the file is behind it.</summary>
    public bool IsUnwritten(string kind, string key) => unwritten.ContainsKey((kind, key));

    public void Write()
    {
        var rows = unwritten.Select(row => new { row.Key.Kind, row.Key.Key, Entry = row.Value }).ToLookup(row => row.Entry is not null);
        database.Execute("REPLACE INTO live_entries VALUES (@Kind, @Key, @Entry)", rows[true]);
        database.Execute("DELETE FROM live_entries WHERE kind = @Kind AND key = @Key", rows[false]);
        unwritten.Clear();
    }
}
