using Akka.Persistence;
using Akka.Persistence.Sql.Snapshot;
using Halftick.Node.Trading;

namespace Halftick.Node.Cluster.Storage;

/// <summary>One row's worth of a long snapshot.</summary>
internal sealed record SnapshotPart(byte[] Bytes);

/// <summary>Stands where a long snapshot would, and is written when all its parts have been.</summary>
internal sealed record PartCount(int Parts);

/// <summary>
/// Akka.Persistence.Sql's store, but a symbol's long snapshot goes in many short rows. One long write would hold SQLite's only write
/// lock, or fill PostgreSQL's log, and every symbol's journal would wait behind it.
/// </summary>
internal sealed class PartedSnapshotStore(Akka.Configuration.Config config) : SqlSnapshotStore(config)
{
    public const int PartBytes = 256 * 1024;
    private const int MostParts = 1_000;

    // Long enough for a journal write that found the lock taken to try again.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(5);

    protected override async Task SaveAsync(SnapshotMetadata metadata, object snapshot, CancellationToken cancellationToken)
    {
        if (snapshot is EncodedSnapshot { Bytes: { Length: > PartBytes } bytes })
        {
            var parts = 0;
            foreach (var part in bytes.Chunk(Math.Max(PartBytes, (bytes.Length / MostParts) + 1)))
            {
                await base.SaveAsync(PlaceOf(metadata, parts++), new SnapshotPart(part), cancellationToken);
                await Task.Delay(Pause, cancellationToken);
            }

            snapshot = new PartCount(parts);
        }

        await base.SaveAsync(metadata, snapshot, cancellationToken);
    }

    protected override async Task<SelectedSnapshot?> LoadAsync(
        string persistenceId, SnapshotSelectionCriteria criteria, CancellationToken cancellationToken)
    {
        var found = await base.LoadAsync(persistenceId, criteria, cancellationToken);
        if (found is not { Snapshot: PartCount { Parts: var parts } })
            return found;

        if (await JoinAsync(found.Metadata, parts, cancellationToken) is { } bytes)
            return new SelectedSnapshot(found.Metadata, Desk.From(DeskSnapshot.FromBytes(bytes)));

        // The symbol's last owner may have just replaced it.
        return (await base.LoadAsync(persistenceId, criteria, cancellationToken))?.Metadata.SequenceNr == found.Metadata.SequenceNr
            ? throw new InvalidDataException("a part of the snapshot is missing")
            : await LoadAsync(persistenceId, criteria, cancellationToken);
    }

    // Akka calls this when a save has failed.
    protected override async Task DeleteAsync(SnapshotMetadata metadata, CancellationToken cancellationToken)
    {
        await base.DeleteAsync(metadata, cancellationToken);
        await DeletePartsAsync(metadata, from: metadata.SequenceNr, cancellationToken);
    }

    // This also finds the parts that a node left when it died in the middle of a save.
    protected override async Task DeleteAsync(string persistenceId, SnapshotSelectionCriteria criteria, CancellationToken cancellationToken)
    {
        await base.DeleteAsync(persistenceId, criteria, cancellationToken);
        await DeletePartsAsync(new SnapshotMetadata(persistenceId, criteria.MaxSequenceNr, default), from: 0, cancellationToken);
    }

    private static SnapshotMetadata PlaceOf(SnapshotMetadata whole, int part) =>
        new($"part-of-{whole.PersistenceId}", checked((whole.SequenceNr * MostParts) + part), whole.Timestamp);

    private async Task<byte[]?> JoinAsync(SnapshotMetadata whole, int parts, CancellationToken cancellation)
    {
        using var joined = new MemoryStream();
        for (var index = 0; index < parts; index++)
        {
            var place = PlaceOf(whole, index);
            var row = await base.LoadAsync(place.PersistenceId, new(place.SequenceNr), cancellation);
            if (row is not { Snapshot: SnapshotPart part } || row.Metadata.SequenceNr != place.SequenceNr)
                return null;
            joined.Write(part.Bytes);
        }

        return joined.ToArray();
    }

    private async Task DeletePartsAsync(SnapshotMetadata upTo, long from, CancellationToken cancellation)
    {
        var last = PlaceOf(upTo, MostParts - 1);
        while (await base.LoadAsync(last.PersistenceId, new(last.SequenceNr), cancellation) is { Metadata: var part }
            && part.SequenceNr / MostParts >= from)
        {
            await base.DeleteAsync(part, cancellation);
            await Task.Delay(Pause, cancellation);
        }
    }
}
