using System.Runtime.InteropServices;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading.MarketData;

/// <summary>Something that the public may know about a symbol. Nothing in this file can hold a fact about a hidden order.</summary>
internal abstract record Update
{
    /// <summary>Counts a symbol's public updates from 1, without gaps.</summary>
    public long Number { get; init; }

    /// <summary>When it happened, however late it is told.</summary>
    public Timestamp Time { get; init; }

    /// <summary>The venue whose market data it is; none if it is about the whole symbol.</summary>
    public Venue Source => this switch
    {
        OrderUpdate update => update.Order.Venue,
        HiddenTrade trade => trade.Venue,
        QuoteTrade trade => trade.Venue,
        Quoted quoted => quoted.Venue,
        OutageSet outage => outage.Venue,
        RliSet rli => rli.Exchange,
        _ => default(Venue),
    };

    /// <summary>Null unless it is a trade.</summary>
    public Print? AsPrint() => this switch
    {
        Executed trade => new Print(Number, Time, trade.Order.Venue, trade.Price, trade.Quantity),
        HiddenTrade trade => new Print(Number, Time, trade.Venue, trade.Price, trade.Quantity),
        QuoteTrade trade => new Print(Number, Time, trade.Venue, trade.Price, trade.Quantity),
        _ => null,
    };
}

/// <summary>Rule 9.6: what a displayed order has chosen to show of itself.</summary>
internal readonly record struct Marks(bool IsRetail, bool IsRetailPriority, Mpid Firm)
{
    // Format 1's reader keeps only the lowest byte, so it passes over the firm.
    private const int FirmShift = 8;

    public long Stored => (IsRetail ? 1L : 0) | (IsRetailPriority ? 2L : 0) | ((long)Firm.Packed << FirmShift);

    public static Marks FromStored(long bits) => new((bits & 1) != 0, (bits & 2) != 0, new Mpid((int)(bits >> FirmShift)));
}

/// <summary>The displayed part of an order.</summary>
/// <param name="Id">Counts the symbol's additions from 1.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Displayed(long Id, Venue Venue, Side Side, Price Price, Quantity Quantity, Marks Marks);

/// <summary>A line of the tape.</summary>
internal readonly record struct Print(long Number, Timestamp Time, Venue Venue, Price Price, Quantity Quantity);

/// <summary>An update to one displayed order.</summary>
/// <param name="Order">As it stood before the update, unless this adds it.</param>
internal abstract record OrderUpdate(Displayed Order) : Update;

internal sealed record Added(Displayed Order) : OrderUpdate(Order);

/// <summary>It is displayed at another price, at the back of the queue.</summary>
internal sealed record Modified(Displayed Order, Price Price) : OrderUpdate(Order);

internal sealed record Reduced(Displayed Order, Quantity By) : OrderUpdate(Order);

internal sealed record Deleted(Displayed Order) : OrderUpdate(Order);

/// <summary>Displayed shares traded. An order that has none left is gone.</summary>
internal sealed record Executed(Displayed Order, Price Price, Quantity Quantity, long TradeId) : OrderUpdate(Order)
{
    /// <summary>At an outside venue, the exchange that routed the taker there, if one did.</summary>
    public Venue Home { get; init; }
}

/// <summary>Hidden, reserve or dark shares traded. Which side was resting is not told.</summary>
internal sealed record HiddenTrade(Venue Venue, Price Price, Quantity Quantity, long TradeId) : Update
{
    /// <inheritdoc cref="Executed.Home"/>
    public Venue Home { get; init; }
}

/// <summary>An order took an outside venue's quote, and left it with <paramref name="Quote"/>.</summary>
/// <param name="Home">The exchange that routed the order there, if one did.</param>
internal sealed record QuoteTrade(Venue Home, Venue Venue, Price Price, Quantity Quantity, Quote Quote, long TradeId) : Update;

internal sealed record Quoted(Venue Venue, Quote Quote) : Update;

internal sealed record HaltSet(bool Halted) : Update;

internal sealed record OutageSet(Venue Venue, bool Outage) : Update;

/// <summary>The day ended. The deletions follow.</summary>
internal sealed record Closed : Update;

internal sealed record ListingSet(Listing Listing) : Update;

internal sealed record RliSet(Exchange Exchange, RetailLiquidity Sides) : Update;

internal readonly record struct ExchangeStatus(bool Outage, RetailLiquidity Rli);

/// <summary>The sum of the updates up to <see cref="Update.Number"/>. It has no number of its own.</summary>
/// <param name="Exchanges">Indexed by <see cref="Exchange"/>.</param>
/// <param name="Orders">In the order that they came to their prices.</param>
/// <param name="Tape">The latest trades, oldest first.</param>
internal sealed record Image(
    bool Halted,
    Listing Listing,
    IReadOnlyList<ExchangeStatus> Exchanges,
    IReadOnlyList<VenueQuote> Quotes,
    IReadOnlyList<Displayed> Orders,
    IReadOnlyList<Print> Tape) : Update
{
    /// <summary>The subscriber asked to resume after this update or a later one, and can: it needs this only as a base.</summary>
    public bool Resumes { get; init; }

    /// <summary>The outside venues that have displayed a user's order.</summary>
    public IReadOnlyList<Venue> OutsideBooks { get; init; } = [];

    public IReadOnlyList<Venue> OutsideOutages { get; init; } = [];
}
