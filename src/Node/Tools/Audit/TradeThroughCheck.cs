namespace Halftick.Node.Tools.Audit;

/// <summary>Reg NMS 611: no trade prints through another venue's protected quote without an exception.</summary>
internal static class TradeThroughCheck
{
    /// <summary>Once this has passed, the quotes that the trade records are the model's own.</summary>
    /// <param name="nbbo">The model's NBBO at the taker's arrival. A take changes only its own venue, so not the away quote.</param>
    public static void OfTrade(AuditedMarket market, Match match, BidOffer nbbo)
    {
        var trade = match.Trade;
        var away = market.Away(trade.Venue);
        var quoted = match.Book.Quote[match.Resting].Price;
        if (match is { Maker: null, IsDark: false } && quoted != match.Price)
            throw Fails(match, $"where the quote was {quoted}");

        // 12.4: an outside venue's own traders are taken to have swept both sides.
        var isSwept = match.IsByQuote && trade.Exemption == TradeThroughExemption.OutsideQuote;
        var takerIsThrough = match.Side.Crosses(match.Price, away[match.Resting]);
        var makerIsThrough = match.Resting.Crosses(match.Price, away[match.Side]);
        if (takerIsThrough && !isSwept)
            RequireException(market, match);
        else if (trade.Exemption != TradeThroughExemption.None && !takerIsThrough && !(makerIsThrough && isSwept))
            throw Fails(match, "and names an exception although it went through no quote");

        // The maker is owed the away quote as much as the taker is. Of any other taker, only a crossed market excuses that.
        if (makerIsThrough && !isSwept && !nbbo.IsCrossed)
            throw Fails(match, $"through the away {Noun(match.Side)} of {away[match.Side]}, in a market that was not crossed");

        if (trade.Away != away)
            throw Fails(match, $"and records the away quote as {trade.Away} when it was {away}");
        if (trade.Nbbo != nbbo)
            throw Fails(match, $"and records the NBBO as {trade.Nbbo} when it was {nbbo}");
    }

    /// <summary>The router may mark a child ISO only when its wave already takes the full size of every better away quote.</summary>
    public static void OfChild(AuditedMarket market, AuditedOrder order, in ChildSent child)
    {
        // 10.3: a directed ISO is its sender's claim, and not the router's. It holds only for the venue that the sender named.
        var isSendersIso = order.Terms.Has(Instructions.Iso) && child.Venue == order.Terms.Destination;
        if (!child.IsIso || isSendersIso)
            return;

        var (route, contra) = (order.Route!, order.Side.Opposite());
        foreach (var (venue, quote) in market.Protected(contra))
        {
            var isOwed = order.Side.Crosses(child.Price, quote.Price) && venue != order.Venue && !route.FailedVenues.Contains(venue);
            if (isOwed && !route.InFlight.Exists(sent => Sweeps(sent, venue, quote)))
            {
                throw new FindingException(AuditCheck.TradeThrough, $"{order} sends an ISO to {child.Venue} at {child.Price} "
                    + $"without sweeping {venue}'s protected {Noun(contra)} of {quote.Size} at {quote.Price}");
            }
        }
    }

    // A probe may be stopped by a better quote, so it sweeps nothing.
    private static bool Sweeps(in ChildSent child, Venue venue, QuoteSide quote) =>
        child.IsIso && child.Venue == venue && child.Quantity >= quote.Size && child.Side.Reaches(child.Price, quote.Price);

    private static void RequireException(AuditedMarket market, Match match)
    {
        var trade = match.Trade;
        if (trade.Exemption == TradeThroughExemption.IntermarketSweep && match.IsIso)
            return;

        foreach (var (venue, quote) in market.Protected(match.Resting))
        {
            if (venue == trade.Venue || !match.Side.Crosses(match.Price, quote.Price))
                continue;

            var why = trade.Exemption switch
            {
                TradeThroughExemption.IntermarketSweep => "claims an intermarket sweep, which it was not",
                TradeThroughExemption.OutsideQuote => "claims to be an outside venue's quote, which it was not",
                TradeThroughExemption.FailedVenue when match.Book.IsOutside =>
                    "claims a failed venue, which an outside venue cannot know of",
                TradeThroughExemption.FailedVenue when trade.Role == TakerRole.Moved => "claims a failed venue after it came to rest",
                TradeThroughExemption.FailedVenue when match.Taker.Route?.FailedVenues.Contains(venue) == true => null,
                TradeThroughExemption.FailedVenue => $"claims a failed venue, but {venue} has failed none of its children",
                _ => "names no exception",
            };
            if (why is not null)
                throw Fails(match, $"through {venue}'s protected {Noun(match.Resting)} of {quote.Price}, and {why}");
        }
    }

    private static string Noun(Side side) => side == Side.Buy ? "bid" : "offer";

    private static FindingException Fails(Match match, string how) => match.Fails(AuditCheck.TradeThrough, how);
}
