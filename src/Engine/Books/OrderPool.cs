namespace Halftick.Engine.Books;

/// <summary>
/// The live orders by id, and the finished ones kept for reuse. An order is reused only when a command opens another, so a reference to
/// one that has just finished is good until the end of that command.
/// </summary>
internal sealed class OrderPool
{
    private Pool<Order> orders = new();

    public int Count => orders.Count;

    /// <summary>Every order made so far, live or done. One never changes its place.</summary>
    public ReadOnlySpan<Order> Made => orders.Made;

    public Order? Find(OrderId id) => orders.Find(id.Value);

    public Order this[OrderId id] => Find(id) ?? throw new InvalidOperationException($"Order {id} is not live.");

    public Order Open(OrderId id, in OrderTerms terms)
    {
        var order = orders.Open(id.Value);
        order.Terms = terms;
        order.Exchange = terms.Exchange;
        order.Status = OrderStatus.Incoming;
        order.Position = default;
        order.Leaves = terms.Quantity;
        order.Showing = order.Filled = 0;
        order.Route = null;
        order.Outside = null;
        return order;
    }

    public void Close(Order order, OrderStatus status)
    {
        orders.Close(order);
        order.Status = status;
    }

    /// <summary>Every live order, in no particular order. For the close, which is off the matching path.</summary>
    public List<Order> All()
    {
        var live = new List<Order>(Count);
        foreach (var order in Made)
        {
            if (!order.IsDone)
                live.Add(order);
        }

        return live;
    }
}
