using System.Globalization;
using System.Text;
using Microsoft.Data.Sqlite;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Daemon;
using Ovend.Mqtt.Messages;
using Ovend.Planning;
using Ovend.Storage;

namespace Ovend.Tests.Daemon;

/// <summary>One oven with readings and one lot, on the daemon's own reader, state machine and database.</summary>
internal sealed class MeasuredPlant : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("ovend-readings-");
    private readonly Settings settings;
    private readonly MessageReader reader;
    private Store store = null!;
    private UnitOfWork unitOfWork = null!;
    private long[] delivered = [];
    private long now = 1_800_000_000_000;

    /// <summary>The lot A is then commanded.</summary>
    public MeasuredPlant(string duration, bool isMeasured = true)
    {
        settings = SettingsFile.Parse(
            $$"""
            {"Storage": {"Path": "plant.db"}, "Dispatch": {"Settle": 0, "SilentAfter": 0}, "Planning": {"LookAhead": false},
             "Ovens": [{"Id": "a", "Capacity": 4, "Handling": "1h" {{(isMeasured ? ", \"ReadingGap\": \"10s\"" : "")}} }],
             "Families": [{"Id": "hot", "MinTemperature": 125, "MaxTemperature": 133}]}
            """,
            "test",
            folder.FullName);
        reader = new(new("ovend"), settings);
        Open();
        Hear("jobs", $$"""{"id": "A", "duration": "{{duration}}", "due": "2030-01-01T00:00:00Z", "family": "hot"}""");
        Say("idle");
    }

    public SqliteConnection Database => store.Connection;

    public void Say(string status) => Hear("ovens/a/status", status);

    /// <summary>One a second.</summary>
    public void Read(int seconds, Func<int, double> temperature)
    {
        for (var second = 0; second < seconds; second++)
        {
            Hear("ovens/a/reading", temperature(second).ToString("0.00", CultureInfo.InvariantCulture));
            now += 1000;
        }
    }

    public void Hear(string topic, string payload) =>
        Commit(reader.Read($"ovend/{topic}", new(Encoding.UTF8.GetBytes(payload)), Delivery.Live)!);

    public void Crash()
    {
        unitOfWork.Dispose();
        Open();
    }

    public void Dispose()
    {
        unitOfWork.Dispose();
        folder.Delete(recursive: true);
    }

    private void Open()
    {
        store = new(Ovend.Storage.Files.Database.OpenToWrite(settings.DatabasePath));
        unitOfWork = new(store, settings.Plant, new("ovend"), $"run{now}");
        Act(unitOfWork.Open(now));
        Commit(Inbound.Of(new WentOnline()));
    }

    private void Commit(Inbound inbound) => Act(unitOfWork.Commit([inbound], delivered, now));

    private void Act(Committed committed)
    {
        delivered = [.. committed.Publications.Select(publication => publication.StoredId).OfType<long>()];
        if (committed.StartSearch is { } request)
        {
            Commit(Inbound.Of(new PlanFound(Planner.Plan(request, new() { Iterations = 0 }, CancellationToken.None))));
        }
    }
}
