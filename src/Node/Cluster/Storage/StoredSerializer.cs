using Akka.Actor;
using Akka.Serialization;
using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Cluster.Storage;

/// <summary>A <see cref="DeskSnapshot"/> as bytes. The store would otherwise encode it while it holds SQLite's write lock.</summary>
internal sealed record EncodedSnapshot(byte[] Bytes);

/// <summary>What Akka.Persistence stores for a symbol. Its identifier and manifests are written in every row.</summary>
internal sealed class StoredSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    private const string Row = "events", Snapshot = "snapshot", Part = "part", Parts = "parts";

    public static Type[] Types => [typeof(JournalRow), typeof(EncodedSnapshot), typeof(SnapshotPart), typeof(PartCount)];

    public override int Identifier => 7301;

    public override string Manifest(object o) => o switch { JournalRow => Row, SnapshotPart => Part, PartCount => Parts, _ => Snapshot };

    public override byte[] ToBinary(object obj) => obj switch
    {
        JournalRow row => row.Bytes,
        SnapshotPart part => part.Bytes,
        PartCount count => new ByteWriter().Put(count.Parts).ToChecksummedArray(),
        _ => ((EncodedSnapshot)obj).Bytes,
    };

    // A damaged row is its reader's to report. Recovery goes without a snapshot that is found damaged here,
    // so this is where it becomes a desk.
    public override object FromBinary(byte[] bytes, string manifest) => manifest switch
    {
        Row => new JournalRow(bytes),
        Part => new SnapshotPart(bytes),
        Parts => new PartCount(ByteReader.Verified(bytes).Int()),
        _ => Desk.From(DeskSnapshot.FromBytes(bytes)),
    };
}
