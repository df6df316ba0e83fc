using NSubstitute;
using Ovend.Daemon;

namespace Ovend.Tests.Daemon;

public sealed class ClockWatchTests
{
    private static readonly DateTimeOffset Start = DateTimeOffset.FromUnixTimeSeconds(1_800_000_000);

    [Theory]
    [InlineData(10_000, 10_000, 10_000, 0)]
    [InlineData(10_000, 11_000, 10_000, 0)]
    [InlineData(10_000, 3_610_000, 10_000, 3_600_000)]
    [InlineData(10_000, -50_000, 10_000, -60_000)]
    [InlineData(10_000, 14_000, 19_000, 0)]
    public void Only_a_step_of_the_wall_clock_counts_and_not_a_thread_that_was_suspended(long before, long wall, long after, long setByMs)
    {
        var clock = Substitute.For<TimeProvider>();
        clock.TimestampFrequency.Returns(1000);
        clock.GetTimestamp().Returns(0, 0, 0, before, after);
        clock.GetUtcNow().Returns(Start, Start.AddMilliseconds(wall));
        var watch = new ClockWatch(clock);
        watch.Read();

        Assert.Equal((Start.ToUnixTimeMilliseconds() + wall, setByMs), watch.Read());
    }
}
