using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading.Explain;

/// <summary>The events on the line between a venue and its users. They are this market's test tools, so they cite no rule.</summary>
internal static class LineSentences
{
    public static string Of(ILineEvent fact, JournalEntry entry) => fact switch
    {
        LatencyChanged e => Of(e.Venue, e.Latency),
        FeedReleased e => $"Some of {e.Venue}'s delayed market data went out.",
        VenueHoldChanged { Held: true, Reason: HoldReason.Fault } e =>
            $"{e.Venue} has gone silent: users' requests to it stay in flight until the fault ends.",
        VenueHoldChanged { Held: true } e => $"Users' requests to {e.Venue} stay in flight until it is released.",
        VenueHoldChanged e => $"{e.Venue} {(e.Reason == HoldReason.Fault ? "is no longer silent" : "is released")}: "
            + "unless something else holds it, the requests in flight to it land in the order sent.",
        VenueFaultChanged e => Of(e),
        RequestSent e => $"{Subject(e, entry.Order?.Id)} is in flight to {e.Venue}, and {Landing(e, entry.Time)}.",
        _ => throw new UnknownEventException(fact),
    };

    private static string Of(Venue venue, Latency latency) => latency == default
        ? $"{venue} now has no latency."
        : $"Users' requests now take {latency.OrdersMs} ms to reach {venue}, its reports take {latency.ReportsMs} ms to come back, "
            + $"and its market data takes {latency.FeedMs} ms{(latency.JitterMs > 0 ? $", each plus up to {latency.JitterMs} ms" : "")}.";

    private static string Of(VenueFaultChanged e) => e.Kind switch
    {
        VenueFault.Down when e.OwnOutage => $"{e.Venue} is down in every symbol, and its outage in this one will outlast that fault.",
        VenueFault.Down => $"{e.Venue} is down in every symbol: it is in an outage until that fault ends, whatever 'restore' says.",
        VenueFault.Silent => $"{e.Venue} is silent in every symbol.",
        VenueFault.StaleFeed => $"{e.Venue}'s market data has stopped in every symbol, while it trades on.",
        VenueFault.Rejecting => $"{e.Venue} rejects new orders in every symbol, while its quotes stand.",
        _ => $"{e.Venue}'s fault has ended.",
    };

    private static string Subject(RequestSent sent, string? order) => sent switch
    {
        OrderSent => $"{order}",
        CancelSent => $"A cancel of {order}",
        ReplaceSent => $"A replace of {order}",
        _ => throw new UnknownEventException(sent),
    };

    private static string Landing(RequestSent sent, Timestamp now) => sent.IsHeld
        ? "cannot land while that venue is held"
        : $"lands in {(sent.Due.Microseconds - now.Microseconds + 999) / 1_000} ms";
}
