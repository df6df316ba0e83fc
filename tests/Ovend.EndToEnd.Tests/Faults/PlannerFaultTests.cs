using Ovend.Configuration;
using Ovend.Control.Plans;
using Ovend.EndToEnd.Tests.Harness;
using Ovend.Hosting;
using Ovend.Planning;
using Ovend.Scheduling.Search;
using static Ovend.EndToEnd.Tests.Harness.PlantClient;

namespace Ovend.EndToEnd.Tests.Faults;

/// <summary>The whole daemon in this process, with a search that is broken until the test mends it.</summary>
public sealed class PlannerFaultTests
{
    [Theory]
    [InlineData("throws")]
    [InlineData("hangs")]
    [InlineData("plans a job twice")]
    public async Task The_ovens_keep_running_under_an_alarm_while_the_planner(string fault)
    {
        await using var site = new Site();
        var mended = new TaskCompletionSource();
        CheckedPlan Search(PlanRequest request, SearchOptions options, CancellationToken stop)
        {
            var found = Planner.Plan(request, options, stop);
            return mended.Task.IsCompleted || found.Plan.Batches.Count == 0 ? found : fault switch
            {
                "throws" => throw new InvalidOperationException("broken on purpose"),
                "hangs" when mended.Task.Wait((int)Wait.Deadline.TotalMilliseconds, CancellationToken.None) => found,
                _ => new(request, found.Plan with { Batches = [found.Plan.Batches[0], .. found.Plan.Batches] }),
            };
        }

        var settings = SettingsFile.Load(site.SettingsPath);
        using var stop = new CancellationTokenSource();
        var daemon =
            new DaemonHost(settings with { Plant = settings.Plant with { HungAfterMs = 300 } }) { Search = Search }.RunAsync(stop.Token);
        try
        {
            await Wait.Until(() => Loopback.IsListening(site.Port), "broker");
            var plant = site.Plant;
            await plant.Connect(site.Port);
            await plant.UntilAvailability("online");
            await plant.Add([.. Enumerable.Range(1, 7).Select(number => Job($"L{number}", dueInHours: 100 + number))]);
            await plant.UntilAlarm("planner-failed");

            Assert.Equal(["L1", "L2", "L3"], (await plant.RunBatch()).Jobs());
            Assert.Equal(["L4", "L5", "L6"], (await plant.RunBatch()).Jobs());

            // On a busy machine a sound search can look hung too, so there may have to be several.
            mended.SetResult();
            for (var number = 8; plant.AlarmCodes().Contains("planner-failed"); number++)
            {
                Assert.True(number < 50, "The alarm outlasts its cause.");
                var plans = plant.Received("plan").Count;
                await plant.Add(Job($"L{number}"));
                await plant.Until(() => plant.Received("plan").Count > plans, "plan");
            }

            Assert.NotEmpty(site.Query("SELECT id FROM audit_plans WHERE method = 'fallback'"));
        }
        finally
        {
            mended.TrySetResult();
            await stop.CancelAsync();
            await daemon;
        }
    }
}
