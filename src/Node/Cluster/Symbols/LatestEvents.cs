using System.Collections.Concurrent;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>
/// A recent durable event of each symbol, for the next submission's <see cref="Submission.Since"/>. It starts at zero, which
/// is always true, and at worst costs one more round trip. Any thread may use it.
/// </summary>
internal sealed class LatestEvents
{
    private const int MostSymbols = 100_000;

    private readonly ConcurrentDictionary<Symbol, (int Epoch, long Number)> latest = [];
    private int symbolsAdded;

    /// <summary>Null if the symbol should be asked, since what is known of it is from an earlier epoch, and may have been lost.</summary>
    public long? Of(Symbol symbol, int epoch) =>
        latest.GetValueOrDefault(symbol) is var known && known.Epoch == epoch ? known.Number : null;

    public void Note(Symbol symbol, int epoch, long number)
    {
        if (!latest.ContainsKey(symbol) && Interlocked.Increment(ref symbolsAdded) % MostSymbols == 0)
            latest.Clear();
        latest[symbol] = (epoch, number);
    }
}
