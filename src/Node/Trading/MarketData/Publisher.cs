using System.Runtime.CompilerServices;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading.MarketData;

/// <summary>
/// Decides what the public learns of a symbol's events, and numbers it. The updates depend on nothing but the events, so a copy of
/// the state, on any node, goes on to give the same ones. The symbol's own publisher has no listener, and only keeps count.
/// </summary>
internal sealed class Publisher(PublisherState state, Action<Update>? listener = null)
{
    /// <summary>How many trades an image has.</summary>
    public const int TapeLength = 100;

    private Timestamp now;

    public PublisherState State => state;

    public void Follow(JournalEntry entry)
    {
        (state.LastEntry, now) = (entry.Number, entry.Time);
        switch (entry.Event)
        {
            case OrderAccepted e: Watch(e.Order, e.Terms, entry.Labels?.Firm ?? default); break;
            case OrderPlaced e: Place(e); break;
            case OrderCancelled e: Resize(e.Order, leaves: 0); break;
            case Traded e: Trade(e); break;
            case OrderRepriced { Position.Displayed.Exists: true } e: Move(e.Order, e.Position.Displayed); break;
            case OrderReloaded e: Reload(e); break;
            case OrderReplaced e: Resize(e.Order, e.Leaves, e.KeepsPlace); break;
            case OrderDecremented e: Resize(e.Order, e.Leaves); break;
            case QuoteChanged e:
                state.Quotes[e.Venue] = e.Quote;
                Count()?.Tell(new Quoted(e.Venue, e.Quote));
                break;
            case HaltChanged e:
                state.Halted = e.Halted;
                Count()?.Tell(new HaltSet(e.Halted));
                break;
            case OutageChanged e:
                state.Exchanges[(int)e.Exchange] = state.Exchanges[(int)e.Exchange] with { Outage = e.Outage };
                Count()?.Tell(new OutageSet(e.Exchange, e.Outage));
                break;
            case RetailLiquidityChanged e:
                state.Exchanges[(int)e.Exchange] = state.Exchanges[(int)e.Exchange] with { Rli = e.Sides };
                Count()?.Tell(new RliSet(e.Exchange, e.Sides));
                break;
            case ListingChanged e:
                state.Listing = e.Listing;
                Count()?.Tell(new ListingSet(e.Listing));
                break;
            case MarketClosed: Count()?.Tell(new Closed()); break;

            // None of these is public. An order that is routed shows only in its trades, and when it comes to rest.
            case OrderRepriced or CommandRejected or TakeDeclined: break;
            case SymbolStarted or ProfileChanged or ConductChanged or HoldChanged or LatencyChanged: break;
            case RouteRequested or ChildSent or ChildReturned or OrderReturned or PostedAway or CancelDeferred: break;
            default: throw new UnknownEventException(entry.Event);
        }
    }

    // The state came from a snapshot that does not go with this journal.
    private static InvalidDataException Mismatch(string what) => new($"the feed's record of {what} does not fit its events");

    // Counts an update. Null when nobody listens, so that the update is never built.
    private Publisher? Count()
    {
        state.Number++;
        return listener is null ? null : this;
    }

    private void Tell(Update update) => listener!(update with { Number = state.Number, Time = now });

    private ref Watched Find(OrderId id) => ref state.Orders.Edit(id);

    private ref Watched Known(OrderId id)
    {
        ref var order = ref Find(id);
        if (Unsafe.IsNullRef(ref order))
            throw Mismatch($"order {id}");
        return ref order;
    }

    private void Watch(OrderId id, in OrderTerms terms, Mpid firm)
    {
        if ((terms.IsHidden || terms.IsImmediate) && terms.Route == RouteStrategy.BookOnly)
            return;
        if (state.Orders.Contains(id))
            throw Mismatch($"order {id}");

        var marks = new Marks(terms.Attribution == Attribution.Retail, terms.Has(Instructions.RetailPriority), firm);
        state.Orders.Add(new Watched { Id = id, Leaves = terms.Quantity, Home = terms.Exchange, Marks = marks });
    }

    private void Place(in OrderPlaced placed)
    {
        if (!placed.Position.Displayed.Exists)
            return;

        // Retail Priority does not travel with an order that is posted away.
        ref var order = ref Known(placed.Order);
        var marks = placed.Exchange == order.Home ? order.Marks : order.Marks with { IsRetailPriority = false };
        Add(ref order, new Displayed(0, placed.Exchange, placed.Side, placed.Position.Displayed, placed.Showing, marks));
    }

    private void Add(ref Watched order, Displayed shown)
    {
        order.Shown = shown with { Id = ++state.LastOrder };
        Count()?.Tell(new Added(order.Shown));
        order.Since = state.Number;
    }

    // A new id, so that nothing tells a reload from another trader's order.
    private void Reload(in OrderReloaded reloaded)
    {
        ref var order = ref Known(reloaded.Order);
        ShowAtMost(ref order, 0);
        Add(ref order, order.Shown with { Quantity = reloaded.Showing });
    }

    // A change of the ranked price alone is not public.
    private void Move(OrderId id, Price displayed)
    {
        ref var order = ref Known(id);
        if (order.Shown.Quantity > 0 && order.Shown.Price != displayed)
        {
            Count()?.Tell(new Modified(order.Shown, displayed));
            order.Since = state.Number;
        }

        order.Shown = order.Shown with { Price = displayed };
    }

    private void Trade(in Traded trade)
    {
        ref var taker = ref Find(trade.Order);
        if (trade.Maker.Exists)
            TradeOnBook(trade);
        else
            TradeOutside(trade, Known(trade.Order).Home);
        if (!Unsafe.IsNullRef(ref taker))
            Resize(trade.Order, taker.Leaves - trade.Quantity);
    }

    // A slid order's displayed and reserve shares go in one trade, which the public sees as two.
    private void TradeOnBook(in Traded trade)
    {
        ref var maker = ref Find(trade.Maker);
        var shown = Unsafe.IsNullRef(ref maker) ? 0 : Quantity.Min(maker.Shown.Quantity, trade.Quantity);
        if (shown > 0)
        {
            Count()?.Tell(new Executed(maker.Shown, trade.Price, shown, state.LastTrade + 1));
            Print(trade, shown);
            maker.Shown = maker.Shown with { Quantity = maker.Shown.Quantity - shown };
        }

        if (shown < trade.Quantity)
        {
            Count()?.Tell(new HiddenTrade(trade.Venue.Exchange!.Value, trade.Price, trade.Quantity - shown, state.LastTrade + 1));
            Print(trade, trade.Quantity - shown);
        }

        if (!Unsafe.IsNullRef(ref maker))
            Resize(trade.Maker, maker.Leaves - trade.Quantity);
    }

    // Rule 1.5: the fill uses up the quote, and less than a round lot is empty.
    private void TradeOutside(in Traded trade, Exchange home)
    {
        if (!state.Quotes.TryGetValue(trade.Venue, out var quote))
            throw Mismatch($"{trade.Venue}'s quote");

        var side = trade.Side.Opposite();
        var left = quote[side].Size - trade.Quantity;
        state.Quotes[trade.Venue] = quote = quote.With(side, left >= state.Listing.RoundLot ? quote[side] with { Size = left } : default);
        Count()?.Tell(new RoutedTrade(home, trade.Venue, trade.Price, trade.Quantity, quote, state.LastTrade + 1));
        Print(trade, trade.Quantity);
    }

    private void Print(in Traded trade, Quantity quantity)
    {
        state.LastTrade++;
        if (state.Tape.Count == TapeLength)
            state.Tape.Dequeue();
        state.Tape.Enqueue(new Print(state.Number, now, trade.Venue, trade.Price, quantity));
    }

    // The reserve goes first, and unseen.
    private void Resize(OrderId id, Quantity leaves, bool staysOnBook = true)
    {
        ref var order = ref Find(id);
        if (Unsafe.IsNullRef(ref order))
            return;
        order.Leaves = leaves;
        ShowAtMost(ref order, staysOnBook ? leaves : 0);
        if (leaves == 0)
            state.Orders.Remove(id);
    }

    private void ShowAtMost(ref Watched order, Quantity most)
    {
        if (order.Shown.Quantity <= most)
            return;
        Count()?.Tell(most == 0 ? new Deleted(order.Shown) : new Reduced(order.Shown, order.Shown.Quantity - most));
        order.Shown = order.Shown with { Quantity = most };
    }
}
