using Halftick.Node.Formats.Text;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tools.Audit;

/// <summary>Keeps each live order's shares in one place (incoming, on a book or with the router), and holds every event to that.</summary>
internal sealed class ShareLedger(AuditedMarket market)
{
    private readonly Dictionary<OrderId, AuditedOrder> live = [];
    private readonly List<AuditedOrder> incoming = [];
    private OrderId lastOrder;
    private long time;

    /// <summary>An order that is still incoming. There is none between commands.</summary>
    public AuditedOrder? Unsettled => incoming is [var first, ..] ? first : null;

    public void Open(in OrderAccepted accepted, OrderName? name)
    {
        var order = new AuditedOrder(accepted, name);
        if (order.Id.Value <= lastOrder.Value)
            throw Wrong($"{order} is accepted as order {order.Id}, after order {lastOrder}");
        if (order.Leaves < 1)
            throw Wrong($"{order} is accepted for {order.Leaves} shares");
        live[lastOrder = order.Id] = order;
        incoming.Add(order);
    }

    public AuditedOrder Find(OrderId id, OrderName? name) =>
        !live.TryGetValue(id, out var order) ? throw Wrong($"{name?.Id ?? $"order {id}"} is not a live order")
        : order.Name != name ? throw Wrong($"an event of {order} is recorded under another account or id")
        : order;

    /// <summary>Follows an event of one order, other than a trade.</summary>
    public void Follow(IOrderEvent fact, AuditedOrder order)
    {
        switch (fact)
        {
            case OrderPlaced e:
                ExpectAt(order, OrderStatus.Incoming, e.Venue);
                ExpectLeaves(order, e.Leaves, "is placed with");
                Move(order, OrderStatus.Resting);
                Rest(order, e.Position, e.Showing, newTime: true);
                break;
            case OrderRepriced e:
                ExpectAt(order, OrderStatus.Resting, e.Exchange);
                Rest(order, e.Position, order.Showing, newTime: e.Position with { Anchor = order.Position.Anchor } != order.Position);
                break;
            case OrderReloaded e:
                ExpectAt(order, OrderStatus.Resting, e.Exchange);
                Rest(order, order.Position, e.Showing, newTime: true);
                break;
            case OrderReplaced e: Replace(order, e); break;
            case OrderDecremented e: Decrement(order, e); break;
            case OrderCancelled e:
                ExpectAt(order, order.Status == OrderStatus.Resting ? OrderStatus.Resting : OrderStatus.Incoming, e.Venue);
                ExpectLeaves(order, e.Quantity, "is cancelled for");
                Move(order, OrderStatus.Cancelled);
                break;
            case RouteRequested e:
                ExpectAt(order, e.Cause == HandoffCause.SuperAggressive ? OrderStatus.Resting : OrderStatus.Incoming, e.Exchange);
                ExpectLeaves(order, e.Quantity, "goes to the router with");
                order.Route ??= new AuditedRoute();
                Move(order, OrderStatus.Routing);
                break;
            case ChildSent e: Send(order, e); break;
            case ChildReturned e: Return(order, e); break;
            case OrderReturned e:
                if (RouteOf(order).InFlight is [var child, ..])
                    throw Wrong($"{order} comes back from the router while its child {child.Child} is still at {child.Venue}");
                ExpectLeaves(order, e.Leaves, "comes back from the router with");
                Move(order, OrderStatus.Incoming);
                break;
            case PostedAway e:
                ExpectAt(order, OrderStatus.Incoming, e.Exchange);
                ExpectLeaves(order, e.Leaves, "is posted away with");
                order.Venue = e.Venue;
                break;
            case CancelDeferred: break;
            default: throw new UnknownEventException(fact);
        }
    }

    /// <summary>Finds a trade's orders, which must be where it says and have its shares.</summary>
    public Match MatchOf(Traded trade, OrderName? takerName, OrderName? makerName)
    {
        var book = market[trade.Venue];
        var isByQuote = trade is { Role: TakerRole.OutsideQuote, Order.Exists: false };
        var taker = isByQuote ? AuditedOrder.OfQuote(book, trade.Side) : Find(trade.Order, takerName);
        var child = trade.Role == TakerRole.Child ? Landing(taker, trade.Venue) : (ChildSent?)null;
        if (child is null)
            ExpectAt(taker, trade.Role == TakerRole.Moved ? OrderStatus.Resting : OrderStatus.Incoming, trade.Venue);

        var maker = !book.IsOutside || isByQuote || trade.Maker.Exists ? Find(trade.Maker, makerName) : null;
        if (maker is not null)
            ExpectAt(maker, OrderStatus.Resting, trade.Venue);

        var match = new Match(trade, taker, maker, book, child, child is { } sent ? taker.Route!.Unspent(sent) : taker.Leaves);
        var offered = maker?.Leaves ?? (match.IsDark ? book.Dark[match.Resting] : book.Quoted(match.Resting, market.Listing.RoundLot).Size);
        if (match.IsByQuote != isByQuote)
            throw match.Fails(AuditCheck.Shares, "and records that the taker is that venue's quote");
        if (taker.Side != trade.Side || maker?.Side == trade.Side)
            throw match.Fails(AuditCheck.Shares, "but one of them is an order for the other side");
        if (trade.Quantity < 1 || trade.Quantity > match.Wanted || trade.Quantity > offered)
            throw match.Fails(AuditCheck.Shares, $"when the taker had {match.Wanted} shares left and the maker {offered}");
        return match;
    }

    /// <summary>Rule 4.1: a taker spends its reserve first, and a maker its displayed shares.</summary>
    public void Fill(Match match)
    {
        var (taker, shares) = (match.Taker, match.Trade.Quantity);
        taker.Filled += shares;
        if (match.IsByQuote)
            match.Book.UseUpQuote(match.Side, shares);
        else
            Resize(taker, taker.Leaves - shares, taker.Showing);
        if (match.Child is not null)
            (taker.Route!.LandingAt, taker.Route.LandingFilled) = (match.Trade.Venue, taker.Route.LandingFilled + shares);

        if (match.Maker is { } maker)
        {
            maker.Filled += shares;
            Resize(maker, maker.Leaves - shares, maker.Showing - Quantity.Min(maker.Showing, shares));
        }
        else if (match.IsDark)
        {
            match.Book.Dark = match.Book.Dark.With(match.Resting, match.Book.Dark[match.Resting] - shares);
        }
        else
        {
            match.Book.UseUpQuote(match.Resting, shares);
        }
    }

    private static FindingException Wrong(string detail) => new(AuditCheck.Shares, detail);

    private static void ExpectAt(AuditedOrder order, OrderStatus status, Venue venue)
    {
        if (order.Status != status || order.Venue != venue)
            throw Wrong($"{order} would have to be {status.Word()} on {venue}, and is {order.Status.Word()} on {order.Venue}");
    }

    private static void ExpectLeaves(AuditedOrder order, Quantity stated, string what)
    {
        if (stated != order.Leaves)
            throw Wrong($"{order} {what} {stated} shares, and has {order.Leaves} left");
    }

    private static AuditedRoute RouteOf(AuditedOrder order) =>
        order.Status == OrderStatus.Routing ? order.Route! : throw Wrong($"{order} is not with the router");

    private static ChildSent Landing(AuditedOrder order, Venue venue, long? number = null)
    {
        var route = RouteOf(order);
        var child = route.InFlight.Find(sent => sent.Venue == venue && sent.Child == (number ?? sent.Child));
        return !child.Order.Exists ? throw Wrong($"{order} has no such child in flight to {venue}")
            : route.LandingAt.Exists && route.LandingAt != child.Venue
                ? throw Wrong($"{order}'s child at {route.LandingAt} never came back")
            : child;
    }

    private static void Send(AuditedOrder order, in ChildSent child)
    {
        var children = RouteOf(order).InFlight;
        children.Add(child);
        var shares = children.Sum(sent => (long)sent.Quantity.Shares);
        if (child.Quantity < 1 || shares > order.Leaves.Shares)
            throw Wrong($"{order}'s child for {child.Quantity} makes {shares} shares in flight, and it has {order.Leaves} left");
    }

    private void Return(AuditedOrder order, ChildReturned returned)
    {
        var child = Landing(order, returned.Venue, returned.Child);
        var route = order.Route!;
        if (returned.Filled != route.LandingFilled || returned.Unfilled != route.Unspent(child))
        {
            throw Wrong($"{order}'s child {child.Child} comes back with {returned.Filled} filled and {returned.Unfilled} unfilled, "
                + $"and its trades make that {route.LandingFilled} and {route.Unspent(child)}");
        }

        // An exchange can fail a child only while it is rejecting, and no venue fails one that it filled.
        var mayFail = market[child.Venue] is { IsOutside: true } or { IsRejecting: true };
        if (mayFail && returned is { Outcome: ChildOutcome.Rejected or ChildOutcome.ShortFilled, Unfilled.Shares: > 0 })
            route.FailedVenues.Add(child.Venue);
        route.InFlight.Remove(child);
        (route.LandingAt, route.LandingFilled, route.LandingDecremented) = (default, 0, 0);
        if (order.Leaves == 0)
            Move(order, OrderStatus.Filled);
    }

    private void Replace(AuditedOrder order, in OrderReplaced replaced)
    {
        ExpectAt(order, OrderStatus.Resting, replaced.KeepsPlace ? replaced.Venue : order.Venue);
        if (replaced.Leaves < 1 || replaced.Leaves != replaced.Quantity - order.Filled)
            throw Wrong($"{order} is replaced to {replaced.Quantity} shares with {replaced.Leaves} left, and has filled {order.Filled}");
        if (replaced.KeepsPlace && (replaced.Leaves > order.Leaves || replaced.Limit != order.Limit))
            throw new FindingException(AuditCheck.Queue, $"{order} keeps its place although it has more shares or a new limit");

        if (!replaced.KeepsPlace)
            Move(order, OrderStatus.Incoming);
        (order.Venue, order.Limit) = (replaced.Venue, replaced.Limit);
        Resize(order, replaced.Leaves, order.Showing);
    }

    private void Decrement(AuditedOrder order, in OrderDecremented decremented)
    {
        if (decremented.Quantity < 1 || decremented.Leaves < 1 || decremented.Quantity + decremented.Leaves != order.Leaves)
            throw Wrong($"{order} is decremented by {decremented.Quantity} to {decremented.Leaves} shares, and has {order.Leaves} left");
        if (order.Status == OrderStatus.Routing)
            order.Route!.LandingDecremented += decremented.Quantity;
        Resize(order, decremented.Leaves, order.Showing);
    }

    private AuditedSide SideOf(AuditedOrder order) => market[order.Venue][order.Side];

    private void Rest(AuditedOrder order, Position position, Quantity showing, bool newTime)
    {
        var isDisplayed = position is { Ranked.Exists: true, Displayed.Exists: true };
        if (showing < 0 || showing > (isDisplayed ? order.Leaves : 0))
            throw Wrong($"{order} shows {showing} shares, and has {(isDisplayed ? $"{order.Leaves} left" : "no displayed price")}");
        SideOf(order).Remove(order);
        (order.Position, order.Showing, order.Time) = (position, showing, newTime ? ++time : order.Time);
        SideOf(order).Add(order);
    }

    private void Resize(AuditedOrder order, Quantity leaves, Quantity showing)
    {
        SideOf(order).Remove(order);
        (order.Leaves, order.Showing) = (leaves, Quantity.Min(showing, leaves));
        SideOf(order).Add(order);

        // A routed order is done only when its last child is back.
        if (leaves == 0 && order.Status != OrderStatus.Routing)
            Move(order, OrderStatus.Filled);
    }

    private void Move(AuditedOrder order, OrderStatus status)
    {
        SideOf(order).Remove(order);
        incoming.Remove(order);
        (order.Status, order.Position, order.Showing) = (status, default, 0);
        if (status == OrderStatus.Incoming)
            incoming.Add(order);
        else if (status is OrderStatus.Filled or OrderStatus.Cancelled)
            live.Remove(order.Id);
    }
}
