using System.Text.Json.Serialization;
using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Api;

/// <summary>The outcome of each command of a batch, in order. All of it is durable.</summary>
internal sealed record BatchResult(IReadOnlyList<CommandResult> Results);

internal sealed record CommandResult
{
    public required bool Accepted { get; init; }

    /// <summary>Why it was rejected.</summary>
    public RejectReason? Reason { get; init; }

    /// <summary>What to change, if it was rejected.</summary>
    public string? Detail { get; init; }

    /// <summary>It had been carried out before, and this is that outcome.</summary>
    public bool? Repeated { get; init; }

    /// <summary>Its venue is held. It has set out, and is carried out or rejected when it lands.</summary>
    public bool? InFlight { get; init; }

    public OrderView? Order { get; init; }

    public IReadOnlyList<EventView>? Events { get; init; }
}

internal sealed record OrderView
{
    public required string Id { get; init; }

    public required string Symbol { get; init; }

    /// <summary>The FIX session that sent it.</summary>
    public string? Session { get; init; }

    /// <summary>Its latest ClOrdID, if it came over FIX.</summary>
    public string? ClOrdId { get; init; }

    /// <summary>The ClOrdID that it came with, if a replace has given it another.</summary>
    public string? FirstClOrdId { get; init; }

    /// <summary>The book that it is on, or was last on.</summary>
    public required string Venue { get; init; }

    public required Side Side { get; init; }

    /// <summary>The total, after any replace or self-trade decrement.</summary>
    public required int Quantity { get; init; }

    /// <summary>The limit, after any replace.</summary>
    public decimal? Price { get; init; }

    public required OrderStatus Status { get; init; }

    /// <summary>Why it was cancelled.</summary>
    public CancelReason? Reason { get; init; }

    public required int Filled { get; init; }

    public required int Leaves { get; init; }

    /// <summary>Its price in the queue; null unless it is resting.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public decimal? Ranked { get; init; }

    /// <summary>The price that the market sees; null if it sees none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public decimal? Displayed { get; init; }

    /// <summary>The shares that the market sees.</summary>
    public required int Showing { get; init; }

    /// <summary>The order as it was sent.</summary>
    public required OrderCommand Sent { get; init; }

    public required IReadOnlyList<FillView> Fills { get; init; }

    /// <summary>These are only its first 500 fills. A read of this one order has them all.</summary>
    public bool? FillsTruncated { get; init; }
}

internal enum Liquidity
{
    Added,
    Removed,
    Routed,
}

/// <param name="Number">The number of the trade's event.</param>
/// <param name="Fee">In dollars for the whole fill; a rebate is negative.</param>
internal sealed record FillView(long Number, string Venue, int Quantity, decimal Price, Liquidity Liquidity, decimal Fee);

/// <summary>The national best bid and offer, and the protected quotes that make it. An empty side is null.</summary>
internal sealed record NbboView(
    string Symbol,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] decimal? Bid,
    int BidSize,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] decimal? Offer,
    int OfferSize,
    IReadOnlyList<QuoteView> Venues);

/// <summary>A venue's protected quote. The four exchanges are always listed, and are empty in an outage.</summary>
internal sealed record QuoteView(
    string Venue,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] decimal? Bid,
    int BidSize,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] decimal? Offer,
    int OfferSize);

internal enum BookStatus
{
    Trading,
    Halted,
    Unavailable,
}

/// <summary>One venue's book, best prices first.</summary>
/// <param name="Rli">The Retail Liquidity Identifier.</param>
/// <param name="Bids">Displayed shares at each displayed price.</param>
/// <param name="Orders">Only when hidden orders are asked for: every order, bids then offers, in queue order, suspended pegs last.</param>
/// <param name="Truncated">The book has more prices or orders than were asked for.</param>
internal sealed record BookView(
    string Symbol,
    string Venue,
    BookStatus Status,
    RetailLiquidity Rli,
    IReadOnlyList<LevelView> Bids,
    IReadOnlyList<LevelView> Offers,
    bool Truncated,
    IReadOnlyList<BookOrderView>? Orders = null)
{
    /// <summary>An outside venue's own quote. It stands beside users' orders, which are the bids and offers.</summary>
    public QuoteView? Quote { get; init; }

    /// <summary>Only when hidden orders are asked for: an outside venue's dark shares.</summary>
    public DarkView? Dark { get; init; }

    /// <summary>The symbol's outside venues at which the same read would find users' orders or dark shares.</summary>
    public IReadOnlyList<string>? OutsideVenues { get; init; }
}

/// <summary>The shares that a venue would buy, and sell, at the NBBO's midpoint.</summary>
internal sealed record DarkView(int Buy, int Sell);

internal sealed record LevelView(decimal Price, long Quantity);

/// <param name="Ranked">Null for a suspended peg.</param>
/// <param name="Displayed">Null for a hidden order.</param>
internal sealed record BookOrderView(
    string Id,
    string Account,
    Side Side,
    int Leaves,
    int Showing,
    decimal? Ranked = null,
    decimal? Displayed = null,
    Peg? Peg = null,
    bool? Rpi = null);

/// <param name="Next">The <c>after</c> that gives the next page.</param>
/// <param name="Last">The number of the symbol's latest durable event.</param>
internal sealed record EventPage(IReadOnlyList<EventView> Events, long Next, long Last);

/// <summary>One write to a symbol's journal, exactly as it is stored.</summary>
internal sealed record JournalRowView(byte[] Bytes);

/// <summary>An order's events, each with the sentence that explains it.</summary>
internal sealed record OrderStory(OrderView Order, IReadOnlyList<EventView> Events);

/// <summary>Orders, newest first.</summary>
/// <param name="Next">The <c>before</c> that gives the next page; left out on the last.</param>
internal sealed record OrderPage(IReadOnlyList<OrderView> Orders, long? Next = null);

internal sealed record SymbolList(IReadOnlyList<string> Symbols)
{
    /// <summary>If asked for, up to 50 symbols: the live ones, longest journal first, and then the latest to change.</summary>
    public IReadOnlyList<SymbolActivityView>? Activity { get; init; }
}

/// <param name="Changed">When its journal was last written.</param>
/// <param name="Live">That was in the last ten seconds.</param>
internal sealed record SymbolActivityView(string Symbol, DateTimeOffset Changed, bool Live);

/// <param name="Node">The member that answered.</param>
internal sealed record ClusterView(string Node, IReadOnlyList<MemberView> Members)
{
    /// <summary>The database's format. A node that reads only an earlier one cannot join.</summary>
    public int Format { get; init; } = FormatVersion.First;

    /// <summary>Why the member that answered cannot trade, such as a database that is down. Left out while it can.</summary>
    public string? Trouble { get; init; }

    /// <summary>The last 50 members that the one that answered has seen go, oldest first.</summary>
    public IReadOnlyList<DepartureView>? Departures { get; init; }
}

/// <param name="Lost">It died or was cut off, and did not hand its symbols over.</param>
/// <param name="Missing">No node has joined in its place. One that was not lost is missed for ten minutes at most.</param>
internal sealed record DepartureView(string Address, DateTimeOffset Time, bool Lost, bool Missing);

/// <param name="Symbols">The symbols that live on it.</param>
internal sealed record MemberView(string Address, string Status, bool Reachable, bool Oldest, IReadOnlyList<string> Symbols)
{
    /// <summary>The latest format that it reads.</summary>
    public int Format { get; init; } = FormatVersion.First;
}

/// <param name="Status">"live" or "ready".</param>
internal sealed record HealthView(string Status);
