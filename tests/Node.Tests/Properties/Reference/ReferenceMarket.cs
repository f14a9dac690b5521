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

    public IEnumerable<Venue> Venues => floor.Venues;

    public IEnumerable<VenueQuote> ProtectedQuotes() => floor.Venues
        .Select(venue => new VenueQuote(venue, new Quote(floor.Protected(venue, Side.Buy), floor.Protected(venue, Side.Sell))))
        .Where(one => one.Venue.Exchange is not null || floor.Quotes.ContainsKey(one.Venue) || one.Quote != default);

    public (Quote Quote, DarkShares Dark) OwnTraders(Venue venue) => (floor.QuoteOf(venue), floor.Dark.GetValueOrDefault(venue));

    /// <summary>One side of a book in queue order, then its suspended pegs.</summary>
    public IEnumerable<Ticket> Orders(Venue venue, Side side) => venue.Exchange is not { } book ? floor.Queue(venue, side)
        : Floor.InQueueOrder(floor.Resting(book, side)).Concat(
            floor.OldestFirst(book).Where(order => order.Side == side && !order.Ranked.Exists));

    /// <summary>Carries out a command and its routing, short of children that are held or delayed.</summary>
    public List<IMarketEvent> Execute(ICommand command, Timestamp now)
    {
        floor.Events.Clear();
        floor.BeginCommand();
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
            case SetOutage outage when !floor.Knows(outage.Venue):
            case SetProfile profile when !floor.Knows(profile.Venue):
            case SetRejecting rejecting when !floor.Knows(rejecting.Venue):
                Rejects(OrderId.None, Fault.UnknownVenue);
                break;
            default:
                floor.Events.Add(Set(command));
                floor.Settle((command as SetOutage?)?.Venue.Exchange);
                break;
        }

        // 10.10: each of the router's decisions is a command.
        while (floor.Orders.Where(order => order.Handoff != 0).MinBy(order => order.Handoff) is { } waiting)
        {
            floor.BeginCommand();
            floor.Decide(waiting, now);
        }

        return [.. floor.Events];
    }

    private static bool Mark(HashSet<Venue> venues, Venue venue, bool isIn)
    {
        _ = isIn ? venues.Add(venue) : venues.Remove(venue);
        return isIn;
    }

    private IMarketEvent Set(ICommand command) => command switch
    {
        SetOutage c => new OutageChanged(c.Exchange, Mark(floor.Outages, floor.Use(c.Venue), c.Outage)) { Outside = c.Outside },
        SetRejecting c => new RejectingChanged(c.Venue, Mark(floor.Rejecting, floor.Use(c.Venue), c.Rejecting)),
        SetDark c => new DarkChanged(c.Venue, floor.Dark[floor.Use(c.Venue)] = c.Shares),
        SetHalted c => new HaltChanged(floor.Halted = c.Halted),
        SetListing c => new ListingChanged(floor.Listing = c.Listing),
        SetProfile c => new ProfileChanged(c.Exchange, floor.Profiles[floor.Use(c.Venue)] = c.Profile) { Outside = c.Outside },
        SetConduct c => new ConductChanged(c.Venue, floor.Conduct[c.Venue] = c.Conduct),
        _ => throw new ArgumentOutOfRangeException(nameof(command)),
    };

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
        if (Rejects(command.Id, floor.Conduct.GetValueOrDefault(command.Terms.Venue).RejectNext > 0 ? Fault.VenueRejects : Fault.None))
        {
            floor.RejectsNextOrder(command.Terms.Venue);
            return;
        }

        floor.Use(command.Terms.Venue);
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
        order.Probed.Clear();
        if (order.Terms.Route == RouteStrategy.Directed)
            floor.HandOff(order, Price.None);
        else
            floor.Enter(order, mayRoute: true);
        floor.Settle(order.At.Exchange);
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
        floor.Settle(order.At.Exchange);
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
            floor.Settle(order.At.Exchange);
            return;
        }

        var limit = replace.Limit.Exists ? replace.Limit : order.Terms.Limit;
        var keepsPlace = replace.KeepsPlaceOf(order);
        (order.Terms, order.Leaves) = (order.Terms with { Quantity = replace.Quantity, Limit = limit }, replace.Quantity - order.Filled);
        (order.OnBook, order.At) = (keepsPlace, keepsPlace ? order.At : order.Terms.Venue);
        order.Showing = keepsPlace ? Quantity.Min(order.Showing, order.Leaves) : 0;
        var newShow = replace.Show != order.Terms.Show ? replace.Show : 0;
        order.Terms = newShow > 0 ? order.Terms with { Show = newShow } : order.Terms;
        var replaced = new OrderReplaced(order.Id, order.Book, replace.Quantity, limit, order.Leaves, keepsPlace);
        floor.Events.Add(replaced with { Show = newShow, Outside = order.At.Outside });
        if (keepsPlace)
            floor.Settle(order.At.Exchange);
        else
            Enter(order);
    }

    // 1.5.
    private void Quote(Venue venue, Quote sent)
    {
        var quote = new Quote(floor.RoundLotOrEmpty(sent.Bid), floor.RoundLotOrEmpty(sent.Offer));
        if (Rejects(OrderId.None, sent.Prices.IsLocked || sent.Prices.IsCrossed ? Fault.QuoteLocksItself : Fault.None))
            return;
        floor.Events.Add(new QuoteChanged(venue, floor.Quotes[floor.Use(venue)] = quote));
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
