using Halftick.Node.Cluster.Metrics;

namespace Halftick.Node.Gateways.Fix;

internal enum Direction
{
    In,
    Out,
}

/// <summary>This node's FIX connections, wherever their sessions live.</summary>
internal sealed class FixMetrics
{
    private int connections;

    public FixMetrics(NodeMeter meter)
    {
        meter.Gauge("fix.connections", "Open FIX connections.", () => Connections);
        Messages = meter.Counter<Direction>("fix.messages", "direction", "FIX messages read and written, resends included.");
        Disconnects = meter.Counter<DisconnectCause>("fix.disconnects", "cause", "FIX connections that have ended.");
    }

    public int Connections => Volatile.Read(ref connections);

    public Counts<Direction> Messages { get; }

    public Counts<DisconnectCause> Disconnects { get; }

    public void Opened() => Interlocked.Increment(ref connections);

    public void Closed(DisconnectCause cause)
    {
        Disconnects[cause].Add();
        Interlocked.Decrement(ref connections);
    }
}
