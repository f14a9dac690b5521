namespace Halftick.Node.Trading.Journal;

/// <summary>An event on the line between a venue and its users. The desk keeps these, and the market never sees them.</summary>
internal interface ILineEvent : IMarketEvent
{
    /// <summary>The format that first stores any of them.</summary>
    const int Since = 2;

    Venue Venue { get; }
}

internal sealed record LatencyChanged(Venue Venue, Latency Latency) : ILineEvent;

/// <summary>Some of a venue's delayed market data fell due when nothing else happened. Only its time matters.</summary>
internal sealed record FeedReleased(Venue Venue) : ILineEvent;

/// <summary>Why a venue is held. It stays held until each reason has been released.</summary>
internal enum HoldReason : byte
{
    Operator,

    /// <summary>The venue is in trouble, and has gone silent.</summary>
    Fault,
}

internal sealed record VenueHoldChanged(Venue Venue, bool Held, HoldReason Reason) : ILineEvent;

/// <summary>
/// A user's request has set out for a venue. Its entry has its order's name, its labels and its receipt. It is in flight until an entry
/// <see cref="JournalEntry.Lands"/> it.
/// </summary>
/// <param name="Due">It lands then, or when its venue is next not held.</param>
/// <param name="IsHeld">The venue was held when it set out.</param>
internal abstract record RequestSent(Venue Venue, Timestamp Due, bool IsHeld) : ILineEvent;

/// <param name="MostOpenOrders">Its sender's limit, which is applied when it lands.</param>
internal sealed record OrderSent(
    Venue Venue, Timestamp Due, bool IsHeld, OrderTerms Terms, bool FromRetailMember, int MostOpenOrders, bool TriesDark)
    : RequestSent(Venue, Due, IsHeld);

internal sealed record CancelSent(Venue Venue, Timestamp Due, bool IsHeld, CancelCause Cause) : RequestSent(Venue, Due, IsHeld);

internal sealed record ReplaceSent(Venue Venue, Timestamp Due, bool IsHeld, Quantity? Quantity, Price Limit, Quantity Show)
    : RequestSent(Venue, Due, IsHeld);
