using static Halftick.Engine.PositionCause;

namespace Halftick.Node.Tests.Properties.Reference;

/// <summary>Where a rule puts an order, and why.</summary>
internal sealed record Spot(Price Ranked, Price Displayed, PositionCause Cause, Price Reference = default, BidOffer Nbbo = default);

/// <summary>2.4 and sections 5 and 6: an incoming order, from its arrival to its place on the book.</summary>
internal static class Placing
{
    // 2.4.
    public static void Enter(this Floor floor, Ticket order, bool mayRoute)
    {
        if (order.At.Exchange is null)
        {
            floor.EnterOutside(order);
            return;
        }

        var peg = order.Terms.Peg == Peg.None ? null : floor.Pegged(order);
        var working = peg?.Ranked ?? order.Terms.Limit;
        if (working.Exists && !order.IsRpi)
            new Taking(floor, Incoming(order, working)).Take();

        if (!floor.Orders.Contains(order) || (mayRoute && floor.TryRoute(order)))
            return;
        if (order.Terms.TimeInForce != TimeInForce.Day)
            floor.Cancel(order, order.Terms.TimeInForce == TimeInForce.Ioc ? CancelCause.Ioc : CancelCause.Fok);
        else if (order.Terms.Route == RouteStrategy.PostAway && order.At != order.Terms.Destination)
            floor.PostAway(order);
        else
            floor.Place(order, peg);
    }

    // 5.4. Null when the order is cancelled.
    public static Spot? BehindWhatItLeft(this Floor floor, Arrival arrival, Spot spot)
    {
        var (order, byPostOnly, price) = (arrival.Order, arrival.Order.IsPostOnly, new Taking(floor, arrival).FirstWithinReach());
        if (!price.Exists || !(byPostOnly || order.Terms.Minimum > 0))
            return spot;
        order.HeldBack = false;
        return order.Terms.Slide == Slide.Off
            ? floor.Refuse(order, byPostOnly ? CancelCause.HiddenPostOnly : CancelCause.HiddenMinimum, price)
            : new Spot(price, Price.None, byPostOnly ? LockedByPostOnly : LockedByMinimum, price, spot.Nbbo);
    }

    // 6.1, 6.2.
    public static Spot Pegged(this Floor floor, Ticket order)
    {
        var (terms, side, nbbo) = (order.Terms, order.Side, floor.Nbbo);
        var (near, far) = (nbbo[side], nbbo[order.Contra]);
        Spot Suspended(PositionCause cause) => new(Price.None, Price.None, cause, Price.None, nbbo);
        Spot At(Price price, PositionCause cause, Price reference) => new(price, Price.None, cause, reference, nbbo);
        Price Round(decimal units, long step) =>
            new(step * (long)(side == Side.Buy ? Math.Floor(units / step) : Math.Ceiling(units / step)));
        Price Offset(Price from) => Round((from + terms.Offset).Units, order.IsRpi ? 10 : floor.Listing.TickAt(from + terms.Offset).Units);

        if ((terms.Peg != Peg.Market && !near.Exists) || (terms.Peg != Peg.Primary && !far.Exists))
            return Suspended(SuspendedNoQuote);
        if (nbbo.IsCrossed)
            return Suspended(SuspendedCrossed);
        if (nbbo.IsLocked && terms.Has(Instructions.Rpi | Instructions.NoLock))
            return Suspended(SuspendedLocked);

        var (middle, inside) = (Round((near + far).Units / 2m, 1), floor.Listing.TickAhead(side, near));
        var spot = terms.Peg switch
        {
            Peg.Primary => At(Offset(near), PeggedToPrimary, near),
            Peg.Market => At(Offset(far), PeggedToMarket, far),
            Peg.MidInside when side.IsBetter(middle, inside) => At(inside, PeggedInside, near),
            _ => At(middle, PeggedToMidpoint, Price.None),
        };
        var away = floor.Away(order.At, order.Contra, []);
        if (side.Crosses(spot.Ranked, away))
            spot = At(away, PeggedAtAway, away);
        if (side.Crosses(spot.Ranked, terms.Limit))
            spot = At(terms.Limit, PeggedAtLimit, spot.Ranked);
        return spot.Ranked.IsInRange ? spot : Suspended(SuspendedNoPrice);
    }

    private static Arrival Incoming(Ticket order, Price working) =>
        new(order, order.At, working, order.Leaves, TakerRole.Incoming, order.IsIso, order.Terms.IsRetail);

    private static void Place(this Floor floor, Ticket order, Spot? peg)
    {
        (order.FirstLocked, order.HeldBack, order.LastPegged) = (Price.None, false, peg?.Ranked ?? Price.None);
        var spot = peg ?? (order.IsRpi ? new Spot(order.Terms.Limit, Price.None, AtLimit)
            : order.Terms.IsHidden ? floor.Hide(order)
            : floor.Display(order));
        if (spot is { Ranked.Exists: true } && order.Terms.IsHidden && !order.IsRpi)
            spot = floor.BehindWhatItLeft(Incoming(order, spot.Ranked), spot);
        if (spot is not null)
            floor.Rest(order, spot);
    }

    // 5.2, then 5.1.
    private static Spot? Display(this Floor floor, Ticket order)
    {
        var (side, limit, slide, isIso) = (order.Side, order.Terms.Limit, order.Terms.Slide, order.IsIso);
        var (away, own) = (floor.Away(order.At, order.Contra, []), floor.OwnDisplayed(order.At, order.Contra));
        if (side.Reaches(isIso ? limit : side.Cap(limit, away), own))
        {
            return slide == Slide.Adjust
                ? floor.Behind(order, own, AdjustedBehindOwn)
                : floor.Refuse(order, order.IsPostOnly ? CancelCause.PostOnlyWouldLockOwn : CancelCause.WouldLockOwn, own);
        }

        if (!side.Reaches(limit, away))
            return new Spot(limit, limit, AtLimit);
        if (isIso)
            return new Spot(limit, limit, IsoAtLimit, away);
        return slide == Slide.Off || (slide == Slide.LockOnly && limit != away)
            ? floor.Refuse(order, CancelCause.WouldLockAway, away)
            : floor.Behind(order, away, slide == Slide.Adjust ? Adjusted : Slid);
    }

    private static Spot? Behind(this Floor floor, Ticket order, Price locked, PositionCause cause)
    {
        var behind = floor.Listing.TickBehind(order.Side, locked);
        order.FirstLocked = locked;
        return behind.IsInRange
            ? new Spot(cause == Slid ? locked : behind, behind, cause, locked)
            : floor.Refuse(order, CancelCause.NoPriceToDisplay, locked);
    }

    // 5.3.
    private static Spot? Hide(this Floor floor, Ticket order)
    {
        var away = floor.Away(order.At, order.Contra, []);
        order.HeldBack = order.Side.Crosses(order.Terms.Limit, away);
        return !order.HeldBack ? new Spot(order.Terms.Limit, Price.None, AtLimit)
            : order.Terms.Slide is Slide.Off or Slide.LockOnly ? floor.Refuse(order, CancelCause.HiddenWouldCross, away)
            : new Spot(away, Price.None, HeldAtAway, away);
    }

    public static Spot? Refuse(this Floor floor, Ticket order, CancelCause cause, Price reference)
    {
        floor.Cancel(order, cause, reference);
        return null;
    }
}
