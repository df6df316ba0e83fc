using System.Text;
using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Daemon;
using Ovend.Mqtt.Messages;
using Ovend.Planning;
using Ovend.Storage;
using Ovend.Storage.Files;
using Ovend.Storage.Rows;

namespace Ovend.Tests.Daemon;

/// <summary>The state machine on a real database file.</summary>
public sealed class UnitOfWorkTests : IDisposable
{
    private const string Due = "\"due\": \"2027-02-01T00:00:00Z\"";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("ovend-test-");
    private readonly Settings settings;
    private readonly List<Change> changes = [];
    private readonly List<Publication> published = [];
    private Store store;
    private UnitOfWork unitOfWork;
    private long now = 1_800_000_000_000;

    public UnitOfWorkTests()
    {
        settings = SettingsFile.Parse("""{"Dispatch": {"Settle": 0}}""", "test", folder.FullName);
        Directory.CreateDirectory(Path.GetDirectoryName(settings.DatabasePath)!);
        Open();
    }

    public void Dispose()
    {
        unitOfWork.Dispose();
        folder.Delete(recursive: true);
    }

    [Fact]
    public void Every_field_of_the_state_comes_back_after_a_restart()
    {
        Hear("jobs", $$"""
            [{"id": "it's \"odd\"; --", "duration": "2h", {{Due}}, "size": 2, "weight": 0.25, "family": "ü", "maxDuration": "9h", "hot": 1,
              "release": "2027-01-01T00:00:00Z", "revision": 3},
             {"id": "b", "duration": "2h", {{Due}}, "family": "ü"}]
            """);
        Hear("request/downtime", """{"id": "oven-1", "windows": [{"from": "2028-01-01T00:00:00Z", "to": "2028-01-02T00:00:00Z"}]}""");
        Hear("ovens/oven-1/status", "idle");
        Hear("ovens/oven-1/status", """{"state": "running", "jobs": ["b"], "at": 1800000000}""");
        Hear("ovens/oven-1/status", """{"state": "down", "until": "2027-03-01T00:00:00Z"}""");

        Open();

        var stored = store.Load();
        var jobs = changes.OfType<JobChange>().Select(change => change.Job).Reverse().DistinctBy(job => job.Id).OrderBy(job => job.Id);
        Assert.Equal(jobs, stored.Jobs.OrderBy(job => job.Id));
        Assert.Equivalent(changes.OfType<BatchChange>().Last().Batch, Assert.Single(stored.Batches), strict: true);
        Assert.Equivalent(changes.OfType<OvenChange>().Last().Oven, Assert.Single(stored.Ovens), strict: true);
        Assert.Contains(stored.Alarms, alarm => alarm.Code == AlarmCodes.PartialLoad);
        Assert.Equal(now, stored.StatusDates["oven-1"]);
    }

    [Fact]
    public void What_the_broker_has_not_taken_is_sent_again_after_a_restart_and_nothing_else()
    {
        Hear("jobs", $$"""{"id": "a", "duration": "2h", {{Due}}}""");
        unitOfWork.Commit([], [published.Single(message => message.Topic == "ovend/events").StoredId!.Value], now);
        published.Clear();

        Open();

        Assert.Equal("""{"id":"a","result":"accepted"}""", published.Single(message => message.StoredId is not null).Payload());
    }

    [Fact]
    public void A_commit_that_fails_leaves_nothing_behind_and_publishes_nothing()
    {
        store.Connection.Execute($"PRAGMA max_page_count = {store.Connection.ExecuteScalar<int>("PRAGMA page_count")}");
        var jobs = Enumerable.Range(0, 200).Select(id => $$"""{"id": {{id}}, "duration": "2h", {{Due}}}""");
        published.Clear();

        var fault = Assert.Throws<SqliteException>(() => Hear("jobs", $"[{string.Join(',', jobs)}]"));

        Assert.Contains("is full", Database.Explain(fault, settings.DatabasePath).Message);
        Assert.Empty(published);
        Open();
        Assert.Equal(0, store.Connection.ExecuteScalar<int>("SELECT count(*) FROM audit_jobs"));
    }

    [Fact]
    public void A_status_repeated_each_minute_is_thinned_out_in_the_audit()
    {
        for (var minute = 0; minute < 150; minute++, now += 60_000)
        {
            Hear("ovens/oven-1/status", "idle");
        }

        Assert.Equal(20 + 2, store.Connection.ExecuteScalar<int>("SELECT count(*) FROM audit_messages WHERE direction = 'in'"));
    }

    [Fact]
    public void The_journal_and_the_event_say_who_asked_and_why()
    {
        Hear("jobs", $$"""{"id": "a", "duration": "2h", {{Due}}}""");

        Hear("request/hold", """{"id": "a", "by": "qa", "reason": "a cracked board"}""");

        var entry = store.Connection.QuerySingle<JournalRow>("SELECT * FROM journal WHERE subject = 'a' ORDER BY id DESC LIMIT 1");
        Assert.Equal(("held: request", "qa", "a cracked board"), (entry.Cause, entry.AskedBy, entry.Reason));
        Assert.Contains("\"by\":\"qa\"", published.Last(message => message.Topic == "ovend/events").Payload());
    }

    [System.Diagnostics.CodeAnalysis.MemberNotNull(nameof(store), nameof(unitOfWork))]
    private void Open()
    {
        unitOfWork?.Dispose();
        store = new(Database.OpenToWrite(settings.DatabasePath));
        unitOfWork = new(store, settings.Plant, new("ovend"), "run");
        Keep(unitOfWork.Open(now));
        Keep(unitOfWork.Commit([Inbound.Of(new WentOnline())], [], now));
    }

    private void Hear(string topic, string payload)
    {
        var reader = new MessageReader(new("ovend"), settings);
        var inbound = reader.Read($"ovend/{topic}", new(Encoding.UTF8.GetBytes(payload)), Delivery.Live)!;
        Keep(unitOfWork.Commit([inbound], [], now));
    }

    private void Keep(Committed committed)
    {
        changes.AddRange(committed.Changes);
        published.AddRange(committed.Publications);
        if (committed.StartSearch is { } request)
        {
            Keep(unitOfWork.Commit([Inbound.Of(new PlanFound(Planner.Plan(request, new() { Iterations = 10 }, default)))], [], now));
        }
    }
}
