using System.Runtime.InteropServices;
using Ovend.Configuration;
using Ovend.Control.Messages;
using Ovend.Daemon;

namespace Ovend.Hosting;

/// <summary>Makes a reload request of each SIGHUP, which would otherwise end the process.</summary>
internal sealed class ReloadOnHangUp : IDisposable
{
    private readonly Settings settings;
    private readonly PosixSignalRegistration registration;

    /// <summary>A signal may come while the database is still being checked.</summary>
    private readonly TaskCompletionSource<EventLoop> eventLoop = new();

    public ReloadOnHangUp(Settings settings)
    {
        this.settings = settings;
        registration = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
        {
            signal.Cancel = true;
            _ = ReloadAsync();
        });
    }

    public void SendTo(EventLoop loop) => eventLoop.SetResult(loop);

    public void Dispose() => registration.Dispose();

    private async Task ReloadAsync()
    {
        var loop = await eventLoop.Task;
        var request = new RequestMade(RequestAction.Reload, SettingsRead.Subject) { By = "SIGHUP", Settings = settings.ReadAgain() };
        await loop.EnqueueAsync(new([request], "signal:request/reload"), CancellationToken.None);
    }
}
