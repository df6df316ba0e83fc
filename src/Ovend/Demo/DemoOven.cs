using System.Text.Json;
using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;

namespace Ovend.Demo;

/// <summary>A simulated oven and its controller. It does all that docs/controllers.md asks of a real one.</summary>
/// <param name="publish">Publishes a status.</param>
internal sealed class DemoOven(Oven spec, PlantOptions options, DemoPrinter printer, Func<string, Task> publish)
{
    private readonly HashSet<string> taken = [];
    private string? family;
    private string? batchId;

    /// <summary>When someone will unload it, which is when it says done. Null while it is empty.</summary>
    public long? EndsAt { get; private set; }

    public Task ReportAsync() => PublishAsync(batchId is null ? "idle" : "running");

    public async Task ExecuteAsync(JsonElement command, long now)
    {
        var id = command.GetProperty("batchId").GetString()!;
        if (command.GetProperty("action").GetString() == "cancel")
        {
            taken.Add(id);
            await (id == batchId ? EndAsync("aborted", now) : ReportAsync());
        }
        else if (batchId is null && command.GetProperty("expiresAt").GetDateTimeOffset().ToUnixTimeMilliseconds() >= now && taken.Add(id))
        {
            var (recipe, burnMs) = (command.GetProperty("family").GetString(), command.GetProperty("durationSeconds").GetInt64() * 1000);
            var burnEnd = now + options.OvenTimeMs(spec with { Family = family }, recipe, burnMs);
            (batchId, EndsAt, family) = (id, options.RulesOf(spec, []).Staffed(burnEnd), recipe);
            var jobs = string.Join(' ', command.GetProperty("jobs").EnumerateArray());
            printer.Print(now, "load", $"{spec.Id}, {recipe} for {DurationFormatter.FromMs(burnMs)}: {jobs}");
            await ReportAsync();
        }
    }

    public Task TickAsync(long now) => EndsAt <= now ? EndAsync("done", now) : Task.CompletedTask;

    private async Task EndAsync(string outcome, long now)
    {
        printer.Print(now, outcome, spec.Id);
        EndsAt = null;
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
