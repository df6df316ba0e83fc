using System.Globalization;
using System.Text;
using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Daemon;
using Ovend.Mqtt.Messages;
using Ovend.Planning;
using Ovend.Storage;

namespace Ovend.Tests.Daemon;

/// <summary>The oven "a", on the daemon's own reader, state machine and database.</summary>
internal sealed class OneOvenPlant : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("ovend-readings-");
    private readonly Settings settings;
    private MessageReader reader = null!;
    private Store store = null!;
    private UnitOfWork unitOfWork = null!;
    private long[] delivered = [];
    private long now = 1_800_000_000_000;

    /// <param name="oven">Its further settings, as members of a JSON object.</param>
    public OneOvenPlant(string oven)
    {
        settings = SettingsFile.Parse(
            $$"""
            {"Storage": {"Path": "plant.db"}, "Dispatch": {"Settle": 0}, "Planning": {"LookAhead": false},
             "Ovens": [{"Id": "a", "Capacity": 2, "Handling": "1h", {{oven}} }],
             "Families": [{"Id": "hot", "MinTemperature": 125, "MaxTemperature": 133}]}
            """,
            "test",
            folder.FullName);
        Open();
    }

    public List<Publication> Published { get; } = [];

    /// <summary>Like <c>A held, B pending</c>.</summary>
    public string States => string.Join(", ", Database.Query<string>("SELECT id || ' ' || state FROM audit_jobs ORDER BY id"));

    public SqliteConnection Database => store.Connection;

    public void Add(string id, string duration) =>
        Hear("ovend/jobs", $$"""{"id": "{{id}}", "duration": "{{duration}}", "due": "2030-01-01T00:00:00Z", "family": "hot"}""");

    public void Say(string status) => Hear("ovend/ovens/a/status", status);

    /// <summary>Only the last of the timers that fall due is acted on in time.</summary>
    public void Pass(TimeSpan time)
    {
        now += (long)time.TotalMilliseconds;
        Commit(new([]));
    }

    /// <summary>One a second.</summary>
    public void Read(int seconds, Func<int, double> temperature)
    {
        for (var second = 0; second < seconds; second++)
        {
            Hear("ovend/ovens/a/reading", temperature(second).ToString("0.00", CultureInfo.InvariantCulture));
            now += 1000;
        }
    }

    public void Hear(string topic, string payload, Delivery delivery = Delivery.Live) =>
        Commit(reader.Read(topic, new(Encoding.UTF8.GetBytes(payload)), delivery) ?? new([]));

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
        reader = new(new("ovend"), settings);
        store = new(Ovend.Storage.Files.Database.OpenToWrite(settings.DatabasePath));
        unitOfWork = new(store, settings.Plant, new("ovend"), $"run{now}", settings.Writes);
        Act(unitOfWork.Open(now));
        Commit(Inbound.Of(new WentOnline()));
    }

    private void Commit(Inbound inbound) => Act(unitOfWork.Commit([inbound], delivered, now));

    private void Act(Committed committed)
    {
        Published.AddRange(committed.Publications);
        delivered = [.. committed.Publications.Select(publication => publication.StoredId).OfType<long>()];
        if (committed.StartSearch is { } request)
        {
            Commit(Inbound.Of(new PlanFound(Planner.Plan(request, new() { Iterations = 0 }, CancellationToken.None))));
        }
    }
}
