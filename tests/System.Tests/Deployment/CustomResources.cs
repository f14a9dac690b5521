using k8s;
using k8s.Models;

namespace Halftick.EndToEnd.Tests.Deployment;

/// <summary>The fields that we use of the Prometheus Operator's and Chaos Mesh's objects, for which the client has no types.</summary>
internal static class CustomResources
{
    public static Dictionary<string, Type> Types { get; } = new()
    {
        ["monitoring.coreos.com/v1/ServiceMonitor"] = typeof(Custom<Scraping>),
        ["monitoring.coreos.com/v1/PrometheusRule"] = typeof(Custom<Rules>),
        ["chaos-mesh.org/v1alpha1/PodChaos"] = typeof(Custom<Experiment>),
        ["chaos-mesh.org/v1alpha1/NetworkChaos"] = typeof(Custom<Experiment>),
        ["chaos-mesh.org/v1alpha1/Schedule"] = typeof(Custom<Repeated>),
    };

    internal sealed class Custom<TSpec> : KubernetesObject, IKubernetesObject<V1ObjectMeta>
    {
        public required V1ObjectMeta Metadata { get; set; }
        public required TSpec Spec { get; set; }
    }

    internal sealed class Scraping
    {
        public required V1LabelSelector Selector { get; set; }
        public required List<Endpoint> Endpoints { get; set; }
    }

    internal sealed class Endpoint
    {
        public string? Port { get; set; }
        public string? Path { get; set; }
        public string? Interval { get; set; }
        public string? Scheme { get; set; }
        public Tls? TlsConfig { get; set; }
        public List<Dictionary<string, object>>? Relabelings { get; set; }
    }

    internal sealed class Tls
    {
        public string? ServerName { get; set; }
        public Dictionary<string, V1SecretKeySelector>? Ca { get; set; }
    }

    internal sealed class Rules
    {
        public required List<Group> Groups { get; set; }
    }

    internal sealed class Group
    {
        public required string Name { get; set; }
        public required List<Dictionary<string, object>> Rules { get; set; }
    }

    internal sealed class Repeated
    {
        public string? Schedule { get; set; }
        public string? ConcurrencyPolicy { get; set; }
        public int HistoryLimit { get; set; }
        public string? Type { get; set; }
        public required Experiment PodChaos { get; set; }
    }

    internal sealed class Experiment
    {
        public string? Action { get; set; }
        public List<string>? ContainerNames { get; set; }
        public string? Direction { get; set; }
        public string? Duration { get; set; }
        public string? Mode { get; set; }
        public required Victims Selector { get; set; }
        public Experiment? Target { get; set; }
    }

    internal sealed class Victims
    {
        public Dictionary<string, string>? LabelSelectors { get; set; }
        public Dictionary<string, List<string>>? Pods { get; set; }
    }
}
