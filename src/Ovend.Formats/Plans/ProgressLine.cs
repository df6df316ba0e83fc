using Ovend.Formats.Writing;

namespace Ovend.Formats.Plans;

/// <summary>One line on standard error that rewrites itself while long work runs. Silent unless that is a terminal.</summary>
internal sealed class ProgressLine : IDisposable
{
    private readonly Lock gate = new();
    private readonly ITimer? timer;
    private int shownLength;
    private bool ended;

    /// <param name="describe">Given the time so far, on a timer's thread.</param>
    public ProgressLine(Func<TimeSpan, string> describe)
    {
        if (!Console.IsErrorRedirected)
        {
            var clock = TimeProvider.System;
            var start = clock.GetTimestamp();
            timer = clock.CreateTimer(
                _ => Show(describe(clock.GetElapsedTime(start))), null, TimeSpan.FromSeconds(0.5), TimeSpan.FromSeconds(0.2));
        }
    }

    public void Dispose()
    {
        timer?.Dispose();
        lock (gate)
        {
            ended = true;
            if (shownLength > 0)
            {
                Console.Error.Write($"\r{new string(' ', shownLength)}\r");
            }
        }
    }

    private void Show(string text)
    {
        lock (gate)
        {
            if (!ended)
            {
                // A line that wraps cannot be rewritten.
                var room = (Console.WindowWidth is > 0 and var width ? width : 80) - 1;
                var line = Display.Printable(text[..Math.Min(text.Length, room)]);
                Console.Error.Write($"\r{line.PadRight(shownLength)}");
                shownLength = Math.Max(shownLength, line.Length);
            }
        }
    }
}
