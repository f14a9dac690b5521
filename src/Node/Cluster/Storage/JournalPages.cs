using System.Data.Common;
using System.Runtime.CompilerServices;

namespace Halftick.Node.Cluster.Storage;

/// <summary>A row of the journal's table or the snapshots', as Akka.Persistence.Sql wrote it.</summary>
internal readonly record struct StoredRecord(long Sequence, byte[] Bytes, int Serializer, string Manifest, long Created)
{
    public static StoredRecord Read(DbDataReader row) => new(
        row.GetInt64(0), row.IsDBNull(1) ? [] : row.GetFieldValue<byte[]>(1), row.IsDBNull(2) ? 0 : row.GetInt32(2),
        row.IsDBNull(3) ? "" : row.GetString(3), row.GetInt64(4));
}

/// <summary>Reads the journal's table, which symbols and FIX sessions share.</summary>
internal static class JournalPages
{
    /// <summary>A page ends with the row that takes it past this.</summary>
    public const int PageBytes = 256 * 1024;

    /// <summary>The rows from one to the end. The connection goes back to the pool between pages, so a slow reader holds nothing.</summary>
    public static async IAsyncEnumerable<byte[]> RowsAsync(
        this Database database, string persistenceId, long from, int rowsInPage, [EnumeratorCancellation] CancellationToken cancellation)
    {
        while (await database.PageAsync(persistenceId, from, rowsInPage, cancellation) is [_, ..] page)
        {
            foreach (var row in page)
                yield return row.Bytes;
            from = page[^1].Sequence + 1;
        }
    }

    /// <summary>Empty at the end of the journal. Both databases know a row's length without reading it.</summary>
    public static async Task<List<StoredRecord>> PageAsync(
        this Database database, string persistenceId, long from, int mostRows, CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        return await connection.ListAsync(
            $"""
            SELECT sequence_number, message, identifier, manifest, created FROM journal
            WHERE persistence_id = @p0 AND sequence_number >= @p1 AND sequence_number <= (
                SELECT max(sequence_number) FROM (
                    SELECT sequence_number, sum(bytes) OVER (ORDER BY sequence_number) - bytes AS earlier FROM (
                        SELECT sequence_number, length(message) AS bytes FROM journal WHERE persistence_id = @p0 AND sequence_number >= @p1
                        ORDER BY sequence_number LIMIT {mostRows}) AS sizes) AS totals
                WHERE earlier < {PageBytes})
            ORDER BY sequence_number
            """,
            StoredRecord.Read, cancellation, persistenceId, from);
    }
}
