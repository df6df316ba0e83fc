using Ovend.Model;
using Ovend.Scheduling.SingleOven.Schedules;

namespace Ovend.Scheduling.Tests.SingleOven;

internal static class Schedules
{
    public static string Text(Plan plan) => string.Join(" | ", plan.Batches.Select(batch => string.Join(" ", batch.Jobs)));

    public static void AssertValid(Schedule schedule)
    {
        Assert.Equal(Enumerable.Range(0, schedule.Jobs.Length), schedule.Jobs.Order());
        Assert.True(schedule.Closes[^1]);
        for (int at = 0, slots = 0; at < schedule.Jobs.Length; slots = schedule.Closes[at++] ? 0 : slots)
        {
            slots += schedule.Workload.Size[schedule.Jobs[at]];
            Assert.True(slots <= schedule.Workload.Capacity);
        }
    }
}
