using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Hosting.WindowsServices;
using Microsoft.Extensions.Logging;
using Ovend.Daemon;

namespace Ovend.Hosting;

internal static class ServiceManagers
{
    /// <summary>Answers to systemd or to Windows, if one of them started this process.</summary>
    public static void AddServiceManager(this IServiceCollection services)
    {
        if (OperatingSystem.IsWindows() && WindowsServiceHelpers.IsWindowsService())
        {
            services.AddSingleton<IHostLifetime, WindowsService>();
        }
        else if (new SystemdNotifier() is { IsEnabled: true } systemd)
        {
            services.AddHostedService(provider => new SystemdNotices(
                systemd,
                SystemdNotices.WatchdogOfThisProcess,
                provider.GetRequiredService<EventLoop>(),
                provider.GetRequiredService<IHostApplicationLifetime>(),
                provider.GetRequiredService<ILogger<SystemdNotices>>()));
        }
    }
}
