namespace Halftick.Node.Gateways.Fix;

/// <summary>Why a request was refused or an order cancelled: Cboe's letter, and a sentence. Together they are the Text (58).</summary>
internal sealed record Reason(char Letter, string Sentence)
{
    public static Reason Duplicate { get; } = new('D', "Tag 11: this session has already used that ClOrdID.");

    public static Reason TooLate { get; } = new('J', Fault.TooLate.Advice());

    public static Reason UnknownOrder { get; } = new('O', "Tag 41 or 37: this session has no such order.");

    public static Reason CancelPending { get; } = new('P', "The order is already being cancelled.");

    /// <summary>A request that the database has lost took the same id, and had reached the symbol.</summary>
    public static Reason IdTaken { get; } = Other("The database has lost this session's latest records: send the request again.");

    /// <summary>Tag 103.</summary>
    public int OrdRejReason => Letter switch { 'Y' => 1, 'H' => 2, 'K' => 3, 'D' => 6, _ => 0 };

    /// <summary>Tag 102.</summary>
    public int CxlRejReason => Letter switch { 'J' => 0, 'O' => 1, 'P' => 3, _ => 2 };

    public static Reason Other(string sentence) => new('Z', sentence);

    public static Reason Of(Fault fault) => fault switch
    {
        Fault.TooLate => TooLate,
        Fault.UnknownOrder => UnknownOrder,
        Fault.Halted => new('H', fault.Advice()),
        Fault.Unavailable or Fault.VenueRejects => new('A', fault.Advice()),
        Fault.TooManyOpenOrders or Fault.TooManyInFlight => new('K', fault.Advice()),
        Fault.BeingRouted => new('P', fault.Advice()),
        _ => Other(InTags(fault) ?? fault.Advice()),
    };

    public static Reason Of(CancelReason reason) => reason switch
    {
        CancelReason.User => new('U', "Cancelled on request."),
        CancelReason.Ioc => new('N', "There is no more liquidity at its price."),
        CancelReason.Fok => new('N', "It cannot be filled in full."),
        CancelReason.NoNbbo => new('N', "There is no NBBO to price a market order."),
        CancelReason.MinQuantity => new('N', "Its minimum quantity cannot be met."),
        CancelReason.LockCross => new('L', "It would lock or cross."),
        CancelReason.WouldRemove => new('W', "It is Post Only, and would remove liquidity."),
        CancelReason.SelfTrade => new('V', "It would trade with its own user."),
        CancelReason.Expired => new('X', "The market has closed."),
        CancelReason.Halted => new('H', "It came back from routing in a halt."),
        CancelReason.Disconnect => new('A', "Cancelled on disconnect."),
        _ => new('A', "Its venue is in an outage, or is rejecting orders."),
    };

    public override string ToString() => $"{Letter}: {Sentence}";

    // The engine's advice names instructions by their scenario words, which a FIX client has never seen.
    private static string? InTags(Fault fault) => fault switch
    {
        Fault.OffTick or Fault.PriceOutOfRange => $"Tag 44: {fault.Advice()}",
        Fault.NoRetailProgram or Fault.NotRetailMember => $"Tag 9416: {fault.Advice()}",
        Fault.PostOnlyMustRest => "Tag 9303: a Post Only order must be able to rest, so it needs a price, and cannot have 59=3 or 59=4.",
        Fault.RouteConflict =>
            "Tag 9303: a routable order cannot be a peg or FOK (59=4), have a MinQty (110), or be an ISO (18=f) unless it has 9400=DIRC. "
            + "Send 9303=B, without 9400.",
        Fault.NotAtOutsideVenue =>
            "An outside venue takes only limit orders (40=2) with 59=0 or 3, which may be hidden (9479=I) or an ISO (18=f): "
            + "leave out every other instruction.",
        Fault.UnknownVenue => "Tag 56: this venue has had no quote and no dark shares in this symbol.",
        Fault.PostAwayMustRest => "Tag 9303: a Post to Away order must be able to rest, so it needs a price, and cannot have 59=3.",
        Fault.RpiConflict =>
            "Tag 9416: an RPI order must be a limit order or have 18=M or 18=R, and cannot be routable or have 59=3 or 59=4.",
        Fault.RpiBelowDollar => "Tag 44: an RPI order cannot be entered with a limit, or in a symbol offered, below 1.00.",
        Fault.RpiOffset => "Tag 211: an RPI order with 18=R needs it in steps of 0.001, positive for a buy and negative for a sell.",
        Fault.Type1MustBeIoc => "Tag 9416: an order with 9416=P must have 59=3, and cannot be routable.",
        Fault.IsoNeedsLimit => "Tag 18: an ISO must be a limit order, with 40=2 and a price in 44.",
        Fault.MinimumNeedsHidden => "Tag 110: an order with a MinQty must be hidden (9479=I), or have 59=3 or 59=4.",
        Fault.ShowOnHidden => "Tag 111: a hidden, pegged or RPI order displays nothing, so it has no MaxFloor.",
        Fault.ShowOutOfRange => "Tag 111: MaxFloor must be from one round lot to 999,999.",
        Fault.OffsetNeedsPeg => "Tag 211: a PegDifference needs 18=R or 18=P.",
        Fault.OffsetOutOfRange => "Tag 211: a PegDifference must be within 999,999.99 either way.",
        Fault.Destination => "Tag 100: it goes with 9400=DIRC and 9303=A, and only with those. With 9303=A it must be an exchange or a venue that has quoted.",
        Fault.RetailOnly => "Tag 9732: only a retail order, which has tag 9416, can be attributed as retail.",
        _ => null,
    };
}

/// <summary>A request cannot be passed to the market.</summary>
internal sealed class RequestRefusedException(Reason reason) : Exception(reason.ToString())
{
    public Reason Reason => reason;
}
