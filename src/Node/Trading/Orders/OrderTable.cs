using System.Collections;
using System.Runtime.CompilerServices;

namespace Halftick.Node.Trading.Orders;

/// <summary>A row of an <see cref="OrderTable{T}"/>. It must point to nothing mutable. The default row has no id.</summary>
internal interface IOrderRow
{
    OrderId Id { get; }
}

/// <summary>
/// One row for each of a symbol's live orders. A copy takes almost no time, however deep the book: it shares the table's pages, and the
/// table replaces a shared page when it next changes it.
/// </summary>
internal sealed class OrderTable<T>
    where T : struct, IOrderRow
{
    private const int PageLength = 256;

    private readonly Dictionary<OrderId, int> places = [];
    private readonly Stack<int> vacant = [];
    private readonly List<(T[] Rows, bool IsShared)> pages = [];

    public int Count => places.Count;

    public bool Contains(OrderId id) => places.ContainsKey(id);

    /// <summary>A null reference if there is no such row.</summary>
    public ref readonly T Read(OrderId id) =>
        ref places.TryGetValue(id, out var place) ? ref pages[place / PageLength].Rows[place % PageLength] : ref Unsafe.NullRef<T>();

    /// <summary>A null reference if there is no such row. It is good until the next <see cref="Add"/> or <see cref="Copy"/>.</summary>
    public ref T Edit(OrderId id) => ref places.TryGetValue(id, out var place) ? ref Own(place) : ref Unsafe.NullRef<T>();

    public void Add(in T row)
    {
        if (!row.Id.Exists)
            throw new ArgumentException("A row needs an id.", nameof(row));
        var place = vacant.TryPop(out var reused) ? reused : places.Count;
        places.Add(row.Id, place);

        // Most symbols are quiet, so a page starts small.
        var (page, index) = Math.DivRem(place, PageLength);
        if (page == pages.Count)
            pages.Add((new T[page == 0 ? 4 : PageLength], false));
        else if (index == pages[page].Rows.Length)
            pages[page] = ([.. pages[page].Rows, .. new T[index]], false);
        Own(place) = row;
    }

    public void Remove(OrderId id)
    {
        if (!places.Remove(id, out var place))
            return;
        Own(place) = default;
        vacant.Push(place);
    }

    /// <summary>The rows as they are now, in no particular order. Any thread may read them.</summary>
    public IReadOnlyCollection<T> Copy()
    {
        for (var page = 0; page < pages.Count; page++)
            pages[page] = (pages[page].Rows, IsShared: true);
        return new Copied(pages.ConvertAll(page => page.Rows), Count);
    }

    private ref T Own(int place)
    {
        var (page, index) = Math.DivRem(place, PageLength);
        if (pages[page].IsShared)
            pages[page] = ([.. pages[page].Rows], false);
        return ref pages[page].Rows[index];
    }

    private sealed class Copied(List<T[]> pages, int count) : IReadOnlyCollection<T>
    {
        public int Count => count;

        public IEnumerator<T> GetEnumerator() => pages.SelectMany(rows => rows).Where(row => row.Id.Exists).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
