using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Formats.Errors;
using Ovend.Model;
using Ovend.Storage.Files;
using Ovend.Storage.Rows;
using Ovend.Storage.Tables;

namespace Ovend.Audit.Queries;

/// <summary>A read-only connection that sees the database as it was at its first query. It takes no lock that the daemon needs.</summary>
internal sealed class AuditDatabase
{
    private readonly Dictionary<(long?, string), ShopFloor> floors = [];

    /// <param name="zone">For the times inside sentences.</param>
    private AuditDatabase(SqliteConnection connection, TimeProvider clock, TimeZoneInfo zone)
    {
        (Connection, Journal, Formatter) = (connection, new(connection), new(zone));
        Now = connection.ExecuteScalar<long>(
            """
            SELECT coalesce(
                (SELECT until FROM archives WHERE path IS NULL),
                max(@now, coalesce((SELECT at FROM journal ORDER BY id DESC LIMIT 1), 0)))
            """,
            new { now = clock.GetUtcNow().ToUnixTimeMilliseconds() });
    }

    public SqliteConnection Connection { get; }

    public Journal Journal { get; }

    public AuditFormatter Formatter { get; }

    /// <summary>Never before the latest entry. In an archive, the time that it ends at.</summary>
    public long Now { get; }

    /// <summary>Where its history begins, behind any archive. Null while it has none.</summary>
    public long? HistoryStart => Connection.ExecuteScalar<long?>(
        "SELECT coalesce((SELECT max(until) FROM archives WHERE path NOT NULL), (SELECT min(at) FROM journal))");

    /// <param name="read">It may be called again, so it should only work out its answer.</param>
    public static T Read<T>(string path, TimeProvider clock, TimeZoneInfo zone, Func<AuditDatabase, T> read)
    {
        try
        {
            return Database.Read(path, connection =>
            {
                using var snapshot = connection.BeginTransaction(deferred: true);
                Schema.SupplyNewColumns(connection);
                return read(new(connection, clock, zone));
            });
        }
        catch (SqliteException fault)
        {
            throw Database.Explain(fault, path);
        }
    }

    /// <summary>A moment that has not come yet stands for the present.</summary>
    public long? PastOrNull(long? at) => at < Now ? at : null;

    /// <summary>The floor that a plan was made for; null if the plan is in an archive.</summary>
    public ShopFloor? FloorOf(long planId) =>
        Connection.QueryFirstOrDefault<PlanRow>("SELECT floor_id, setups FROM plans WHERE id = @planId", new { planId }) is { } plan
            ? floors.GetValueOrDefault((plan.FloorId, plan.Setups))
                ?? (floors[(plan.FloorId, plan.Setups)] = new PlanTables(Connection).FloorOf(plan))
            : null;

    /// <summary>The file that holds the history of this instant, if it has left this one.</summary>
    public string? ArchiveOf(long at) =>
        Connection.ExecuteScalar<string>("SELECT path FROM archives WHERE until > @at AND path NOT NULL ORDER BY until, id", new { at });

    /// <exception cref="NotFoundException">This instant's history was moved to an archive.</exception>
    public void RequireUnarchived(long at)
    {
        if (ArchiveOf(at) is { } path)
        {
            throw NotFoundException.Archived($"The history of {Formatter.Time(at)}", path);
        }
    }

    /// <summary>Why an id that the tables lack is unknown.</summary>
    /// <param name="noun">Like <c>job or batch</c>.</param>
    public NotFoundException Unknown(string noun, string id) => Connection.ExecuteScalar<string>(
        "SELECT path FROM archived JOIN archives ON archives.id = archive_id WHERE kind IN ('job', 'batch') AND archived.id = @id",
        new { id }) is { } path
        ? NotFoundException.Archived($"The history of '{id}'", path)
        : new($"There is no {noun} {InputException.Quote(id)}. Check the id; its letter case counts.");
}
