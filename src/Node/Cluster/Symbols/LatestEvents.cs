using System.Collections.Concurrent;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>
/// A recent durable event of each symbol, for the next submission's <see cref="Submission.Since"/>. Any thread may use it.
/// </summary>
internal sealed class LatestEvents
{
    private const int MostSymbols = 100_000;

    // An older one is just as safe. But if the retry window has passed it, a copy that a failover loses cannot be sent again.
    private static readonly TimeSpan LongestKept = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<Symbol, (int Epoch, long Number, long At)> latest = [];
    private int symbolsAdded;

    /// <summary>Null if the symbol should be asked. An event of an earlier epoch may have been lost.</summary>
    public long? Of(Symbol symbol, int epoch, TimeProvider clock) =>
        latest.TryGetValue(symbol, out var known) && known.Epoch == epoch && clock.GetElapsedTime(known.At) < LongestKept
            ? known.Number
            : null;

    public void Note(Symbol symbol, int epoch, long number, TimeProvider clock)
    {
        if (!latest.ContainsKey(symbol) && Interlocked.Increment(ref symbolsAdded) % MostSymbols == 0)
            latest.Clear();
        latest[symbol] = (epoch, number, clock.GetTimestamp());
    }
}
