using System.Diagnostics;
using System.Text;
using Dapper;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Daemon;
using Ovend.Formats.Writing;
using Ovend.Mqtt.Messages;
using Ovend.Planning;
using Ovend.Storage;
using Ovend.Storage.Files;

namespace Ovend.Benchmarks.Daemon;

/// <summary>
/// Four ovens and a lot an hour, with no faults, on the daemon's own reader, floor and database. It keeps no history itself.
/// </summary>
internal sealed class SteadyPlant : IDisposable
{
    private const long HourMs = 3_600_000;
    private const int Ovens = 4;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("ovend-year-");
    private readonly PriorityQueue<(string Topic, Func<string> Payload), long> due = new();
    private readonly Dictionary<string, List<double>> timesUs = new() { ["jobs"] = [], ["status"] = [] };
    private readonly Dictionary<string, string> said = [];
    private readonly Random random = new(1);
    private readonly Settings settings;
    private readonly MessageReader reader;
    private readonly Store store;
    private readonly UnitOfWork unitOfWork;
    private long[] delivered = [];
    private long now = 1_800_000_000_000;

    public SteadyPlant()
    {
        var ovens =
            string.Join(", ", Enumerable.Range(1, Ovens).Select(id => $$"""{"Id": "oven-{{id}}", "Capacity": 16, "Handling": "1h"}"""));
        settings = SettingsFile.Parse(
            $$"""{"Storage": {"Path": "year.db"}, "Dispatch": {"SilentAfter": "1h"}, "Ovens": [{{ovens}}]}""", "the year", folder.FullName);
        (reader, store) = (new(new("ovend"), settings), new(Database.OpenToWrite(settings.DatabasePath)));

        // A flush takes the same on any day, and on a shared disk its noise would drown all else.
        store.Connection.Execute("PRAGMA synchronous = OFF");
        unitOfWork = new(store, settings.Plant, new("ovend"), "year");
        Act(unitOfWork.Open(now));
        Act(unitOfWork.Commit([Inbound.Of(new WentOnline())], [], now));
        due.Enqueue(("jobs", NextJob), now);
    }

    public int Jobs { get; private set; }

    public int Unfinished => store.State.Load().Jobs.Count;

    public long FileBytes => new FileInfo(settings.DatabasePath).Length;

    /// <returns>The median time from a message's bytes to its commit.</returns>
    public (double JobUs, double StatusUs) Run(long forMs)
    {
        var end = now + forMs;
        while (due.TryPeek(out var message, out var at) && (now = Math.Min(at, unitOfWork.NextWake ?? at)) < end)
        {
            if (now < at)
            {
                Act(unitOfWork.Commit([], delivered, now));
                continue;
            }

            due.Dequeue();
            var payload = Encoding.UTF8.GetBytes(message.Payload());
            var started = Stopwatch.GetTimestamp();
            var committed = unitOfWork.Commit([reader.Read($"ovend/{message.Topic}", new(payload), Delivery.Live)!], delivered, now);
            timesUs[message.Topic.Split('/')[^1]].Add(Stopwatch.GetElapsedTime(started).TotalMicroseconds);
            Act(committed);
        }

        return (TakeMedian(timesUs["jobs"]), TakeMedian(timesUs["status"]));
    }

    public void Dispose()
    {
        unitOfWork.Dispose();
        folder.Delete(recursive: true);
    }

    private static double TakeMedian(List<double> times)
    {
        var median = times.Order().ElementAt(times.Count / 2);
        times.Clear();
        return median;
    }

    private string NextJob()
    {
        due.Enqueue(("jobs", NextJob), now + (long)(-HourMs * Math.Log(1 - random.NextDouble())));
        var hours = 12 * random.Next(1, 5);
        var dueAt = Display.Utc(now + ((hours + random.Next(12, 96)) * HourMs));
        return $$"""{"id": "L{{++Jobs}}", "duration": "{{hours}}h", "due": "{{dueAt}}"}""";
    }

    private void Act(Committed committed)
    {
        delivered = [.. committed.Publications.Select(publication => publication.StoredId).OfType<long>()];
        foreach (var poll in committed.Publications.Where(publication => publication.Topic.EndsWith("/poll", StringComparison.Ordinal)))
        {
            Say(poll.Topic.Split('/')[2], null, now + 10);
        }

        foreach (var batch in committed.Changes.OfType<BatchChange>().Where(change => change.Cause == "commanded")
            .Select(change => change.Batch))
        {
            Say(batch.Oven, $"\"running\", \"batchId\": \"{batch.Id}\"", now + 100);
            Say(batch.Oven, $"\"done\", \"batchId\": \"{batch.Id}\"", batch.EndsAt);
            Say(batch.Oven, "\"idle\"", batch.EndsAt + 60_000);
        }

        if (committed.StartSearch is { } request)
        {
            var found = Planner.Plan(request, new() { Iterations = 0 }, CancellationToken.None);
            Act(unitOfWork.Commit([Inbound.Of(new PlanFound(found))], delivered, now));
        }
    }

    /// <param name="state">Null to say the last again.</param>
    private void Say(string oven, string? state, long at)
    {
        string Status() => $$"""{"state": {{said[oven] = state ?? said.GetValueOrDefault(oven, "\"idle\"")}}, "at": {{now}}}""";
        due.Enqueue(($"ovens/{oven}/status", Status), at);
    }
}
