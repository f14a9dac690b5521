using Akka.Actor;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Transport;

namespace Halftick.Node.Gateways.Fix;

/// <summary>A FIX session's sharded entity. It runs the <see cref="SessionMachine"/>.</summary>
internal sealed class SessionActor : JournalActor
{
    public SessionActor(SessionName name, SessionServices services)
        : base(services.Format)
    {
        PersistenceId = SessionJournal.PersistenceIdOf(name);
        Machine = new SessionMachine(this, name, services, NodeName.Of(Akka.Cluster.Cluster.Get(Context.System).SelfAddress));
    }

    public override string PersistenceId { get; }

    protected override JournalMachine Machine { get; }

    protected override object RowOf(byte[] bytes) => new SessionJournal.StoredRow(bytes);

    protected override byte[] BytesOf(object row) => ((SessionJournal.StoredRow)row).Bytes;

    protected override object SnapshotOf(byte[] bytes) => new SessionJournal.StoredSnapshot(bytes);

    /// <summary>Its node is leaving. It finishes the write in flight, which could otherwise collide with its successor's first.</summary>
    internal sealed record Retire : INoSerializationVerificationNeeded;
}
