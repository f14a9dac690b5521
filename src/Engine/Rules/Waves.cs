using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>
/// Section 10, the market's half: sends the children that the router decided on, lands them, and takes back what is left.
/// </summary>
internal sealed class Waves(MarketState market, Taking taking, OutsideTaking outside, Entering entering, Settling settling)
{
    private const int MostWaves = 32;

    private RouteState Routes => market.Routes;

    public RouteRequest? NextRequest() => Routes.OldestUndecided is { Route: { } route } order
        ? new RouteRequest(
            route.Handoff, order.Id, order.Exchange, order.Side, order.Leaves, order.Terms.Limit, order.Terms.Route,
            order.Terms.Destination, order.Terms.IsImmediate, route.FailedVenues.ToArray())
        {
            DarkVenues = DarkVenuesFor(order.Side),
            ProbedVenues = route.ProbedVenues.ToArray(),
            ExchangesInOutage = ExchangesInOutage(),
        }
        : null;

    public Timestamp? NextLanding()
    {
        Timestamp? next = null;
        for (var index = 0; !Routes.Held && index < Routes.InFlight.Count; index++)
            next = next?.Microseconds <= Routes.InFlight[index].Due.Microseconds ? next : Routes.InFlight[index].Due;
        return next;
    }

    /// <summary>Carries out a decision once. One that answers an earlier hand-off is ignored.</summary>
    /// <exception cref="ArgumentException">It is unlawful. Nothing has changed, and the order still awaits a decision.</exception>
    public void Apply(RouteDecision decision, Timestamp now)
    {
        if (decision.Handoff == 0 || market.Orders.Find(decision.Order) is not { } order || order.Route?.Handoff != decision.Handoff)
            return;
        if (DecisionValidation.ObjectionTo(decision, order, market) is { } objection)
            throw new ArgumentException($"The decision on order {order.Id} is refused: {objection}.", nameof(decision));

        if (decision.Action == RouteAction.Route)
            Send(order, decision.Wave, now);
        else
            Return(order, decision.Action == RouteAction.Post ? ReturnCause.RouterPosted : ReturnCause.RouterCancelled);
    }

    public void Hold(bool held, Timestamp now)
    {
        Routes.Record(new HoldChanged(held));
        LandDue(now);
    }

    public void LandDue(Timestamp now, int from = 0)
    {
        for (var index = from; !Routes.Held && index < Routes.InFlight.Count;)
        {
            if (Routes.InFlight[index].Due.Microseconds <= now.Microseconds)
                Land(Routes.InFlight[index]);
            else
                index++;
        }
    }

    private Venue[] DarkVenuesFor(Side side)
    {
        Venue[] found = [];
        foreach (var venue in market.Outside.All)
            found = venue.Dark[side.Opposite()] > 0 && !venue.InOutage ? [.. found, venue.Name] : found;
        return found;
    }

    private Exchange[] ExchangesInOutage()
    {
        Exchange[] found = [];
        foreach (var book in market.Books)
            found = book.InOutage ? [.. found, book.Exchange] : found;
        return found;
    }

    private void Send(Order order, IReadOnlyList<ChildOrder> wave, Timestamp now)
    {
        // 11.21(h): a retail order is identified as retail when routed, unless it says otherwise.
        var isRetail = order.Terms.IsRetail && !order.Terms.Has(Instructions.NoRetailMark);
        for (var index = 0; index < wave.Count; index++)
        {
            var (venue, quantity, price) = wave[index];
            var isIso = !wave[index].IsProbe && (order.Terms.Route != RouteStrategy.Directed || order.Terms.Has(Instructions.Iso));
            Routes.Record(order, new ChildSent(
                order.Id, order.Exchange, order.Side, Routes.LastChild + 1, venue, quantity, price,
                isIso, isRetail, now.AddMilliseconds(Routes.ConductOf(venue).DelayMs)));
        }

        LandDue(now, from: Routes.InFlight.Count - wave.Count);
    }

    // 10.1: the home book sees the quotes that the wave changed, and then its result.
    private void Land(in ChildSent child)
    {
        var order = market.Orders[child.Order];
        var route = order.Route!;
        var (leaves, filled, since) = (order.Leaves, order.Filled, market.Events.Count);
        var book = child.Venue.Exchange is { } exchange ? market[exchange] : null;

        var outcome = market.Halted || route.Expired ? ChildOutcome.MarketShut
            : market.FindBook(child.Venue) is { InOutage: true } ? ChildOutcome.Unavailable
            : market.FindBook(child.Venue) is { IsRejecting: true } || Routes.ConductOf(child.Venue).RejectNext > 0 ? ChildOutcome.Rejected
            : book is null && FillsShortOutside(order, child) ? ChildOutcome.ShortFilled
            : ChildOutcome.Executed;
        if (book is not null && outcome == ChildOutcome.Executed)
            taking.Take(Taker.Child(order, book, child));

        var unfilled = child.Quantity - (leaves - order.Leaves);
        if (market.Remarks is not null && outcome == ChildOutcome.Executed && unfilled > 0)
        {
            if (book is null)
                Obstacles.AtOutsideVenue(market, child.Venue, child.Side, child.Price);
            else
                Obstacles.OnBook(market, Taker.Child(order, book, child), since);
        }

        Routes.Record(order, new ChildReturned(order.Id, child.Child, child.Venue, order.Filled - filled, unfilled, outcome));
        if (book is null)
            settling.SettleAll();
        else
            settling.Settle(book);

        var isLast = route.Waves >= MostWaves || order.Terms.Route == RouteStrategy.Directed;
        if (!order.IsDone && route.ChildrenInFlight == 0)
            Return(order, isLast ? ReturnCause.LastWaveDone : ReturnCause.WaveDone);
    }

    private bool FillsShortOutside(Order order, in ChildSent child) => market.Outside.Find(child.Venue) is { } venue
        && outside.Take(order, venue, TakerRole.Child, child.Price, child.Quantity, child.IsIso);

    // 10.5 to 10.7. Cancel is the only way home for an IOC, which takes what it can there before its own time in force cancels it.
    private void Return(Order order, ReturnCause cause)
    {
        var route = order.Route!;
        Routes.Record(order, new OrderReturned(order.Id, order.Exchange, order.Leaves, cause));

        var cancel = route.DeferredCancel
            ?? (market.Halted ? CancelCause.Halted
            : route.Expired ? CancelCause.Expired
            : market[order.Exchange].InOutage ? CancelCause.Unavailable
            : cause == ReturnCause.RouterCancelled && !order.Terms.IsImmediate ? CancelCause.Ioc
            : (CancelCause?)null);
        if (cancel is { } reason)
            market.Cancel(order, reason);
        else
            entering.Enter(order, mayRoute: cause == ReturnCause.WaveDone);
    }
}
