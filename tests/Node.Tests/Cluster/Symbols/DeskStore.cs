using Akka.Persistence;
using Akka.Persistence.Snapshot;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Trading;

namespace Halftick.Node.Tests.Cluster.Symbols;

/// <summary>Keeps snapshots in memory and gives each back as a desk, as the node's serializer does.</summary>
public sealed class DeskStore : MemorySnapshotStore
{
    protected override async Task<SelectedSnapshot?> LoadAsync(
        string persistenceId, SnapshotSelectionCriteria criteria, CancellationToken cancellationToken) =>
        await base.LoadAsync(persistenceId, criteria, cancellationToken) is { Snapshot: EncodedSnapshot snapshot } found
            ? new SelectedSnapshot(found.Metadata, Desk.From(DeskSnapshot.FromBytes(snapshot.Bytes)))
            : null;
}
