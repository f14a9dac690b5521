namespace Halftick.Node.Tests.Properties.Reference;

/// <summary>Section 10, with a planner of its own.</summary>
internal static class Routing
{
    private static readonly List<string> FirstVenues = ["BYX", "EDGA", "BZX", "EDGX"];

    // Section 10's opening, and 10.8.
    public static bool TryRoute(this Floor floor, Ticket order)
    {
        var (terms, away, best) = (order.Terms, floor.Away(order.At, order.Contra, []), floor.Nbbo[order.Side]);
        var seeksHidden = terms.Route is RouteStrategy.Rout or RouteStrategy.Rouz or RouteStrategy.Allb;
        if (terms.Route != RouteStrategy.BookOnly && order.Side.Reaches(terms.Limit, away))
            floor.HandOff(order, away);
        else if (seeksHidden && (!best.Exists || order.Side.IsBetter(terms.Limit, best)))
            floor.HandOff(order, Price.None, HandoffCause.SeeksHidden);
        return order.Handoff != 0;
    }

    // 10.10.
    public static void RouteSuperAggressive(this Floor floor, Exchange book)
    {
        foreach (var order in floor.OldestFirst(book).Where(order => order.Terms.Has(Instructions.SuperAggressive)))
        {
            var (away, before) = (floor.Away(book, order.Contra, []), floor.AwayBefore.GetValueOrDefault(book)[order.Contra]);
            var hasFallen = !before.Exists || order.Contra.IsBetter(away, before);
            var isLocked = order.Side.Reaches(order.Terms.IsHidden ? order.Ranked : order.Displayed, away);
            if (book != order.Terms.Exchange || !hasFallen || !isLocked)
                continue;
            (order.OnBook, order.Showing, order.Waves) = (false, 0, 0);
            order.Probed.Clear();
            floor.HandOff(order, away, HandoffCause.SuperAggressive);
        }
    }

    public static void HandOff(this Floor floor, Ticket order, Price away, HandoffCause cause = HandoffCause.Routable)
    {
        (order.Handoff, order.Waves) = (++floor.LastHandoff, order.Waves + 1);
        floor.Events.Add(new RouteRequested(order.Id, order.Book, order.Side, order.Handoff, order.Leaves, away) { Cause = cause });
    }

    public static void Decide(this Floor floor, Ticket order, Timestamp now)
    {
        var (terms, left, wave) = (order.Terms, order.Leaves, floor.Wave(order));
        order.Handoff = 0;
        foreach (var (venue, quote, isProbe) in wave.TakeWhile(_ => left > 0))
        {
            var child = new ChildSent(
                order.Id, order.Book, order.Side, ++floor.LastChild, venue, Quantity.Min(left, quote.Size), quote.Price,
                IsIso: terms.Route == RouteStrategy.Directed ? terms.Has(Instructions.Iso) : !isProbe,
                IsRetail: terms.IsRetail && !terms.Has(Instructions.NoRetailMark),
                now.AddMilliseconds(floor.Conduct.GetValueOrDefault(venue).DelayMs));
            floor.InFlight.Add(child);
            floor.Events.Add(child);
            left -= child.Quantity;
            if (isProbe)
                order.Probed.Add(venue);
        }

        if (wave.Count == 0)
            floor.ComeBack(order, terms.TimeInForce == TimeInForce.Day ? ReturnCause.RouterPosted : ReturnCause.RouterCancelled);
        floor.LandDue(now, only: order.Id);
    }

    public static void LandDue(this Floor floor, Timestamp now, OrderId? only = null)
    {
        var due = floor.InFlight.Where(child => !floor.Held && child.Due.Microseconds <= now.Microseconds);
        foreach (var child in due.Where(child => only is null || child.Order == only).ToList())
        {
            var order = floor.Orders.Single(order => order.Id == child.Order);
            var (before, filledBefore) = (order.Leaves, order.Filled);
            var outcome = floor.Land(child, order);
            var filled = order.Filled - filledBefore;
            if (outcome is ChildOutcome.Rejected or ChildOutcome.ShortFilled)
                order.Failed.Add(child.Venue);
            floor.InFlight.Remove(child);
            floor.Events.Add(
                new ChildReturned(order.Id, child.Child, child.Venue, filled, child.Quantity - (before - order.Leaves), outcome));
            floor.Settle(child.Venue.Exchange);
            if (!floor.InFlight.Any(other => other.Order == order.Id))
                floor.ComeBack(order, IsOutOfWaves(order) ? ReturnCause.LastWaveDone : ReturnCause.WaveDone);
        }
    }

    // 10.5.
    public static void DeferCancel(this Floor floor, Ticket order, CancelCause cause)
    {
        if (cause == CancelCause.Expired)
            order.ClosedMeanwhile = true;
        else
            order.Deferred ??= cause;
        floor.Events.Add(new CancelDeferred(order.Id, order.Book, cause));
    }

    // 10.4, 8.6, 12.6.
    public static void PostAway(this Floor floor, Ticket order)
    {
        var (home, destination) = (order.Book, order.Terms.Destination);
        floor.Settle(home);
        if (floor.Outages.Contains(destination) || floor.Rejecting.Contains(destination) || floor.RejectsNextOrder(destination))
        {
            floor.Cancel(order, CancelCause.Unavailable);
            return;
        }

        order.At = floor.Use(destination);
        floor.Events.Add(new PostedAway(order.Id, home, order.Book, order.Leaves) { Outside = destination.Outside });
        floor.Enter(order, mayRoute: false);
    }

    private static bool IsOutOfWaves(Ticket order) => order.Waves >= (order.Terms.Route == RouteStrategy.Directed ? 1 : 32);

    // 10.1 to 10.3, 10.8, 10.9.
    private static List<Target> Wave(this Floor floor, Ticket order)
    {
        var (terms, venues) = (order.Terms, floor.Venues.Except(order.Failed).OrderBy(venue => (uint)FirstVenues.IndexOf(venue.ToString()))
            .ThenBy(venue => venue.ToString(), StringComparer.Ordinal).ToList());
        var quotes = venues.Select(venue => new Target(venue, floor.Protected(venue, order.Contra)))
            .Where(target => order.Side.Reaches(terms.Limit, target.Quote.Price))
            .OrderBy(target => Floor.Key(order.Contra, target.Quote.Price)).ToList();
        var away = floor.Away(order.At, order.Contra, order.Failed);
        var street = quotes.FindAll(target => target.Venue != order.At && target.Quote.Price == away);

        List<Target> Probe(Price price, Func<Venue, bool> isTried) =>
        [
            .. venues.Except(order.Probed).Except(floor.Outages).Where(venue => isTried(venue) && order.Side.Reaches(terms.Limit, price))
                .Take(1).Select(venue => new Target(venue, new(price, order.Leaves), IsProbe: true)),
        ];
        List<Target> Pools() => Probe(floor.DarkPrice(order.Contra), venue => floor.Dark.GetValueOrDefault(venue)[order.Contra] > 0);
        List<Target> Books() => Probe(order.Side.Cap(terms.Limit, away), venue => venue.Exchange is not null && venue != order.At);

        List<Target>[] steps = terms.Route switch
        {
            RouteStrategy.Directed when order.Failed.Contains(terms.Destination) => [],
            RouteStrategy.Directed => [[new(terms.Destination, new(terms.Limit, order.Leaves))]],
            RouteStrategy.Sweep => [quotes],
            RouteStrategy.Rout => [Pools(), street],
            RouteStrategy.Rouz => [Pools()],
            RouteStrategy.Allb => [street.FindAll(target => target.Venue.Exchange is not null), Books()],
            _ => [street],
        };
        return steps.FirstOrDefault(wave => wave.Count > 0) ?? [];
    }

    // 10.6, 8.6, 12.6.
    private static ChildOutcome Land(this Floor floor, ChildSent child, Ticket order)
    {
        var arrival = new Arrival(order, child.Venue, child.Price, child.Quantity, TakerRole.Child, child.IsIso, child.IsRetail);
        if (floor.Halted || order.ClosedMeanwhile)
            return ChildOutcome.MarketShut;
        if (floor.Outages.Contains(child.Venue))
            return ChildOutcome.Unavailable;
        if (floor.Rejecting.Contains(child.Venue) || floor.RejectsNext(child.Venue))
            return ChildOutcome.Rejected;
        if (child.Venue.Exchange is null)
            return floor.TakeOutside(arrival) ? ChildOutcome.ShortFilled : ChildOutcome.Executed;
        new Taking(floor, arrival).Take();
        return ChildOutcome.Executed;
    }

    // 10.1, 10.5, 10.6.
    private static void ComeBack(this Floor floor, Ticket order, ReturnCause cause)
    {
        var cancel = order.Deferred is not null ? order.Deferred
            : floor.Halted ? CancelCause.Halted
            : order.ClosedMeanwhile ? CancelCause.Expired
            : floor.Outages.Contains(order.At) ? CancelCause.Unavailable
            : null;
        if (order.Leaves == 0)
        {
            floor.Remove(order);
            return;
        }

        floor.Events.Add(new OrderReturned(order.Id, order.Book, order.Leaves, cause));
        if (cancel is { } why)
            floor.Cancel(order, why);
        else
            floor.Enter(order, mayRoute: cause == ReturnCause.WaveDone);
        floor.Settle(order.At.Exchange);
    }

    private sealed record Target(Venue Venue, QuoteSide Quote, bool IsProbe = false);
}
