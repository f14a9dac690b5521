using Halftick.Engine.Books;

namespace Halftick.Engine;

/// <summary>The part of <see cref="MarketState"/> that is away from the books: orders at the router, and children in flight.</summary>
internal sealed class RouteState(MarketState market)
{
    private readonly List<Order> undecided = [];
    private readonly List<ChildSent> inFlight = [];
    private readonly Dictionary<Venue, VenueConduct> conduct = [];

    public bool Held { get; private set; }

    public long LastHandoff { get; private set; }

    public long LastChild { get; private set; }

    /// <summary>In the order sent.</summary>
    public IReadOnlyList<ChildSent> InFlight => inFlight;

    public IReadOnlyDictionary<Venue, VenueConduct> Conduct => conduct;

    /// <summary>The order that has waited longest for the router's decision.</summary>
    public Order? OldestUndecided => undecided.Count == 0 ? null : undecided[0];

    public VenueConduct ConductOf(Venue venue) => conduct.GetValueOrDefault(venue);

    /// <summary>A child's place in <see cref="InFlight"/>; negative if it is not there.</summary>
    public int IndexOf(long child)
    {
        for (var index = 0; index < inFlight.Count; index++)
        {
            if (inFlight[index].Child == child)
                return index;
        }

        return -1;
    }

    public void HandOver(Order order, Price away, HandoffCause cause = HandoffCause.Routable) =>
        Record(order, new RouteRequested(order.Id, order.Exchange, order.Side, LastHandoff + 1, order.Leaves, away) { Cause = cause });

    public void Record(Order order, in RouteRequested requested)
    {
        market.Invariants.BeforeEvent(order.Allows(requested), order);
        market.Note(requested);
        market.TakeOffBook(order);
        order.Status = OrderStatus.Routing;
        order.Route ??= new RouteProgress();
        if (requested.Cause == HandoffCause.SuperAggressive)
            order.Route.StartAgain();
        order.Route.Waves++;
        AwaitDecision(order, LastHandoff = requested.Handoff);
    }

    public void Record(Order order, in ChildSent child)
    {
        market.Invariants.BeforeEvent(order.Allows(child), order);
        market.Note(child);
        Decided(order);
        LastChild = child.Child;
        order.Route!.ChildrenInFlight++;
        inFlight.Add(child);
    }

    public void Record(Order order, in ChildReturned returned)
    {
        market.Invariants.BeforeEvent(market.Allows(order, returned), order);
        market.Note(returned);
        var index = IndexOf(returned.Child);
        var wasProbe = !inFlight[index].IsIso && order.Terms.Route != RouteStrategy.Directed;
        inFlight.RemoveAt(index);
        order.Route!.ChildrenInFlight--;
        if (wasProbe)
            order.Route.ProbedVenues.Add(returned.Venue);

        if (returned.Outcome is ChildOutcome.Rejected or ChildOutcome.ShortFilled)
            order.Route.FailedVenues.Add(returned.Venue);
        if (returned.Outcome is ChildOutcome.Rejected && market.FindBook(returned.Venue) is not { IsRejecting: true })
            conduct[returned.Venue] = conduct[returned.Venue] with { RejectNext = conduct[returned.Venue].RejectNext - 1 };
        if (order.Leaves == 0)
            market.Orders.Close(order, OrderStatus.Filled);
    }

    public void Record(Order order, in OrderReturned returned)
    {
        market.Invariants.BeforeEvent(order.Allows(returned), order);
        market.Note(returned);
        Decided(order);
        order.Status = OrderStatus.Incoming;
    }

    public void Record(Order order, in PostedAway posted)
    {
        market.Invariants.BeforeEvent(order.Allows(posted), order);
        market.Note(posted);
        market.MoveTo(order, posted.Destination, posted.Outside);
    }

    public void Record(Order order, in CancelDeferred deferred)
    {
        market.Invariants.BeforeEvent(order.Allows(deferred), order);
        market.Note(deferred);
        if (deferred.Cause == CancelCause.Expired)
            order.Route!.Expired = true;
        else
            order.Route!.DeferredCancel ??= deferred.Cause;
    }

    public void Record(in HoldChanged changed)
    {
        market.Note(changed);
        Held = changed.Held;
    }

    public void Record(in ConductChanged changed)
    {
        market.Note(changed);
        conduct[changed.Venue] = changed.Conduct;
    }

    /// <summary>Rule 12.6: an outside venue that is set to reject its next orders counts users' own among them.</summary>
    public void UseUpRejection(Venue venue) =>
        Record(new ConductChanged(venue, conduct[venue] with { RejectNext = conduct[venue].RejectNext - 1 }));

    public void Restore(in CountersRestored counters) => (LastHandoff, LastChild) = (counters.LastHandoff, counters.LastChild);

    public void Restore(Order order, in OrderRestored restored)
    {
        order.Route = new RouteProgress { Waves = restored.Waves };
        if (restored.Handoff != 0)
            AwaitDecision(order, restored.Handoff);
    }

    private void AwaitDecision(Order order, long handoff)
    {
        order.Route!.Handoff = handoff;
        var index = undecided.Count;
        while (index > 0 && undecided[index - 1].Route!.Handoff > handoff)
            index--;
        undecided.Insert(index, order);
    }

    private void Decided(Order order)
    {
        if (order.Route!.Handoff != 0)
            undecided.Remove(order);
        order.Route.Handoff = 0;
    }
}
