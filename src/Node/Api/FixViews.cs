namespace Halftick.Node.Api;

/// <summary>The FIX sessions that this node has ports for, and any others that have been used.</summary>
/// <param name="Sessions">By name.</param>
internal sealed record FixSessionList(IReadOnlyList<FixSessionView> Sessions);

/// <summary>A FIX session.</summary>
/// <param name="Session">Its name in these routes: the client's SenderCompID, a dash and its TargetCompID.</param>
/// <param name="LoggedOn">Whether a client is logged on.</param>
/// <param name="NextInbound">The sequence number that it expects next from the client.</param>
/// <param name="NextOutbound">The sequence number of its next message.</param>
/// <param name="OpenOrders">Its live orders, with those that await their answer.</param>
/// <param name="DelayMs">How long its reports are held back.</param>
/// <param name="Node">The cluster address of the node that it lives on, if it has been used. Its client may be connected to any.</param>
/// <param name="Damage">Why it cannot serve, if its journal cannot be read.</param>
internal sealed record FixSessionView(
    string Session, bool LoggedOn, long NextInbound, long NextOutbound, int OpenOrders, int DelayMs, string? Node, string? Damage);

/// <summary>Gaps to make in a session's sequence numbers.</summary>
/// <param name="Outbound">Leave out this many of the session's own numbers, so that the client must ask for a resend.</param>
/// <param name="Inbound">Lose the client's next messages, this many, so that the session asks for a resend.</param>
internal sealed record FixSkipBody(long? Outbound = null, long? Inbound = null);

/// <summary>How long to hold back a session's reports.</summary>
/// <param name="DelayMs">From 0, which ends the delay, to 60,000.</param>
internal sealed record FixDelayBody(long DelayMs);

/// <summary>Reports, by session and then oldest first.</summary>
/// <param name="Next">The <c>after</c> that gives the next page; left out on the last. A page before that can be short or empty.</param>
internal sealed record FixReportPage(IReadOnlyList<FixReportView> Reports, string? Next = null);

internal enum FixReportKind
{
    Accepted,

    /// <summary>Any refusal: of an order, a cancel, a replace or a malformed message.</summary>
    Rejected,
    Fill,
    Replaced,
    Restated,
    PendingCancel,
    Cancelled,
    Status,
    News,
}

/// <summary>A message that a FIX session sent its client, or keeps for it. A field that the message lacks is left out.</summary>
internal sealed record FixReportView
{
    public required string Session { get; init; }

    /// <summary>Its sequence number. These start again at a reset.</summary>
    public required long MsgSeqNum { get; init; }

    public required DateTimeOffset Time { get; init; }

    public required FixReportKind Report { get; init; }

    public string? ClOrdId { get; init; }

    public string? OrigClOrdId { get; init; }

    /// <summary>The order's id in its symbol, which is tag 37. An order that the session itself refused has none.</summary>
    public string? Order { get; init; }

    public string? ExecId { get; init; }

    public string? Symbol { get; init; }

    public Side? Side { get; init; }

    public int? Quantity { get; init; }

    public decimal? Price { get; init; }

    public int? FillQuantity { get; init; }

    public decimal? FillPrice { get; init; }

    /// <summary>The shares of all the order's fills so far.</summary>
    public int? Filled { get; init; }

    public int? Leaves { get; init; }

    /// <summary>Why it was rejected or cancelled.</summary>
    public string? Text { get; init; }

    /// <summary>The whole message, with '|' for the delimiter.</summary>
    public required string Message { get; init; }
}
