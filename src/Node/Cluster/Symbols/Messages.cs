using Halftick.Node.Cluster.Storage;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.MarketData;
using Halftick.Node.Trading.Orders;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>A message that may cross between nodes. <see cref="WireSerializer"/> has a layout for each.</summary>
internal interface IWireMessage;

/// <summary>A message for one symbol's actor, wherever it lives.</summary>
internal abstract record SymbolMessage(Symbol Symbol) : IWireMessage;

/// <summary>Answered with <see cref="Submitted"/>.</summary>
internal sealed record Submit(Symbol Symbol, Submission Submission) : SymbolMessage(Symbol);

/// <summary>
/// Answered with <see cref="Submitted"/>, when these requests have landed or a second or so has passed. It has no outcomes if
/// the symbol has forgotten one.
/// </summary>
internal sealed record AwaitLanding(Symbol Symbol, IReadOnlyList<SentRequest> Requests, bool WithOrders) : SymbolMessage(Symbol);

/// <param name="Number">That of the event which says that it set out.</param>
internal sealed record SentRequest(long Number, OrderName Order);

/// <summary>Answered with <see cref="OrderFound"/>.</summary>
internal sealed record FindOrder(Symbol Symbol, OrderName Name) : SymbolMessage(Symbol);

/// <summary>Answered with <see cref="OrdersListed"/>: an account's newest orders from before an event.</summary>
internal sealed record ListOrders(Symbol Symbol, string Account, long Before, int Limit) : SymbolMessage(Symbol)
{
    /// <summary>Null for the open ones, which are all that a node of the first release lists.</summary>
    public Statuses? Statuses { get; init; }

    /// <summary>Only those whose first or latest ClOrdID is this.</summary>
    public string? ClOrdId { get; init; }
}

/// <summary>Answered with <see cref="BookRead"/>.</summary>
internal sealed record ReadBook(Symbol Symbol, Venue Venue, bool WithOrders, int Depth) : SymbolMessage(Symbol);

/// <summary>Answered with <see cref="VenuesRead"/>.</summary>
/// <param name="Account">Whose requests in flight are wanted, if anyone's.</param>
internal sealed record ReadVenues(Symbol Symbol, string? Account) : SymbolMessage(Symbol);

/// <summary>Answered with <see cref="RowsRead"/>.</summary>
/// <param name="Wait">If nothing follows that event yet, wait a moment for something to.</param>
internal sealed record ReadRows(Symbol Symbol, long After, bool Wait) : SymbolMessage(Symbol);

/// <summary>Answered with <see cref="FeedRead"/>.</summary>
/// <param name="After">The last public update that the subscriber has.</param>
internal sealed record ReadFeed(Symbol Symbol, long? After) : SymbolMessage(Symbol);

/// <summary>Answered by the symbol's NBBO actor.</summary>
internal sealed record ReadQuotes(Symbol Symbol) : SymbolMessage(Symbol);

/// <summary>Starts the symbol if it is not running. Answered with <see cref="Awake"/>.</summary>
internal sealed record Wake(Symbol Symbol) : SymbolMessage(Symbol);

internal sealed record Submitted(IReadOnlyList<Outcome> Outcomes) : IWireMessage;

internal sealed record OrderFound(OrderRecord? Order) : IWireMessage;

internal sealed record OrdersListed(IReadOnlyList<OrderRecord> Orders) : IWireMessage
{
    /// <summary>As <see cref="OrderSearch.StoppedAt"/>. Null from a node of the first release.</summary>
    public long? StoppedAt { get; init; }
}

internal sealed record VenuesRead(VenuesImage Image) : IWireMessage;

internal sealed record BookRead(BookImage Book) : IWireMessage;

/// <param name="LastDurable">The number of the symbol's latest durable event.</param>
/// <param name="Rows">Empty when there is nothing new, or when what was asked for is only in the database.</param>
internal sealed record RowsRead(long LastDurable, IReadOnlyList<JournalRow> Rows) : IWireMessage
{
    /// <summary>Tells one copy of the symbol from another. A node of the first release gives neither this nor the last row.</summary>
    public uint? Copy { get; init; }

    /// <summary>The row that ends at the latest durable event.</summary>
    public RowMark? Last { get; init; }
}

internal sealed record FeedRead(FeedStart Start) : IWireMessage;

/// <summary>Its sender is the symbol's NBBO actor.</summary>
internal sealed record Awake(Symbol Symbol) : IWireMessage;

/// <summary>Has a node read the faults again. Answered with <see cref="FaultsRead"/>, once its symbols and sessions follow them.</summary>
internal sealed record ReadFaults : IWireMessage;

internal sealed record FaultsRead(bool Succeeded) : IWireMessage;

internal enum SymbolError : byte
{
    /// <summary>The symbol has never had a command.</summary>
    UnknownSymbol,

    /// <summary>Its backlog is full, and nothing was done.</summary>
    Busy,

    /// <summary>It stopped, or is moving, before the request was durable. The request may or may not have been carried out.</summary>
    Interrupted,
    RequestIdReused,

    /// <summary>Its journal cannot be read, so it serves nothing.</summary>
    Damaged,

    /// <summary>This node is not, or is no longer, a working member of the cluster. Nothing was done.</summary>
    NotReady,
}

/// <summary>The answer to any <see cref="SymbolMessage"/> that cannot have its own.</summary>
internal sealed record Declined(SymbolError Error, string Detail = "") : IWireMessage
{
    /// <summary>Set if this copy of a submission did nothing, because its <see cref="Submission.Since"/> is too old: a newer one.</summary>
    public long? RenewFrom { get; init; }
}
