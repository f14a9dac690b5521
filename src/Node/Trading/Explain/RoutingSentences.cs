using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading.Explain;

/// <summary>Section 10: an order's trip to the router and back.</summary>
internal static class RoutingSentences
{
    public static string Of(Subject order, in RouteRequested requested)
    {
        var opening = $"{order} goes to the router with {requested.Quantity.Counted()}";
        if (requested.Cause == HandoffCause.SuperAggressive)
        {
            return $"{opening}: it is Super Aggressive, and the away {order.Offer} has come to {requested.Away}, so it leaves the book"
                .Citing(Basis.Specified("10.10"));
        }

        if (requested.Cause == HandoffCause.SeeksHidden)
            return $"{opening}: its price is {order.Above} the {order.Nbb}, where there may be hidden shares".Citing(Basis.Ours("10.8"));
        return requested.Away.Exists
            ? $"{opening}: it is routable, and its price reaches the away {order.Offer} of {requested.Away}"
                .Citing(Provision.Routing.At(requested.Exchange), $"routing before sliding is {Basis.Ours("10")}")
            : $"{opening}: a directed order bypasses the {(Venue)requested.Exchange} book"
                .Citing(Provision.Execution.At(requested.Exchange));
    }

    public static string Of(Subject order, in ChildSent child)
    {
        var opening = $"The router sent {child.Venue} child {child.Child} of {order}, to {order.Buy} {child.Quantity} at {child.Price}";
        var sentence = child.IsIso
            ? $"{opening}: an IOC intermarket sweep order for that venue's protected {order.Offer}".Citing(Basis.Rule("10.1"))
            : $"{opening}: a Book Only IOC, which honours better quotes elsewhere".Citing(Basis.Rule("10.3 and 10.8"));
        var marking = child.Exchange == Exchange.Edgx ? "EDGX 11.21(h)" : $"{Basis.Rule("9.6")}, after EDGX 11.21(h)";
        return child.IsRetail ? $"{sentence} {"It is marked retail".Citing(marking)}" : sentence;
    }

    public static string Of(string order, in ChildReturned returned, EntryRemark? remark)
    {
        var (_, number, venue, filled, unfilled, outcome) = returned;
        var child = $"child {number} of {order}";
        var partly = $"{venue} filled {filled.Counted()} of {child} and returned {unfilled}";
        var unfilledBecause = $"{venue} returned {child} unfilled, with {unfilled.Counted()}";
        return outcome switch
        {
            ChildOutcome.Executed when remark is not null =>
                ObstacleSentences.Because(filled == 0 ? unfilledBecause : partly, venue, remark),

            // A journal of the first format has no remarks, and so does not say which of these it was.
            ChildOutcome.Executed => (unfilled == 0 ? $"{venue} filled {filled.Counted()} of {child}, and none came back"
                : filled == 0 ? $"{unfilledBecause}: nothing there was both within its price and open to it"
                : $"{partly}: nothing more there was both within its price and open to it").Citing(Basis.Rule("10.1")),
            ChildOutcome.MarketShut => $"{unfilledBecause}: the symbol was halted or had closed".Citing(Basis.Ours("10.6")),
            ChildOutcome.Unavailable => $"{unfilledBecause}: that venue is in an outage".Citing(Basis.Ours("10.6")),
            ChildOutcome.Rejected => $"{venue} rejected {child}, for {unfilled.Counted()}, so it is not tried again for this order"
                .Citing(Basis.FailedVenue),
            ChildOutcome.ShortFilled => $"{partly}: it filled less than it quoted, so it is not tried again for this order"
                .Citing(Basis.FailedVenue),
            _ => throw Explanation.Unknown(outcome),
        };
    }

    public static string Of(string order, in OrderReturned returned)
    {
        var opening = $"{order} is back at {(Venue)returned.Exchange} with {returned.Leaves.Counted()}";
        return returned.Cause switch
        {
            ReturnCause.WaveDone => $"{opening}: its wave is over, and what is left is an incoming order again".Citing(Basis.Rule("10.1")),
            ReturnCause.LastWaveDone => $"{opening}: it has had its last wave, and is Book Only from here"
                .Citing(Basis.Rule("10.3"), Basis.Ours("10.1")),
            ReturnCause.RouterPosted => $"{opening}: the router found nowhere to route it, so it is Book Only from here"
                .Citing(Basis.Ours("10.1")),
            ReturnCause.RouterCancelled => $"{opening}: the router found nowhere to route it, and it may not rest"
                .Citing(Basis.Ours("10.1")),
            _ => throw Explanation.Unknown(returned.Cause),
        };
    }

    public static string Of(string order, in PostedAway posted) =>
        $"{order} is Post to Away, so it goes to rest on {posted.Venue} with {posted.Leaves.Counted()}"
            .Citing(Basis.PostToAway(posted.Exchange));

    public static string Of(string order, in CancelDeferred deferred)
    {
        var (why, basis) = deferred.Cause switch
        {
            CancelCause.SelfTrade => ("Self-trade prevention stopped a child of", Basis.Specified("4.5")),
            CancelCause.Expired => ("The market closed on", Basis.Ours("10.6")),
            CancelCause.Disconnected => ("A disconnect cancelled", Basis.Ours("8.5")),
            _ => ("A cancel came for", Basis.Rule("10.5")),
        };
        return $"{why} {order} while it was being routed, so whatever its wave brings back will be cancelled".Citing(basis);
    }
}
