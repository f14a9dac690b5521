using System.Runtime.CompilerServices;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading.MarketData;

/// <summary>
/// Decides what the public learns of a symbol's events, and when. The updates depend on nothing but the events and their times, so a
/// copy of the state, on any node, goes on to give the same ones. The symbol's own publisher has no listener, and only keeps count.
/// </summary>
internal sealed class Publisher(PublisherState state, Action<Update>? listener = null)
{
    /// <summary>How many trades an image has.</summary>
    public const int TapeLength = 100;

    /// <summary>A stale feed catches up over many events, so that subscribers can take it at their own pace.</summary>
    public const int MostReleasedAtOnce = 500;

    private Timestamp now;

    public PublisherState State => state;

    public void Follow(JournalEntry entry)
    {
        (state.LastEntry, now) = (entry.Number, entry.Time);
        ReleaseDue();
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
            case RouteRequested { Cause: HandoffCause.SuperAggressive } e: ShowAtMost(ref Known(e.Order), 0); break;
            case QuoteChanged e: Tell(new Quoted(e.Venue, e.Quote) { Time = now }); break;
            case HaltChanged e: Tell(new HaltSet(e.Halted) { Time = now }); break;
            case OutageChanged e: Tell(new OutageSet(e.Venue, e.Outage) { Time = now }); break;
            case RetailLiquidityChanged e: Tell(new RliSet(e.Exchange, e.Sides) { Time = now }); break;
            case ListingChanged e: Tell(new ListingSet(e.Listing) { Time = now }); break;
            case MarketClosed: Tell(new Closed { Time = now }); break;
            case VenueFaultChanged e:
                state.Delayed.SetStale(e.Venue, e.Kind == VenueFault.StaleFeed);
                ReleaseDue();
                break;
            case LatencyChanged e:
                state.Delayed.SetLatency(e.Venue, e.Latency);
                ReleaseDue();
                break;

            // None of these is public. An order that is routed shows only in its trades, and when it comes to rest.
            case OrderRepriced or CommandRejected or TakeDeclined or DarkChanged or RejectingChanged: break;
            case SymbolStarted or ProfileChanged or ConductChanged or HoldChanged or FeedReleased: break;
            case VenueHoldChanged or RequestSent: break;
            case RouteRequested or ChildSent or ChildReturned or OrderReturned or PostedAway or CancelDeferred: break;
            default: throw new UnknownEventException(entry.Event);
        }
    }

    // The state came from a snapshot that does not go with this journal.
    private static InvalidDataException Mismatch(string what) => new($"the feed's record of {what} does not fit its events");

    // For an update that changes only a displayed order. Null when to count it is enough, so that it is never built.
    private Publisher? UnlessCounted()
    {
        if (listener is not null || state.Delayed.IsInUse)
            return this;
        state.Number++;
        return null;
    }

    private void Tell(Update update, long since = 0)
    {
        if (!state.Delayed.IsInUse || !state.Delayed.TryAdd(new Delayed(update, state.Made + 1, since)))
            Release(update);
        else if (state.Delayed.Count > DelayedUpdates.MostWaiting)
            Release(state.Delayed.Take(state.Delayed.Longest));
    }

    private void ReleaseDue()
    {
        for (var left = MostReleasedAtOnce; left > 0 && state.Delayed.Next is { } next && next.Due.Microseconds <= now.Microseconds; left--)
            Release(state.Delayed.Take(next.Venue));
    }

    private void Release(Update update)
    {
        state.Count(update);
        listener?.Invoke(update with { Number = state.Number });
    }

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
        state.Orders.Add(new Watched { Id = id, Leaves = terms.Quantity, Home = terms.Venue, Marks = marks });
    }

    private void Place(in OrderPlaced placed)
    {
        if (!placed.Position.Displayed.Exists)
            return;

        // Retail Priority does not travel with an order that is posted away.
        ref var order = ref Known(placed.Order);
        var marks = placed.Venue == order.Home ? order.Marks : order.Marks with { IsRetailPriority = false };
        Add(ref order, new Displayed(0, placed.Venue, placed.Side, placed.Position.Displayed, placed.Showing, marks));
    }

    private void Add(ref Watched order, Displayed shown)
    {
        order.Shown = shown with { Id = ++state.LastOrder };
        (shown.Venue.Exchange is null ? this : UnlessCounted())?.Tell(new Added(order.Shown) { Time = now });
        order.Since = state.Made;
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
            UnlessCounted()?.Tell(new Modified(order.Shown, displayed) { Time = now }, order.Since);
            order.Since = state.Made;
        }

        order.Shown = order.Shown with { Price = displayed };
    }

    private void Trade(in Traded trade)
    {
        var home = trade is { Role: TakerRole.Child, Venue.Exchange: null } ? Known(trade.Order).Home : default;
        if (trade.Pricing == TradePricing.OutsideQuote)
            TradeWithQuote(trade, home);
        else
            TradeOnBook(trade, home);

        // Rule 12.4: a quote that takes goes on with whatever it has left.
        if (trade.Role == TakerRole.OutsideQuote)
            Tell(new Quoted(trade.Venue, QuoteAfter(trade, trade.Side, least: 1)) { Time = now });
        ref var taker = ref Find(trade.Order);
        if (!Unsafe.IsNullRef(ref taker))
            Resize(trade.Order, taker.Leaves - trade.Quantity);
    }

    // A slid order's displayed and reserve shares go in one trade, which the public sees as two. Dark shares trade as hidden ones do.
    private void TradeOnBook(in Traded trade, Venue home)
    {
        ref var maker = ref Find(trade.Maker);
        var shown = Unsafe.IsNullRef(ref maker) ? 0 : Quantity.Min(maker.Shown.Quantity, trade.Quantity);
        if (shown > 0)
        {
            Tell(new Executed(maker.Shown, trade.Price, shown, ++state.LastTrade) { Time = now, Home = home }, maker.Since);
            maker.Shown = maker.Shown with { Quantity = maker.Shown.Quantity - shown };
        }

        if (shown < trade.Quantity)
            Tell(new HiddenTrade(trade.Venue, trade.Price, trade.Quantity - shown, ++state.LastTrade) { Time = now, Home = home });
        if (!Unsafe.IsNullRef(ref maker))
            Resize(trade.Maker, maker.Leaves - trade.Quantity);
    }

    // Rule 1.5: the fill uses up the quote, and less than a round lot is empty.
    private void TradeWithQuote(in Traded trade, Venue home)
    {
        var quote = QuoteAfter(trade, trade.Side.Opposite(), least: state.Listing.RoundLot);
        Tell(new QuoteTrade(home, trade.Venue, trade.Price, trade.Quantity, quote, ++state.LastTrade) { Time = now });
    }

    private Quote QuoteAfter(in Traded trade, Side side, Quantity least)
    {
        var quote = state.LatestQuote(trade.Venue) ?? throw Mismatch($"{trade.Venue}'s quote");
        var left = quote[side].Size - trade.Quantity;
        return quote.With(side, left >= least ? quote[side] with { Size = left } : default);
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
        var shown = order.Shown;
        if (shown.Quantity <= most)
            return;
        UnlessCounted()?.Tell(
            most == 0 ? new Deleted(shown) { Time = now } : new Reduced(shown, shown.Quantity - most) { Time = now }, order.Since);
        order.Shown = shown with { Quantity = most };
    }
}
