using Microsoft.Extensions.Hosting;

namespace Ovend.Daemon;

/// <summary>For a host that runs inside another program, which alone answers the signals.</summary>
internal sealed class NoSignals : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
