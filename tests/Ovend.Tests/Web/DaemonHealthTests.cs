using Ovend.Web;

namespace Ovend.Tests.Web;

public sealed class DaemonHealthTests
{
    [Fact]
    public void An_event_loop_that_waits_for_a_lock_is_well_and_one_that_hangs_or_has_ended_is_not()
    {
        var writing = new TaskCompletionSource().Task;
        Assert.Null(DaemonHealth.Trouble(writing, TimeSpan.FromSeconds(12), isOnline: true));
        Assert.Contains("stuck for 16 s", DaemonHealth.Trouble(writing, TimeSpan.FromSeconds(16), isOnline: true));
        Assert.Contains("stopped", DaemonHealth.Trouble(Task.CompletedTask, TimeSpan.Zero, isOnline: true));
    }
}
