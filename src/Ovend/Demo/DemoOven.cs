using System.Text.Json;
using Ovend.Control.Records;
using Ovend.Formats.Values;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;

namespace Ovend.Demo;

/// <summary>A simulated oven and its controller. It does all that docs/controllers.md asks of a real one.</summary>
/// <param name="publish">Publishes a status.</param>
/// <param name="record">Publishes a reading.</param>
internal sealed class DemoOven(Oven spec, PlantOptions options, DemoPrinter printer, Func<string, Task> publish, Func<string, Task> record)
{
    public const long ReadingEveryMs = Durations.HourMs / 4;

    private const long FaultAfterMs = 2 * Durations.HourMs;
    private const long FaultMs = 3 * Durations.HourMs;

    private readonly HashSet<string> taken = [];
    private string? family;
    private string? batchId;
    private DemoChamber? chamber;
    private long burnEnd;
    private long? nextReading;

    /// <summary>The number of the batch in which its heater fails for a while.</summary>
    public int? FaultyBatch { get; init; }

    /// <summary>When someone will unload it, which is when it says done. Null while it is empty.</summary>
    public long? EndsAt { get; private set; }

    public Task ReportAsync() => PublishAsync(batchId is null ? "idle" : "running");

    public async Task ExecuteAsync(JsonElement command, long now)
    {
        await ReadUntilAsync(now);
        var id = command.GetProperty("batchId").GetString()!;
        if (command.GetProperty("action").GetString() == "cancel")
        {
            taken.Add(id);
            await (id == batchId ? EndAsync("aborted", now) : ReportAsync());
        }
        else if (batchId is null && command.GetProperty("expiresAt").GetDateTimeOffset().ToUnixTimeMilliseconds() >= now && taken.Add(id))
        {
            var (recipe, burnMs) = (command.GetProperty("family").GetString(), command.GetProperty("durationSeconds").GetInt64() * 1000);
            burnEnd = now + options.OvenTimeMs(spec with { Family = family }, recipe, burnMs);
            var ramp = new Window(now, now + ((burnEnd - burnMs - now) / 2));
            var fault = taken.Count == FaultyBatch ? new(ramp.To + FaultAfterMs, ramp.To + FaultAfterMs + FaultMs) : (Window?)null;
            chamber = new(DemoSettings.SetPoints[recipe!], ramp, fault);
            (batchId, EndsAt, family) = (id, options.RulesOf(spec, []).Staffed(burnEnd), recipe);
            var jobs = string.Join(' ', command.GetProperty("jobs").EnumerateArray());
            printer.Print(now, "load", $"{spec.Id}, {recipe} for {DurationFormatter.FromMs(burnMs)}: {jobs}");
            await ReportAsync();
        }
    }

    public async Task TickAsync(long now)
    {
        await ReadUntilAsync(now);
        if (chamber?.Fault?.To <= now)
        {
            (chamber, burnEnd) = (chamber with { Fault = null }, burnEnd + FaultMs);
            EndsAt = options.RulesOf(spec, []).Staffed(burnEnd);
            printer.Print(now, "extend", $"{spec.Id} is hot again, and burns {DurationFormatter.FromMs(FaultMs)} longer");
            await ReportAsync();
        }

        await (EndsAt <= now ? EndAsync("done", now) : Task.CompletedTask);
    }

    /// <summary>Each reading has its own date, so a moment's delay in fast time leaves no gap.</summary>
    private async Task ReadUntilAsync(long now)
    {
        for (nextReading ??= now; nextReading is { } at && at <= now; nextReading += ReadingEveryMs)
        {
            await record(JsonOutput.Object(json =>
            {
                json.WriteNumber("temperature", Math.Round(chamber?.TemperatureAt(at) ?? DemoChamber.RoomTemperature, 1));
                json.WriteString("at", Display.Utc(at));
            }));
        }
    }

    private async Task EndAsync(string outcome, long now)
    {
        printer.Print(now, outcome, spec.Id);
        (EndsAt, chamber) = (null, null);
        await PublishAsync(outcome);
        batchId = null;
        await ReportAsync();
    }

    private Task PublishAsync(string state) => publish(JsonOutput.Object(json =>
    {
        json.WriteString("state", state);
        json.WriteIfGiven("batchId", batchId);
        json.WriteIfGiven("endsAt", EndsAt is { } end ? Display.Utc(end) : null);
    }));
}
