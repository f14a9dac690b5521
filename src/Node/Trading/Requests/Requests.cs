using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading.Requests;

/// <summary>Who is asking.</summary>
/// <param name="IsRetailMember">A Retail Member Organization, which may send retail orders.</param>
/// <param name="MostOpenOrders">How many live orders it may have in one symbol.</param>
internal sealed record Caller(string Account, bool IsOperator, bool IsRetailMember, int MostOpenOrders = int.MaxValue)
{
    /// <summary>Everyone, where there are no accounts.</summary>
    public static Caller Default { get; } = new("default", IsOperator: true, IsRetailMember: true);
}

/// <summary>
/// A command in a sender's terms: orders go by their names, and what is left out is filled in from the market as it then stands.
/// </summary>
internal abstract record Request;

/// <summary>A request about one of the caller's orders. Any other kind is for operators.</summary>
internal abstract record OrderRequest(string Id) : Request
{
    public OrderLabels? Labels { get; init; }
}

internal sealed record PlaceRequest(string Id, OrderTerms Terms, string? User = null) : OrderRequest(Id)
{
    /// <summary>Its route, which is Best, becomes ROUT if the symbol has dark shares. So a symbol without any records it as ever.</summary>
    public bool TriesDark { get; init; }
}

internal sealed record CancelRequest(string Id) : OrderRequest(Id)
{
    /// <inheritdoc cref="CancelOrder.Cause"/>
    public CancelCause Cause { get; init; }
}

internal sealed record ReplaceRequest(string Id, Quantity? Quantity, Price Limit) : OrderRequest(Id)
{
    /// <inheritdoc cref="ReplaceOrder.Show"/>
    public Quantity Show { get; init; }
}

internal sealed record QuoteRequest(Venue Venue, BidOffer Prices, Quantity? BidSize, Quantity? OfferSize) : Request;

internal sealed record DarkRequest(Venue Venue, DarkShares Shares) : Request;

internal sealed record HaltRequest(bool Halted) : Request;

internal sealed record CloseRequest : Request;

internal sealed record OutageRequest(Venue Venue, bool Outage) : Request;

internal sealed record HoldRequest(bool Held) : Request;

/// <summary>Keeps users' requests to a venue in flight, or lands those that are due.</summary>
internal sealed record VenueHoldRequest(Venue Venue, bool Held, HoldReason Reason = HoldReason.Operator) : Request;

internal sealed record ListingRequest(Price? Tick, Quantity? RoundLot) : Request;

internal sealed record ProfileRequest(
    Venue Venue,
    Money? RemoveFee = null,
    Money? AddRebate = null,
    Money? TopFee = null,
    Money? TopRebate = null,
    int? SubDollarRemoveFeePpm = null,
    Money? SubDollarAddRebate = null,
    bool? SubDollarPostOnly = null,
    bool? Rpi = null) : Request;

internal sealed record ConductRequest(Venue Venue, int? DelayMs = null, int? RejectNext = null, Quantity? FillAtMost = null) : Request;

internal sealed record LatencyRequest(Venue Venue, int? OrdersMs = null, int? ReportsMs = null, int? FeedMs = null, int? JitterMs = null)
    : Request
{
    public Latency Over(Latency now) =>
        new(OrdersMs ?? now.OrdersMs, ReportsMs ?? now.ReportsMs, FeedMs ?? now.FeedMs, JitterMs ?? now.JitterMs);
}

/// <summary>Requests from one caller to one symbol, to be carried out in order.</summary>
internal sealed record Submission(Caller Caller, IReadOnlyList<Request> Requests)
{
    /// <summary>
    /// A repeat of the submission under the same id gets the first outcomes, and carries out only what the first did not reach.
    /// </summary>
    public string? RequestId { get; init; }

    /// <summary>For a part of a longer submission, the fingerprint of the whole, which is what the request id stands for.</summary>
    public long? PartOf { get; init; }

    /// <summary>
    /// A durable event, by which no copy of this submission had been carried out. A symbol that has forgotten what came after it refuses
    /// the submission. Null if it is sent only once.
    /// </summary>
    public long? Since { get; init; }

    /// <summary>How many of the first requests the sender knows to be done. They are passed over, and have no outcomes.</summary>
    public int Done { get; init; }

    /// <summary>An order sent again is a duplicate rather than a retry.</summary>
    public bool NewOrdersOnly { get; init; }

    /// <summary>Each request waits to land, unless it is held, and for the children that a routing delay keeps in flight.</summary>
    public bool WaitForDelays { get; init; }

    /// <summary>No venue's latency or hold applies to it, unless it is about an order that is still in flight.</summary>
    public bool IsImmediate { get; init; }

    /// <summary>Each outcome carries its order.</summary>
    public bool WithOrders { get; init; }

    /// <summary>
    /// Whether it follows others that have been carried out, as a later part or a FIX session's batch does. Each of its requests needs an
    /// outcome, so it cannot be turned away whole.
    /// </summary>
    public bool IsSequel => RequestId?.Contains('\n') ?? PartOf is not null;

    /// <summary>Whether nothing in it can take effect twice. Without a request id, a rejected order is judged afresh.</summary>
    public bool IsSafeToRepeat => RequestId is not null || (!NewOrdersOnly && Requests.All(request => request is PlaceRequest));
}
