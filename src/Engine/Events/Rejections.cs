namespace Halftick.Engine;

/// <summary>The reason that the sender of a rejected command is given.</summary>
public enum RejectReason : byte
{
    Invalid,
    SubPenny,
    Duplicate,
    Unsupported,
    NotEntitled,
    Halted,
    Unavailable,
    TooLate,
    UnknownOrder,
    Routing,
    OrderLimit,
}

/// <summary>The exact rule that a command broke.</summary>
public enum Fault : byte
{
    None,
    Halted,
    Unavailable,
    DuplicateId,
    TooLate,
    UnknownOrder,
    BeingRouted,
    NoRetailProgram,
    NotRetailMember,
    UnknownInstruction,
    QuantityOutOfRange,
    PriceOutOfRange,
    OffTick,
    PostOnlyMustRest,
    RouteConflict,
    IsoNeedsLimit,
    MinimumNeedsHidden,
    MinimumOutOfRange,
    ShowOnHidden,
    ShowOutOfRange,
    OffsetNeedsPeg,
    OffsetOutOfRange,
    Destination,
    PostAwayMustRest,
    RpiConflict,
    RpiOffset,
    RpiBelowDollar,
    Type1MustBeIoc,
    RetailOnly,
    QuoteForExchange,
    QuoteLocksItself,
    QuoteSizeOutOfRange,
    TooManyVenues,
    ListingOutOfRange,
    ListingInUse,
    RateOutOfRange,
    ConductOutOfRange,
    ConductForExchange,

    /// <summary>The market knows nothing of accounts or memory, so this one is its host's to give.</summary>
    TooManyOpenOrders,

    /// <summary>It knows nothing of the way from a user to a venue either, so this is its host's too.</summary>
    TooManyInFlight,
    UnknownVenue,
    NotAtOutsideVenue,
    VenueRejects,
    DarkForExchange,
    SuperAggressiveNeedsRoute,
}

public static class Faults
{
    public static RejectReason Reason(this Fault fault) => fault switch
    {
        Fault.Halted => RejectReason.Halted,
        Fault.Unavailable or Fault.VenueRejects => RejectReason.Unavailable,
        Fault.DuplicateId => RejectReason.Duplicate,
        Fault.TooLate => RejectReason.TooLate,
        Fault.UnknownOrder => RejectReason.UnknownOrder,
        Fault.BeingRouted => RejectReason.Routing,
        Fault.NoRetailProgram or Fault.NotAtOutsideVenue => RejectReason.Unsupported,
        Fault.NotRetailMember => RejectReason.NotEntitled,
        Fault.OffTick => RejectReason.SubPenny,
        Fault.TooManyOpenOrders or Fault.TooManyInFlight => RejectReason.OrderLimit,
        _ => RejectReason.Invalid,
    };

    /// <summary>A sentence that says what is wrong and what to change.</summary>
    public static string Advice(this Fault fault) => fault switch
    {
        Fault.Halted => "The symbol is halted: only cancels are accepted until it resumes.",
        Fault.Unavailable => "The venue is in an outage: wait until it is restored, or use another.",
        Fault.DuplicateId => "This id has been used for another order in this symbol: choose a new id.",
        Fault.TooLate => "The order is already filled or cancelled.",
        Fault.UnknownOrder => "No order with this id is known in this symbol: check the id and the symbol.",
        Fault.BeingRouted => "The order is being routed: replace it when its wave is back, or cancel it.",
        Fault.NoRetailProgram =>
            "This venue has no retail program in this symbol: drop rpi, retail=1 and retail-priority, or use a venue with rpi=on.",
        Fault.NotRetailMember => "Only a Retail Member Organization may send retail orders: drop retail and retail-priority.",
        Fault.UnknownInstruction => "The command has a value that its type does not define.",
        Fault.QuantityOutOfRange => "The quantity must be from 1 to 999,999.",
        Fault.PriceOutOfRange => "The price must be from 0.0001 to 999,999.99.",
        Fault.OffTick => "The price is off the tick: use steps of 0.0001 below 1.00, and the symbol's tick (0.001 for rpi) from there up.",
        Fault.PostOnlyMustRest => "A post-only order must be able to rest: give it a price, and drop ioc and fok.",
        Fault.RouteConflict =>
            "An order with route cannot have post-only, fok, min or peg, nor iso unless it is route=to: drop one of them.",
        Fault.IsoNeedsLimit => "An iso must be a limit order: give it a price, and drop peg.",
        Fault.MinimumNeedsHidden => "An order with min must be hidden, ioc or fok.",
        Fault.MinimumOutOfRange => "The value of min must be from 1 to 999,999.",
        Fault.ShowOnHidden => "A hidden, pegged or rpi order displays nothing: drop show.",
        Fault.ShowOutOfRange => "The value of show must be from one round lot to 999,999.",
        Fault.OffsetNeedsPeg => "An offset needs peg=primary or peg=market.",
        Fault.OffsetOutOfRange => "The offset must be within 999,999.99 either way.",
        Fault.Destination => "Name a venue with route=to and route=post, and only with those; route=post needs one that the symbol knows.",
        Fault.PostAwayMustRest => "An order with route=post must be able to rest: give it a price, and drop ioc.",
        Fault.RpiConflict => "An rpi order must be a limit order, a midpoint peg or a primary peg, without route, ioc, fok, iso or retail.",
        Fault.RpiOffset => "An rpi primary peg needs an offset in steps of 0.001: positive for a buy, negative for a sell.",
        Fault.RpiBelowDollar => "An rpi order cannot be entered with a limit, or in a symbol offered, below 1.00.",
        Fault.Type1MustBeIoc => "An order with retail=1 must be ioc, without route or retail-priority.",
        Fault.RetailOnly => "Only a retail order can have retail attribution or no-retail-mark: add retail, or drop them.",
        Fault.QuoteForExchange => "BZX, BYX, EDGA and EDGX quote from their books: send an order, or name an outside venue such as NYSE.",
        Fault.QuoteLocksItself => "The bid must be below the offer.",
        Fault.QuoteSizeOutOfRange => "A quote's size, and a number of dark shares, must be from 0 to 999,999.",
        Fault.TooManyVenues => "A symbol can have at most 64 outside venues: use one that it has.",
        Fault.ListingOutOfRange => "The tick must be 0.01 or 0.005, and the lot from 1 to 10,000.",
        Fault.ListingInUse =>
            "The tick and lot cannot change while the symbol has orders or quotes: set them first, or close and clear the quotes.",
        Fault.RateOutOfRange => "A fee or rebate must be within $1 a share, or 100% of the trade's value, either way.",
        Fault.ConductOutOfRange => "A routing delay must be from 0 to 60,000 ms, and reject-next and fill-at-most cannot be negative.",
        Fault.ConductForExchange => "Only an outside venue can reject or short-fill child orders: give an exchange an outage instead.",
        Fault.TooManyOpenOrders => "The account is at its limit of open orders in this symbol, or the node has no memory for more: "
            + "cancel some, or have the limit raised.",
        Fault.TooManyInFlight => "10,000 requests are in flight to this venue in this symbol, or the node has no memory for more: "
            + "wait for some to land, or release the venue.",
        Fault.UnknownVenue =>
            "The symbol knows no such venue: use BZX, BYX, EDGA, EDGX, an exchange such as NYSE, or one that has a quote or dark shares.",
        Fault.NotAtOutsideVenue =>
            "An outside venue takes only limit orders that are Day, ioc, hidden or iso, and has only fees to set: drop the rest.",
        Fault.VenueRejects => "The venue is rejecting new orders: try it again later, or use another.",
        Fault.DarkForExchange => "Only an outside venue has dark shares: on BZX, BYX, EDGA and EDGX, send a midpoint peg.",
        Fault.SuperAggressiveNeedsRoute => "A super-aggressive order must be routable: add route.",
        _ => throw new ArgumentOutOfRangeException(nameof(fault)),
    };
}
