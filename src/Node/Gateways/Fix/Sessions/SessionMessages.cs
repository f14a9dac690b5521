namespace Halftick.Node.Gateways.Fix;

/// <summary>A message between a connection and its session, which may be on two nodes. <see cref="SessionWire"/> has its layout.</summary>
internal interface ISessionWireMessage;

/// <summary>A message that finds a session wherever it lives, and starts it if need be.</summary>
internal abstract record SessionMessage(SessionName Session) : ISessionWireMessage;

/// <summary>Its sender has an authenticated client. Answered with <see cref="Ready"/>, or <see cref="Close"/>.</summary>
internal sealed record Attach(SessionName Session, FixPort Port) : SessionMessage(Session);

internal sealed record WakeSession(SessionName Session) : SessionMessage(Session);

/// <summary>An operator's wish, or with nothing set only a question. Answered with <see cref="SessionStatus"/>.</summary>
internal sealed record Control(SessionName Session, bool Drop = false, int SkipOutbound = 0, int SkipInbound = 0, int? DelayMs = null)
    : SessionMessage(Session);

/// <param name="Node">Where the session lives.</param>
/// <param name="Damage">Why it cannot serve, if its journal cannot be read.</param>
internal sealed record SessionStatus(
    string? Node, bool IsLoggedOn, long NextInbound, long NextOutbound, int OpenOrders, int DelayMs, string? Damage = null)
    : ISessionWireMessage;

/// <summary>The session will take one more <see cref="Received"/>.</summary>
internal sealed record Ready : ISessionWireMessage;

internal sealed record Received(IReadOnlyList<string> Messages) : ISessionWireMessage;

/// <summary>The client has gone. A connection that ends without this has lost its node.</summary>
internal sealed record Detach : ISessionWireMessage;

/// <summary>What a session tells its connection to do, in order, and only once all that it shows is durable.</summary>
internal abstract record Outgoing : ISessionWireMessage;

internal sealed record Transmit(IReadOnlyList<string> Messages, int DelayMs) : Outgoing;

/// <summary>Send these messages again, from the journal. Those that are not there are filled as gaps.</summary>
internal sealed record Resend(long Restarts, long FromRow, long First, long Last) : Outgoing;

/// <summary>Answer with <see cref="Drained"/> when the socket has taken all that came before.</summary>
internal sealed record Drain : Outgoing;

internal sealed record Drained : ISessionWireMessage;

internal sealed record Close(DisconnectCause Cause, string Detail) : Outgoing;

/// <summary>Why a connection ended. The numbers go between nodes: add members at the end.</summary>
internal enum DisconnectCause : byte
{
    Logout,

    /// <summary>The client closed its socket.</summary>
    Closed,
    Silent,
    Garbage,
    Oversized,
    UnknownSession,
    Password,
    SecondLogon,

    /// <summary>It broke a rule of FIX's session layer, as with a sequence number that is too low.</summary>
    Protocol,
    TooSlow,
    Operator,

    /// <summary>This node or the session's has stopped or is not ready, or the database has failed.</summary>
    NodeLoss,

    /// <summary>Its venue has the fault <c>down</c>.</summary>
    VenueDown,
}
