using System.Runtime.CompilerServices;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Cluster.Storage;

/// <summary>Reads journals straight from the database, on any node or none, without troubling a symbol's actor.</summary>
internal sealed class JournalReader(Database database) : IJournalReader
{
    private const string Prefix = "symbol-";
    private const int RowsInPage = 64;

    public DatabaseStatus Status => database.Status;

    public static string PersistenceIdOf(Symbol symbol) => Prefix + symbol;

    /// <summary>Null for a journal that is not a symbol's.</summary>
    public static Symbol? SymbolOf(string persistenceId) =>
        persistenceId.StartsWith(Prefix, StringComparison.Ordinal) ? Symbol.Parse(persistenceId[Prefix.Length..]) : null;

    public bool IsTemporary(Exception error) => database.IsTemporary(error);

    /// <summary>Every symbol that has had a command, by name.</summary>
    public Task<IReadOnlyList<Symbol>> SymbolsAsync(CancellationToken cancellation) =>
        ListSymbolsAsync("SELECT persistence_id FROM journal WHERE sequence_number = 1", cancellation);

    /// <summary>The same, but slower, and with any symbol whose first row has been lost.</summary>
    public Task<IReadOnlyList<Symbol>> SymbolsWithRowsAsync(CancellationToken cancellation) =>
        ListSymbolsAsync("SELECT DISTINCT persistence_id FROM journal", cancellation);

    /// <summary>Every symbol, with the count of its rows and the time at which the last was written.</summary>
    public async Task<IReadOnlyList<(Symbol Symbol, long Rows, DateTimeOffset Written)>> ActivityAsync(CancellationToken cancellation)
    {
        // A join would leave the planner free to read the whole journal.
        const string Latest = "FROM journal WHERE persistence_id = registry.persistence_id ORDER BY sequence_number DESC LIMIT 1";
        await using var connection = await database.OpenAsync(cancellation);
        var journals = await connection.ListAsync(
            $"SELECT persistence_id, (SELECT sequence_number {Latest}), (SELECT created {Latest}) FROM journal AS registry "
            + "WHERE sequence_number = 1",
            row => (Symbol: SymbolOf(row.GetString(0)), Rows: row.GetInt64(1), Written: new DateTimeOffset(row.GetInt64(2), TimeSpan.Zero)),
            cancellation);
        return [.. journals.Where(each => each.Symbol is not null).Select(each => (each.Symbol!.Value, each.Rows, each.Written))];
    }

    public async IAsyncEnumerable<JournalRow> RowsAsync(
        Symbol symbol, long afterEvent, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var id = PersistenceIdOf(symbol);
        var first = afterEvent == 0 ? 1 : await RowHoldingAsync(id, afterEvent + 1, cancellation);
        await foreach (var bytes in database.RowsAsync(id, first, RowsInPage, cancellation))
            yield return new JournalRow(bytes);
    }

    public async Task<(long Number, byte[] Bytes)?> LastRowAsync(string persistenceId, CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        var rows = await connection.ListAsync(
            "SELECT sequence_number, message FROM journal WHERE persistence_id = @p0 ORDER BY sequence_number DESC LIMIT 1",
            row => (row.GetInt64(0), row.GetFieldValue<byte[]>(1)), cancellation, persistenceId);
        return rows is [var last] ? last : null;
    }

    private async Task<IReadOnlyList<Symbol>> ListSymbolsAsync(string sql, CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        var ids = await connection.ListAsync(sql, row => row.GetString(0), cancellation);
        return [.. ids.Order(StringComparer.Ordinal).Select(SymbolOf).OfType<Symbol>()];
    }

    // Rows hold varying numbers of events, so this is a binary search on their headers.
    private async Task<long> RowHoldingAsync(string id, long number, CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        var (low, high) =
            (1L, await connection.NumberAsync("SELECT max(sequence_number) FROM journal WHERE persistence_id = @p0", cancellation, id));
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            var header = await connection.ListAsync(
                "SELECT substr(message, 1, 16) FROM journal WHERE persistence_id = @p0 AND sequence_number = @p1",
                row => new JournalRow(row.GetFieldValue<byte[]>(0)), cancellation, id, middle);
            (low, high) = header is [var row] && row.FirstNumber <= number ? (middle, high) : (low, middle - 1);
        }

        return low;
    }
}
