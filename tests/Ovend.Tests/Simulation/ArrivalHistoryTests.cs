using Ovend.Tests.Audit;

namespace Ovend.Tests.Simulation;

public sealed class ArrivalHistoryTests
{
    [Fact]
    public void The_arrival_history_survives_a_restart_and_the_look_ahead_note_reaches_the_audit()
    {
        using var plant = new RecordedPlant("""
            "Ovens": [{"Id": "oven-1", "Capacity": 3}], "Planning": {"Objective": "weighted-tardiness"}
            """);
        plant.Search = new() { Iterations = 100 };
        plant.Add(RecordedPlant.Job("spare", 20, 1000));
        plant.Request("hold", "spare");
        plant.Idle();
        for (var day = 0; day < 14; day++)
        {
            plant.RunToHour(24 * day);
            plant.Add(RecordedPlant.Job($"x{day}", 20, (24 * day) + 21), RecordedPlant.Job($"y{day}", 20, (24 * day) + 21));
        }

        plant.RunToHour((24 * 14) - 1);
        plant.Restart();
        plant.Idle();
        plant.Request("resume", "spare");

        Assert.Equal(29, plant.LatestPlan!.Request.Arrivals.Count);
        Assert.Contains("oven-1 waits up to 1h", plant.Sql("SELECT note FROM audit_plans ORDER BY id DESC LIMIT 1")[0]);
    }
}
