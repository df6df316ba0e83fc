using System.Collections.Concurrent;
using System.Text.Json;
using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Formats.Writing;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Planning;
using Ovend.Scheduling.Search;

namespace Ovend.Demo;

/// <summary>Tells what happens in the demo, a plain line at a time, so that it reads the same on a terminal and in a file.</summary>
internal sealed class DemoPrinter(TextWriter output, TimeZoneInfo zone)
{
    /// <summary>By a plan's present and value, the value that its search started from.</summary>
    private readonly ConcurrentDictionary<(string Now, decimal Value), decimal> startingValues = [];
    private readonly HashSet<(string? Code, string? Subject)> told = [];
    private bool owesPlan;

    public void Print(long now, string verb, string text) => output.WriteLine($"{Display.Local(now, zone, "ddd HH:mm")}  {verb,-7} {text}");

    public void Delivery(long now, List<Job> jobs)
    {
        var when = jobs[0].Release > now ? $", on hand in {DurationFormatter.FromMs(jobs[0].Release - now)}" : "";
        Print(now, "arrive", $"{Display.Count(jobs.Count, "lot")}, {jobs[0].Id} to {jobs[^1].Id}{when}");
        owesPlan = true;
    }

    /// <summary>Tells once of each alarm about a burn.</summary>
    public void Alarms(long now, JsonElement alarms)
    {
        foreach (var alarm in alarms.EnumerateArray())
        {
            var (code, subject) = (alarm.GetProperty("code").GetString(), alarm.GetProperty("subject").GetString());
            if (code is AlarmCodes.LostTime or AlarmCodes.ShortRun && told.Add((code, subject)))
            {
                Print(now, "alarm", alarm.GetProperty("message").GetString()!.Split(". ")[0]);
            }
        }
    }

    /// <summary>The daemon's own search, with a note of how much it gained on the plan that it started from.</summary>
    public CheckedPlan Search(PlanRequest request, SearchOptions options, CancellationToken stop)
    {
        var found = Planner.Plan(request, options, stop);
        startingValues[(Display.Utc(request.Frame.Origin), found.Plan.Value)] = Planner.Repair(request).Plan.Value;
        return found;
    }

    /// <summary>Tells of the first plan after a delivery, and of any that a search improved by an hour.</summary>
    public void Plan(long now, JsonElement plan)
    {
        var (value, batches) = (plan.GetProperty("value").GetDecimal(), plan.GetProperty("batches"));
        var gain = startingValues.TryRemove((plan.GetProperty("now").GetString()!, value), out var start) ? start - value : 0;
        if (batches.GetArrayLength() > 0 && (owesPlan || gain >= 3600))
        {
            var lots = Display.Count(batches.EnumerateArray().Sum(batch => batch.GetProperty("jobs").GetArrayLength()), "lot");
            var lateness = DurationFormatter.FromSeconds(Math.Abs(value));
            var worst = value > 0 ? $"worst {lateness} late" : $"{lateness} to spare";
            Print(now, "plan", $"{lots}, {worst}{(gain >= 60 ? $" (search gained {DurationFormatter.FromSeconds(gain)})" : "")}");
            owesPlan = false;
        }
    }
}
