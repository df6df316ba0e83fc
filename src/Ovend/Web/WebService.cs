using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.OpenApi;
using Ovend.Audit.Views;
using Ovend.Configuration;
using Ovend.Daemon;
using Ovend.Formats.Errors;
using Ovend.Logging;

namespace Ovend.Web;

/// <summary>The web server inside the daemon. It is a host of its own, so that a daemon without a page loads none of it.</summary>
internal sealed class WebService(
    Settings settings, RequestPipeline pipeline, Api api, LiveApi liveApi, OvenApi ovenApi, LotsApi lotsApi, ILoggerFactory logs)
    : IHostedService, IAsyncDisposable
{
    private const int MostConnections = 500;
    private const int LongestBodyBytes = 256 << 10;

    private WebApplication? app;

    private Uri Url => settings.Web.Url!;

    public static void AddTo(IServiceCollection services, Settings settings) => services
        .AddSingleton(InputException.At(settings.Source, () => new Authorization(settings.Web, settings.Credentials)))
        .AddSingleton<DaemonHealth>()
        .AddSingleton<AuditReader>()
        .AddSingleton<DaemonMetrics>()
        .AddSingleton<RequestPipeline>()
        .AddSingleton<Api>()
        .AddSingleton<LiveApi>()
        .AddSingleton<OvenApi>()
        .AddSingleton<LotsApi>()
        .AddHostedService<WebService>();

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        var log = logs.CreateLogger<WebService>();
        app = Build(settings.Web.Tls?.LoadIdentity() is { } identity ? new(settings.Web, identity, log) : null);
        app.Use(pipeline.HandleAsync);
        app.UseRouting();
        var routes = app.MapGroup("/api").WithTags("ovend");
        api.Map(routes);
        liveApi.Map(routes, app.Lifetime.ApplicationStopping);
        ovenApi.Map(routes);
        lotsApi.Map(routes);
        app.MapOpenApi("/api/openapi.json");
        try
        {
            await app.StartAsync(cancellationToken);
        }
        catch (Exception fault) when (fault is IOException or SocketException)
        {
            var cause = fault.GetBaseException() is SocketException { SocketErrorCode: SocketError.AddressAlreadyInUse }
                ? "its port is taken by another program"
                : fault.GetBaseException().Message;
            throw new FailureException(
                $"The page cannot be served at {Url}: {cause}. Change Web:Url, or set it to \"\" for no page.", fault);
        }

        log.Serving(Url);
    }

    public Task StopAsync(CancellationToken cancellationToken) => app?.StopAsync(cancellationToken) ?? Task.CompletedTask;

    public ValueTask DisposeAsync() => app?.DisposeAsync() ?? ValueTask.CompletedTask;

    private static Task Describe(OpenApiDocument document)
    {
        document.Info = new()
        {
            Title = "ovend",
            Version = "1",
            Description = "Instants are UTC, and lengths are seconds. A call that fails gives {\"error\": \"the cause and the cure\"}.",
        };
        (document.Components ??= new()).SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
        {
            ["token"] = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" },
        };
        document.Security = [[], new() { [new("token", document)] = [] }];
        return Task.CompletedTask;
    }

    private WebApplication Build(ServerCertificate? certificate)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server => Listen(server, certificate));
        builder.Services
            .AddSingleton(logs)
            .AddSingleton<IHostLifetime, NoSignals>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2))
            .AddRoutingCore()
            .Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true)
            .ConfigureHttpJsonOptions(json =>
            {
                json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
                json.SerializerOptions.TypeInfoResolverChain.Insert(0, ViewJson.Default);
                json.SerializerOptions.TypeInfoResolverChain.Insert(0, WebJson.Default);
            })
            .AddOpenApi(options => options.AddDocumentTransformer((document, _, _) => Describe(document)));
        return builder.Build();
    }

    private void Listen(KestrelServerOptions server, ServerCertificate? certificate)
    {
        server.AddServerHeader = false;
        (server.Limits.MaxConcurrentConnections, server.Limits.MaxRequestBodySize) = (MostConnections, LongestBodyBytes);
        if (certificate is not null)
        {
            // So that the log tells of an expired one at the start, and not at the first visit.
            certificate.Current();
            server.ConfigureEndpointDefaults(endpoint => endpoint.UseHttps(new TlsHandshakeCallbackOptions
            {
                OnConnection = _ => new(new SslServerAuthenticationOptions { ServerCertificateContext = certificate.Current() }),
            }));
        }

        if (IPAddress.TryParse(Url.Host, out var address))
        {
            server.Listen(address, Url.Port);
        }
        else if (Url.IsLoopback)
        {
            server.ListenLocalhost(Url.Port);
        }
        else
        {
            server.ListenAnyIP(Url.Port);
        }
    }
}
