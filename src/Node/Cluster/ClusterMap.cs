using System.Data.Common;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Akka.Hosting;
using Halftick.Node.Api;
using Halftick.Node.Cluster.Membership;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Cluster.Transport;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Cluster;

/// <summary>The members, those that have gone, where each symbol lives, and whether this node can trade.</summary>
internal sealed class ClusterMap(
    ActorSystem system, ActorRegistry actors, JournalReader journal, ClusterFormat format, Readiness readiness, MembershipStatus membership)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public async Task<ClusterView> ReadAsync(CancellationToken cancellation)
    {
        var cluster = Akka.Cluster.Cluster.Get(system);
        var state = cluster.State;
        var oldest = state.Members.Where(member => member.Status == MemberStatus.Up).Order(Member.AgeOrdering).FirstOrDefault();
        var registry = await RegistryAsync(cancellation);
        var members = state.Members.Select(async member =>
        {
            var isReachable = !state.Unreachable.Contains(member);
            var shards = isReachable ? await ShardsOnAsync(member.Address, cancellation) : [];

            // A symbol that sleeps has no actor, and a read of one that does not exist starts an actor for a moment.
            var symbols = shards.SelectMany(shard => registry?[shard.ShardId] ?? shard.EntityIds).Order(StringComparer.Ordinal);
            return new MemberView(NodeName.Of(member.Address), member.Status.Word(), isReachable, member.Equals(oldest), [.. symbols])
            {
                Format = member.Format(),
            };
        });
        return new ClusterView(NodeName.Of(cluster.SelfAddress), await Task.WhenAll(members))
        {
            Format = format.Stored,
            Trouble = readiness.Trouble,
            Departures = membership.Departures.List(),
        };
    }

    // The symbols by shard; null while the database does not answer.
    private async Task<ILookup<string, string>?> RegistryAsync(CancellationToken cancellation)
    {
        try
        {
            return (await journal.SymbolsAsync(cancellation).WaitAsync(Patience, cancellation))
                .ToLookup(SymbolHosting.ShardOf, symbol => symbol.ToString());
        }
        catch (Exception error) when (error is DbException or TimeoutException || journal.IsTemporary(error))
        {
            return null;
        }
    }

    private async Task<IEnumerable<ShardState>> ShardsOnAsync(Address member, CancellationToken cancellation)
    {
        try
        {
            var region = system.ActorSelection(actors.Get<SymbolActor>().Path.ToStringWithAddress(member));
            return (await region.Ask<CurrentShardRegionState>(GetShardRegionState.Instance, Patience, cancellation)).Shards;
        }
        catch (AskTimeoutException)
        {
            return [];
        }
    }
}
