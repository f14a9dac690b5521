using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Hosting;
using Akka.Remote.Transport;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Cluster.Transport;

/// <summary>
/// Gives a node a second address. Akka drops a message unless it is for the address of one of the node's transports, so this one claims
/// the alias and carries nothing. A joiner that knows only the seed list asks by the alias, and is answered with the real address.
/// </summary>
internal sealed class AliasTransport : Akka.Remote.Transport.Transport
{
    private readonly HostPort alias;

    public AliasTransport(ActorSystem system, Config config)
    {
        var settings = system.Settings.Setup.Get<Settings>().Value;
        (System, Config, SchemeIdentifier, alias) = (system, config, settings.Scheme, settings.Alias);
    }

    /// <summary>Call it after the real transport has been chosen, which stays the first and so names the node.</summary>
    public static AkkaConfigurationBuilder Add(AkkaConfigurationBuilder akka, HostPort alias, bool isTls) => akka
        .AddSetup(new Settings(isTls ? "tls" : "tcp", alias))
        .AddHocon(
            $$"""
            akka.remote {
              enabled-transports = ["akka.remote.{{(isTls ? "tls" : "dot-netty.tcp")}}", "akka.remote.alias"]
              alias { transport-class = "Halftick.Node.Cluster.Transport.AliasTransport, halftick", applied-adapters = [] }
            }
            """,
            HoconAddMode.Prepend);

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen() => Task.FromResult(
        (alias.AsAddress(SchemeIdentifier, System.Name), new TaskCompletionSource<IAssociationEventListener>()));

    public override bool IsResponsibleFor(Address remote) => false;

    public override Task<AssociationHandle> Associate(Address remoteAddress) =>
        throw new InvalidOperationException("Akka dials only through a transport that is responsible for the address.");

    public override Task<bool> Shutdown() => Task.FromResult(true);

    private sealed class Settings(string scheme, HostPort alias) : Setup
    {
        public string Scheme => scheme;

        public HostPort Alias => alias;
    }
}
