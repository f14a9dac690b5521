using System.Runtime.InteropServices;
using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>
/// Remarks on why an order has shares left, for the event that rests, moves, cancels or returns them. It decides nothing. What it says
/// without naming an order must not depend on anything hidden, since the order's owner is told that. The comments speak of a buy.
/// </summary>
internal static class Obstacles
{
    /// <param name="since">The index of the first event of its take.</param>
    public static void OnBook(MarketState market, in Taker taker, int since)
    {
        var blank = new Remark(market.Events.Count, default, taker.Side);
        var (declined, isSelfTrade) = (default(TakeDeclined?), false);
        for (var index = since; index < market.Events.Count; index++)
        {
            declined = market.Events.Is<TakeDeclined>(index) ? market.Events.Get<TakeDeclined>(index) : declined;
            isSelfTrade |= market.Events.Is<CancelDeferred>(index);
        }

        if (isSelfTrade)
        {
            market.Remarks!.Add(blank with { Kind = RemarkKind.SelfTrade });
            return;
        }

        if (!taker.Order.IsRpi && InPublic(market, taker, blank) is { } seen)
            market.Remarks!.Add(seen);
        if ((declined is { } last ? OfDecline(market, taker, blank, last) : Unseen(market, taker, blank)) is { } unseen)
            market.Remarks!.Add(unseen);
    }

    /// <summary>Rule 7.4: for the orders that have just moved onto offers that they will not try to take.</summary>
    /// <param name="since">The index of the first move.</param>
    public static void AfterMoves(MarketState market, Book book, int since)
    {
        for (var index = since; index < market.Events.Count; index++)
        {
            if (!market.Events.Is<OrderRepriced>(index)
                || market.Orders.Find(market.Events.Get<OrderRepriced>(index).Order) is not { Status: OrderStatus.Resting } order)
            {
                continue;
            }

            var (taker, blank, offers) = (Taker.Moved(order, book), new Remark(index, default, order.Side), book[order.Side.Opposite()]);
            var postOnly = order.Terms.Has(Instructions.PostOnly) && !order.IsRpi
                ? Reached(taker, blank, RemarkKind.MovedPostOnly, book, [offers.Lit, offers.Dark, offers.WithMinimum])
                : null;
            if ((postOnly ?? Unseen(market, taker, blank)) is { } remark)
                market.Remarks!.Add(remark);
        }
    }

    /// <summary>For a child or an IOC that an outside venue has left unfilled, having done as it should.</summary>
    public static void AtOutsideVenue(MarketState market, Venue name, Side side, Price working)
    {
        var (blank, contra, venue) = (new Remark(market.Events.Count, default, side), side.Opposite(), market.Outside.Find(name));
        var offer = contra.Best(venue?.Quote[contra].Price ?? default, market.FindBook(name)?[contra].BestDisplayed() ?? default);
        var better = AtBestQuote(market, blank, home: null, except: [name]);
        market.Remarks!.Add(side.Reaches(working, offer) && side.Crosses(offer, better.Price)
            ? better with { Kind = RemarkKind.BetterQuote, Reference = offer }
            : blank with { Kind = RemarkKind.NothingAtPrice, Venue = name, Price = offer, Reference = working });
    }

    /// <summary>For a peg that may not rest, and has no price to take at.</summary>
    public static void OfSuspension(MarketState market, Side side, PositionCause cause) => market.Remarks!.Add(new Remark(
        market.Events.Count,
        cause switch
        {
            PositionCause.SuspendedNoQuote => RemarkKind.PegWithoutQuote,
            PositionCause.SuspendedCrossed => RemarkKind.PegInCrossedMarket,
            PositionCause.SuspendedLocked => RemarkKind.PegInLockedMarket,
            _ => RemarkKind.PegOutOfRange,
        },
        side));

    private static bool MayRest(in Taker taker) => taker.Role == TakerRole.Incoming && !taker.Order.Terms.IsImmediate;

    private static ReadOnlySpan<Venue> FailedVenues(Order order) => CollectionsMarshal.AsSpan(order.Route?.FailedVenues);

    // An order that simply rests short of the market needs no remark. Nor does a displayed one that slides: its event says why.
    private static Remark? InPublic(MarketState market, in Taker taker, in Remark blank)
    {
        var (order, book, side) = (taker.Order, taker.Book, taker.Side);
        var offer = book[side.Opposite()].BestDisplayed();
        if (side.Reaches(taker.Working, offer))
        {
            var better = taker.IsIso ? blank : AtBestQuote(market, blank, book, FailedVenues(order));
            return side.Crosses(offer, better.Price) ? better with { Kind = RemarkKind.BetterQuote, Reference = offer }
                : !MayRest(taker) && OwnObstacle(market, order, offer) is { } kind ? blank with { Kind = kind, Price = offer }
                : null;
        }

        if (taker.Role == TakerRole.Incoming && side.Reaches(taker.Working, market.Away(book, side.Opposite()))
            && (!MayRest(taker) || order.Route is not null || order.Terms.IsHidden))
        {
            var away = AtBestQuote(market, blank, book, except: []);
            return away with
            {
                Kind = order.Terms.Route == RouteStrategy.BookOnly ? RemarkKind.NotRoutable
                    : FailedVenues(order).Contains(away.Venue) ? RemarkKind.VenueFailed
                    : RemarkKind.RoutingOver,
            };
        }

        return MayRest(taker)
            ? null
            : blank with { Kind = RemarkKind.NothingAtPrice, Venue = book.Exchange, Price = offer, Reference = taker.Working };
    }

    // 9.3, 4.4: the order's own instruction that keeps it from a displayed offer, if it has one.
    private static RemarkKind? OwnObstacle(MarketState market, Order order, Price offer) =>
        order.Terms.Retail == Retail.Type1 && (offer.IsSubDollar || !Improves(order.Side, offer, market.National(order.Side.Opposite())))
            ? RemarkKind.NoImprovement
            : order.Terms.Minimum > 0 || order.Terms.TimeInForce == TimeInForce.Fok ? RemarkKind.TooFewShares : null;

    private static bool Improves(Side side, Price offer, Price national) => national.Exists && side.IsBetter(national, offer);

    private static Remark OfDecline(MarketState market, in Taker taker, in Remark blank, in TakeDeclined declined) => declined.Cause switch
    {
        DeclineCause.ProtectedQuote => AtBestQuote(market, blank, taker.Book, FailedVenues(taker.Order)) with
        {
            Kind = RemarkKind.BetterQuote,
            Order = declined.Resting,
            Reference = declined.Price,
        },
        DeclineCause.MinimumSum or DeclineCause.MinimumEach =>
            blank with { Kind = RemarkKind.DeclinedForMinimum, Order = declined.Resting, Price = declined.Price },
        _ => blank with { Kind = RemarkKind.Declined, Order = declined.Resting, Price = declined.Price },
    };

    // Offers within its price that its take never came to.
    private static Remark? Unseen(MarketState market, in Taker taker, in Remark blank)
    {
        var (book, contra) = (taker.Book, taker.Side.Opposite());
        var offers = book[contra];
        if (taker.Order.IsRpi)
            return Reached(taker, blank, RemarkKind.RpiNeverTakes, book, [offers.Lit, offers.Dark, offers.WithMinimum]);
        if (offers.HasRpi && !(taker.IsRetail && book.Profile.Rpi)
            && Reached(taker, blank, RemarkKind.RetailOnly, book, [offers.Rpi, offers.RpiWithMinimum]) is { } rpi)
        {
            return rpi;
        }

        if (taker.Role != TakerRole.Incoming || taker.Side.Reaches(taker.Working, market.Away(book, contra)))
            return null;
        foreach (var other in market.Books)
        {
            var far = other[contra];
            if (other != book && !other.InOutage && far.MayTradeAt(taker.Working)
                && Reached(taker, blank, RemarkKind.Unprotected, other, [far.Lit, far.Dark, far.WithMinimum]) is { } unprotected)
            {
                return unprotected;
            }
        }

        return null;
    }

    private static Remark? Reached(in Taker taker, in Remark blank, RemarkKind kind, Book book, ReadOnlySpan<RestingQueue> queues)
    {
        Order? first = null;
        foreach (var queue in queues)
        {
            if (queue.First is { } head && taker.Side.Reaches(taker.Working, head.Ranked))
                first = first?.QueueKey.IsBefore(head.QueueKey) == true ? first : head;
        }

        return first is null ? null : blank with { Kind = kind, Order = first.Id, Venue = book.Exchange, Price = first.Ranked };
    }

    // The best protected offer of the other venues, and whose it is.
    private static Remark AtBestQuote(MarketState market, Remark remark, Book? home, ReadOnlySpan<Venue> except)
    {
        var (contra, lot) = (remark.Side.Opposite(), market.Listing.RoundLot);
        foreach (var book in market.Books)
            Consider(book.Exchange, book == home || except.Contains(book.Exchange) ? Price.None : book.Protected(contra, lot).Price);
        foreach (var venue in market.Outside.All)
            Consider(venue.Name, except.Contains(venue.Name) ? Price.None : venue.Protected(contra, lot).Price);
        return remark;

        void Consider(Venue venue, Price price) =>
            remark = contra.Best(remark.Price, price) == remark.Price ? remark : remark with { Venue = venue, Price = price };
    }
}
