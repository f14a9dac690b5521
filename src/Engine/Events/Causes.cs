namespace Halftick.Engine;

// Every cause is described for a buy, with the number of its rule in docs/reference/rules.md. A sell is the mirror image.

/// <summary>Why an order stands where it does.</summary>
public enum PositionCause : byte
{
    /// <summary>Nothing was in the way.</summary>
    AtLimit,

    /// <summary>5.1: a displayed ISO rests at its limit although that reaches the away offer (the reference).</summary>
    IsoAtLimit,

    /// <summary>5.1: ranked at the away offer (the reference), displayed one tick below.</summary>
    Slid,

    /// <summary>5.1: ranked and displayed one tick below the away offer (the reference).</summary>
    Adjusted,

    /// <summary>5.2: ranked and displayed one tick below this book's displayed offer (the reference).</summary>
    AdjustedBehindOwn,

    /// <summary>5.3, 7.2: a hidden order is ranked at the away offer (the reference), which it would cross.</summary>
    HeldAtAway,

    /// <summary>5.4: ranked at the price (the reference) of an order that Post Only kept it from taking.</summary>
    LockedByPostOnly,

    /// <summary>5.4: ranked at the price (the reference) of an order that its minimum kept it from taking.</summary>
    LockedByMinimum,

    /// <summary>6.1: at the NBBO midpoint.</summary>
    PeggedToMidpoint,

    /// <summary>6.1: one tick above the NBB (the reference), which is below the midpoint.</summary>
    PeggedInside,

    /// <summary>6.1: at the NBB (the reference) plus its offset.</summary>
    PeggedToPrimary,

    /// <summary>6.1: at the NBO (the reference) plus its offset.</summary>
    PeggedToMarket,

    /// <summary>6.1: at its limit, which is below the price that it pegs to (the reference).</summary>
    PeggedAtLimit,

    /// <summary>6.1: at the away offer (the reference), which is below the price that it pegs to.</summary>
    PeggedAtAway,

    /// <summary>6.2: a side of the NBBO that it needs is missing.</summary>
    SuspendedNoQuote,

    /// <summary>6.2: its offset takes it outside the range of prices.</summary>
    SuspendedNoPrice,

    /// <summary>6.2: the NBBO is crossed.</summary>
    SuspendedCrossed,

    /// <summary>6.2: the NBBO is locked, and it is an RPI order or has no-lock.</summary>
    SuspendedLocked,

    /// <summary>7.2: ranked at its displayed price, which the away offer (the reference) reached.</summary>
    FellBack,

    /// <summary>
    /// 7.2: ranked and displayed at the price that it first locked, now that the offer (the reference, or none) is above it.
    /// </summary>
    Unslid,

    /// <summary>7.2: with multiple, it followed the offer (the reference) upward.</summary>
    Followed,

    /// <summary>7.2: with multiple, it is at its limit, now that the offer (the reference, or none) allows that.</summary>
    ReachedLimit,
}

/// <summary>How the taker came to the trade.</summary>
public enum TakerRole : byte
{
    Incoming,

    /// <summary>7.4: a resting order that had just moved.</summary>
    Moved,

    /// <summary>10.1: a child of a routed order.</summary>
    Child,

    /// <summary>12.4: an outside venue's own quote, which is no order.</summary>
    OutsideQuote,
}

/// <summary>Which step of rule 3.1 last set a resting offer's executable price.</summary>
public enum TradePricing : byte
{
    /// <summary>Its ranked price.</summary>
    Ranked,

    /// <summary>3.1a: the away bid. The reference is its ranked price.</summary>
    AwayQuote,

    /// <summary>3.1b: it has a minimum, and rose to the best hidden bid. The reference is its ranked price.</summary>
    HiddenContra,

    /// <summary>3.1c: half a tick behind the Locking Price (the reference).</summary>
    HalfTick,

    /// <summary>
    /// 3.1c: one tick of $0.0001 behind the Locking Price (the reference), under the sub-dollar proposal or at exactly $1.00.
    /// </summary>
    OneTick,

    /// <summary>1.5: an outside venue's quoted price.</summary>
    OutsideQuote,

    /// <summary>12.5: the NBBO's midpoint, where an outside venue's dark shares trade.</summary>
    DarkMidpoint,
}

/// <summary>Why a taker may trade at a price worse than another venue's protected quote.</summary>
public enum TradeThroughExemption : byte
{
    /// <summary>It did not.</summary>
    None,

    /// <summary>Reg NMS 611(b)(5) and (6).</summary>
    IntermarketSweep,

    /// <summary>Every better quote belongs to a venue that failed a child of this order.</summary>
    FailedVenue,

    /// <summary>12.4: the taker is an outside venue's own traders, who are taken to have swept the better quotes.</summary>
    OutsideQuote,
}

/// <summary>Why a taker did not trade with a resting order.</summary>
public enum DeclineCause : byte
{
    /// <summary>4.1: it stopped, because the price is above the away offer (the reference).</summary>
    ProtectedQuote,

    /// <summary>4.2: it stopped, because the gain on its working price (the reference) does not pay for taking.</summary>
    PostOnly,

    /// <summary>4.3: it stopped, because a Post Only midpoint peg does not take at its own price.</summary>
    PostOnlyAtPeg,

    /// <summary>4.4: it passed over an order whose minimum (the quantity) it could not meet.</summary>
    RestingMinimum,

    /// <summary>4.4: it stopped at a fill smaller than its minimum for each (the quantity).</summary>
    MinimumEach,

    /// <summary>4.4: it took nothing, because its fills would not add up to its minimum, or for FOK to all of it (the quantity).</summary>
    MinimumSum,

    /// <summary>3.1c: it passed over an order that a displayed bid (the reference) locks below $1.00.</summary>
    LockedBelowDollar,

    /// <summary>3.1c: it stopped, because a displayed bid (the reference) puts the order's price beyond its own.</summary>
    BehindLock,

    /// <summary>3.1a, b: it stopped, because the order's price has risen from its ranked price (the reference) to beyond its own.</summary>
    PriceRaised,

    /// <summary>9.2: it passed over an RPI order that is under $1.00, or does not improve on the NBO (the reference, or none).</summary>
    RpiNotImproving,

    /// <summary>
    /// 9.3: a Type 1 retail order left an order that is under $1.00, or does not improve on the NBO (the reference, or none).
    /// </summary>
    NoImprovement,
}

public enum ChildOutcome : byte
{
    /// <summary>The venue filled what it could, which may be nothing.</summary>
    Executed,

    /// <summary>10.6: the symbol was halted or had closed.</summary>
    MarketShut,

    /// <summary>10.6: the venue was in an outage.</summary>
    Unavailable,

    /// <summary>The venue rejected it, and is not tried again for this order.</summary>
    Rejected,

    /// <summary>The outside venue filled less than it quoted, and is not tried again for this order.</summary>
    ShortFilled,
}

/// <summary>Why an order goes to the router.</summary>
public enum HandoffCause : byte
{
    /// <summary>Section 10: it reaches the away offer, or is directed.</summary>
    Routable,

    /// <summary>10.8: it bids above the NBB, and its routing option looks for shares that nobody displays.</summary>
    SeeksHidden,

    /// <summary>10.10: it was resting, and the away offer fell to its price.</summary>
    SuperAggressive,
}

public enum ReturnCause : byte
{
    /// <summary>10.1: its wave is back, and it may route again.</summary>
    WaveDone,

    /// <summary>10.1, 10.3: its last permitted wave is back, and it is now Book Only.</summary>
    LastWaveDone,

    /// <summary>10.7: the router answered Post.</summary>
    RouterPosted,

    /// <summary>10.7: the router answered Cancel.</summary>
    RouterCancelled,
}
