using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>Rule 12.3: an order at an outside venue takes, and then rests at its limit or is cancelled.</summary>
internal sealed class OutsideEntering(MarketState market, OutsideTaking taking, Settling settling)
{
    public void Enter(Order order, OutsideVenue venue)
    {
        var limit = order.Terms.Limit;
        var isShort = taking.Take(order, venue, TakerRole.Incoming, limit, order.Leaves, order.IsIso);
        if (!order.IsDone && isShort)
            market.Cancel(order, order.Terms.IsImmediate ? CancelCause.IocShortFilled : CancelCause.OutsideWouldLockOwn);
        else if (!order.IsDone)
            RestOrCancel(order, venue, limit);
        settling.SettleAll();
    }

    private void RestOrCancel(Order order, OutsideVenue venue, Price limit)
    {
        var (side, contra, isHidden) = (order.Side, order.Side.Opposite(), order.Terms.IsHidden);
        var (own, away) = (contra.Best(venue.Quote[contra].Price, venue.First(contra)?.Ranked ?? Price.None), market.Away(venue)[contra]);

        // Reg NMS 610(e). As in 5.3 a hidden order may lock the away offer, and as in 5.1 an ISO may lock or cross it.
        var locksAway = isHidden ? side.Crosses(limit, away) : side.Reaches(limit, away);
        if (market.Remarks is not null && order.Terms.IsImmediate)
            Obstacles.AtOutsideVenue(market, venue.Name, side, limit);
        if (order.Terms.IsImmediate)
            market.Cancel(order, CancelCause.Ioc);
        else if (locksAway && !order.IsIso)
            market.Cancel(order, CancelCause.OutsideWouldLockAway, away);
        else if (side.Reaches(limit, own))
            market.Cancel(order, CancelCause.OutsideWouldLockOwn);
        else if (locksAway)
            Rest(order, PositionCause.IsoAtLimit, away);
        else
            Rest(order, PositionCause.AtLimit, Price.None);
    }

    private void Rest(Order order, PositionCause cause, Price reference)
    {
        var (displayed, showing) = order.Terms.IsHidden ? (Price.None, 0) : (order.Terms.Limit, order.Leaves);
        var position = new Position(order.Terms.Limit, displayed, Price.None);
        var placed = new OrderPlaced(order.Id, order.Exchange, order.Side, position, order.Leaves, showing, cause, reference, default);
        market.Record(order, placed with { Outside = order.OutsideName });
    }
}
