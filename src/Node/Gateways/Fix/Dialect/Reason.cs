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
        Fault.Unavailable => new('A', fault.Advice()),
        Fault.TooManyOpenOrders => new('K', fault.Advice()),
        Fault.BeingRouted => new('P', fault.Advice()),
        _ => Other(TagsOf(fault) is { } tags ? $"{tags}: {fault.Advice()}" : fault.Advice()),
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
        _ => new('A', "Its venue is in an outage."),
    };

    public override string ToString() => $"{Letter}: {Sentence}";

    // The engine's advice speaks of instructions by name, so the client is also told which tags carry them.
    private static string? TagsOf(Fault fault) => fault switch
    {
        Fault.OffTick or Fault.PriceOutOfRange or Fault.RpiBelowDollar => "Tag 44",
        Fault.PostOnlyMustRest or Fault.RouteConflict or Fault.PostAwayMustRest => "Tag 9303",
        Fault.NoRetailProgram or Fault.NotRetailMember or Fault.RpiConflict or Fault.Type1MustBeIoc => "Tag 9416",
        Fault.IsoNeedsLimit => "Tag 18",
        Fault.MinimumNeedsHidden => "Tag 110",
        Fault.ShowOnHidden or Fault.ShowOutOfRange => "Tag 111",
        Fault.OffsetNeedsPeg or Fault.RpiOffset => "Tag 211",
        Fault.Destination => "Tag 100",
        Fault.RetailOnly => "Tag 9732",
        _ => null,
    };
}

/// <summary>A request cannot be passed to the market.</summary>
internal sealed class RequestRefusedException(Reason reason) : Exception(reason.ToString())
{
    public Reason Reason => reason;
}
