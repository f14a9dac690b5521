using Halftick.Engine.Books;
using Halftick.Engine.Rules;

namespace Halftick.Engine;

/// <summary>
/// What must be true before each event can be made true. Recovery checks these of every event that it is given, and a Debug build of every
/// event that the rules decide. They keep the books whole, and say nothing of the rules, which an earlier release may have had otherwise.
/// </summary>
internal static class Preconditions
{
    /// <summary>Whether the market, as it stands, can take an event that it did not make itself.</summary>
    public static bool Allows(this MarketState market, IMarketEvent fact) => fact switch
    {
        OrderAccepted e => market.Allows(e),
        OrderRestored e => market.Allows(e),
        FailureRestored e => market.Orders.Find(e.Order) is not null,
        ProbeRestored e => market.Orders.Find(e.Order) is not null,
        ListingChanged e => OperatorCommands.IsAllowed(e.Listing),
        QuoteChanged e => e.Venue is { Exists: true, Exchange: null },
        DarkChanged e => e is { Venue: { Exists: true, Exchange: null }, Shares: { Buy.Shares: >= 0, Sell.Shares: >= 0 } },
        RejectingChanged e => e.Venue.Exists,
        OutageChanged e => e.Outside.Exchange is null,
        ProfileChanged e => e.Outside.Exchange is null,
        Traded { Role: TakerRole.OutsideQuote } e => market.Orders.Find(e.Maker)?.AllowsQuoteTaking(e) == true,
        CommandRejected or TakeDeclined => true,
        IOrderEvent e => market.Orders.Find(e.Order) is { } order && market.Allows(order, e),
        _ => true,
    };

    public static bool Allows(this MarketState market, in OrderAccepted e) =>
        market.MayOpen(e.Order) && e.Terms.Quantity >= 1 && MayBeAt(e.Terms.Outside, e.Terms);

    public static bool Allows(this Order order, in OrderPlaced e) =>
        order.Status == OrderStatus.Incoming && e.Exchange == order.Exchange && e.Outside == order.OutsideName && e.Leaves == order.Leaves
        && MayRest(order.Terms, e.Position, e.Showing, order.Leaves);

    public static bool Allows(this Order order, in OrderRepriced e) =>
        order is { IsOnBook: true, Outside: null } && MayRest(order.Terms, e.Position, order.Showing, order.Leaves);

    public static bool Allows(this Order order, in OrderReloaded e) =>
        order.IsOnBook && order.Position.Displayed.Exists && MayRest(order.Terms, order.Position, e.Showing, order.Leaves);

    public static bool Allows(this Order order, in OrderReplaced e) =>
        order.IsOnBook && e.Leaves >= 1 && e.Leaves == e.Quantity - order.Filled && e.Show >= 0 && MayBeAt(e.Outside, order.Terms)
        && (!e.KeepsPlace || (e.Limit == order.Terms.Limit && e.Leaves <= order.Leaves));

    public static bool Allows(this Order order, in OrderDecremented e) =>
        e.Quantity >= 1 && e.Leaves >= 1 && e.Leaves == order.Leaves - e.Quantity;

    public static bool Allows(this Order order, in OrderCancelled e) => order.Status != OrderStatus.Routing && e.Quantity == order.Leaves;

    public static bool Allows(this MarketState market, Order taker, Order? maker, in Traded e) =>
        e.Quantity >= 1 && e.Quantity <= taker.Leaves && e.Side == taker.Side
        && (taker.Status != OrderStatus.Routing || taker.Route!.ChildrenInFlight > 0)
        && (maker is null
            ? market.Outside.Find(e.Venue) is { } venue && e.Side.Opposite() is var side
                && e.Quantity <= (e.Pricing == TradePricing.DarkMidpoint ? venue.Dark[side] : venue.Quote[side].Size)
            : maker.MayMake(e));

    public static bool AllowsQuoteTaking(this Order maker, in Traded e) =>
        e.Quantity >= 1 && !e.Order.Exists && maker.MayMake(e) && e.Quantity <= (maker.Outside?.Quote[e.Side].Size ?? 0);

    public static bool Allows(this Order order, in RouteRequested e) => e.Handoff > 0 && order.Outside is null
        && order.Status == (e.Cause == HandoffCause.SuperAggressive ? OrderStatus.Resting : OrderStatus.Incoming);

    public static bool Allows(this Order order, in ChildSent e) => order.Status == OrderStatus.Routing && e.Venue.Exists;

    // An order with no shares left is done when this child is back, so it must be the last.
    public static bool Allows(this MarketState market, Order order, in ChildReturned e) =>
        market.Routes.IndexOf(e.Child) is >= 0 and var index && market.Routes.InFlight[index].Order == order.Id
        && (order.Leaves > 0 || order.Route!.ChildrenInFlight == 1)
        && (e.Outcome != ChildOutcome.Rejected || market.Routes.ConductOf(e.Venue).RejectNext > 0
            || market.FindBook(e.Venue)?.IsRejecting == true);

    public static bool Allows(this Order order, in OrderReturned e) =>
        order is { Status: OrderStatus.Routing, Route.ChildrenInFlight: 0 } && e.Leaves == order.Leaves;

    public static bool Allows(this Order order, in PostedAway e) =>
        order.Status == OrderStatus.Incoming && e.Leaves == order.Leaves && MayBeAt(e.Outside, order.Terms);

    public static bool Allows(this Order order, in CancelDeferred _) => order.Status == OrderStatus.Routing;

    public static bool Allows(this MarketState market, in OrderRestored e)
    {
        var state = e.State;
        return market.MayOpen(state.Id) && state.Leaves >= 1 && MayBeAt(state.Outside, state.Terms) && state.Status switch
        {
            OrderStatus.Resting or OrderStatus.Suspended =>
                e.Handoff == 0 && MayRest(state.Terms, state.Position, state.Showing, state.Leaves),
            OrderStatus.Routing => e.Waves > 0,
            _ => false,
        };
    }

    private static bool Allows(this MarketState market, Order order, IOrderEvent fact) => fact switch
    {
        OrderPlaced e => order.Allows(e),
        OrderRepriced e => order.Allows(e),
        OrderReloaded e => order.Allows(e),
        OrderReplaced e => order.Allows(e),
        OrderDecremented e => order.Allows(e),
        OrderCancelled e => order.Allows(e),
        Traded e => market.Orders.Find(e.Maker) is var maker && e.Maker.Exists == maker is not null && market.Allows(order, maker, e),
        RouteRequested e => order.Allows(e),
        ChildSent e => order.Allows(e),
        ChildReturned e => market.Allows(order, e),
        OrderReturned e => order.Allows(e),
        PostedAway e => order.Allows(e),
        CancelDeferred e => order.Allows(e),
        _ => throw Recovery.NotOurs(fact),
    };

    private static bool MayMake(this Order maker, in Traded e) => maker.Status == OrderStatus.Resting && maker.Side != e.Side
        && e.Venue == (maker.Outside?.Name ?? maker.Exchange) && e.Quantity <= maker.Leaves;

    // An outside venue's book has only two queues, and nothing that moves.
    private static bool MayBeAt(Venue outside, in OrderTerms terms) => !outside.Exists
        || (outside.Exchange is null && terms is { Peg: Peg.None, Minimum.Shares: 0 } && !terms.Has(Instructions.Rpi));

    private static bool MayOpen(this MarketState market, OrderId id) => id.Value > 0 && market.Orders.Find(id) is null;

    private static bool MayRest(in OrderTerms terms, Position position, Quantity showing, Quantity leaves) => !terms.IsImmediate
        && (position.Ranked.IsInRange || (!position.Ranked.Exists && terms.Peg != Peg.None))
        && (terms.IsHidden ? !position.Displayed.Exists && showing == 0 : position.Displayed.IsInRange)
        && showing >= 0 && showing <= leaves;
}
