using System.Reflection;
using System.Runtime.ExceptionServices;
using System.Security.Cryptography;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Ovend.Audit.Maintenance;
using Ovend.Configuration;
using Ovend.Daemon;
using Ovend.Formats.Errors;
using Ovend.Logging;
using Ovend.Mqtt;
using Ovend.Mqtt.Messages;
using Ovend.Planning;
using Ovend.Storage;
using Ovend.Storage.Files;
using Ovend.Web;
using Serilog;

namespace Ovend.Hosting;

/// <summary>Puts the daemon together, and runs it until it is stopped or one of its parts fails.</summary>
internal sealed record DaemonHost(Settings Settings)
{
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public Search Search { get; init; } = Planner.Plan;

    /// <summary>It has the process to itself: it logs to the console, reloads on SIGHUP, and ends on Ctrl+C or SIGTERM.</summary>
    public bool OwnsProcess { get; init; }

    /// <summary>Called once every part has started, so that the embedded broker is listening.</summary>
    public Action? OnStarted { get; init; }

    /// <exception cref="FailureException">The database, the broker's port or the like cannot be used.</exception>
    public async Task RunAsync(CancellationToken stop)
    {
        Settings.Mqtt.CheckSecrets();
        Settings.Mqtt.Tls?.LoadIdentity();
        Settings.Web.Tls?.LoadIdentity();
        using var onlyWriter = new DatabaseLock(Settings.DatabasePath);
        await using var logger = LogSetup.Create(Settings.Log, toConsole: OwnsProcess);
        using var host = Build(logger);
        var log = host.Services.GetRequiredService<ILogger<DaemonHost>>();
        var version = typeof(DaemonHost).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "";
        log.Starting(version, Settings.Source, Settings.DatabasePath);
        if (Settings.Mqtt.ExposesPassword)
        {
            log.PasswordExposed();
        }

        try
        {
            using var hangUp = OwnsProcess && !OperatingSystem.IsWindows() ? new ReloadOnHangUp(Settings) : null;
            hangUp?.SendTo(host.Services.GetRequiredService<EventLoop>());
            await RunAsync(host, stop);
            log.Stopped();
        }
        catch (Exception fault)
        {
            var explained = fault is SqliteException sqlite ? Database.Explain(sqlite, Settings.DatabasePath) : fault;
            log.Failed(explained.Message, explained is FailureException ? null : fault);
            ExceptionDispatchInfo.Throw(explained);
        }
    }

    private async Task RunAsync(IHost host, CancellationToken stop)
    {
        var services = host.Services.GetServices<IHostedService>().OfType<BackgroundService>().ToList();
        try
        {
            await host.StartAsync(CancellationToken.None);
        }
        catch (Exception fault)
        {
            await host.StopAsync(CancellationToken.None);

            // A signal during the start is a stop like any other.
            if (fault is not OperationCanceledException)
            {
                throw;
            }

            return;
        }

        OnStarted?.Invoke();
        await host.WaitForShutdownAsync(stop);

        // The host stops when a service fails, but would then end as if all were well.
        await (services.Find(service => service.ExecuteTask is { IsFaulted: true })?.ExecuteTask ?? Task.CompletedTask);
    }

    private MessageReader ReaderFor(UnitOfWork unitOfWork, Topics topics) => new(topics, Settings) { Plant = () => unitOfWork.Options };

    private IHost Build(Serilog.ILogger logger)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        var topics = new Topics(Settings.Mqtt.TopicPrefix);
        var runTag = RandomNumberGenerator.GetString("23456789abcdefghjkmnpqrstuvwxyz", 7);
        var services = builder.Services
            .AddSerilog(logger)
            .AddSingleton(Settings)
            .AddSingleton(Clock)
            .AddSingleton(Search)
            .AddSingleton(topics)
            .AddSingleton(_ => new Store(Database.OpenToWrite(Settings.DatabasePath, Verification.BeforeStart)))
            .AddSingleton(provider => new UnitOfWork(provider.GetRequiredService<Store>(), Settings.Plant, topics, runTag, Settings.Writes))
            .AddSingleton(provider => ReaderFor(provider.GetRequiredService<UnitOfWork>(), topics))

            // A network keeps real time, however fast the plant's clock runs.
            .AddSingleton(new Outbox(TimeProvider.System))
            .AddSingleton(provider => new Refusals(provider.GetRequiredService<EventLoop>().Post))
            .AddSingleton<Publisher>()
            .AddSingleton<SparkplugService>()
            .AddSingleton<SearchRunner>()
            .AddSingleton<EventLoop>();

        // They stop in the reverse order, so the event loop outlasts all that feeds it.
        services.AddHostedService(provider => provider.GetRequiredService<EventLoop>());
        if (Settings.Web.Url is not null)
        {
            WebService.AddTo(services, Settings);
        }

        if (Settings.Mqtt.Host is null)
        {
            services.AddHostedService<EmbeddedBroker>();
        }
        else
        {
            services.AddHostedService<BrokerLink>().AddHostedService<SparkplugLink>();
        }

        if (OwnsProcess)
        {
            services.AddServiceManager();
        }
        else
        {
            services.AddSingleton<IHostLifetime, NoSignals>();
        }

        return builder.Build();
    }
}
