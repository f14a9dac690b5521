using System.Text.Json.Serialization;

namespace Halftick.Node.Api;

/// <summary>One command of a batch. Its <c>command</c> field says which.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "command")]
[JsonDerivedType(typeof(OrderCommand), "order")]
[JsonDerivedType(typeof(CancelCommand), "cancel")]
[JsonDerivedType(typeof(ReplaceCommand), "replace")]
[JsonDerivedType(typeof(QuoteCommand), "quote")]
[JsonDerivedType(typeof(HaltCommand), "halt")]
[JsonDerivedType(typeof(ResumeCommand), "resume")]
[JsonDerivedType(typeof(CloseCommand), "close")]
[JsonDerivedType(typeof(OutageCommand), "outage")]
[JsonDerivedType(typeof(RestoreCommand), "restore")]
[JsonDerivedType(typeof(HoldCommand), "hold")]
[JsonDerivedType(typeof(ReleaseCommand), "release")]
[JsonDerivedType(typeof(SymbolCommand), "symbol")]
[JsonDerivedType(typeof(VenueCommand), "venue")]
[JsonDerivedType(typeof(RoutingCommand), "routing")]
[JsonDerivedType(typeof(LatencyCommand), "latency")]
[JsonDerivedType(typeof(DarkCommand), "dark")]
internal abstract record ApiCommand;

internal sealed record CancelCommand(string Id) : ApiCommand;

/// <param name="Quantity">The new total, filled shares included. Left out, the order keeps its size.</param>
/// <param name="Price">The new limit. Left out, the order keeps its limit.</param>
/// <param name="Show">The shares to display from its next reload, or at once if it loses its place.</param>
internal sealed record ReplaceCommand(string Id, long? Quantity = null, decimal? Price = null, long? Show = null) : ApiCommand;

/// <summary>Sets an outside venue's quote. A side without a price is empty, and a size left out is one round lot.</summary>
internal sealed record QuoteCommand(string Venue, decimal? Bid = null, decimal? Offer = null, long? BidSize = null, long? OfferSize = null)
    : ApiCommand;

/// <summary>Sets the hidden shares that an outside venue would buy and sell at the NBBO's midpoint. A side left out has none.</summary>
internal sealed record DarkCommand(string Venue, long? Buy = null, long? Sell = null) : ApiCommand;

internal sealed record HaltCommand : ApiCommand;

internal sealed record ResumeCommand : ApiCommand;

internal sealed record CloseCommand : ApiCommand;

internal sealed record OutageCommand(string Venue) : ApiCommand;

internal sealed record RestoreCommand(string Venue) : ApiCommand;

/// <param name="Venue">Keeps users' requests to this venue in flight. Left out, it keeps the exchanges' child orders in flight.</param>
internal sealed record HoldCommand(string? Venue = null) : ApiCommand;

/// <param name="Venue">Lands users' requests to this venue. Left out, it lands the exchanges' child orders.</param>
internal sealed record ReleaseCommand(string? Venue = null) : ApiCommand;

/// <summary>Sets the symbol's tick or round lot. What is left out stays as it is.</summary>
internal sealed record SymbolCommand(decimal? Tick = null, long? Lot = null) : ApiCommand;

/// <summary>Sets a venue's rates, in dollars a share, and switches for this symbol. What is left out stays as it is.</summary>
internal sealed record VenueCommand(string Venue) : ApiCommand
{
    public decimal? RemoveFee { get; init; }

    public decimal? AddRebate { get; init; }

    public decimal? TopFee { get; init; }

    public decimal? TopRebate { get; init; }

    /// <summary>A percentage of the trade's value: 0.30 is 0.30%.</summary>
    public decimal? SubdollarRemoveFeePercent { get; init; }

    public decimal? SubdollarAddRebate { get; init; }

    public bool? SubdollarPostOnly { get; init; }

    public bool? Rpi { get; init; }
}

/// <summary>Sets how a venue treats child orders in this symbol. What is left out stays as it is.</summary>
/// <param name="DelayMs">How long a child order to it is in flight.</param>
/// <param name="RejectNext">An outside venue rejects this many of its next child orders.</param>
/// <param name="FillAtMost">An outside venue fills no more than this of each child order; 0 lifts the limit.</param>
internal sealed record RoutingCommand(string Venue, long? DelayMs = null, long? RejectNext = null, long? FillAtMost = null) : ApiCommand;

/// <summary>Sets a venue's delays in this symbol, each from 0 to 60,000 milliseconds. What is left out stays as it is.</summary>
/// <param name="OrdersMs">How long users' orders, cancels and replaces are in flight to it.</param>
/// <param name="ReportsMs">How long their answers and reports take to come back.</param>
/// <param name="FeedMs">How late its market data is.</param>
/// <param name="JitterMs">The most that is added to each of those. It never reorders messages.</param>
internal sealed record LatencyCommand(
    string Venue, long? OrdersMs = null, long? ReportsMs = null, long? FeedMs = null, long? JitterMs = null) : ApiCommand;

/// <summary>Commands to carry out in order. A rejected one does not stop those after it.</summary>
internal sealed record CommandBatch(IReadOnlyList<ApiCommand> Commands)
{
    public const int MostCommands = 10_000;

    /// <summary>Each result lists the events that its command caused.</summary>
    public bool Events { get; init; }

    /// <summary>As <see cref="Events"/>, each with a sentence that explains it.</summary>
    public bool Explain { get; init; }

    /// <summary>Each result of an order, cancel or replace has the order as that command left it.</summary>
    public bool Orders { get; init; }

    /// <summary>Each command also waits to land, unless it is held, and for child orders that a routing delay keeps in flight.</summary>
    public bool WaitForDelays { get; init; }

    /// <summary>
    /// An order whose id has been used is a duplicate even if its terms are the same. Retry such a batch with an Idempotency-Key.
    /// </summary>
    public bool NewOrdersOnly { get; init; }
}

/// <summary>The body of a replace.</summary>
/// <param name="Quantity">The new total, filled shares included. Left out, the order keeps its size.</param>
/// <param name="Price">The new limit. Left out, the order keeps its limit.</param>
/// <param name="Show">The shares to display from its next reload, or at once if it loses its place.</param>
internal sealed record ReplaceBody(long? Quantity = null, decimal? Price = null, long? Show = null);

/// <summary>An outside venue's quote. A side without a price is empty, and a size left out is one round lot.</summary>
internal sealed record QuoteBody(decimal? Bid = null, decimal? Offer = null, long? BidSize = null, long? OfferSize = null);
