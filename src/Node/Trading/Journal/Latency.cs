namespace Halftick.Node.Trading.Journal;

/// <summary>What a venue's latency can delay.</summary>
internal enum Leg
{
    Orders,
    Reports,
    Feed,
}

/// <summary>How far a venue is from its users, in one symbol.</summary>
/// <param name="OrdersMs">Delays their orders, cancels and replaces on the way in.</param>
/// <param name="ReportsMs">Delays their answers and reports.</param>
/// <param name="FeedMs">Delays the venue's market data.</param>
/// <param name="JitterMs">The most that is added to each of those.</param>
internal readonly record struct Latency(int OrdersMs, int ReportsMs, int FeedMs, int JitterMs)
{
    /// <summary>Bounds each setting, and each delay with its jitter.</summary>
    public const int LongestMs = VenueConduct.LongestDelayMs;

    public bool Delays(Leg leg) => Of(leg) > 0 || JitterMs > 0;

    /// <summary>One message's delay, jitter included. It is the same on every node and in every run.</summary>
    /// <param name="seed">The number of the event that the message belongs to.</param>
    public int DelayMs(Leg leg, long seed)
    {
        // The finishing step of SplitMix64.
        var bits = unchecked((((ulong)seed * 3) + (ulong)leg + 1) * 0x9E3779B97F4A7C15);
        bits = unchecked((bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9);
        bits = unchecked((bits ^ (bits >> 27)) * 0x94D049BB133111EB);
        return (int)Math.Clamp(Of(leg) + (long)((bits ^ (bits >> 31)) % ((ulong)Math.Max(JitterMs, 0) + 1)), 0, LongestMs);
    }

    /// <summary>The same for a message about an order. Unlike an event's number, its id does not depend on what timers have done.</summary>
    public int DelayMs(Leg leg, OrderName order) =>
        DelayMs(leg, JitterMs == 0 ? 0 : order.Id.Aggregate(0L, static (seed, letter) => unchecked((seed * 131) + letter)));

    private int Of(Leg leg) => leg switch { Leg.Orders => OrdersMs, Leg.Reports => ReportsMs, _ => FeedMs };
}
