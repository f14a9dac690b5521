using Akka.Actor;
using Akka.Cluster;
using Halftick.Node.Cluster.Metrics;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Cluster;

/// <summary>The cluster as this node sees it, for <c>/metrics</c>.</summary>
internal sealed class ClusterGauges(NodeMeter meter, ActorSystem system, Readiness readiness, NodeFaults faults)
{
    private enum MemberState
    {
        Joining,
        Up,
        Leaving,
        Unreachable,
    }

    public void Publish()
    {
        var cluster = Akka.Cluster.Cluster.Get(system);
        meter.Gauge("ready", "1 while this node can trade, and otherwise 0.", () => readiness.IsReady ? 1 : 0);
        meter.Gauge<VenueFault>(
            "venue.faults", "kind", "Venues that have a fault.", kind => faults.Current.Count(one => one.Value == kind));
        meter.Gauge<MemberState>("members", "status", "Members of the cluster, as this node sees them.", wanted =>
        {
            var state = cluster.State;
            return state.Members.Count(member => wanted == (state.Unreachable.Contains(member) ? MemberState.Unreachable : Of(member)));
        });
    }

    private static MemberState Of(Member member) => member.Status switch
    {
        MemberStatus.Joining or MemberStatus.WeaklyUp => MemberState.Joining,
        MemberStatus.Up => MemberState.Up,
        _ => MemberState.Leaving,
    };
}
