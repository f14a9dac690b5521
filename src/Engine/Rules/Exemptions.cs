using System.Runtime.InteropServices;

namespace Halftick.Engine.Rules;

/// <summary>
/// Reg NMS 611: names the exception that a taker relies on when it pays more than the away quote. It checks the claim afresh, and throws
/// for a trade that has none, so that a fault in matching stops the market rather than print an unlawful trade.
/// </summary>
internal static class Exemptions
{
    public static TradeThroughExemption For(MarketState market, in Taker taker, Price price, BidOffer away) =>
        !taker.Side.Crosses(price, away[taker.Side.Opposite()]) ? TradeThroughExemption.None
        : taker.IsIso ? TradeThroughExemption.IntermarketSweep
        : HasEveryBetterVenueFailed(market, taker, price) ? TradeThroughExemption.FailedVenue
        : throw Unlawful(taker.Order.Id, price, away);

    /// <summary>An outside venue knows nothing of which others have failed the order.</summary>
    public static TradeThroughExemption AtOutsideVenue(OrderId taker, Side side, bool isIso, Price price, BidOffer away) =>
        !side.Crosses(price, away[side.Opposite()]) ? TradeThroughExemption.None
        : isIso ? TradeThroughExemption.IntermarketSweep
        : throw Unlawful(taker, price, away);

    // An order that has come to rest has left its failures behind.
    private static bool HasEveryBetterVenueFailed(MarketState market, in Taker taker, Price price) =>
        taker.Role != TakerRole.Moved && taker.Order.Route is { FailedVenues: var failed }
        && !taker.Side.Crosses(price, market.AwayExcept(taker.Book, taker.Side.Opposite(), CollectionsMarshal.AsSpan(failed)));

    private static InvalidOperationException Unlawful(OrderId taker, Price price, BidOffer away) =>
        new($"Order {taker} would trade at {price}, through the away quote of {away}, with no exception. This is a bug.");
}
