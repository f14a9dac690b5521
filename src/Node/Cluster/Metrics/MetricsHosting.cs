using OpenTelemetry.Metrics;

namespace Halftick.Node.Cluster.Metrics;

internal static class MetricsHosting
{
    /// <summary>Collects the meter's instruments and the runtime's, for <see cref="MapMetrics"/>, and takes over the meter.</summary>
    public static IServiceCollection AddNodeMetrics(this IServiceCollection services, NodeMeter meter, MarketMetrics market) => services
        .AddSingleton(_ => meter)
        .AddSingleton(market)
        .AddOpenTelemetry()
        .WithMetrics(metrics => metrics.AddMeter(meter.Name, "System.Runtime").AddPrometheusExporter(exporter =>
        {
            (exporter.ScopeInfoEnabled, exporter.TargetInfoEnabled) = (false, false);
            exporter.ScrapeResponseCacheDurationMilliseconds = 0;
        }))
        .Services;

    public static IEndpointConventionBuilder MapMetrics(this IEndpointRouteBuilder routes) =>
        routes.MapPrometheusScrapingEndpoint("/metrics").WithMetadata(new HttpMethodMetadata([HttpMethods.Get])).ExcludeFromDescription();
}
