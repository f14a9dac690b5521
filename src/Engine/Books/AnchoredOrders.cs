namespace Halftick.Engine.Books;

/// <summary>Limit orders held short of their limits, sorted by the price that the other side must pass before each can move.</summary>
internal sealed class AnchoredOrders(Side side)
{
    private readonly Tree<Order> byAnchor = new();

    public bool IsEmpty => byAnchor.IsEmpty;

    public void Add(Order order) => byAnchor.Add(KeyOf(order), order);

    public void Remove(Order order) => byAnchor.Remove(KeyOf(order));

    /// <summary>Collects those that are free to move when the other side is at <paramref name="contra"/>, or empty.</summary>
    public void CollectFreed(Price contra, PriorityQueue<Order, long> byTime)
    {
        for (var order = byAnchor.First;
            order is not null && !side.Reaches(order.Position.Anchor, contra);
            order = byAnchor.FirstAfter(KeyOf(order)))
            byTime.Enqueue(order, order.Time);
    }

    private TreeKey KeyOf(Order order) => new(-side.Rank(order.Position.Anchor), order.Key);
}
