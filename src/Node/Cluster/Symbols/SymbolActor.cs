using Akka.Actor;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Trading.Journal;
using Halftick.Router;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>A symbol's sharded entity. It runs the <see cref="SymbolMachine"/>, and stops if its router or NBBO actor does.</summary>
internal sealed class SymbolActor : JournalActor
{
    /// <param name="node">This node's address, for the journal.</param>
    /// <param name="waker">Is told when this actor stops, so that the symbol comes back.</param>
    public SymbolActor(Symbol symbol, SymbolSettings settings, string node, IActorRef waker)
        : base(settings.Format)
    {
        var nbbo = Context.Watch(Context.ActorOf(NbboActor.Props(), "nbbo"));
        var router = Context.Watch(Context.ActorOf(RouterActor.Props(nbbo), "router"));
        PersistenceId = JournalReader.PersistenceIdOf(symbol);
        Machine = new SymbolMachine(this, symbol, settings, node, new SymbolPeers(router, nbbo, waker, Shard: Context.Parent));
    }

    public override string PersistenceId { get; }

    protected override JournalMachine Machine { get; }

    protected override SupervisorStrategy SupervisorStrategy() => Akka.Actor.SupervisorStrategy.StoppingStrategy;

    protected override object RowOf(byte[] bytes) => new JournalRow(bytes);

    protected override byte[] BytesOf(object row) => ((JournalRow)row).Bytes;

    protected override object SnapshotOf(byte[] bytes) => new EncodedSnapshot(bytes);

    /// <summary>Sharding is moving the symbol, or putting it to sleep: finish the write in flight, answer, and stop.</summary>
    internal sealed record Retire : INoSerializationVerificationNeeded
    {
        public static Retire Instance { get; } = new();
    }
}
