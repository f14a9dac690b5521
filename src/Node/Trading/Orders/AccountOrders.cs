using System.Runtime.InteropServices;

namespace Halftick.Node.Trading.Orders;

/// <summary>
/// One account's open orders in a symbol, oldest first, so that a page of them needs no search. An order that finishes is only counted.
/// Its entry stays until a page steps over it, or until such entries are the greater part.
/// </summary>
internal sealed class AccountOrders(Func<OrderId, bool> isOpen)
{
    /// <summary>Bounds the search for a few orders among many that are not wanted.</summary>
    public const int MostPassedOver = 20_000;

    private const int LeastWorthSweeping = 1_024;

    private readonly List<Entry> entries = [];

    public int Count { get; private set; }

    public void Add(OrderId id, long firstEvent)
    {
        entries.Add(new Entry(firstEvent, id));
        Count++;
    }

    /// <summary>Call it after adding orders out of turn, as a snapshot has them.</summary>
    public void Sort() => entries.Sort();

    /// <summary>Call it when one of its orders is no longer open.</summary>
    public void CountFinished()
    {
        Count--;
        if (entries.Count - Count > Math.Max(Count, LeastWorthSweeping))
            Sweep(0, entries.Count);
    }

    /// <summary>Those that were accepted before an event, newest first.</summary>
    /// <param name="stoppedAt">As <see cref="OrderSearch.StoppedAt"/>.</param>
    public List<OrderId> Newest(long beforeEvent, int limit, Func<OrderId, bool> isWanted, out long stoppedAt)
    {
        var found = entries.BinarySearch(new Entry(beforeEvent, OrderId.None));
        var end = found < 0 ? ~found : found;
        var (start, passedOver) = (end, 0);
        List<OrderId> page = [];
        while (start > 0 && page.Count < limit && passedOver < MostPassedOver)
        {
            var id = entries[--start].Id;
            if (!isOpen(id))
                continue;
            if (isWanted(id))
                page.Add(id);
            else
                passedOver++;
        }

        stoppedAt = start > 0 && passedOver == MostPassedOver ? entries[start].FirstEvent : 0;
        Sweep(start, end);
        return page;
    }

    private void Sweep(int start, int end)
    {
        var all = CollectionsMarshal.AsSpan(entries);
        var kept = start;
        foreach (var entry in all[start..end])
        {
            if (isOpen(entry.Id))
                all[kept++] = entry;
        }

        entries.RemoveRange(kept, end - kept);
    }

    private readonly record struct Entry(long FirstEvent, OrderId Id) : IComparable<Entry>
    {
        public int CompareTo(Entry other) => FirstEvent.CompareTo(other.FirstEvent);
    }
}
