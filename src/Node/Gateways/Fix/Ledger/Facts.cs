using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Gateways.Fix;

/// <summary>A change to a session's <see cref="SessionLedger"/>. Its journal rows and its snapshots are both lists of these.</summary>
internal interface IFact;

/// <param name="LastId">The last number given to an order, a batch, a mass cancel or a report that has no event.</param>
internal sealed record Counters(long NextInbound, long NextOutbound, long LastId) : IFact;

/// <summary>The sequence numbers were reset. <see cref="Restarts"/> counts how often they have been.</summary>
internal sealed record NumbersRestarted(long Restarts) : IFact
{
    /// <summary>The new <see cref="SessionLedger.DayEnds"/>, if it was the end of a day that reset them.</summary>
    public long DayEnds { get; init; }
}

/// <summary>A message that a resend repeats, as it first went out.</summary>
internal sealed record Sent(long Restarts, long Number, string Text) : IFact
{
    /// <summary>The ClOrdID of the request that it refuses, if its type has no tag for that.</summary>
    public string? Refuses { get; init; }
}

/// <summary>Since the last restart, the messages from this number on are in this row or later ones.</summary>
internal sealed record Bookmark(long Number, long Row) : IFact;

internal sealed record LoggedOn(FixPort Port) : IFact
{
    /// <inheritdoc cref="SessionLedger.DayEnds"/>
    public long DayEnds { get; init; }
}

/// <summary>The client has gone, and cancel on disconnect has had its turn.</summary>
internal sealed record LoggedOff : IFact;

/// <summary>A request that waits for its symbol's answer.</summary>
/// <param name="ClOrdId">Null for a cancel that the session itself sends.</param>
internal sealed record Pending(Symbol Symbol, long Order, OrderRequest Request, string? ClOrdId = null, string? OrigClOrdId = null) : IFact
{
    public bool CancelsIfRejected { get; init; }

    /// <summary>What a replace changes that the market does not know: the kind of sale, and the locate.</summary>
    public Field[] Changes { get; init; } = [];
}

/// <summary>The first requests that are in no batch now make one. Once this is durable it may be submitted, any number of times.</summary>
internal sealed record Sealed(Symbol Symbol, long Batch, int Count) : IFact;

/// <summary>The symbol's oldest request has had its answer.</summary>
internal sealed record Answered(Symbol Symbol) : IFact;

/// <summary>The symbol's oldest request is in flight to its venue.</summary>
/// <param name="Sent">The number of the event that says so.</param>
internal sealed record SetOut(Symbol Symbol, long Sent) : IFact;

/// <summary>A request that was in flight has had its answer.</summary>
internal sealed record Landed(Symbol Symbol, long Sent) : IFact;

/// <summary>A report that its venue's latency, or a report before it, keeps back. It has no sequence number yet.</summary>
internal sealed record ReportDelayed(Timestamp Due, Field[] Fields) : IFact;

/// <summary>The oldest report that was kept back has been sent.</summary>
internal sealed record DelayOver : IFact;

/// <param name="Through">The symbol's events up to this one have been reported. Null when the session stops following it.</param>
internal sealed record Followed(Symbol Symbol, long? Through) : IFact;

/// <summary>A ClOrdID names no live order now.</summary>
/// <param name="Status">How the order ended; or <see cref="Fix.Status.Replaced"/> for any id but an order's last.</param>
internal sealed record ClOrdIdClosed(string ClOrdId, long Order, string Status) : IFact
{
    /// <summary>With an order's last id: what an Order Status Request is told.</summary>
    public OrderTotals? Totals { get; init; }
}

/// <summary>A <see cref="FixOrder"/> as it ended.</summary>
internal sealed record OrderTotals(Symbol Symbol, string Side, Quantity Total, Price Limit, Quantity Filled, long Notional);

/// <summary>A mass cancel as it now stands. It is over when no order is left.</summary>
/// <param name="Id">Tag 7695.</param>
/// <param name="Refused">The orders that an outage kept it from cancelling.</param>
internal sealed record MassCancel(
    long Number, string ClOrdId, string? Id, bool ReportsEach, bool Acknowledges, int Left, int Cancelled = 0, int Refused = 0) : IFact;

/// <summary>Why the session itself is cancelling an order.</summary>
internal enum CancelOrigin : byte
{
    None,
    Disconnect,
    MassCancel,
    FailedReplace,
}

internal readonly record struct Field(int Tag, string Value);

/// <summary>A live order as its client has been told of it.</summary>
/// <param name="Side">Tag 54, which says more than the engine's side.</param>
/// <param name="Tags">Those of its tags that <see cref="RequestTags.KeptOf"/> keeps.</param>
internal sealed record FixOrder(
    long Number, Symbol Symbol, string ClOrdId, string Side, Quantity Total, Price Limit, Peg Peg, bool IsHidden,
    Field[] Tags) : IFact
{
    public bool IsAccepted { get; init; }

    public Quantity Filled { get; init; }

    /// <summary>The sum of each fill's shares times its price's units.</summary>
    public long Notional { get; init; }

    public Price Ranked { get; init; }

    public Price Displayed { get; init; }

    /// <summary>The ClOrdID of a cancel that waits for the order to come back from routing.</summary>
    public string? CancelId { get; init; }

    public CancelOrigin CancelOrigin { get; init; }

    /// <summary>The number of the mass cancel that waits for it, or zero.</summary>
    public long MassCancel { get; init; }

    public Quantity Leaves => Total - Filled;

    public decimal AveragePrice => Filled == 0 ? 0 : decimal.Round((decimal)Notional / Filled.Shares / Price.UnitsPerDollar, 8);

    /// <summary>Tag 39, by FIX's order of precedence.</summary>
    public string Status => !IsAccepted ? Fix.Status.PendingNew
        : Leaves == 0 ? Fix.Status.Filled
        : CancelId is not null ? Fix.Status.PendingCancel
        : Filled > 0 ? Fix.Status.PartlyFilled
        : Fix.Status.New;

    public string? Find(int tag) => Array.Find(Tags, field => field.Tag == tag).Value;

    public FixOrder With(Field change) => change.Tag == Tag.Side
        ? this with { Side = change.Value }
        : this with { Tags = [.. Tags.Where(field => field.Tag != change.Tag), change] };
}
