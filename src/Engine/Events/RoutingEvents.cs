using System.Runtime.InteropServices;

namespace Halftick.Engine;

/// <summary>An order left <paramref name="Exchange"/>'s hands for the router's.</summary>
/// <param name="Away">The away price that its working price reached; none if it reached none.</param>
public readonly record struct RouteRequested(
    OrderId Order, Exchange Exchange, Side Side, long Handoff, Quantity Quantity, Price Away) : IOrderEvent
{
    public HandoffCause Cause { get; init; }
}

/// <summary>A child order is in flight.</summary>
/// <param name="Exchange">The parent's home.</param>
/// <param name="Child">Its number in the market; children are numbered in the order sent.</param>
/// <param name="IsIso">False for a probe, and for a directed order that is no ISO.</param>
/// <param name="IsRetail">Whether it is marked retail.</param>
/// <param name="Due">When it lands, unless held.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct ChildSent(
    OrderId Order,
    Exchange Exchange,
    Side Side,
    long Child,
    Venue Venue,
    Quantity Quantity,
    Price Price,
    bool IsIso,
    bool IsRetail,
    Timestamp Due) : IOrderEvent;

/// <summary>A child order landed. Its trades come just before this.</summary>
public readonly record struct ChildReturned(
    OrderId Order, long Child, Venue Venue, Quantity Filled, Quantity Unfilled, ChildOutcome Outcome) : IOrderEvent;

/// <summary>What is left of a routed order is incoming again at <paramref name="Exchange"/>.</summary>
public readonly record struct OrderReturned(OrderId Order, Exchange Exchange, Quantity Leaves, ReturnCause Cause) : IOrderEvent;

/// <summary>A Post to Away order is incoming at <paramref name="Destination"/>, where it will rest.</summary>
public readonly record struct PostedAway(OrderId Order, Exchange Exchange, Exchange Destination, Quantity Leaves) : IOrderEvent
{
    /// <summary>The outside venue that it goes to; none for the four. With one, <see cref="Destination"/> means nothing.</summary>
    public Venue Outside { get; init; }

    public Venue Venue => Outside.Exists ? Outside : Destination;
}

/// <summary>An order that is being routed will be cancelled when its wave is back.</summary>
public readonly record struct CancelDeferred(OrderId Order, Exchange Exchange, CancelCause Cause) : IOrderEvent;

public readonly record struct HoldChanged(bool Held) : IMarketEvent;

public readonly record struct ConductChanged(Venue Venue, VenueConduct Conduct) : IMarketEvent;
