using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tools.Audit;

/// <summary>One exchange's book, as the events tell of it.</summary>
internal sealed class AuditedBook(Exchange exchange)
{
    private readonly AuditedSide bids = new(Side.Buy);
    private readonly AuditedSide offers = new(Side.Sell);

    public Venue Venue { get; } = exchange;

    public ExchangeProfile Profile { get; set; } = ExchangeProfile.Standard(exchange);

    public bool InOutage { get; set; }

    /// <summary>Rule 1.4: odd lots included.</summary>
    public BidOffer Displayed => new(bids.Quote(least: 1).Price, offers.Quote(least: 1).Price);

    public AuditedSide this[Side side] => side == Side.Buy ? bids : offers;
}

/// <summary>The four books, the outside quotes and the settings, and the protected quotes that follow from them.</summary>
internal sealed class AuditedMarket
{
    private readonly AuditedBook[] books = [.. Venue.Exchanges.Select(exchange => new AuditedBook(exchange))];
    private readonly Dictionary<Venue, Quote> outside = [];

    public Listing Listing { get; private set; } = Listing.Default;

    public bool Halted { get; private set; }

    public BidOffer Nbbo => Away(default);

    public AuditedBook this[Exchange exchange] => books[(int)exchange];

    public QuoteSide OutsideQuote(Venue venue, Side side) => outside.GetValueOrDefault(venue)[side];

    /// <summary>The best protected prices of all venues but one.</summary>
    public BidOffer Away(Venue from) => new(Best(Side.Buy, from), Best(Side.Sell, from));

    /// <summary>Rules 1.3 and 8.4: every venue that has a protected quote on one side.</summary>
    public IEnumerable<(Venue Venue, QuoteSide Quote)> Protected(Side side)
    {
        foreach (var book in books)
        {
            if (!book.InOutage && book[side].Quote(Listing.RoundLot) is { Price.Exists: true } quote)
                yield return (book.Venue, quote);
        }

        foreach (var (venue, quote) in outside)
        {
            if (quote[side].Price.Exists)
                yield return (venue, quote[side]);
        }
    }

    /// <summary>Rule 1.5: a routed order uses up the quoted size, and less than a round lot is no quote.</summary>
    public void UseUp(Venue venue, Side side, Quantity shares)
    {
        var left = OutsideQuote(venue, side) with { Size = OutsideQuote(venue, side).Size - shares };
        outside[venue] = outside[venue].With(side, left.Size >= Listing.RoundLot ? left : default);
    }

    /// <summary>Follows an event that is not about an order.</summary>
    public void Follow(IMarketEvent fact)
    {
        switch (fact)
        {
            case QuoteChanged e: outside[e.Venue] = e.Quote; break;
            case HaltChanged e: Halted = e.Halted; break;
            case OutageChanged e: this[e.Exchange].InOutage = e.Outage; break;
            case ListingChanged e: Listing = e.Listing; break;
            case ProfileChanged e: this[e.Exchange].Profile = e.Profile; break;
            case SymbolStarted or MarketClosed or HoldChanged or ConductChanged or RetailLiquidityChanged: break;
            case LatencyChanged or FeedReleased or VenueHoldChanged or RequestSent: break;
            default: throw new FindingException(AuditCheck.Readable, $"a journal never holds an event of the kind {fact.GetType().Name}");
        }
    }

    private Price Best(Side side, Venue except)
    {
        var best = Price.None;
        foreach (var (venue, quote) in Protected(side))
            best = venue == except ? best : side.Best(best, quote.Price);
        return best;
    }
}
