using static Ovend.Tests.Audit.RecordedPlant;

namespace Ovend.Tests.Audit;

/// <summary>The plant burns a lot that can wait before two that cannot, one at a time.</summary>
public sealed class TrialTests : IDisposable
{
    private readonly RecordedPlant plant = new(""" "Ovens": [{"Id": "oven-1", "Capacity": 2, "Advise": true}] """);

    public TrialTests()
    {
        plant.Add(Job("slow", 10, 100), Job("a", 4, 5), Job("b", 4, 5), Job("scrap", 1, 1));
        plant.Request("cancel", "scrap");
        Run("slow", toHour: 10);
        Run("a", toHour: 14);
        plant.Now = Start + (16 * Hour);
    }

    public void Dispose() => plant.Dispose();

    [Fact]
    public void The_report_sets_the_plants_batches_beside_ovends_on_the_same_lots()
    {
        var trial = plant.Json("report")["trial"]!;

        Assert.Equal("3 1", $"{trial["jobs"]} {trial["leftOutJobs"]}");
        Assert.Equal($"2 2 {(9 + 11) * 3600} 2 0.5", Figures("plant"));
        Assert.Equal("3 0 0 2 0.75", Figures("ovend"));
        Assert.Matches(@"Total tardiness +20h +0s", plant.Ask("report"));

        string Figures(string side) =>
            string.Join(' ', "completedJobs lateJobs totalTardinessSeconds batches fill".Split(' ').Select(name => trial[side]![name]));
    }

    [Fact]
    public void A_batch_that_was_running_when_the_span_began_keeps_its_oven_on_both_sides()
    {
        var trial = plant.Json("report", "--since", AuditRunner.Time(2))["trial"]!;

        Assert.Equal($"2 {2 * 9 * 3600}", $"{trial["jobs"]} {trial["ovend"]!["totalTardinessSeconds"]}");
    }

    [Fact]
    public void Explain_says_who_formed_the_batch_and_what_was_advised() =>
        Assert.Matches(@"The plant formed the batch itself. Plan \d+ advised [ab], [ab]\.", plant.Json("explain", "slow").ToJsonString());

    private void Run(string job, double toHour)
    {
        plant.Send("ovens/oven-1/status", new { state = "running", jobs = new[] { job } });
        plant.Now = Start + (long)(toHour * Hour);
        plant.Send("ovens/oven-1/status", "done");
    }
}
