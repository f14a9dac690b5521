namespace Halftick.Node.Tests.Properties.Reference;

/// <summary>
/// docs/reference/rules.md done the slow and obvious way: one list of orders, sorted afresh for every question. It shares the engine's
/// commands, events and value types, and none of its rules or books.
/// </summary>
internal sealed class ReferenceMarket
{
    private readonly Floor floor = new();

    public Timestamp? NextLanding =>
        floor.Held || floor.InFlight.Count == 0 ? null : floor.InFlight.MinBy(child => child.Due.Microseconds).Due;

    public IEnumerable<VenueQuote> ProtectedQuotes() =>
        floor.Venues.Select(venue => new VenueQuote(venue, new Quote(floor.Protected(venue, Side.Buy), floor.Protected(venue, Side.Sell))));

    /// <summary>One side of a book in queue order, then its suspended pegs.</summary>
    public IEnumerable<Ticket> Orders(Exchange book, Side side) =>
        Floor.InQueueOrder(floor.Resting(book, side)).Concat(
            floor.OldestFirst(book).Where(order => order.Side == side && !order.Ranked.Exists));

    /// <summary>Carries out a command and its routing, short of children that are held or delayed.</summary>
    public List<IMarketEvent> Execute(ICommand command, Timestamp now)
    {
        floor.Events.Clear();
        switch (command)
        {
            case NewOrder order: Accept(order); break;
            case CancelOrder cancel: Cancel(cancel.Id, cancel.Cause); break;
            case ReplaceOrder replace: Replace(replace); break;
            case SetQuote quote: Quote(quote.Venue, quote.Quote); break;
            case CloseMarket: Close(); break;
            case LandChildren: floor.LandDue(now); break;
            case SetHold hold:
                floor.Events.Add(new HoldChanged(floor.Held = hold.Held));
                floor.LandDue(now);
                break;
            default:
                floor.Events.Add(Set(command));
                floor.Settle((command as SetOutage?)?.Exchange);
                break;
        }

        while (floor.Orders.Where(order => order.Handoff != 0).MinBy(order => order.Handoff) is { } waiting)
            floor.Decide(waiting, now);
        return [.. floor.Events];
    }

    private IMarketEvent Set(ICommand command)
    {
        if (command is SetOutage change)
            _ = change.Outage ? floor.Outages.Add(change.Exchange) : floor.Outages.Remove(change.Exchange);
        return command switch
        {
            SetOutage outage => new OutageChanged(outage.Exchange, outage.Outage),
            SetHalted halt => new HaltChanged(floor.Halted = halt.Halted),
            SetListing listing => new ListingChanged(floor.Listing = listing.Listing),
            SetProfile profile => new ProfileChanged(profile.Exchange, floor.Profiles[profile.Exchange] = profile.Profile),
            SetConduct conduct => new ConductChanged(conduct.Venue, floor.Conduct[conduct.Venue] = conduct.Conduct),
            _ => throw new ArgumentOutOfRangeException(nameof(command)),
        };
    }

    private bool Rejects(OrderId id, Fault fault)
    {
        if (fault != Fault.None)
            floor.Events.Add(new CommandRejected(id, fault));
        return fault != Fault.None;
    }

    private void Accept(NewOrder command)
    {
        if (Rejects(command.Id, floor.Check(command)))
            return;

        var (terms, collar) = (command.Terms, command.Terms.IsMarket ? Collar(command.Terms.Side) : Price.None);
        floor.Events.Add(new OrderAccepted(command.Id, terms, collar));
        floor.LastOrder = command.Id.Value;
        if (terms.IsMarket)
            terms = terms with { Limit = collar, TimeInForce = terms.TimeInForce == TimeInForce.Fok ? TimeInForce.Fok : TimeInForce.Ioc };

        var order = new Ticket(command.Id, terms);
        floor.Orders.Add(order);
        if (terms.IsMarket)
            floor.Cancel(order, CancelCause.NoNbbo);
        else
            Enter(order);
    }

    // 2.2.
    private Price Collar(Side side)
    {
        var quote = floor.Nbbo[side.Opposite()];
        var collar = side.Improve(quote, new Price(Math.Max(5_000, quote.Units * 5 / 100)));
        return quote.Exists ? new Price(Math.Clamp(collar.Units, Price.Lowest.Units, Price.Highest.Units)) : Price.None;
    }

    private void Enter(Ticket order)
    {
        (order.Entered, order.Waves) = (floor.NextTime(), 0);
        if (order.Terms.Route == RouteStrategy.Directed)
            floor.HandOff(order, Price.None);
        else
            floor.Enter(order, mayRoute: true);
        floor.Settle(order.At);
    }

    private void Cancel(OrderId id, CancelCause cause)
    {
        var order = floor.Orders.Find(order => order.Id == id);

        // 8.5.
        if ((order is null || cause == CancelCause.Requested) && Rejects(id, floor.CheckCancel(id, order)))
            return;
        if (order!.OnBook)
            floor.Cancel(order, cause);
        else
            floor.DeferCancel(order, cause);
        floor.Settle(order.At);
    }

    // 8.2.
    private void Replace(ReplaceOrder replace)
    {
        var order = floor.Orders.Find(order => order.Id == replace.Id);
        if (Rejects(replace.Id, floor.Check(replace, order)))
            return;
        if (replace.Quantity <= order!.Filled)
        {
            floor.Cancel(order, CancelCause.ReplacedToNothing);
            floor.Settle(order.At);
            return;
        }

        var limit = replace.Limit.Exists ? replace.Limit : order.Terms.Limit;
        var keepsPlace = replace.KeepsPlaceOf(order);
        (order.Terms, order.Leaves) = (order.Terms with { Quantity = replace.Quantity, Limit = limit }, replace.Quantity - order.Filled);
        (order.OnBook, order.At) = (keepsPlace, keepsPlace ? order.At : order.Terms.Exchange);
        order.Showing = keepsPlace ? Quantity.Min(order.Showing, order.Leaves) : 0;
        var newShow = replace.Show != order.Terms.Show ? replace.Show : 0;
        order.Terms = newShow > 0 ? order.Terms with { Show = newShow } : order.Terms;
        floor.Events.Add(new OrderReplaced(order.Id, order.At, replace.Quantity, limit, order.Leaves, keepsPlace) { Show = newShow });
        if (keepsPlace)
            floor.Settle(order.At);
        else
            Enter(order);
    }

    // 1.5.
    private void Quote(Venue venue, Quote sent)
    {
        var quote = new Quote(floor.RoundLotOrEmpty(sent.Bid), floor.RoundLotOrEmpty(sent.Offer));
        if (Rejects(OrderId.None, sent.Prices.IsLocked || sent.Prices.IsCrossed ? Fault.QuoteLocksItself : Fault.None))
            return;
        floor.Events.Add(new QuoteChanged(venue, floor.Outside[venue] = quote));
        floor.Settle();
    }

    // 8.3, 10.6.
    private void Close()
    {
        floor.Events.Add(default(MarketClosed));
        foreach (var order in floor.Orders.ToList())
        {
            if (order.OnBook)
                floor.Cancel(order, CancelCause.Expired);
            else
                floor.DeferCancel(order, CancelCause.Expired);
        }

        floor.Settle();
    }
}
