using System.Runtime.InteropServices;

namespace Halftick.Engine;

/// <summary>A fact about a market. Applying a market's events, in order, to a new one rebuilds it.</summary>
/// <remarks>An event grows by <c>init</c> properties, or is joined by a new one. Its constructor's parameters never change.</remarks>
public interface IMarketEvent;

/// <summary>A fact about one order, or for a trade, its taker.</summary>
public interface IOrderEvent : IMarketEvent
{
    OrderId Order { get; }
}

/// <param name="Collar">A market order's working price; none for other orders, and when there is no quote to base it on.</param>
/// <remarks>It has setters so that the engine can fill it in where it lies: it is large, and every order has one.</remarks>
public record struct OrderAccepted(OrderId Order, OrderTerms Terms, Price Collar) : IOrderEvent;

/// <summary>A command changed nothing. <see cref="Order"/> is none for a command that is not about an order.</summary>
public readonly record struct CommandRejected(OrderId Order, Fault Fault) : IOrderEvent;

/// <summary>An incoming order came to rest, or was suspended if it has no ranked price.</summary>
/// <param name="Reference">The price that the cause refers to.</param>
/// <param name="Nbbo">For a peg, the NBBO that priced it.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct OrderPlaced(
    OrderId Order,
    Exchange Exchange,
    Side Side,
    Position Position,
    Quantity Leaves,
    Quantity Showing,
    PositionCause Cause,
    Price Reference,
    BidOffer Nbbo) : IOrderEvent
{
    /// <summary>The outside venue where it rests; none for the four. With one, <see cref="Exchange"/> means nothing.</summary>
    public Venue Outside { get; init; }

    public Venue Venue => Outside.Exists ? Outside : Exchange;
}

/// <summary>A resting order moved, was suspended, or came out of suspension. It gets a new time if either of its prices changed.</summary>
/// <param name="Reference">The price that the cause refers to.</param>
/// <param name="Nbbo">For a peg, the NBBO that priced it.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct OrderRepriced(
    OrderId Order,
    Exchange Exchange,
    Side Side,
    Position Position,
    PositionCause Cause,
    Price Reference,
    BidOffer Nbbo) : IOrderEvent;

/// <summary>A reserve order displayed more of its shares, and got a new time.</summary>
public readonly record struct OrderReloaded(OrderId Order, Exchange Exchange, Quantity Showing) : IOrderEvent;

/// <param name="Quantity">The new total.</param>
/// <param name="KeepsPlace">When false, the order is off the book and incoming again at <paramref name="Exchange"/>, its home.</param>
public readonly record struct OrderReplaced(
    OrderId Order, Exchange Exchange, Quantity Quantity, Price Limit, Quantity Leaves, bool KeepsPlace) : IOrderEvent
{
    /// <summary>The shares to display from its next reload or placing; zero if that has not changed.</summary>
    public Quantity Show { get; init; }

    /// <summary>The outside venue that has it now; none for the four. With one, <see cref="Exchange"/> means nothing.</summary>
    public Venue Outside { get; init; }

    public Venue Venue => Outside.Exists ? Outside : Exchange;
}

/// <summary>Self-trade prevention took <paramref name="Quantity"/> shares, but not all, off an order.</summary>
public readonly record struct OrderDecremented(OrderId Order, Exchange Exchange, Quantity Quantity, Quantity Leaves) : IOrderEvent;

/// <param name="Quantity">The shares cancelled: all that were left.</param>
/// <param name="Reference">The price that the cause refers to.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct OrderCancelled(
    OrderId Order, Exchange Exchange, Side Side, Quantity Quantity, CancelCause Cause, Price Reference) : IOrderEvent
{
    /// <summary>The outside venue that had it; none for the four. With one, <see cref="Exchange"/> means nothing.</summary>
    public Venue Outside { get; init; }

    public Venue Venue => Outside.Exists ? Outside : Exchange;
}

/// <param name="Order">The taker; none when that is an outside venue's quote. A child order trades under its parent's id.</param>
/// <param name="Maker">None when it is an outside venue's quote or dark shares. A trade uses up that much of either.</param>
/// <param name="Side">The taker's side.</param>
/// <param name="Reference">The price that <paramref name="Pricing"/> refers to.</param>
/// <param name="MakerClass">The class that the maker's shares were queued in.</param>
/// <param name="Away">The best protected quotes of the other venues when the taker arrived.</param>
/// <param name="Nbbo">The NBBO when the taker arrived.</param>
/// <param name="Exemption">Why the taker was allowed to pay more than the away quote, if it did.</param>
/// <param name="MakerIsRpi">Whether the maker is a Retail Price Improvement order.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct Traded(
    OrderId Order,
    OrderId Maker,
    Venue Venue,
    Side Side,
    Quantity Quantity,
    Price Price,
    TakerRole Role,
    TradePricing Pricing,
    Price Reference,
    PriorityClass MakerClass,
    bool MakerIsRpi,
    Money TakerFee,
    Money MakerFee,
    BidOffer Away,
    BidOffer Nbbo,
    TradeThroughExemption Exemption) : IOrderEvent;

/// <summary>
/// A taker left alone a resting order whose ranked price it reached. This changes nothing, and is there to explain. One take reports
/// each cause once, for the first order that it applied to.
/// </summary>
/// <param name="Side">The taker's side.</param>
/// <param name="Price">The resting order's executable price, or its ranked price if it has none.</param>
/// <param name="Reference">The price that the cause refers to.</param>
/// <param name="Quantity">The minimum that the cause refers to.</param>
/// <param name="Cost">For <see cref="DeclineCause.PostOnly"/>, the fee and lost rebate for one share.</param>
[StructLayout(LayoutKind.Auto)]
public readonly record struct TakeDeclined(
    OrderId Order,
    OrderId Resting,
    Exchange Exchange,
    Side Side,
    DeclineCause Cause,
    Price Price,
    Price Reference,
    Quantity Quantity,
    Money Cost) : IOrderEvent;
