using Halftick.Engine.Books;

namespace Halftick.Engine;

/// <summary>
/// The orders of a snapshot, copied a page at a time while trading goes on. No order changes without an event that names it, so the
/// events say which copies are stale, and only those are made again at the end.
/// </summary>
internal sealed class OrderCopies(OrderPool pool)
{
    private readonly List<List<(long Time, OrderRestored Fact)>> pages = [];
    private readonly HashSet<OrderId> stale = [];
    private int passed;

    /// <summary>Goes on through the pool, and says whether it has reached the end.</summary>
    public bool Advance(int orders)
    {
        var next = pool.Made.Slice(passed, Math.Min(orders, pool.Made.Length - passed));
        var page = new List<(long, OrderRestored)>(Math.Min(next.Length, pool.Count));
        foreach (var order in next)
        {
            if (order.IsDone)
                continue;
            if (order.Route is { HasFailuresOrCancels: true })
                stale.Add(order.Id);
            else
                page.Add(CopyOf(order));
        }

        pages.Add(page);
        passed += next.Length;
        return passed == pool.Made.Length;
    }

    public void Follow(EventBuffer events)
    {
        foreach (var fact in events)
        {
            if (fact is IOrderEvent about)
                stale.Add(about.Order);
            if (fact is Traded trade)
                stale.Add(trade.Maker);
        }
    }

    /// <summary>Brings every copy up to date. After this the market is not read again.</summary>
    /// <returns>The orders that have failed venues or a deferred cancel, which a snapshot tells in further events.</returns>
    public List<Order> Finish()
    {
        Advance(int.MaxValue);
        List<Order> changed = [];
        foreach (var id in stale)
        {
            if (pool.Find(id) is { } order)
                changed.Add(order);
        }

        pages.Add(changed.ConvertAll(CopyOf));
        return changed.FindAll(order => order.Route is { HasFailuresOrCancels: true });
    }

    /// <summary>The finished copies, in the order that rebuilds every queue.</summary>
    public IEnumerable<OrderRestored> OldestFirst()
    {
        var places = new List<(long Time, long Id, int Page, int Index)>();
        for (var page = 0; page < pages.Count; page++)
        {
            for (var index = 0; index < pages[page].Count; index++)
            {
                var (time, fact) = pages[page][index];
                if (page == pages.Count - 1 || !stale.Contains(fact.State.Id))
                    places.Add((time, fact.State.Id.Value, page, index));
            }
        }

        places.Sort();
        foreach (var place in places)
            yield return pages[place.Page][place.Index].Fact;
    }

    private static (long, OrderRestored) CopyOf(Order order) => (
        order.Status == OrderStatus.Routing ? 0 : order.Time,
        new OrderRestored(order.ToLiveOrder(), order.Entry, order.Route?.Handoff ?? 0, order.Route?.Waves ?? 0));
}
