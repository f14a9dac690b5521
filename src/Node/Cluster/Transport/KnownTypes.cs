using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Dispatch.SysMsg;
using Akka.Hosting;
using Akka.Remote.Serialization;
using Akka.Serialization;
using Halftick.Node.Formats.Text;
using Status = Akka.Actor.Status;

namespace Halftick.Node.Cluster.Transport;

/// <summary>What another node may send.</summary>
internal static class KnownTypes
{
    /// <summary>
    /// A sender picks the serializer, by number, and five of Akka's make an object of whatever type a message names: JSON, bare
    /// Protobuf, remote deployment, and the two that carry exceptions. These take their numbers.
    /// </summary>
    public static AkkaConfigurationBuilder AddKnownTypesOnly(this AkkaConfigurationBuilder akka) => akka
        .WithCustomSerializer("json", [], system => new Closed(system, identifier: 1))
        .WithCustomSerializer("proto", [], system => new Closed(system, identifier: 2))
        .WithCustomSerializer("daemon-create", [], system => new Closed(system, identifier: 3))
        .WithCustomSerializer("akka-misc", [], system => new MiscWithoutFailures(system))
        .WithCustomSerializer("akka-system-msg", [], system => new DeathWatchOnly(system));

    private static SerializationException Refused(string? type) => new($"Nodes do not exchange {Words.Quoted(type ?? "")}.");

    private sealed class Closed(ExtendedActorSystem system, int identifier) : SerializerWithStringManifest(system)
    {
        public override int Identifier => identifier;

        public override string Manifest(object o) => throw Refused(o.GetType().Name);

        public override byte[] ToBinary(object obj) => throw Refused(obj.GetType().Name);

        public override object FromBinary(byte[] bytes, string manifest) => throw Refused(manifest);
    }

    private sealed class MiscWithoutFailures(ExtendedActorSystem system) : SerializerWithStringManifest(system)
    {
        private static readonly Status.Failure Failure = new(null!);

        private readonly MiscMessageSerializer akkas = new(system);

        public override int Identifier => akkas.Identifier;

        public override string Manifest(object o) => akkas.Manifest(o);

        public override byte[] ToBinary(object obj) => akkas.ToBinary(obj);

        public override object FromBinary(byte[] bytes, string manifest) =>
            manifest == akkas.Manifest(Failure) ? throw Refused("a failure") : akkas.FromBinary(bytes, manifest);
    }

    private sealed class DeathWatchOnly(ExtendedActorSystem system) : Serializer(system)
    {
        private readonly SystemMessageSerializer akkas = new(system);

        public override int Identifier => akkas.Identifier;

        public override bool IncludeManifest => true;

        public override byte[] ToBinary(object obj) => akkas.ToBinary(obj);

        public override object FromBinary(byte[] bytes, Type type) =>
            type == typeof(Watch) || type == typeof(Unwatch) || type == typeof(DeathWatchNotification)
                ? akkas.FromBinary(bytes, type)
                : throw Refused(type?.Name);
    }
}
