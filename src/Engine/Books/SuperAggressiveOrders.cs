namespace Halftick.Engine.Books;

/// <summary>One side's Super Aggressive orders, by the price that another venue can lock: the displayed one, or else the ranked.</summary>
internal sealed class SuperAggressiveOrders(Side side)
{
    private readonly Tree<Order> byPrice = new();

    public void Add(Order order) => byPrice.Add(KeyOf(order), order);

    public void Remove(Order order) => byPrice.Remove(KeyOf(order));

    public void CollectReaching(Price contra, PriorityQueue<Order, long> byTime)
    {
        for (var order = byPrice.IsEmpty ? null : byPrice.First;
            order is not null && side.Reaches(PriceOf(order), contra);
            order = byPrice.FirstAfter(KeyOf(order)))
            byTime.Enqueue(order, order.Time);
    }

    private static Price PriceOf(Order order) => order.Position.Displayed.Exists ? order.Position.Displayed : order.Ranked;

    private TreeKey KeyOf(Order order) => new(side.Rank(PriceOf(order)), order.Key);
}
