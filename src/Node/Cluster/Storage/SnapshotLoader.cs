using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.Serialization;
using Akka.Event;
using Akka.Persistence;
using Akka.Serialization;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Trading;

namespace Halftick.Node.Cluster.Storage;

/// <summary>Stands for a symbol's snapshot that the node has no memory for.</summary>
/// <param name="Bytes">The least that the symbol would take.</param>
internal sealed record UnreadSnapshot(long Bytes);

/// <summary>
/// Reads the snapshot that a recovery starts from. Only a damaged one is done without: a replay of the whole journal is slow, so a failure
/// of the database, of memory or of Halftick fails the recovery instead, which is then tried again.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing.")]
internal sealed class SnapshotLoader(Database database, Serialization serialization, MemoryBudget memory, ILoggingAdapter log)
{
    private const int MostTries = 5;

    // A long snapshot is in memory twice while it is decoded, and all of a node's symbols recover together.
    private readonly SemaphoreSlim joining = new(2);

    // By persistence id, the row of the snapshot whose bug has been logged.
    private readonly ConcurrentDictionary<string, long> bugs = [];

    public async Task<SelectedSnapshot?> LoadAsync(string id, long upTo, CancellationToken cancellation)
    {
        database.ThrowIfInTrouble();
        await RemoveBeyondJournalAsync(id, cancellation);
        for (var tries = 0; tries < MostTries; tries++)
        {
            if (await LatestAsync(id, upTo, cancellation) is not { } stored)
                return null;
            try
            {
                var snapshot = Decode(id, stored.Sequence, () => Deserialize(stored));
                snapshot = snapshot is PartCount count ? await JoinAsync(id, stored.Sequence, count.Parts, cancellation) : snapshot;
                var time = new DateTime(Math.Clamp(stored.Created, 0, DateTime.MaxValue.Ticks), DateTimeKind.Utc);
                return new SelectedSnapshot(new SnapshotMetadata(id, stored.Sequence, time), snapshot);
            }
            catch (InvalidDataException damage)
            {
                // The last owner may have just replaced it, and deleted its parts.
                if ((await LatestAsync(id, upTo, cancellation))?.Sequence != stored.Sequence)
                    continue;
                log.Warning(
                    "The snapshot of {0} at row {1} is damaged: {2}. Its whole journal is replayed instead",
                    id, stored.Sequence, damage.Message);
                return null;
            }
        }

        throw new DatabaseException("its snapshot keeps being replaced");
    }

    // It tells of events that this copy of the database lacks, and would be taken for true once the journal had grown past it.
    private async Task RemoveBeyondJournalAsync(string id, CancellationToken cancellation)
    {
        const string End = "(SELECT coalesce(max(sequence_number), 0) FROM journal WHERE persistence_id = @p0)";
        const string Beyond = $"FROM snapshot WHERE persistence_id = @p0 AND sequence_number > {End}";
        await using var connection = await database.OpenAsync(cancellation);
        if (await connection.NumberAsync($"SELECT max(sequence_number) {Beyond}", cancellation, id) is not (> 0 and var row))
            return;
        await connection.ExecuteAsync(
            $"DELETE FROM snapshot WHERE persistence_id = @p1 AND sequence_number / {PartedSnapshotStore.MostParts} > {End}; "
            + $"DELETE {Beyond}",
            cancellation, id, PartedSnapshotStore.PartsOf(id));
        log.Warning("The snapshot of {0} at row {1} was beyond the end of its journal, and has been removed", id, row);
    }

    private async Task<StoredRecord?> LatestAsync(string id, long upTo, CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        return await connection.ListAsync(
            "SELECT sequence_number, snapshot, serializer_id, manifest, created FROM snapshot "
            + "WHERE persistence_id = @p0 AND sequence_number <= @p1 ORDER BY sequence_number DESC LIMIT 1",
            StoredRecord.Read, cancellation, id, upTo) is [var latest] ? latest : null;
    }

    private async Task<object> JoinAsync(string id, long row, int parts, CancellationToken cancellation)
    {
        var (partsId, first) = (PartedSnapshotStore.PartsOf(id), row * PartedSnapshotStore.MostParts);
        await joining.WaitAsync(cancellation);
        try
        {
            long length;
            await using (var connection = await database.OpenAsync(cancellation))
            {
                length = await connection.NumberAsync(
                    "SELECT sum(length(snapshot)) FROM snapshot "
                    + "WHERE persistence_id = @p0 AND sequence_number >= @p1 AND sequence_number < @p2",
                    cancellation, partsId, first, first + parts);
            }

            using MemoryLease encoded = memory.Open(MemoryUse.Snapshots), decoded = memory.Open(MemoryUse.Market);
            if (!memory.HasRoomToLoad(length))
                return new UnreadSnapshot(length);

            encoded.Set(length);
            var (bytes, filled) = (new byte[length], 0);
            for (var place = first; place < first + parts; place++)
            {
                if (await LatestAsync(partsId, place, cancellation) is not { } part || part.Sequence != place
                    || !part.Bytes.AsSpan().TryCopyTo(bytes.AsSpan(filled)))
                    throw new InvalidDataException("a part of it is missing");
                filled += part.Bytes.Length;
            }

            return Decode(id, row, () =>
            {
                var snapshot = DeskSnapshot.FromBytes(bytes);
                if (snapshot.LeastDeskBytes() is var needed && !memory.HasRoomToLoad(needed))
                    return new UnreadSnapshot(needed);
                decoded.Set(needed);
                return Desk.From(snapshot);
            });
        }
        finally
        {
            joining.Release();
        }
    }

    private object Deserialize(StoredRecord stored)
    {
        try
        {
            return serialization.Deserialize(stored.Bytes, stored.Serializer, stored.Manifest) is not SnapshotPart and var snapshot
                ? snapshot
                : throw new InvalidDataException("it is only a part");
        }
        catch (SerializationException error) when (error.InnerException is null)
        {
            throw new InvalidDataException("it names an unknown serializer", error);
        }
    }

    private object Decode(string id, long row, Func<object> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception error) when (error is not (InvalidDataException or OutOfMemoryException) && bugs.GetValueOrDefault(id) != row)
        {
            bugs[id] = row;
            log.Error(
                error,
                "The snapshot of {0} at row {1} has met a bug in Halftick: report it with this log. "
                + "To go on from the journal, keep a copy of that row of the table snapshot, and delete it",
                id, row);
            throw;
        }
    }
}
