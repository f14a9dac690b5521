namespace Halftick.Node.Tools.Audit;

/// <summary>No order trades, rests or is routed at a price beyond its limit.</summary>
internal static class LimitCheck
{
    public static void OfTrade(Match match)
    {
        var taker = match.Taker;
        if (!match.Price.IsInRange)
            throw match.Fails(AuditCheck.Limit, "which is not a price");
        if (taker.Terms.IsMarket && !taker.Limit.Exists)
            throw match.Fails(AuditCheck.Limit, "although it is a market order that has no collar");

        Within(taker, taker.Limit, taker.Terms.IsMarket ? "collar" : "limit");
        Within(taker, match.Child?.Price ?? Price.None, "child order's price");
        Within(taker, taker.Position.Ranked, "ranked price");
        if (match.Maker is { } maker)
        {
            Within(maker, maker.Limit, "limit");
            Within(maker, maker.Position.Ranked, "ranked price");
        }

        void Within(AuditedOrder order, Price bound, string name)
        {
            if (order.Side.Crosses(match.Price, bound))
                throw match.Fails(AuditCheck.Limit, $"beyond {order}'s {name} of {bound}");
        }
    }

    public static void OfPosition(AuditedOrder order)
    {
        var price = order.Side.Best(order.Position.Ranked, order.Position.Displayed);
        if (price.Exists && order.Side.Crosses(price, order.Limit))
            throw new FindingException(AuditCheck.Limit, $"{order} rests at {price}, beyond its limit of {order.Limit}");
    }

    public static void OfChild(AuditedOrder order, in ChildSent child)
    {
        if (order.Side.Crosses(child.Price, order.Limit))
            throw new FindingException(AuditCheck.Limit, $"{order} is routed at {child.Price}, beyond its limit of {order.Limit}");
    }
}
