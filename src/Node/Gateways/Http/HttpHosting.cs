using System.Text.Json.Serialization;
using Halftick.Node.Access.Tls;
using Halftick.Node.Api;
using Halftick.Node.Cluster;
using Halftick.Node.Cluster.Memory;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Scalar.AspNetCore;

namespace Halftick.Node.Gateways.Http;

internal static class HttpHosting
{
    // Kestrel would read a megabyte ahead for each request that waits for room.
    private const int MostUnreadBytes = 64 << 10;

    public static IServiceCollection AddHttpApi(this IServiceCollection services, MemoryBudget memory) => services
        .Configure<SocketTransportOptions>(sockets => sockets.MaxReadBufferSize = MostUnreadBytes)
        .Configure<KestrelServerOptions>(kestrel =>
            (kestrel.Limits.MaxRequestBufferSize, kestrel.Limits.MaxConcurrentConnections) = (MostUnreadBytes, memory.MostConnections))
        .AddRouting()
        .AddOpenApi(OpenApiDescription.Configure)
        .ConfigureHttpJsonOptions(json =>
        {
            var options = json.SerializerOptions;
            options.TypeInfoResolverChain.Insert(0, ApiJson.Default);
            (options.DefaultIgnoreCondition, options.NumberHandling) = (JsonIgnoreCondition.WhenWritingNull, JsonNumberHandling.Strict);
            foreach (var converter in ApiJson.Default.Options.Converters)
                options.Converters.Add(converter);
        })
        .AddSingleton<WebSocketSender>()
        .AddSingleton<TradingEndpoints>()
        .AddSingleton<MarketEndpoints>()
        .AddSingleton<JournalEndpoints>()
        .AddSingleton<VenueEndpoints>()
        .AddSingleton<FaultEndpoints>()
        .AddSingleton<FixEndpoints>()
        .AddSingleton<FixReportEndpoints>()
        .AddSingleton<FeedEndpoints>()
        .AddSingleton<EventEndpoints>();

    /// <summary>Serves HTTPS, and only that, if there is a certificate.</summary>
    public static void UseTls(this ListenOptions listener, Certificate? certificate)
    {
        listener.Protocols = HttpProtocols.Http1;
        if (certificate is not null)
            listener.UseHttps(new TlsHandshakeCallbackOptions { OnConnection = _ => new(certificate.ServerOptions()) });
    }

    /// <param name="mapMore">Adds the host's own routes under <c>/v1</c>.</param>
    public static void MapHttpApi(this WebApplication app, Action<RouteGroupBuilder> mapMore)
    {
        app.UseRouting();
        app.UseMiddleware<QueryWarnings>();
        app.UseMiddleware<Problems>();
        app.UseWebSockets();
        app.UseMiddleware<AccessMiddleware>();

        var v1 = app.MapGroup("/v1").WithProblems();
        var symbol = v1.MapGroup("symbols/{symbol}");
        app.Services.GetRequiredService<TradingEndpoints>().Map(symbol);
        app.Services.GetRequiredService<MarketEndpoints>().Map(v1, symbol);
        app.Services.GetRequiredService<VenueEndpoints>().Map(symbol);
        app.Services.GetRequiredService<EventEndpoints>().Map(symbol);
        app.Services.GetRequiredService<FeedEndpoints>().Map(symbol);
        app.Services.GetRequiredService<JournalEndpoints>().Map(symbol);
        app.Services.GetRequiredService<FixEndpoints>().Map(v1);
        app.Services.GetRequiredService<FixReportEndpoints>().Map(v1);
        app.Services.GetRequiredService<FaultEndpoints>().Map(v1);
        mapMore(v1);
        v1.MapGet("account", (HttpContext http) => AccountView.Of(http.Account())).Allow(Audience.Accounts)
            .WithTags("Node").WithName("readAccount").WithSummary("Read your own account and its limits");

        app.MapGet("/health/live", () => new HealthView("live")).Allow(Audience.Anyone)
            .WithTags("Node").WithName("checkLive").WithSummary("Check that the process answers");
        app.MapGet("/health/ready", (Readiness readiness) =>
                readiness.IsReady ? new HealthView("ready") : throw ProblemException.NotReady()).Allow(Audience.Anyone)
            .WithTags("Node").WithName("checkReady").WithSummary("Check that the node can trade")
            .Produces<Problem>(StatusCodes.Status503ServiceUnavailable, Problem.ContentType);

        // The page's scripts come from the package. Its web fonts, toolbar, assistant and telemetry would call other hosts.
        app.MapOpenApi().Allow(Audience.Anyone);
        app.MapScalarApiReference("/docs", page => page.WithTitle("Halftick API")
            .DisableDefaultFonts().DisableTelemetry().DisableAgent().DisableMcp().HideDeveloperTools().HideClientButton())
            .Allow(Audience.Anyone);
    }
}
