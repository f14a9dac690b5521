using System.Collections.Immutable;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Hosting;
using Halftick.Node.Access;
using Halftick.Node.Cluster.Membership;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Gateways.Feeds;

namespace Halftick.Node.Gateways.Fix;

internal static class FixHosting
{
    public static IServiceCollection AddFix(this IServiceCollection services, FixSettings settings, AccessSettings access) => services
        .AddSingleton(settings)
        .AddSingleton(settings.Ports ?? FixPorts.Usual(access.Accounts))
        .AddSingleton<SessionJournal>().AddSingleton<SessionDirectory>().AddSingleton<FixMetrics>().AddSingleton<SessionMetrics>();

    /// <summary>One sharded entity for each session, each in a shard of its own.</summary>
    public static AkkaConfigurationBuilder AddFixSessions(this AkkaConfigurationBuilder akka, ClusterFormat format) => akka
        .WithCustomSerializer("halftick-fix-wire", SessionWire.Messages.Types, system => new SessionWire(system, format))
        .WithCustomSerializer(
            "halftick-fix-stored", [typeof(SessionJournal.StoredRow), typeof(SessionJournal.StoredSnapshot)],
            system => new SessionJournal.Serializer(system))
        .WithActors(async (system, actors, node) =>
        {
            var membership = node.GetService<MembershipStatus>();
            var services = new SessionServices(
                node.GetService<Gateway>(), node.GetService<EventHistory>(), node.GetService<AccessSettings>().Accounts,
                node.GetService<FixSettings>(), format, node.GetService<SessionMetrics>(), node.GetService<JournalWatch>(),
                () => membership.IsConfirmed, node.GetService<IHostApplicationLifetime>().ApplicationStopping)
            {
                Memory = node.GetService<MemoryBudget>(),
                Feeds = node.GetService<FeedSource>(),
                Faults = node.GetService<NodeFaults>(),
            };
            var sharding = ClusterSharding.Get(system);
            var settings = sharding.Settings.WithStateStoreMode(StateStoreMode.DData).WithPassivateIdleAfter(TimeSpan.Zero);
            actors.Register<SessionActor>(await sharding.StartAsync(
                "fix-sessions", name => Props.Create<SessionActor>(SessionName.Parse(name)!.Value, services), settings,
                new OwnShard(), new WhereFirstAsked(), new SessionActor.Retire()));
        });

    private sealed class OwnShard() : HashCodeMessageExtractor(maxNumberOfShards: 1)
    {
        public override string? EntityId(object message) => (message as SessionMessage)?.Session.ToString();

        public override string ShardId(string entityId, object? messageHint = null) => entityId;
    }

    /// <summary>
    /// A session starts beside its first connection. It is never moved to balance the nodes, which would disconnect its client.
    /// </summary>
    private sealed class WhereFirstAsked : IShardAllocationStrategy
    {
        public Task<IActorRef> AllocateShard(
            IActorRef requester, string shardId, IImmutableDictionary<IActorRef, IImmutableList<string>> currentShardAllocations) =>
            Task.FromResult(currentShardAllocations.ContainsKey(requester)
                ? requester
                : currentShardAllocations.MinBy(region => region.Value.Count).Key);

        public Task<IImmutableSet<string>> Rebalance(
            IImmutableDictionary<IActorRef, IImmutableList<string>> currentShardAllocations, IImmutableSet<string> rebalanceInProgress) =>
            Task.FromResult<IImmutableSet<string>>([]);
    }
}
