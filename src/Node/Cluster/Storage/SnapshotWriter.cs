using Akka.Actor;
using Akka.Event;
using Akka.Persistence;

namespace Halftick.Node.Cluster.Storage;

/// <summary>
/// Encodes and saves a node's snapshots, and deletes those that they replace, one at a time. Symbols under a like load fall due
/// together, and side by side their snapshots would take every core and leave the journal no turn at the database.
/// </summary>
/// <param name="status">Null where the store is not a database.</param>
internal sealed class SnapshotWriter(IActorRef store, DatabaseStatus? status) : UntypedActor
{
    // By persistence id, so that a later snapshot takes the place of one that is still waiting.
    private readonly OrderedDictionary<string, Save> waiting = [];
    private bool isBusy;
    private bool isSaving;
    private int epoch;

    public static IActorRef Of(ActorSystem system) => system.WithExtension<Shared, Provider>().Writer;

    public static Props PropsOf(IActorRef store, DatabaseStatus? status) => Props.Create(() => new SnapshotWriter(store, status));

    protected override void OnReceive(object message)
    {
        if (message is SaveSnapshotSuccess or SaveSnapshotFailure)
            EndSave();
        switch (message)
        {
            case Save save:
                waiting[save.PersistenceId] = save;
                break;
            case SaveSnapshot encoded:
                isBusy = isSaving = status?.TryBeginWrite(epoch) ?? true;
                if (isSaving)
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

        while (!isBusy && waiting.Count > 0)
            EncodeNext();
    }

    protected override void PostStop() => EndSave();

    private void EndSave()
    {
        if (isSaving)
            status?.EndWrite(epoch);
        isSaving = false;
    }

    private void EncodeNext()
    {
        var next = waiting.GetAt(0).Value;
        waiting.RemoveAt(0);
        if (status is not null && next.Epoch != status.Epoch)
            return;
        (isBusy, epoch) = (true, next.Epoch);
        var metadata = new SnapshotMetadata(next.PersistenceId, next.Row, next.Time ?? DateTime.UtcNow);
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

        /// <summary>The timestamp that a recovery is given with it. Null for the time of saving.</summary>
        public DateTime? Time { get; init; }
    }

    private sealed record Shared(IActorRef Writer) : IExtension;

    private sealed class Provider : ExtensionIdProvider<Shared>
    {
        public override Shared CreateExtension(ExtendedActorSystem system) => new(system.SystemActorOf(
            PropsOf(Persistence.Instance.Apply(system).SnapshotStoreFor(null), StorageHosting.DatabaseOf(system)?.Status),
            "snapshot-writer"));
    }
}
