using Halftick.Engine.Books;

namespace Halftick.Engine;

/// <summary>
/// All that a market knows, and the only operations that change it. Each takes an event, records it and makes it true. The rules call
/// them with events that they have just decided, and recovery with events from a journal, so the two cannot drift apart.
/// </summary>
internal sealed class MarketState
{
    public QuoteBoard Quotes;

    private readonly FourBooks books = FourBooks.New();
    private long time;

    public MarketState() => (Quotes, Routes, Invariants) = (new QuoteBoard(this), new RouteState(this), new Invariants(this));

    public EventBuffer Events { get; } = new();

    /// <summary>Null unless they are wanted.</summary>
    public List<Remark>? Remarks { get; set; }

    public OrderPool Orders { get; } = new();

    public ReadOnlySpan<Book> Books => books;

    public OutsideQuotes Outside { get; } = new();

    public RouteState Routes { get; }

    public Invariants Invariants { get; }

    public Listing Listing { get; private set; } = Listing.Default;

    public bool Halted { get; private set; }

    public OrderId LastOrder { get; private set; }

    public long LastEntry { get; private set; }

    public Book this[Exchange exchange] => books[(int)exchange];

    /// <summary>Records an event that changes nothing.</summary>
    public void Note<T>(in T fact)
        where T : unmanaged, IMarketEvent => Events.Add(fact);

    /// <summary>Records a rejection if there is a fault, and says whether there was.</summary>
    public bool Rejects(Fault fault, OrderId order = default)
    {
        if (fault != Fault.None)
            Events.Add(new CommandRejected(order, fault));
        return fault != Fault.None;
    }

    public Order Accept(OrderId id, in OrderTerms terms, Price collar)
    {
        ref var accepted = ref Events.Next<OrderAccepted>();
        accepted.Order = id;
        accepted.Terms = terms;
        accepted.Collar = collar;
        LastOrder = id;
        var order = Orders.Open(id, terms);
        order.Entry = ++LastEntry;
        if (terms.IsMarket)
            order.Terms = Collared(terms, collar);
        Invariants.BeforeEvent(terms.Quantity >= 1, order);
        return order;
    }

    public void Record(Order order, in OrderPlaced placed)
    {
        Invariants.BeforeEvent(order.Allows(placed), order);
        Events.Add(placed);
        Rest(order, placed.Position, placed.Showing);
    }

    public void Record(Order order, in OrderRepriced repriced)
    {
        Invariants.BeforeEvent(order.Allows(repriced), order);
        Events.Add(repriced);
        if (repriced.Position.Ranked == order.Ranked && repriced.Position.Displayed == order.Position.Displayed)
            SideOf(order).Reanchor(order, repriced.Position);
        else
            SideOf(order).Requeue(order, repriced.Position, order.Showing, ++time);
    }

    public void Record(Order order, in OrderReloaded reloaded)
    {
        Invariants.BeforeEvent(order.Allows(reloaded), order);
        Events.Add(reloaded);
        SideOf(order).Requeue(order, order.Position, reloaded.Showing, ++time);
    }

    public void Record(Order order, in OrderReplaced replaced)
    {
        Invariants.BeforeEvent(order.Allows(replaced), order);
        Events.Add(replaced);
        if (!replaced.KeepsPlace)
        {
            TakeOffBook(order);
            order.Exchange = replaced.Exchange;
            order.Entry = ++LastEntry;
            order.Route?.Waves = 0;
        }

        order.Terms = order.Terms with { Quantity = replaced.Quantity, Limit = replaced.Limit };
        if (replaced.Show > 0)
            order.Terms = order.Terms with { Show = replaced.Show };
        Resize(order, replaced.Leaves, order.Showing);
    }

    public void Record(Order order, in OrderDecremented decremented)
    {
        Invariants.BeforeEvent(order.Allows(decremented), order);
        Events.Add(decremented);
        order.Terms = order.Terms with { Quantity = order.Terms.Quantity - decremented.Quantity };
        Resize(order, decremented.Leaves, order.Showing);
    }

    public void Record(Order order, in OrderCancelled cancelled)
    {
        Invariants.BeforeEvent(order.Allows(cancelled), order);
        Events.Add(cancelled);
        TakeOffBook(order);
        Orders.Close(order, OrderStatus.Cancelled);
    }

    public void Cancel(Order order, CancelCause cause, Price reference = default) =>
        Record(order, new OrderCancelled(order.Id, order.Exchange, order.Side, order.Leaves, cause, reference));

    /// <summary>Rule 4.1: a taker spends its reserve first, and a maker its displayed shares.</summary>
    public void Record(Order taker, Order? maker, in Traded trade)
    {
        Invariants.BeforeEvent(this.Allows(taker, maker, trade), taker, maker);
        Events.Add(trade);
        Fill(taker, trade.Quantity, taker.Showing);
        if (maker is not null)
        {
            Fill(maker, trade.Quantity, maker.Showing - Quantity.Min(maker.Showing, trade.Quantity));
            return;
        }

        var (quote, side) = (Outside[trade.Venue], trade.Side.Opposite());
        Outside.Set(trade.Venue, quote.With(side, RoundLotOrEmpty(quote[side] with { Size = quote[side].Size - trade.Quantity })));
        Quotes.OutsideChanged();
    }

    public void Record(in QuoteChanged changed)
    {
        Events.Add(changed);
        Outside.Set(changed.Venue, changed.Quote);
        Quotes.OutsideChanged();
    }

    public void Record(in HaltChanged changed)
    {
        Events.Add(changed);
        Halted = changed.Halted;
        Quotes.SettingsChanged();
    }

    public void Record(in OutageChanged changed)
    {
        Events.Add(changed);
        this[changed.Exchange].InOutage = changed.Outage;
        Quotes.SettingsChanged();
    }

    public void Record(in ListingChanged changed)
    {
        Events.Add(changed);
        Listing = changed.Listing;
        Quotes.SettingsChanged();
    }

    public void Record(in ProfileChanged changed)
    {
        Events.Add(changed);
        this[changed.Exchange].Profile = changed.Profile;
        Quotes.SettingsChanged();
    }

    public void Record(in RetailLiquidityChanged changed)
    {
        Events.Add(changed);
        this[changed.Exchange].RetailLiquidity = changed.Sides;
    }

    public void Restore(in CountersRestored counters) => (LastOrder, LastEntry) = (counters.LastOrder, counters.LastEntry);

    public Order Restore(in LiveOrder state, long entry)
    {
        var order = Orders.Open(state.Id, state.Terms);
        (order.Exchange, order.Status, order.Leaves, order.Filled, order.Entry) =
            (state.Exchange, state.Status, state.Leaves, state.Filled, entry);
        if (order.IsOnBook)
            Rest(order, state.Position, state.Showing);
        return order;
    }

    /// <summary>Rule 1.5: a side of an outside quote with less than a round lot is empty.</summary>
    public QuoteSide RoundLotOrEmpty(QuoteSide side) => side.Price.Exists && side.Size >= Listing.RoundLot ? side : default;

    private static OrderTerms Collared(in OrderTerms terms, Price collar) =>
        terms with { Limit = collar, TimeInForce = terms.TimeInForce == TimeInForce.Fok ? TimeInForce.Fok : TimeInForce.Ioc };

    private BookSide SideOf(Order order)
    {
        Quotes.OrdersChanged(order.Exchange, order.Side);
        return this[order.Exchange][order.Side];
    }

    private void Rest(Order order, in Position position, Quantity showing)
    {
        order.Position = position;
        order.Showing = showing;
        order.Time = ++time;
        SideOf(order).Add(order);
    }

    private void TakeOffBook(Order order)
    {
        if (!order.IsOnBook)
            return;
        SideOf(order).Remove(order);
        order.Status = OrderStatus.Incoming;
        order.Position = default;
        order.Showing = 0;
    }

    private void Resize(Order order, Quantity leaves, Quantity showing)
    {
        if (order.IsOnBook)
            SideOf(order).Shrink(order, leaves, Quantity.Min(showing, leaves));
        else
            order.Leaves = leaves;
    }

    private void Fill(Order order, Quantity quantity, Quantity showing)
    {
        order.Filled += quantity;
        if (quantity == order.Leaves)
            TakeOffBook(order);
        Resize(order, order.Leaves - quantity, showing);

        // A routed order is done only when its last child is back.
        if (order.Leaves == 0 && order.Status != OrderStatus.Routing)
            Orders.Close(order, OrderStatus.Filled);
    }
}
