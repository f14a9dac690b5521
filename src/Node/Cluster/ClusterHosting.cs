using Akka.Actor;
using Akka.Cluster.Hosting;
using Akka.Hosting;
using Akka.Remote.Hosting;
using Halftick.Node.Cluster.Membership;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Cluster.Transport;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Cluster;

internal static class ClusterHosting
{
    public const string SystemName = "halftick";

    // docs/guides/cluster.md says what each timer trades. They can be this short because the journal's key makes a wrong call safe.
    private const string Tuning = """
        akka {
          log-dead-letters = off
          log-dead-letters-during-shutdown = off
          stdout-loglevel = off
          coordinated-shutdown.run-by-clr-shutdown-hook = off
          remote {
            log-remote-lifecycle-events = off
            retry-gate-closed-for = 500ms
            flush-wait-on-shutdown = 500ms
            handshake-timeout = 5s
            dot-netty.tcp { maximum-frame-size = 16m, connection-timeout = 5s }
          }
          cluster {
            # Never raise this. While members' versions differ, Akka gives every shard to the newest and rebalances none.
            app-version = "0.1.0"
            periodic-tasks-initial-delay = 50ms
            gossip-interval = 200ms
            leader-actions-interval = 100ms
            unreachable-nodes-reaper-interval = 200ms
            seed-node-timeout = 500ms
            retry-unsuccessful-join-after = 1s
            allow-weakly-up-members = off
            down-removal-margin = 100ms
            failure-detector {
              implementation-class = "Akka.Remote.DeadlineFailureDetector, Akka.Remote"
              heartbeat-interval = 250ms
              acceptable-heartbeat-pause = 3s
            }
            split-brain-resolver { active-strategy = keep-majority, stable-after = 1500ms, down-all-when-unstable = off }
            singleton { hand-over-retry-interval = 200ms, min-number-of-hand-over-retries = 50 }
            sharding {
              retry-interval = 200ms
              rebalance-interval = 1s
              waiting-for-state-timeout = 500ms
              updating-state-timeout = 1s
              coordinator-failure-backoff = 500ms
              # The shards of a round all stop together, and the coordinator then places them one by one.
              least-shard-allocation-strategy { rebalance-absolute-limit = 4, rebalance-relative-limit = 0.5 }
              distributed-data.durable.keys = []
            }
          }
        }
        """;

    /// <summary>Makes the node a cluster member, which joins when it is told where.</summary>
    public static AkkaConfigurationBuilder AddMembership(
        this AkkaConfigurationBuilder akka, HostPort address, HostPort? bind, MembershipStatus membership, ClusterFormat format) => akka
        .AddHocon(Tuning, HoconAddMode.Prepend)
        .WithCustomSerializer("halftick-wire", WireSerializer.Messages.Types, system => new WireSerializer(system, format))
        .WithRemoting((bind ?? address).Host, (bind ?? address).Port, address.Host, address.Port == 0 ? null : address.Port)
        .WithClustering()
        .WithActors((system, _) => system.ActorOf(Props.Create(() => new MembershipStatus.Listener(membership, format)), "membership"));

    /// <summary>Makes the node answer at a second address. It must follow the choice of transport.</summary>
    public static AkkaConfigurationBuilder AddAlias(this AkkaConfigurationBuilder akka, HostPort? alias, HostPort address, bool isTls) =>
        alias is { } other && other != address ? AliasTransport.Add(akka, other, isTls) : akka;
}
