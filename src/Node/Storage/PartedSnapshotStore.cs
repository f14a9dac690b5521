using Akka.Persistence;
using Akka.Persistence.Sql.Snapshot;
using Halftick.Node.Trading;

namespace Halftick.Node.Storage;

/// <summary>One row's worth of a long snapshot.</summary>
internal sealed record SnapshotPart(byte[] Bytes);

/// <summary>Stands where a long snapshot would, and is written when all its parts have been.</summary>
internal sealed record PartCount(int Parts);

/// <summary>
/// Akka.Persistence.Sql's store, but a long snapshot goes in many short rows. One long write would hold SQLite's only write lock, or
/// fill PostgreSQL's log, and every symbol's journal would wait behind it.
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

        using var whole = new MemoryStream();
        for (var index = 0; index < parts; index++)
        {
            var place = PlaceOf(found.Metadata, index);
            var row = await base.LoadAsync(place.PersistenceId, new(place.SequenceNr), cancellationToken);
            whole.Write(row is { Snapshot: SnapshotPart part } && row.Metadata.SequenceNr == place.SequenceNr
                ? part.Bytes
                : throw new InvalidDataException($"part {index} of the snapshot is missing"));
        }

        return new SelectedSnapshot(found.Metadata, Desk.From(DeskSnapshot.FromBytes(whole.ToArray())));
    }

    // This also finds the parts of a snapshot that was never finished.
    protected override async Task DeleteAsync(string persistenceId, SnapshotSelectionCriteria criteria, CancellationToken cancellationToken)
    {
        await base.DeleteAsync(persistenceId, criteria, cancellationToken);
        var last = PlaceOf(new SnapshotMetadata(persistenceId, criteria.MaxSequenceNr, default), MostParts - 1);
        while (await base.LoadAsync(last.PersistenceId, new(last.SequenceNr), cancellationToken) is { } part)
        {
            await base.DeleteAsync(part.Metadata, cancellationToken);
            await Task.Delay(Pause, cancellationToken);
        }
    }

    private static SnapshotMetadata PlaceOf(SnapshotMetadata whole, int part) =>
        new($"part-of-{whole.PersistenceId}", checked((whole.SequenceNr * MostParts) + part), whole.Timestamp);
}
