namespace Halftick.Engine;

/// <summary>A bid and an offer, either of which may be <see cref="Price.None"/>.</summary>
public readonly record struct BidOffer(Price Bid, Price Offer)
{
    // Arithmetic rather than a branch, because the side of the next order cannot be predicted.
    public Price this[Side side] => new(Bid.Units + ((long)side * (Offer.Units - Bid.Units)));

    public bool IsLocked => Bid.Exists && Bid == Offer;

    public bool IsCrossed => Offer.Exists && Bid > Offer;

    /// <summary>
    /// The midpoint as one side would trade at it: a fifth decimal rounds away from the other side. None if a side is empty, or they cross.
    /// </summary>
    public Price Midpoint(Side side) => Bid.Exists && Offer >= Bid ? side.Improve(this[side], (Offer - Bid) / 2) : Price.None;

    public override string ToString() => $"{Bid} x {Offer}";
}

/// <summary>One side of a quote. The default is an empty side.</summary>
public readonly record struct QuoteSide(Price Price, Quantity Size);

/// <summary>A two-sided quote with sizes.</summary>
public readonly record struct Quote(QuoteSide Bid, QuoteSide Offer)
{
    public QuoteSide this[Side side] => side == Side.Buy ? Bid : Offer;

    public BidOffer Prices => new(Bid.Price, Offer.Price);

    public Quote With(Side side, QuoteSide value) => side == Side.Buy ? this with { Bid = value } : this with { Offer = value };

    public override string ToString() => $"{Bid.Size} @ {Bid.Price} x {Offer.Size} @ {Offer.Price}";
}

/// <summary>A venue's protected quote.</summary>
public readonly record struct VenueQuote(Venue Venue, Quote Quote);
