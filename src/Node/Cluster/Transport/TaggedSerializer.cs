using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Cluster.Transport;

/// <summary>Gives Akka a family of messages. Each carries its own tag, so there is one manifest.</summary>
internal abstract class TaggedSerializer(
    ExtendedActorSystem system, int identifier, TaggedFormat<object> messages, ClusterFormat format, int usualBytes)
    : SerializerWithStringManifest(system)
{
    public override int Identifier => identifier;

    public override string Manifest(object o) => "1";

    public override byte[] ToBinary(object obj)
    {
        var writer = new ByteWriter(usualBytes) { Limit = format.Stored };
        messages.Write(writer, obj);
        return writer.Format <= format.Allowed
            ? writer.Written.ToArray()
            : throw new SerializationException($"{writer.Feature} needs format {writer.Format}, which a member cannot read.");
    }

    public override object FromBinary(byte[] bytes, string manifest) => messages.Read(new ByteReader(bytes));
}
