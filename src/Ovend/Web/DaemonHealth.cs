using Microsoft.Data.Sqlite;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Daemon;
using Ovend.Formats.Errors;
using Ovend.Mqtt.Messages;
using Ovend.Storage.Files;

namespace Ovend.Web;

/// <summary>What the web service knows of the running daemon: whether it is well, and when it has changed something.</summary>
internal sealed class DaemonHealth
{
    /// <summary>Past the event loop's longest sleep and its longest wait for a locked file together.</summary>
    private static readonly TimeSpan Stalled = TimeSpan.FromSeconds(15);

    private readonly EventLoop eventLoop;
    private readonly Settings settings;
    private readonly Refusals refusals;
    private volatile State current = new(0, IsOnline: false, new(TaskCreationOptions.RunContinuationsAsynchronously));

    public DaemonHealth(EventLoop eventLoop, Settings settings, Refusals refusals)
    {
        (this.eventLoop, this.settings, this.refusals) = (eventLoop, settings, refusals);
        eventLoop.HasCommitted += Note;
    }

    public bool IsOnline => current.IsOnline;

    /// <summary>A number that rises with every change that the page shows, and a task that ends with the next.</summary>
    public (long Version, Task Changed) Watch() => current is var state ? (state.Version, state.Next.Task) : default;

    /// <summary>What is wrong with the event loop or the broker link, if anything. Cheap enough for every heartbeat.</summary>
    public string? Trouble() =>
        Trouble(eventLoop.ExecuteTask, eventLoop.SinceLastIteration, IsOnline) ?? refusals.Blocked().FirstOrDefault();

    public static string? Trouble(Task? loop, TimeSpan silence, bool isOnline) =>
        loop is { IsCompleted: true } ? "The writer has stopped."
        : silence > Stalled ? $"The writer has been stuck for {silence.TotalSeconds:0} s. Check the disk of the database."
        : isOnline ? null
        : "There is no link to the MQTT broker, so no job or oven is heard and nothing is commanded.";

    /// <summary>The daemon's own handle outlasts a file that was deleted or whose disk has gone, so this opens the file afresh.</summary>
    public string? DatabaseTrouble()
    {
        try
        {
            using var database = Database.OpenToRead(settings.DatabasePath);
            return null;
        }
        catch (Exception fault) when (fault is FailureException or SqliteException)
        {
            return "The database cannot be read. Check that its file and its disk are still there.";
        }
    }

    private void Note(Committed committed)
    {
        var last = current;
        if (committed.IsOnline != last.IsOnline || committed.Changes.Exists(change => change is not (RoutineChange or RequestSeen)))
        {
            current = new(last.Version + 1, committed.IsOnline, new(TaskCreationOptions.RunContinuationsAsynchronously));
            last.Next.SetResult();
        }
    }

    private sealed record State(long Version, bool IsOnline, TaskCompletionSource Next);
}
