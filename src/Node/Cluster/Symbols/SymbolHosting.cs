using Akka.Actor;
using Akka.Cluster.Hosting;
using Akka.Cluster.Sharding;
using Akka.Hosting;
using Halftick.Node.Cluster.Membership;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Metrics;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Transport;

namespace Halftick.Node.Cluster.Symbols;

internal static class SymbolHosting
{
    // Which shard a symbol belongs to must be the same on every node of a running cluster.
    private const int Shards = 128;

    private static readonly HashCodeMessageExtractor Extractor =
        HashCodeMessageExtractor.Create(Shards, message => (message as SymbolMessage)?.Symbol.ToString());

    public static string ShardOf(Symbol symbol) => Extractor.ShardId(symbol.ToString());

    /// <summary>The ways to any symbol, and the settings of this node's own, joined to the rest of the node.</summary>
    public static IServiceCollection AddSymbolServices(this IServiceCollection services, SymbolSettings settings, ClusterFormat format) =>
        services
            .AddSingleton<IJournalReader>(node => node.GetRequiredService<JournalReader>()).AddSingleton<JournalWatch>()
            .AddSingleton<FaultTable>().AddSingleton<NodeFaults>()
            .AddSingleton<ISymbolTransport, ShardTransport>().AddSingleton<Gateway>().AddSingleton<EventHistory>()
            .AddSingleton(node => ActivatorUtilities.CreateInstance<WatchedClock>(node, settings.Clock))
            .AddSingleton(node =>
            {
                var membership = node.GetRequiredService<MembershipStatus>();
                return settings with
                {
                    MayStart = () => membership.IsConfirmed,
                    Metrics = node.GetRequiredService<MarketMetrics>(),
                    Clock = node.GetRequiredService<WatchedClock>(),
                    Memory = node.GetRequiredService<MemoryBudget>(),
                    Journals = node.GetRequiredService<JournalWatch>(),
                    Faults = node.GetRequiredService<NodeFaults>(),
                    Format = format,
                };
            });

    /// <summary>One sharded entity for each symbol, and the actors that wake and find them.</summary>
    public static AkkaConfigurationBuilder AddSymbols(this AkkaConfigurationBuilder akka, SymbolSettings settings, JournalReader journal)
    {
        // A symbol decides for itself when to sleep: the region cannot see its orders or its timers.
        var sharding = new ShardOptions
        {
            StateStoreMode = StateStoreMode.DData,
            ShouldPassivateIdleEntities = false,
            HandOffStopMessage = SymbolActor.Retire.Instance,
        };
        return akka
            .AddHocon($"akka.persistence.max-concurrent-recoveries = {settings.Memory.MostRecoveries}", HoconAddMode.Prepend)
            .WithShardRegion<SymbolActor>("symbols", (system, actors) => name => SymbolProps(system, actors, name), Extractor, sharding)
            .WithActors((system, actors) =>
            {
                var region = actors.Get<SymbolActor>();
                var waker = system.ActorOf(Props.Create(() => new SymbolWaker(region, journal, settings.Journals)), "waker");
                actors.Register<SymbolWaker>(waker);

                // A region that is handing over will not stop while it holds a message, and on the last node there is nowhere to send one.
                CoordinatedShutdown.Get(system).AddTask(CoordinatedShutdown.PhaseBeforeServiceUnbind, "stop-waking", async () =>
                {
                    await waker.GracefulStop(TimeSpan.FromSeconds(1));
                    return Akka.Done.Instance;
                });
                actors.Register<NbboDirectory>(system.ActorOf(Props.Create(() => new NbboDirectory(region)), "nbbo-directory"));
            });

        Props SymbolProps(ActorSystem system, IActorRegistry actors, string name) => Props.Create<SymbolActor>(
            Symbol.Parse(name), settings, NodeName.Of(Akka.Cluster.Cluster.Get(system).SelfAddress), actors.Get<SymbolWaker>());
    }
}
