using System.Runtime.InteropServices;
using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>Rule 10.7: what a router may decide. Each check gives its objection, or null. The comments speak of a buy.</summary>
internal static class DecisionValidation
{
    public static string? ObjectionTo(RouteDecision decision, Order order, MarketState market) => decision.Action switch
    {
        RouteAction.Cancel => null,
        RouteAction.Post => order.Terms.IsImmediate ? "an IOC or market order cannot be posted, so route it or cancel it" : null,
        RouteAction.Route when decision.Wave is not { Count: > 0 } => "a wave needs at least one child",
        RouteAction.Route => ToChildren(decision.Wave, order)
            ?? (order.Terms.Route == RouteStrategy.Directed ? null : ToSweep(decision.Wave, order, market)),
        _ => "its action is not Route, Post or Cancel",
    };

    private static string? ToChildren(IReadOnlyList<ChildOrder> wave, Order order)
    {
        long shares = 0;
        for (var index = 0; index < wave.Count; index++)
        {
            var (venue, quantity, price) = wave[index];
            if (!venue.Exists || quantity < 1 || !price.IsInRange)
                return "each child needs a venue, at least one share and a price";
            if (!order.Side.Reaches(order.Terms.Limit, price))
                return $"its child to {venue} at {price} is beyond the order's working price of {order.Terms.Limit}";
            if (order.Terms.Route == RouteStrategy.Directed && venue != order.Terms.Destination)
                return $"the order is directed to {order.Terms.Destination}, and a child goes to {venue}";
            shares += quantity.Shares;
        }

        return shares > order.Leaves.Shares ? $"its children are for {shares} shares, and the order has {order.Leaves} left" : null;
    }

    // Reg NMS 611(b)(6): the ISOs of a wave must take the full size of every protected offer below any of them.
    private static string? ToSweep(IReadOnlyList<ChildOrder> wave, Order order, MarketState market)
    {
        var (contra, home, lot) = (order.Side.Opposite(), market[order.Exchange], market.Listing.RoundLot);
        var failed = CollectionsMarshal.AsSpan(order.Route!.FailedVenues);

        // 10.1: the order has just taken what it could at home, so a wave that goes no further than the away offer owes nobody.
        var worst = WorstPrice(wave, order.Side, except: default);
        if (!worst.Exists || !order.Side.Crosses(worst, market.AwayExcept(home, contra, failed)))
            return null;

        foreach (var book in market.Books)
        {
            if (!failed.Contains(book.Exchange) && Unswept(wave, order.Side, book.Exchange, book.Protected(contra, lot)) is { } objection)
                return objection;
        }

        foreach (var venue in market.Outside.All)
        {
            if (!failed.Contains(venue.Name) && Unswept(wave, order.Side, venue.Name, venue.Protected(contra, lot)) is { } objection)
                return objection;
        }

        return null;
    }

    private static string? Unswept(IReadOnlyList<ChildOrder> wave, Side side, Venue venue, QuoteSide quote)
    {
        var worst = WorstPrice(wave, side, except: venue);
        if (!worst.Exists || !side.Crosses(worst, quote.Price))
            return null;

        long sent = 0;
        for (var index = 0; index < wave.Count; index++)
        {
            if (wave[index] is { IsProbe: false } child && child.Venue == venue && side.Reaches(child.Price, quote.Price))
                sent += child.Quantity.Shares;
        }

        return sent >= quote.Size.Shares ? null
            : $"a child at {worst} would trade through {venue}'s protected quote of {quote.Size} at {quote.Price}, "
                + $"to which the wave sends {sent} shares";
    }

    private static Price WorstPrice(IReadOnlyList<ChildOrder> wave, Side side, Venue except)
    {
        var worst = Price.None;
        for (var index = 0; index < wave.Count; index++)
            worst = wave[index].IsProbe || wave[index].Venue == except ? worst : side.Best(worst, wave[index].Price);
        return worst;
    }
}
