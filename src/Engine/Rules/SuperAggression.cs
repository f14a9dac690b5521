using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>
/// Rule 10.10: a resting Super Aggressive bid goes back to the router when the away offer falls to its price or below. It is the fall that
/// counts, so an order that has come back and rests against the same offer stays.
/// </summary>
internal sealed class SuperAggression(MarketState market)
{
    private readonly BidOffer[] awayBefore = new BidOffer[Venue.Exchanges.Count];
    private readonly PriorityQueue<Order, long> oldestFirst = new();

    /// <summary>A book that could not trade has seen no quote, so it answers all that happened meanwhile.</summary>
    public void BeforeCommand()
    {
        foreach (var book in market.Books)
            awayBefore[(int)book.Exchange] = market.Halted || book.InOutage ? default : market.Away(book);
    }

    public void RouteLocked(Book book, BidOffer away)
    {
        Collect(book, Side.Buy, away.Offer);
        Collect(book, Side.Sell, away.Bid);
        while (oldestFirst.TryDequeue(out var order, out _))
            market.Routes.HandOver(order, away[order.Side.Opposite()], HandoffCause.SuperAggressive);
    }

    private void Collect(Book book, Side side, Price away)
    {
        var before = awayBefore[(int)book.Exchange][side.Opposite()];
        if (side.Opposite().Best(before, away) != before)
            book[side].SuperAggressive?.CollectReaching(away, oldestFirst);
    }
}
