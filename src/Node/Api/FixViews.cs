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
