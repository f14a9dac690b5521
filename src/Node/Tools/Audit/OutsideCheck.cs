namespace Halftick.Node.Tools.Audit;

/// <summary>Section 12: an outside venue's queue and prices, and what may rest there. The comments speak of a buy.</summary>
internal static class OutsideCheck
{
    /// <summary>The trade's own record of the quotes must have been checked.</summary>
    public static void OfTrade(Match match, Quantity roundLot)
    {
        var (book, resting, first) = (match.Book, match.Resting, match.Book[match.Resting].FirstByPriceAndTime());
        if (match.Trade.Role == TakerRole.Moved && !match.IsDark)
            throw Fails(match, "although an order that rests there takes only dark shares");
        if (match.Trade.Role == TakerRole.Moved && book[match.Side].FirstByPriceAndTime() is { } ahead && ahead != match.Taker)
            throw Ahead(match, ahead);

        // A quote and a resting order take all that they can. No later event of theirs would show shares left over.
        var offered = match.Maker?.Leaves ?? book.Dark[resting];
        if ((match.IsByQuote || match.Trade.Role == TakerRole.Moved) && match.Trade.Quantity < Quantity.Min(match.Wanted, offered))
            throw match.Fails(AuditCheck.Shares, $"when the taker had {match.Wanted} shares left and the maker {offered}");

        var midpoint = Midpoint(match.Trade.Nbbo, resting);
        if (match.IsDark && midpoint != match.Price)
            throw Fails(match, "in the dark, when " + (midpoint.Exists ? $"the midpoint was {midpoint}" : "the NBBO had no midpoint"));
        if (match.Maker is { } maker && Executable(match, maker) is var executable && executable != match.Price)
            throw Fails(match, $"but {maker}'s executable price was {executable}");

        // 12.2: at one price the quote is first, then the dark shares, and then users' orders. The quote itself takes only the last.
        var quoted = match.IsByQuote ? Price.None : book.Quoted(resting, roundLot).Price;
        var dark = match.IsByQuote || book.Dark[resting] == 0 ? Price.None : midpoint;
        if ((match.IsDark || match.Maker is not null) && match.Side.Reaches(match.Price, quoted))
            throw Fails(match, $"ahead of that venue's quote of {quoted}");
        if (match.Maker is null ? match.Side.Crosses(match.Price, dark) : match.Side.Reaches(match.Price, dark))
            throw Fails(match, $"ahead of that venue's dark shares at {dark}");
        if (first is not null && (match.Maker is null ? match.Side.Crosses(match.Price, Executable(match, first)) : first != match.Maker))
            throw Ahead(match, first);
    }

    /// <summary>12.3: an order rests at its limit, clear of the venue's other side and, unless it is an ISO, of the away offer.</summary>
    public static void OfPlacing(AuditedMarket market, AuditedOrder order)
    {
        var (book, contra, limit, isHidden) = (market[order.Venue], order.Side.Opposite(), order.Limit, order.Terms.IsHidden);
        if (order.Position.Ranked != limit || order.Position.Displayed != (isHidden ? Price.None : limit))
            throw new FindingException(AuditCheck.Limit, $"{order} rests on {book.Venue} at a price other than its limit of {limit}");

        var own = contra.Best(book.Quoted(contra, market.Listing.RoundLot).Price, book[contra].FirstByPriceAndTime()?.Limit ?? Price.None);
        if (order.Side.Reaches(limit, own))
            throw Locks($"that venue's own price of {own}");

        var away = market.Away(book.Venue)[contra];
        if (!order.IsIso && (isHidden ? order.Side.Crosses(limit, away) : order.Side.Reaches(limit, away)))
            throw Locks($"the away price of {away}");

        FindingException Locks(string what) => new(AuditCheck.LockedMarket, $"{order} rests on {book.Venue} at {limit}, against {what}");
    }

    // 12.5, 6.1: dark offers round up.
    private static Price Midpoint(BidOffer nbbo, Side dark) => nbbo is { Bid.Exists: true, Offer.Exists: true, IsCrossed: false }
        ? new Price((nbbo.Bid.Units + nbbo.Offer.Units + (dark == Side.Sell ? 1 : 0)) / 2)
        : Price.None;

    // 12.2, 12.4: an offer below the away bid trades at that bid, unless the NBBO is crossed or the taker is the venue's quote.
    private static Price Executable(Match match, AuditedOrder order) =>
        match.IsByQuote || match.Trade.Nbbo.IsCrossed ? order.Limit : order.Side.Cap(order.Limit, match.Trade.Away[match.Side]);

    private static FindingException Ahead(Match match, AuditedOrder order) =>
        Fails(match, $"ahead of {order}, which was ranked at {order.Position.Ranked} and came first in the queue");

    private static FindingException Fails(Match match, string how) => match.Fails(AuditCheck.Queue, how);
}
