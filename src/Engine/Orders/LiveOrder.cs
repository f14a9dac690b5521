namespace Halftick.Engine;

public enum OrderStatus : byte
{
    /// <summary>Being matched. No order is in this state between commands.</summary>
    Incoming,
    Resting,

    /// <summary>A peg with no price to peg to.</summary>
    Suspended,
    Routing,
    Filled,
    Cancelled,
}

/// <summary>Rule 3.2: who goes first at one price.</summary>
public enum PriorityClass : byte
{
    RetailPriority,
    Displayed,
    Slid,

    /// <summary>Hidden limit orders and all RPI orders.</summary>
    Hidden,

    /// <summary>Primary and market pegs.</summary>
    Pegged,
    Midpoint,
    RetailPriorityReserve,
    Reserve,
}

/// <summary>Where an order stands on a book.</summary>
/// <param name="Ranked">Its price in the queue; none while a peg is suspended.</param>
/// <param name="Displayed">The price that the market sees; none if hidden.</param>
/// <param name="Anchor">
/// For a peg, its last pegged price. For an order that is held short of its limit, the price that the other side must pass before
/// it moves again. None for an order that stays where it is.
/// </param>
public readonly record struct Position(Price Ranked, Price Displayed, Price Anchor)
{
    public bool IsSlid => Displayed.Exists && Displayed != Ranked;
}

/// <summary>An order that is not done, as it stands between commands.</summary>
/// <param name="Terms">Its terms after any replace. A market order has its collar as its limit, and is IOC unless FOK.</param>
/// <param name="Exchange">The book that it is on, or will come back to.</param>
/// <param name="Showing">The shares displayed.</param>
public readonly record struct LiveOrder(
    OrderId Id,
    OrderTerms Terms,
    Exchange Exchange,
    OrderStatus Status,
    Position Position,
    Quantity Leaves,
    Quantity Showing,
    Quantity Filled)
{
    /// <summary>The outside venue that it rests at; none for the four. With one, <see cref="Exchange"/> means nothing.</summary>
    public Venue Outside { get; init; }

    public Venue Venue => Outside.Exists ? Outside : Exchange;
}
