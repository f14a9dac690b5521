namespace Halftick.Engine;

// The numbers behind every enum of the engine are stored in journals: add members at the end, and never reorder them.
// For the same reason no meaning rests on their order: name the members that a rule is about.

public enum TimeInForce : byte
{
    Day,
    Ioc,
    Fok,
}

public enum Peg : byte
{
    None,
    Mid,

    /// <summary>The less aggressive of the midpoint and one tick inside the same side of the NBBO.</summary>
    MidInside,
    Primary,
    Market,
}

/// <summary>What an order does rather than lock or cross another venue's quote.</summary>
public enum Slide : byte
{
    Display,
    LockOnly,
    Adjust,

    /// <summary>Cancel Back.</summary>
    Off,
}

public enum SelfTradePrevention : byte
{
    None,
    Newest,
    Oldest,
    Both,
    Smallest,
    Decrement,
}

public enum RouteStrategy : byte
{
    BookOnly,

    /// <summary>Waves to the venues at the best away price, until the order is filled or no longer marketable.</summary>
    Best,

    /// <summary>One wave to every protected quote within the working price.</summary>
    Sweep,

    /// <summary>The whole order to <see cref="OrderTerms.Destination"/>, bypassing the home book.</summary>
    Directed,

    /// <summary>As <see cref="Best"/>, then rests on <see cref="OrderTerms.Destination"/>.</summary>
    PostAway,

    /// <summary>The dark pools, and then as <see cref="Best"/>, which is Cboe's ROUX.</summary>
    Rout,

    /// <summary>The dark pools only.</summary>
    Rouz,

    /// <summary>The other three Cboe books only.</summary>
    Allb,
}

public enum Retail : byte
{
    None,

    /// <summary>Takes price improvement only.</summary>
    Type1,

    /// <summary>Takes price improvement, then carries on like any order.</summary>
    Type2,
}

public enum Capacity : byte
{
    Agency,
    Principal,
    RisklessPrincipal,
}

/// <summary>How an order is identified on its venue's depth feed.</summary>
public enum Attribution : byte
{
    None,
    Firm,
    Retail,
}

/// <summary>The instructions that an order either has or has not.</summary>
[Flags]
public enum Instructions : ushort
{
    None = 0,
    Hidden = 1 << 0,
    PostOnly = 1 << 1,
    Iso = 1 << 2,

    /// <summary>Each fill must meet the minimum quantity, not just their sum.</summary>
    MinimumEach = 1 << 3,

    /// <summary>The peg is suspended while the NBBO is locked.</summary>
    NoLock = 1 << 4,

    /// <summary>The order slides again each time the market lets it.</summary>
    Multiple = 1 << 5,
    Rpi = 1 << 6,
    RetailPriority = 1 << 7,

    /// <summary>A retail order's children are not marked retail.</summary>
    NoRetailMark = 1 << 8,

    /// <summary>While it rests, it is routed again when an away quote locks or crosses it.</summary>
    SuperAggressive = 1 << 9,
}
