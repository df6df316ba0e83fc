using System.Buffers;
using System.Text;
using System.Text.Json;
using Ovend.Audit.Maintenance;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Daemon;
using Ovend.Mqtt.Messages;
using Ovend.Planning;
using Ovend.Scheduling.Search;
using Ovend.Storage;
using Ovend.Storage.Files;

namespace Ovend.Tests.Audit;

/// <summary>
/// The state machine, a real file and the real planner under a fake clock, with controllers that obey. Every message goes in as JSON, and
/// every search is answered before the next message, so as many plans are stored as can be.
/// </summary>
internal sealed class RecordedPlant : TimeProvider, IDisposable
{
    public const long Hour = 3_600_000;

    /// <summary>2027-03-01 00:00 UTC.</summary>
    public const long Start = 1_803_859_200_000;

    private readonly Topics topics = new("ovend");
    private readonly MessageReader reader;
    private readonly Dictionary<string, BatchRecord> running = [];
    private readonly List<BatchRecord> unconfirmed = [];
    private DatabaseLock? onlyWriter;
    private UnitOfWork? unitOfWork;
    private long[] delivered = [];
    private int starts;
    private int searches;

    /// <param name="plant">The settings' Ovens, and any of Families and Planning, as JSON members.</param>
    public RecordedPlant(string plant = """ "Ovens": [{"Id": "oven-1", "Capacity": 2}] """, string onShortRun = "hold")
    {
        File.WriteAllText(SettingsPath, $$"""
            {
              "Storage": {"Path": "ovend.db"}, "Input": {"TimeZone": "UTC"},
              "Dispatch": {"Settle": "0s", "SilentAfter": "0s", "OnShortRun": "{{onShortRun}}"},
              {{plant}}
            }
            """);
        Settings = SettingsFile.Load(SettingsPath);
        reader = new(topics, Settings);
        Restart();
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("ovend-audit-").FullName;

    public string SettingsPath => Path.Combine(Folder, "settings.json");

    public Settings Settings { get; }

    public long Now { get; set; } = Start;

    public SearchOptions Search { get; set; } = new() { Iterations = 5 };

    /// <summary>Every batch that was commanded, in order.</summary>
    public List<BatchRecord> Commanded { get; } = [];

    /// <summary>Every seal that was published, in order.</summary>
    public List<string> Seals { get; } = [];

    public AdoptedPlan? LatestPlan { get; private set; }

    public long? NextEnd => running.Values.Min(batch => (long?)batch.EndsAt);

    public static DateTimeOffset At(double hours) => DateTimeOffset.FromUnixTimeMilliseconds(Start + (long)(hours * Hour));

    public static object Job(string id, double hours, double dueAtHour) => new { id, durationHours = hours, due = At(dueAtHour) };

    public override DateTimeOffset GetUtcNow() => DateTimeOffset.FromUnixTimeMilliseconds(Now);

    public void Stop()
    {
        unitOfWork?.Commit([], delivered, Now);
        unitOfWork?.Dispose();
        onlyWriter?.Dispose();
        (unitOfWork, onlyWriter, delivered) = (null, null, []);
    }

    public void Restart()
    {
        Stop();
        onlyWriter = new(Settings.DatabasePath);
        var database = Database.OpenToWrite(Settings.DatabasePath, Verification.BeforeStart);
        Dapper.SqlMapper.Execute(database, "PRAGMA synchronous = OFF");
        unitOfWork = new(new Store(database), Settings.Plant, topics, $"run{++starts}");
        Follow(unitOfWork.Open(Now));
        Commit(Inbound.Of(new WentOnline()));
    }

    public Verdict Send(string topic, object payload)
    {
        var bytes = Encoding.UTF8.GetBytes(payload as string ?? JsonSerializer.Serialize(payload));
        return Commit(reader.Read($"ovend/{topic}", new ReadOnlySequence<byte>(bytes), Delivery.Live)!)[0];
    }

    public Verdict Add(params object[] jobs) => Send("jobs", jobs);

    public Verdict Request(string action, string id, string? by = null, string? reason = null) =>
        Send($"request/{action}", new { id, by, reason, requestId = Guid.NewGuid() });

    /// <summary>From now on the oven takes what it is commanded.</summary>
    public void Idle(string oven = "oven-1") => Send($"ovens/{oven}/status", new { state = "idle" });

    /// <summary>Ends the oven's batch now, and leaves it unready.</summary>
    public void End(string state, string oven = "oven-1")
    {
        running.Remove(oven, out var batch);
        Send($"ovens/{oven}/status", new { state, batchId = batch!.Id });
    }

    public void RunToHour(double hours) => RunTo(Start + (long)(hours * Hour));

    public void RunTo(long until)
    {
        while (new[] { NextEnd, unitOfWork!.NextWake }.Min() is { } next && next <= until)
        {
            Now = Math.Max(Now, next);
            foreach (var batch in running.Values.Where(batch => batch.EndsAt <= Now).ToList())
            {
                End("done", batch.Oven);
                Idle(batch.Oven);
            }

            Commit(new([]));
        }

        Now = until;
    }

    public void Dispose()
    {
        Stop();
        Directory.Delete(Folder, recursive: true);
    }

    private IReadOnlyList<Verdict> Commit(Inbound inbound)
    {
        var committed = unitOfWork!.Commit([inbound], delivered, Now);
        Follow(committed);
        return committed.Verdicts[0];
    }

    private void Follow(Committed committed)
    {
        delivered = [.. committed.Publications.Select(publication => publication.StoredId).OfType<long>()];
        Seals.AddRange(committed.Publications.Where(publication => publication.Topic == topics.Seal)
            .Select(publication => JsonElement.Parse(publication.Payload()).GetProperty("seal").GetString()!));
        LatestPlan = committed.Changes.OfType<PlanChange>().LastOrDefault()?.Plan ?? LatestPlan;
        unconfirmed.AddRange(
            committed.Changes.OfType<BatchChange>().Where(change => change.Cause == "commanded").Select(change => change.Batch));
        if (committed.StartSearch is { } request)
        {
            Commit(Inbound.Of(new PlanFound(Planner.Plan(request, Search with { Seed = ++searches }, CancellationToken.None))));
        }

        while (unconfirmed is [var batch, ..])
        {
            unconfirmed.RemoveAt(0);
            Commanded.Add(running[batch.Oven] = batch);
            Send($"ovens/{batch.Oven}/status", new { state = "running", batchId = batch.Id });
        }
    }
}
