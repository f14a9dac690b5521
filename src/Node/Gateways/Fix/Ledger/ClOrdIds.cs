namespace Halftick.Node.Gateways.Fix;

/// <summary>The ClOrdIDs that a session has used: all those of live orders and waiting requests, and the latest of the rest.</summary>
internal sealed class ClOrdIds(int closedKept)
{
    private readonly Dictionary<string, long> open = [];
    private readonly Dictionary<string, ClOrdIdClosed> closed = [];
    private readonly Dictionary<long, ClOrdIdClosed> endings = [];
    private readonly Queue<ClOrdIdClosed> oldestFirst = new();

    public IReadOnlyCollection<ClOrdIdClosed> Closed => oldestFirst;

    public bool IsOpen(string id) => open.ContainsKey(id);

    public bool IsUsed(string id) => open.ContainsKey(id) || closed.ContainsKey(id);

    /// <summary>The number of the order that has or had this id; zero if none is remembered.</summary>
    public long OrderOf(string id) => open.TryGetValue(id, out var order) ? order : closed.GetValueOrDefault(id)?.Order ?? 0;

    public ClOrdIdClosed? EndingOf(long order) => endings.GetValueOrDefault(order);

    public void Open(string? id, long order)
    {
        if (id is not null)
            open[id] = order;
    }

    public void Release(string? id, long order)
    {
        if (id is not null && open.GetValueOrDefault(id) == order)
            open.Remove(id);
    }

    // As over HTTP, a rejection does not use up an id.
    public void Close(ClOrdIdClosed fact)
    {
        Release(fact.ClOrdId, fact.Order);
        if (fact.Status == Status.Rejected)
            return;

        oldestFirst.Enqueue(closed[fact.ClOrdId] = fact);
        if (fact.Status != Status.Replaced)
            endings[fact.Order] = fact;
        if (oldestFirst.Count > closedKept)
            ForgetOldest();
    }

    public void ForgetClosed()
    {
        while (oldestFirst.Count > 0)
            ForgetOldest();
    }

    private void ForgetOldest()
    {
        var oldest = oldestFirst.Dequeue();
        closed.Remove(oldest.ClOrdId);
        if (oldest.Status != Status.Replaced)
            endings.Remove(oldest.Order);
    }
}
