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

    public MarketState() =>
        (Quotes, Outside, Routes, Invariants) = (new QuoteBoard(this), new OutsideVenues(this), new RouteState(this), new Invariants(this));

    public EventBuffer Events { get; } = new();

    /// <summary>Null unless they are wanted.</summary>
    public List<Remark>? Remarks { get; set; }

    public OrderPool Orders { get; } = new();

    public ReadOnlySpan<Book> Books => books;

    public OutsideVenues Outside { get; }

    public RouteState Routes { get; }

    public Invariants Invariants { get; }

    public Listing Listing { get; private set; } = Listing.Default;

    public bool Halted { get; private set; }

    public OrderId LastOrder { get; private set; }

    public long LastEntry { get; private set; }

    /// <summary>Whether it has had a Super Aggressive order. Until it has, nothing watches for them.</summary>
    public bool HasSuperAggressive { get; private set; }

    public Book this[Exchange exchange] => books[(int)exchange];

    /// <summary>An outside venue that the symbol lacks is added.</summary>
    public Book BookAt(Venue venue) => venue.Exchange is { } exchange ? this[exchange] : Outside.FindOrAdd(venue).Book;

    /// <summary>Null for an outside venue that has had no order and no setting.</summary>
    public Book? FindBook(Venue venue) =>
        venue.Exchange is { } exchange ? this[exchange] : Outside.Find(venue) is { HasBook: true } outside ? outside.Book : null;

    /// <summary>Rule 12.1: a mistyped name is not a venue.</summary>
    public bool Knows(Venue venue) => venue.IsKnown || Outside.Find(venue) is not null;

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
        if (terms.Outside.Exists)
            MoveTo(order, terms.Exchange, terms.Outside);
        HasSuperAggressive |= terms.Has(Instructions.SuperAggressive);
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
            MoveTo(order, replaced.Exchange, replaced.Outside);
            order.Entry = ++LastEntry;
            order.Route?.StartAgain();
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
        Record(
            order,
            new OrderCancelled(order.Id, order.Exchange, order.Side, order.Leaves, cause, reference) { Outside = order.OutsideName });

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

        var (venue, side) = (Outside.FindOrAdd(trade.Venue), trade.Side.Opposite());
        if (trade.Pricing == TradePricing.DarkMidpoint)
            venue.Dark = venue.Dark.With(side, venue.Dark[side] - trade.Quantity);
        else
            UseUpQuote(venue, side, trade.Quantity, least: Listing.RoundLot);
    }

    /// <summary>Rule 12.4: the quote goes on to the next order with whatever it has left.</summary>
    public void RecordQuoteTaking(Order maker, in Traded trade)
    {
        Invariants.BeforeEvent(maker.AllowsQuoteTaking(trade), maker);
        Events.Add(trade);
        UseUpQuote(maker.Outside!, trade.Side, trade.Quantity, least: 1);
        Fill(maker, trade.Quantity, maker.Showing);
    }

    public void Record(in QuoteChanged changed)
    {
        Events.Add(changed);
        var venue = Outside.FindOrAdd(changed.Venue);
        (venue.Quote, venue.HasQuoted) = (changed.Quote, true);
        Quotes.OutsideChanged();
    }

    public void Record(in DarkChanged changed)
    {
        Events.Add(changed);
        Outside.FindOrAdd(changed.Venue).Dark = changed.Shares;
    }

    public void Record(in RejectingChanged changed)
    {
        Events.Add(changed);
        BookAt(changed.Venue).IsRejecting = changed.Rejecting;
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
        BookAt(changed.Venue).InOutage = changed.Outage;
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
        BookAt(changed.Venue).Profile = changed.Profile;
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
        (order.Status, order.Leaves, order.Filled, order.Entry) = (state.Status, state.Leaves, state.Filled, entry);
        MoveTo(order, state.Exchange, state.Outside);
        HasSuperAggressive |= state.Terms.Has(Instructions.SuperAggressive);
        if (order.IsOnBook)
            Rest(order, state.Position, state.Showing);
        return order;
    }

    /// <summary>Rule 1.5: a side of an outside quote with less than a round lot is empty.</summary>
    public Quote RoundLotsOf(Quote quote) => new(AtLeast(quote.Bid, Listing.RoundLot), AtLeast(quote.Offer, Listing.RoundLot));

    /// <summary>Hands an order that is on no book to another venue.</summary>
    public void MoveTo(Order order, Exchange exchange, Venue outside) =>
        (order.Exchange, order.Outside) = (exchange, outside.Exists ? Outside.FindOrAdd(outside) : null);

    public void TakeOffBook(Order order)
    {
        if (!order.IsOnBook)
            return;
        SideOf(order, joining: -1).Remove(order);
        order.Status = OrderStatus.Incoming;
        order.Position = default;
        order.Showing = 0;
    }

    private static QuoteSide AtLeast(QuoteSide side, Quantity least) => side.Price.Exists && side.Size >= least ? side : default;

    private static OrderTerms Collared(in OrderTerms terms, Price collar) =>
        terms with { Limit = collar, TimeInForce = terms.TimeInForce == TimeInForce.Fok ? TimeInForce.Fok : TimeInForce.Ioc };

    private void UseUpQuote(OutsideVenue venue, Side side, Quantity shares, Quantity least)
    {
        venue.Quote = venue.Quote.With(side, AtLeast(venue.Quote[side] with { Size = venue.Quote[side].Size - shares }, least));
        Quotes.OutsideChanged();
    }

    private BookSide SideOf(Order order, int joining = 0)
    {
        if (order.Outside is { } venue)
            return SideAt(venue, order.Side, joining);
        Quotes.OrdersChanged(order.Exchange, order.Side);
        return this[order.Exchange][order.Side];
    }

    private BookSide SideAt(OutsideVenue venue, Side side, int joining)
    {
        Outside.Resting += joining;
        Quotes.OutsideChanged();
        return venue.Book[side];
    }

    private void Rest(Order order, in Position position, Quantity showing)
    {
        order.Position = position;
        order.Showing = showing;
        order.Time = ++time;
        SideOf(order, joining: 1).Add(order);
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
