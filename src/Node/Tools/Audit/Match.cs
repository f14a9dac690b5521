namespace Halftick.Node.Tools.Audit;

/// <summary>A trade and the orders in it, as they stood just before.</summary>
/// <param name="Maker">Null for an outside venue's quote or dark shares.</param>
/// <param name="Child">The child order that took, if one did.</param>
/// <param name="Wanted">The shares that the taker, or its child, had left.</param>
internal sealed record Match(Traded Trade, AuditedOrder Taker, AuditedOrder? Maker, AuditedBook Book, ChildSent? Child, Quantity Wanted)
{
    /// <summary>The taker's side.</summary>
    public Side Side => Trade.Side;

    /// <summary>The maker's side.</summary>
    public Side Resting => Trade.Side.Opposite();

    public Price Price => Trade.Price;

    /// <summary>An order sweeps as it comes in, and not when it moves later.</summary>
    public bool IsIso => Child?.IsIso ?? (Trade.Role == TakerRole.Incoming && Taker.IsIso);

    /// <summary>Rule 12.4: the taker is an outside venue's own quote.</summary>
    public bool IsByQuote => Trade.Role == TakerRole.OutsideQuote;

    /// <summary>Rule 12.5: the maker is an outside venue's dark shares.</summary>
    public bool IsDark => Maker is null && Trade.Pricing == TradePricing.DarkMidpoint;

    /// <summary>Rule 9.2: the taker is an incoming retail order, or the child of one that is marked retail.</summary>
    public bool IsRetail => Taker.Terms.IsRetail && (Child?.IsRetail ?? Trade.Role == TakerRole.Incoming);

    /// <summary>Rules 9.2 and 9.3: a resting order at this price betters its side of the NBBO by so much, at $1.00 or more.</summary>
    public bool Improves(Price price, Price by) =>
        !price.IsSubDollar && Trade.Nbbo[Resting].Exists && Resting.Lead(price, Trade.Nbbo[Resting]) >= by;

    public FindingException Fails(AuditCheck check, string how)
    {
        var (verb, maker) = (Side == Side.Buy ? "bought" : "sold", Maker is null ? "" : $" {(Side == Side.Buy ? "from" : "to")} {Maker}");
        return new FindingException(check, $"{Taker} {verb} {Trade.Quantity} at {Price}{maker} on {Trade.Venue}, {how}");
    }
}
