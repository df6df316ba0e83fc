using System.Diagnostics;
using System.Net.Sockets;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;
using Ovend.Daemon;
using Ovend.Logging;

namespace Ovend.Hosting;

/// <summary>
/// Tells systemd when the daemon is ready and when it stops, and feeds its watchdog for as long as the event loop runs.
/// Ready does not wait for an outside broker: the daemon outwaits one that is away, and a restart would not bring it back.
/// </summary>
/// <param name="watchdog">How long systemd waits for a sign of life; null if it does not.</param>
internal sealed class SystemdNotices(
    ISystemdNotifier systemd, TimeSpan? watchdog, EventLoop eventLoop, IHostApplicationLifetime lifetime, ILogger log)
    : BackgroundService
{
    private bool hasFailed;

    public static TimeSpan? WatchdogOfThisProcess =>
        (Environment.GetEnvironmentVariable("WATCHDOG_PID") ?? $"{Environment.ProcessId}") == $"{Environment.ProcessId}"
        && long.TryParse(Environment.GetEnvironmentVariable("WATCHDOG_USEC"), out var microseconds) && microseconds > 0
            ? TimeSpan.FromMilliseconds(Math.Clamp(microseconds / 1000, 4, int.MaxValue))
            : null;

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        lifetime.ApplicationStarted.Register(() => Notify(ServiceState.Ready));
        lifetime.ApplicationStopping.Register(() => Notify(ServiceState.Stopping));
        return base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(watchdog / 4 ?? Timeout.InfiniteTimeSpan);
        var fed = Stopwatch.GetTimestamp();
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            if (eventLoop.SinceLastIteration < Stopwatch.GetElapsedTime(fed))
            {
                fed = Stopwatch.GetTimestamp();
                Notify(new("WATCHDOG=1"));
            }
        }
    }

    private void Notify(ServiceState state)
    {
        try
        {
            systemd.Notify(state);
        }
        catch (SocketException fault) when (!hasFailed)
        {
            hasFailed = true;
            log.NoSystemd(fault.Message);
        }
        catch (SocketException)
        {
            // Once is enough to say so.
        }
    }
}
