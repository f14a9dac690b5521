using Halftick.Node.Cluster.Metrics;

namespace Halftick.Node.Gateways.Fix;

/// <summary>The FIX sessions that live on this node, wherever their connections are.</summary>
internal sealed class SessionMetrics
{
    private int damaged;

    public SessionMetrics(NodeMeter meter) => meter.Gauge(
        "fix.sessions.damaged", "FIX sessions on this node whose journal cannot be read.", () => Volatile.Read(ref damaged));

    public void CountDamaged(int change) => Interlocked.Add(ref damaged, change);
}
