using System.Collections.Concurrent;
using Halftick.Node.Cluster.Storage;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>
/// Holds what symbols say from memory to the database. Nodes learn of a failover at different moments, so this one may know of it while
/// a symbol on another is still telling of events that were lost.
/// </summary>
internal sealed class RowCheck(IJournalReader journal)
{
    private const int MostSymbols = 100_000;

    private readonly ConcurrentDictionary<Symbol, Confirmed> confirmed = [];

    public static SymbolException InDoubt(Symbol symbol) =>
        new(symbol, new Declined(SymbolError.Interrupted, $"{symbol} is being checked against a database that has just come back"));

    /// <param name="last">A row, by its last event.</param>
    public async Task<bool> HasAsync(Symbol symbol, RowMark last, CancellationToken cancellation) =>
        await journal.RowsAsync(symbol, last.Number - 1, cancellation).FirstOrDefaultAsync(cancellation) is { } row
        && RowMark.Of(row.LastNumber, row.Bytes) == last;

    /// <param name="epoch">The one in which the symbol was asked.</param>
    /// <exception cref="SymbolException">The database lacks the symbol's last row. The symbol will soon find that out.</exception>
    public async ValueTask ConfirmAsync(Symbol symbol, RowsRead read, int epoch, CancellationToken cancellation)
    {
        if (epoch == 0 || read.Last is not { } last)
            return;

        // A copy's first answer may be followed by one row that the old database had taken. A second confirmed row rules that out.
        var known = confirmed.TryGetValue(symbol, out var found) && (found.Epoch, found.Copy) == (epoch, read.Copy) ? found : null;
        if (known is not null && (known.IsFinal || last.Number <= known.Through))
            return;
        if (!await HasAsync(symbol, last, cancellation) || journal.Status.Epoch != epoch)
            throw InDoubt(symbol);

        if (confirmed.Count >= MostSymbols)
            confirmed.Clear();
        confirmed[symbol] = new Confirmed(epoch, read.Copy, last.Number, IsFinal: known is not null);
    }

    private sealed record Confirmed(int Epoch, uint? Copy, long Through, bool IsFinal);
}
