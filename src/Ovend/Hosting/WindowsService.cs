using System.Runtime.Versioning;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.WindowsServices;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Ovend.Hosting;

/// <summary>The daemon as a Windows service. A stop that nobody asked for is reported as a failure, so that Windows restarts it.</summary>
[SupportedOSPlatform("windows")]
internal sealed class WindowsService(
    IHostEnvironment environment, IHostApplicationLifetime lifetime, ILoggerFactory logs, IOptions<HostOptions> options)
    : WindowsServiceLifetime(
        environment, lifetime, logs, options, Options.Create(new WindowsServiceLifetimeOptions { ServiceName = "ovend" }))
{
    private readonly CancellationToken stopping = lifetime.ApplicationStopping;

    protected override void OnStop()
    {
        ExitCode = stopping.IsCancellationRequested ? 1 : 0;
        base.OnStop();
    }
}
