using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tools.Audit;

/// <summary>Every venue's book and the settings, and the protected quotes that follow from them.</summary>
internal sealed class AuditedMarket
{
    private readonly OrderedDictionary<Venue, AuditedBook> books = [];

    public Listing Listing { get; private set; } = Listing.Default;

    public bool Halted { get; private set; }

    public BidOffer Nbbo => Away(default);

    public AuditedBook this[Venue venue] => books.TryGetValue(venue, out var book) ? book : books[venue] = new AuditedBook(venue);

    /// <summary>The best protected prices of all venues but one.</summary>
    public BidOffer Away(Venue from) => new(Best(Side.Buy, from), Best(Side.Sell, from));

    /// <summary>Rules 1.3 and 8.4: every venue that has a protected quote on one side.</summary>
    public IEnumerable<(Venue Venue, QuoteSide Quote)> Protected(Side side)
    {
        foreach (var (venue, book) in books)
        {
            if (book.Protected(side, Listing.RoundLot) is { Price.Exists: true } quote)
                yield return (venue, quote);
        }
    }

    /// <summary>Follows an event that is not about an order.</summary>
    public void Follow(IMarketEvent fact)
    {
        switch (fact)
        {
            case QuoteChanged e: this[e.Venue].Quote = e.Quote; break;
            case DarkChanged e: this[e.Venue].Dark = e.Shares; break;
            case RejectingChanged e: this[e.Venue].IsRejecting = e.Rejecting; break;
            case HaltChanged e: Halted = e.Halted; break;
            case OutageChanged e: this[e.Venue].InOutage = e.Outage; break;
            case ListingChanged e: Listing = e.Listing; break;
            case ProfileChanged e: this[e.Venue].Profile = e.Profile; break;
            case VenueFaultChanged: break;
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
