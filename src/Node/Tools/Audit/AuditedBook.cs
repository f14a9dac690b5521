namespace Halftick.Node.Tools.Audit;

/// <summary>One venue's book, as the events tell of it.</summary>
internal sealed class AuditedBook(Venue venue)
{
    private readonly AuditedSide bids = new(Side.Buy);
    private readonly AuditedSide offers = new(Side.Sell);

    public Venue Venue => venue;

    public bool IsOutside => venue.Exchange is null;

    public ExchangeProfile Profile { get; set; } = venue.Exchange is { } exchange ? ExchangeProfile.Standard(exchange) : default;

    public bool InOutage { get; set; }

    public bool IsRejecting { get; set; }

    /// <summary>What is left of an outside venue's own quote, however little.</summary>
    public Quote Quote { get; set; }

    public DarkShares Dark { get; set; }

    /// <summary>Rule 1.4: odd lots included.</summary>
    public BidOffer Displayed => new(bids.Quote(least: 1).Price, offers.Quote(least: 1).Price);

    public AuditedSide this[Side side] => side == Side.Buy ? bids : offers;

    /// <summary>Rule 1.5: less than a round lot is no quote.</summary>
    public QuoteSide Quoted(Side side, Quantity roundLot) => Quote[side].Size >= roundLot ? Quote[side] : default;

    /// <summary>Rules 1.3, 8.4 and 12.1: its own quote and its displayed orders together.</summary>
    public QuoteSide Protected(Side side, Quantity roundLot)
    {
        if (InOutage)
            return default;

        var (ofOrders, quoted) = (this[side].Quote(roundLot), Quoted(side, roundLot));
        return !quoted.Price.Exists || side.Best(quoted.Price, ofOrders.Price) != quoted.Price
            ? ofOrders
            : quoted with { Size = int.CreateSaturating(quoted.Size.Shares + this[side].DisplayedAtOrBetter(quoted.Price)) };
    }

    public void UseUpQuote(Side side, Quantity shares) => Quote = Quote.With(side, Quote[side] with { Size = Quote[side].Size - shares });
}
