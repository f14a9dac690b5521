namespace Halftick.Node.Tools.Replay;

/// <summary>One side's orders, by price and then by time.</summary>
internal sealed class TapeLadder(Side side)
{
    private readonly SortedSet<decimal> prices = [];
    private readonly Dictionary<decimal, LinkedList<TapeOrder>> queues = [];

    /// <summary>The first order at the best price.</summary>
    public TapeOrder? Best => FirstAt(side == Side.Buy ? prices.Max : prices.Min);

    /// <summary>The first order at the worst price.</summary>
    public TapeOrder? Worst => FirstAt(side == Side.Buy ? prices.Min : prices.Max);

    public IEnumerable<TapeOrder> Orders => queues.Values.SelectMany(queue => queue);

    public void Add(TapeOrder order)
    {
        if (prices.Add(order.Price))
            queues[order.Price] = [];
        order.Place = queues[order.Price].AddLast(order);
    }

    public void Remove(TapeOrder order)
    {
        var queue = order.Place!.List!;
        queue.Remove(order.Place);
        order.Place = null;
        if (queue.Count == 0 && prices.Remove(order.Price))
            queues.Remove(order.Price);
    }

    private TapeOrder? FirstAt(decimal price) => queues.GetValueOrDefault(price)?.First!.Value;
}
