using Dapper;
using Ovend.Audit.Queries;
using Ovend.Configuration;
using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Storage.Files;

namespace Ovend.Web;

/// <summary>The web service's database access. However many pages are open, it leaves cores to the event loop and the planner.</summary>
internal sealed class AuditReader(Settings settings, TimeProvider clock) : IDisposable
{
    private readonly SemaphoreSlim readers = new(1);

    /// <summary>For those that search or scan, so that a slow one does not hold up the live pages.</summary>
    private readonly SemaphoreSlim slowReaders = new(1);
    private volatile Cached? present;
    private volatile Cached? past;

    public TimeZoneInfo Zone => settings.TimeZone ?? TimeZoneInfo.Local;

    public TimeProvider Clock => clock;

    public long DatabaseBytes => new FileInfo(DatabaseLock.RealPath(settings.DatabasePath)).Length;

    /// <summary>A time from the query string, written as for the commands.</summary>
    public long? Time(string name, string? text, bool isStart = false) => string.IsNullOrWhiteSpace(text)
        ? null
        : InputException.At(name, () => QueryTime.Read(Cell.Of(new(name), text), clock, Zone, isStart));

    public Task<T> QuickAsync<T>(Func<AuditDatabase, T> read, CancellationToken stop) => ReadAsync(readers, read, stop);

    public Task<T> SlowAsync<T>(Func<AuditDatabase, T> read, CancellationToken stop) => ReadAsync(slowReaders, read, stop);

    /// <summary>A page asks several things about one moment, and every open page asks the same, so the last snapshots are kept.</summary>
    public ProjectedSchedule ScheduleAt(AuditDatabase database, string? at)
    {
        var instant = database.PastOrNull(Time("at", at));
        var key = instant is { } then
            ? (then, database.Connection.ExecuteScalar<long>("SELECT count(*) FROM archives"))
            : database.Connection.QuerySingle<(long, long)>(
                "SELECT coalesce((SELECT max(id) FROM journal), 0), coalesce((SELECT max(id) FROM plans), 0)");
        var cached =
            (instant is null ? present : past) is { } last && last.Key == key ? last : new(key, PlantSnapshot.Read(database, instant));
        if (instant is null)
        {
            present = cached;
        }
        else
        {
            past = cached;
        }

        return new(cached.Snapshot, instant ?? database.Now);
    }

    public void Dispose()
    {
        readers.Dispose();
        slowReaders.Dispose();
    }

    private async Task<T> ReadAsync<T>(SemaphoreSlim turn, Func<AuditDatabase, T> read, CancellationToken stop)
    {
        await turn.WaitAsync(stop);
        try
        {
            // Not on the pool, whose few threads also carry the broker's traffic.
            return await Task.Factory.StartNew(
                () => AuditDatabase.Read(settings.DatabasePath, clock, Zone, read), stop, TaskCreationOptions.LongRunning,
                TaskScheduler.Default);
        }
        finally
        {
            turn.Release();
        }
    }

    private sealed record Cached((long, long) Key, PlantSnapshot Snapshot);
}
