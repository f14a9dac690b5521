using static Halftick.Engine.PositionCause;

namespace Halftick.Node.Tests.Properties.Reference;

/// <summary>Section 7, and the identifier of 9.5.</summary>
internal static class Settling
{
    public static void Settle(this Floor floor, Exchange? first = null)
    {
        var open = Venue.Exchanges.Where(book => floor.IsOpen(book)).ToList();
        floor.LetQuotesTake();
        open.ForEach(book => floor.Reload(book));
        if (first is { } where && open.Contains(where))
            floor.SettleBook(where);
        floor.UntilQuiet(() =>
        {
            floor.UntilQuiet(() => open.ForEach(floor.SettleBook));
            floor.MakeOneDarkTrade();
        });
        Venue.Exchanges.ToList().ForEach(floor.Identify);
    }

    private static void UntilQuiet(this Floor floor, Action round)
    {
        for (var before = -1; before != floor.Events.Count;)
        {
            before = floor.Events.Count;
            round();
        }
    }

    private static void SettleBook(this Floor floor, Exchange book) => floor.UntilQuiet(() =>
    {
        floor.Reload(book);
        floor.RouteSuperAggressive(book);
        var limits = floor.OldestFirst(book).Where(order => order.Terms.Peg == Peg.None && !order.IsRpi)
            .Where(order => floor.Move(order, order.Terms.IsHidden ? floor.HiddenMove(order) : floor.DisplayedMove(order))).ToList();
        var pegs = floor.OldestFirst(book).Where(order => order.Terms.Peg != Peg.None)
            .Where(order => floor.Move(order, floor.PegMove(order))).ToList();
        floor.TakeAfterMoving([.. limits, .. pegs]);
    });

    // 7.1.
    private static void Reload(this Floor floor, Exchange book)
    {
        var reserves = floor.OldestFirst(book).Where(order => order.Terms.Show > 0 && order.Leaves > order.Showing);
        foreach (var order in reserves.Where(order => order.Showing < floor.Listing.RoundLot))
        {
            (order.Showing, order.Time) = (Quantity.Min(order.Terms.Show, order.Leaves), floor.NextTime());
            floor.Events.Add(new OrderReloaded(order.Id, book, order.Showing));
        }
    }

    // 7.2.
    private static Spot? DisplayedMove(this Floor floor, Ticket order)
    {
        if (!order.FirstLocked.Exists)
            return null;

        var (side, limit, locked, multiple) = (order.Side, order.Terms.Limit, order.FirstLocked, order.Terms.Has(Instructions.Multiple));
        var away = floor.Away(order.At, order.Contra, []);
        var t = side.Cap(away, floor.OwnDisplayed(order.At, order.Contra));
        if (order.IsSlid && side.Reaches(order.Displayed, away))
        {
            order.FirstLocked = multiple ? locked : Price.None;
            return new Spot(order.Displayed, order.Displayed, FellBack, away);
        }

        var goal = multiple ? limit : locked;
        if (!side.Reaches(goal, t))
        {
            order.FirstLocked = Price.None;
            return new Spot(goal, goal, multiple ? ReachedLimit : Unslid, t);
        }

        var displayed = floor.Listing.TickBehind(side, t);
        var ranked = order.Terms.Slide == Slide.Adjust ? displayed : t;
        return multiple && (side.IsBetter(ranked, order.Ranked) || side.IsBetter(displayed, order.Displayed))
            ? new Spot(ranked, displayed, Followed, t)
            : null;
    }

    // 7.2.
    private static Spot? HiddenMove(this Floor floor, Ticket order)
    {
        var away = floor.Away(order.At, order.Contra, []);
        if (order.Side.Crosses(order.Ranked, away))
        {
            order.HeldBack = true;
            return order.Terms.Slide == Slide.Off
                ? floor.Refuse(order, CancelCause.HiddenWouldCross, away)
                : new Spot(away, Price.None, HeldAtAway, away);
        }

        var price = order.Side.Cap(order.Terms.Limit, away);
        return order.HeldBack && order.Terms.Has(Instructions.Multiple) && order.Side.IsBetter(price, order.Ranked)
            ? new Spot(price, Price.None, price == order.Terms.Limit ? ReachedLimit : Followed, away)
            : null;
    }

    // 7.3.
    private static Spot? PegMove(this Floor floor, Ticket order)
    {
        var (spot, last) = (floor.Pegged(order), order.LastPegged);
        order.LastPegged = spot.Ranked;
        return spot.Ranked == last ? null : spot;
    }

    // 7.4.
    private static void TakeAfterMoving(this Floor floor, List<Ticket> moved)
    {
        var sides = Floor.InQueueOrder(moved.Where(order => order.Ranked.Exists && !order.IsRpi)).GroupBy(order => order.Side);
        foreach (var order in sides.OrderByDescending(side => side.First().Entered).SelectMany(side => side).ToList())
        {
            Arrival Moved() => new(order, order.At, order.Ranked, order.Leaves, TakerRole.Moved, IsIso: false, IsRetail: false);
            if (order.OnBook && !order.IsPostOnly)
                new Taking(floor, Moved()).Take();
            var here = new Spot(order.Ranked, Price.None, AtLimit);
            if (order.OnBook && order.Terms.IsHidden && floor.BehindWhatItLeft(Moved(), here) is { } spot && spot != here)
                floor.Move(order, spot);
        }
    }

    // 3.4.
    private static bool Move(this Floor floor, Ticket order, Spot? spot)
    {
        if (spot is null)
            return false;
        if ((spot.Ranked, spot.Displayed) != (order.Ranked, order.Displayed))
            (order.Ranked, order.Displayed, order.Time) = (spot.Ranked, spot.Displayed, floor.NextTime());
        floor.Events.Add(new OrderRepriced(
            order.Id, order.Book, order.Side, new Position(spot.Ranked, spot.Displayed, default), spot.Cause, spot.Reference, spot.Nbbo));
        return true;
    }

    // 9.5.
    private static void Identify(this Floor floor, Exchange book)
    {
        bool Improves(Side side) => floor.Profiles[book].Rpi && !floor.Outages.Contains(book) && floor.Resting(book, side)
            .Any(order => order.IsRpi && floor.Nbbo[side] is { Exists: true } best && side.Lead(order.Ranked, best).Units >= 10);

        var sides = (Improves(Side.Buy) ? RetailLiquidity.Buy : 0) | (Improves(Side.Sell) ? RetailLiquidity.Sell : 0);
        if (sides != floor.Identifiers.GetValueOrDefault(book))
            floor.Events.Add(new RetailLiquidityChanged(book, floor.Identifiers[book] = sides));
    }
}
