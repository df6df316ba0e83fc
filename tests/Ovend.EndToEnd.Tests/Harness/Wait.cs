using System.Diagnostics;

namespace Ovend.EndToEnd.Tests.Harness;

/// <summary>Waits on a condition. The deadline only turns a hang into a failure, so it is far beyond what a busy machine needs.</summary>
internal static class Wait
{
    public static TimeSpan Deadline { get; } = TimeSpan.FromSeconds(60);

    public static async Task Until(Func<bool> holds, string what, Func<string>? context = null)
    {
        var started = Stopwatch.GetTimestamp();
        while (!holds())
        {
            if (Stopwatch.GetElapsedTime(started) > Deadline)
            {
                Assert.Fail($"No {what} in {Deadline.TotalSeconds} s.\n{context?.Invoke()}");
            }

            await Task.Delay(10);
        }
    }
}
