namespace Halftick.Engine;

/// <summary>
/// What the books looked like at an event, where that explains it: whom a trade went ahead of, or what kept an order from trading. It
/// changes nothing, and is not needed to rebuild a market. One that names no order rests on public quotes and the order's own terms alone.
/// </summary>
/// <param name="Event">The index of its event among those of the command.</param>
/// <param name="Side">The side of the order that the event is about, or of the taker.</param>
public readonly record struct Remark(int Event, RemarkKind Kind, Side Side)
{
    /// <summary>The resting order that it is about, or none.</summary>
    public OrderId Order { get; init; }

    /// <summary>For <see cref="RemarkKind.BeforeLowerClass"/>, the class of that order's shares.</summary>
    public PriorityClass Class { get; init; }

    public Venue Venue { get; init; }

    /// <summary>The price of that order, or of that venue's quote.</summary>
    public Price Price { get; init; }

    /// <summary>A second price, if its kind refers to one.</summary>
    public Price Reference { get; init; }
}

/// <summary>Each is described for a buy, with the number of its rule in docs/reference/rules.md.</summary>
public enum RemarkKind : byte
{
    /// <summary>3.3: the taker went ahead of a bid that the maker's Post Only had left locked.</summary>
    AheadOfLockedByPostOnly,

    /// <summary>3.3: the taker went ahead of a bid that did not meet the maker's minimum.</summary>
    AheadOfLockedByMinimum,

    /// <summary>3.3: the taker went ahead of a bid that its own Post Only kept from taking.</summary>
    AheadOfPostOnly,

    /// <summary>3.3: the taker went ahead of a bid whose own minimum was not met.</summary>
    AheadOfMinimum,

    /// <summary>9.1: the taker went ahead of an RPI bid, which never takes.</summary>
    AheadOfRpi,

    /// <summary>3.3, 7.4: the taker went ahead of a bid that could not take when it last came or moved.</summary>
    AheadOfResting,

    /// <summary>3.2: the maker went before an older offer at its price, whose shares are of a lower class.</summary>
    BeforeLowerClass,

    /// <summary>3.4: the maker went before an older offer of its price and class, which has since been given a new time.</summary>
    BeforeNewTime,

    /// <summary>3.1c: the maker went before an offer that a displayed bid locks, and that trades at the reference.</summary>
    BeforeLocked,

    /// <summary>3.1b: the maker went before an offer with a minimum, which trades no lower than a hidden bid at the reference.</summary>
    BeforeRaised,

    /// <summary>9.2: the maker went before an RPI offer that the taker may not have.</summary>
    BeforeRpi,

    /// <summary>4.1: the venue displays no offer, or its best is beyond the order's working price (the reference).</summary>
    NothingAtPrice,

    /// <summary>4.1, 10.3: the offer that it reached, at the reference, is worse than this venue's protected offer.</summary>
    BetterQuote,

    /// <summary>4.4: the displayed offers that it reached did not meet its minimum, or fill a FOK order.</summary>
    TooFewShares,

    /// <summary>9.3: it is a Type 1 retail order, and the displayed offer that it reached is no improvement.</summary>
    NoImprovement,

    /// <summary>4.5: self-trade prevention stopped a child.</summary>
    SelfTrade,

    /// <summary>10: it reached another venue's offer, but is Book Only.</summary>
    NotRoutable,

    /// <summary>10.1: it reached the offer of a venue that has failed it.</summary>
    VenueFailed,

    /// <summary>10.1, 10.3, 10.4: it reached another venue's offer, but its routing is over.</summary>
    RoutingOver,

    /// <summary>It left an offer for the reason that a <see cref="TakeDeclined"/> has just given.</summary>
    Declined,

    /// <summary>4.4: as <see cref="Declined"/>, and the reason is its own minimum.</summary>
    DeclinedForMinimum,

    /// <summary>9.2: it reached an RPI offer that it may not have.</summary>
    RetailOnly,

    /// <summary>9.1: it reached an offer, but is an RPI order.</summary>
    RpiNeverTakes,

    /// <summary>1.3: it reached an offer on another exchange that is in no protected quote.</summary>
    Unprotected,

    /// <summary>6.2: a peg that may not rest had no price, because a side of the NBBO is missing.</summary>
    PegWithoutQuote,

    /// <summary>6.2: the same, because the NBBO is crossed.</summary>
    PegInCrossedMarket,

    /// <summary>6.2: the same, because the NBBO is locked.</summary>
    PegInLockedMarket,

    /// <summary>6.2: the same, because of its offset.</summary>
    PegOutOfRange,

    /// <summary>7.4: it moved to a price that reaches an offer, but is Post Only.</summary>
    MovedPostOnly,
}
