using Halftick.Engine.Books;

namespace Halftick.Engine;

/// <summary>
/// Rule 1.3: the market's protected prices as a book sees them.
/// </summary>
internal static class ProtectedQuotes
{
    /// <summary>The best protected price on one side among all venues but <paramref name="home"/>.</summary>
    public static Price Away(this MarketState market, Book home, Side side) => market.Quotes.Away(home.Exchange, side);

    public static BidOffer Away(this MarketState market, Book home) => new(market.Away(home, Side.Buy), market.Away(home, Side.Sell));

    public static BidOffer Away(this MarketState market, OutsideVenue venue) =>
        new(market.AwayExcept(null, Side.Buy, [venue.Name]), market.AwayExcept(null, Side.Sell, [venue.Name]));

    /// <summary>The away price, leaving out some other venues too.</summary>
    public static Price AwayExcept(this MarketState market, Book? home, Side side, ReadOnlySpan<Venue> others) =>
        side.Best(market.Outside.BestExcept(side, others), market.BestOfBooks(side, home, others));

    public static Quote ProtectedQuoteOf(this MarketState market, OutsideVenue venue) =>
        new(venue.Protected(Side.Buy, market.Listing.RoundLot), venue.Protected(Side.Sell, market.Listing.RoundLot));

    /// <summary>One side of the NBBO.</summary>
    public static Price National(this MarketState market, Side side) => market.AwayExcept(home: null, side, others: []);

    public static BidOffer Nbbo(this MarketState market) => new(market.National(Side.Buy), market.National(Side.Sell));

    /// <summary>The NBBO, for a caller that already has <paramref name="home"/>'s away quote.</summary>
    public static BidOffer Nbbo(this MarketState market, Book home, BidOffer away) => new(
        Side.Buy.Best(away.Bid, home.Protected(Side.Buy, market.Listing.RoundLot).Price),
        Side.Sell.Best(away.Offer, home.Protected(Side.Sell, market.Listing.RoundLot).Price));

    private static Price BestOfBooks(this MarketState market, Side side, Book? home, ReadOnlySpan<Venue> others)
    {
        var best = Price.None;
        foreach (var book in market.Books)
        {
            if (book != home && book[side].Lit.Best is not null && (others.IsEmpty || !others.Contains(book.Exchange)))
                best = side.Best(best, book.Protected(side, market.Listing.RoundLot).Price);
        }

        return best;
    }
}
