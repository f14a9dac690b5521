using System.Runtime.CompilerServices;

namespace Halftick.Node.Cluster.Storage;

/// <summary>Reads the journal's table, which symbols and FIX sessions share.</summary>
internal static class JournalPages
{
    /// <summary>The rows from one to the end. The connection goes back to the pool between pages, so a slow reader holds nothing.</summary>
    public static async IAsyncEnumerable<byte[]> RowsAsync(
        this Database database, string persistenceId, long from, int rowsInPage, [EnumeratorCancellation] CancellationToken cancellation)
    {
        while (await PageAsync() is [_, ..] page)
        {
            foreach (var (_, bytes) in page)
                yield return bytes;
            from = page[^1].Sequence + 1;
        }

        async Task<List<(long Sequence, byte[] Bytes)>> PageAsync()
        {
            await using var connection = await database.OpenAsync(cancellation);
            return await connection.ListAsync(
                "SELECT sequence_number, message FROM journal WHERE persistence_id = @p0 AND sequence_number >= @p1 "
                + $"ORDER BY sequence_number LIMIT {rowsInPage}",
                row => (row.GetInt64(0), row.GetFieldValue<byte[]>(1)), cancellation, persistenceId, from);
        }
    }
}
