using Akka.Event;
using Akka.Persistence;
using Akka.Persistence.Sql.Snapshot;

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
    public const int MostParts = 1_000;

    // Long enough for a journal write that found the lock taken to try again.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(5);

    private readonly Database database = StorageHosting.DatabaseOf(Context.System)!;
    private readonly SnapshotLoader loader = new(
        StorageHosting.DatabaseOf(Context.System)!, Context.System.Serialization, StorageHosting.MemoryOf(Context.System),
        Context.GetLogger());

    public static string PartsOf(string persistenceId) => $"part-of-{persistenceId}";

    protected override async Task SaveAsync(SnapshotMetadata metadata, object snapshot, CancellationToken cancellationToken)
    {
        database.ThrowIfInTrouble();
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

    protected override Task<SelectedSnapshot?> LoadAsync(
        string persistenceId, SnapshotSelectionCriteria criteria, CancellationToken cancellationToken) =>
        Task.Run(() => loader.LoadAsync(persistenceId, criteria.MaxSequenceNr, cancellationToken), cancellationToken);

    // Akka calls this when a save has failed, which is when the database is likely to be away. The next save clears up what is left.
    protected override async Task DeleteAsync(SnapshotMetadata metadata, CancellationToken cancellationToken)
    {
        if (database.Status.Trouble is null)
            await ClearAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        async Task ClearAsync()
        {
            await base.DeleteAsync(metadata, cancellationToken);
            await DeletePartsAsync(metadata, from: metadata.SequenceNr, cancellationToken);
        }
    }

    // This also finds the parts that a node left when it died in the middle of a save.
    protected override async Task DeleteAsync(string persistenceId, SnapshotSelectionCriteria criteria, CancellationToken cancellationToken)
    {
        await base.DeleteAsync(persistenceId, criteria, cancellationToken);
        await DeletePartsAsync(new SnapshotMetadata(persistenceId, criteria.MaxSequenceNr, default), from: 0, cancellationToken);
    }

    private static SnapshotMetadata PlaceOf(SnapshotMetadata whole, int part) =>
        new(PartsOf(whole.PersistenceId), checked((whole.SequenceNr * MostParts) + part), whole.Timestamp);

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
