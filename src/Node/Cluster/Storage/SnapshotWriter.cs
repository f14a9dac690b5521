using Akka.Actor;
using Akka.Event;
using Akka.Persistence;

namespace Halftick.Node.Cluster.Storage;

/// <summary>
/// Encodes and saves a node's snapshots, and deletes those that they replace, one at a time. Symbols under a like load fall due
/// together, and side by side their snapshots would take every core and leave the journal no turn at the database.
/// </summary>
internal sealed class SnapshotWriter(IActorRef store) : UntypedActor
{
    // By persistence id, so that a later snapshot takes the place of one that is still waiting.
    private readonly OrderedDictionary<string, Save> waiting = [];
    private bool isBusy;

    public static IActorRef Of(ActorSystem system) => system.WithExtension<Shared, Provider>().Writer;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Save save:
                waiting[save.PersistenceId] = save;
                break;
            case SaveSnapshot encoded:
                store.Tell(encoded);
                break;
            case SaveSnapshotSuccess { Metadata: { SequenceNr: > 1 } saved }:
                store.Tell(new DeleteSnapshots(saved.PersistenceId, new(maxSequenceNr: saved.SequenceNr - 1)));
                break;
            case SaveSnapshotFailure failed:
                Context.GetLogger().Warning("{0} could not save a snapshot: {1}", failed.Metadata.PersistenceId, failed.Cause.Message);
                isBusy = false;
                break;
            case SaveSnapshotSuccess or DeleteSnapshotsSuccess or DeleteSnapshotsFailure:
                isBusy = false;
                break;
        }

        if (!isBusy && waiting.Count > 0)
            EncodeNext();
    }

    private void EncodeNext()
    {
        var next = waiting.GetAt(0).Value;
        waiting.RemoveAt(0);
        isBusy = true;
        var metadata = new SnapshotMetadata(next.PersistenceId, next.Row, DateTime.UtcNow);
        Task.Factory.StartNew(next.Encode, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default).PipeTo(
            Self,
            success: encoded => new SaveSnapshot(metadata, encoded),
            failure: error => new SaveSnapshotFailure(metadata, error));
    }

    /// <param name="Row">The journal's row after which the snapshot was taken, which must be durable.</param>
    /// <param name="Encode">Gives what to store. It runs on another thread.</param>
    internal sealed record Save(string PersistenceId, long Row, Func<object> Encode) : INoSerializationVerificationNeeded
    {
        /// <summary>The <see cref="DatabaseStatus.Epoch"/> in which that row was stored. In any other, it must not be saved.</summary>
        public int Epoch { get; init; }
    }

    private sealed record Shared(IActorRef Writer) : IExtension;

    private sealed class Provider : ExtensionIdProvider<Shared>
    {
        public override Shared CreateExtension(ExtendedActorSystem system) => new(system.SystemActorOf(
            Props.Create<SnapshotWriter>(Persistence.Instance.Apply(system).SnapshotStoreFor(null)), "snapshot-writer"));
    }
}
