using System.Runtime.InteropServices;
using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading.Orders;

/// <summary>
/// The latest orders to finish, as encoded records laid end to end in pages that are only ever appended to. The garbage collector has
/// nothing in it to trace, and a snapshot shares the pages instead of copying them.
/// </summary>
internal sealed class FinishedOrders : IEqualityComparer<long>, IAlternateEqualityComparer<ReadOnlySpan<byte>, long>
{
    /// <summary>A record's place in the set and in the queue, each of which may be half empty.</summary>
    public const int PlaceBytes = 56;

    private const int SmallestPage = 256, LargestPage = 64 * 1024;

    private readonly int most;
    private readonly List<ArraySegment<byte>> pages = [];
    private readonly ByteWriter scratch = new() { Limit = FormatVersion.Newest };

    // A place is a page's number and an offset in it. Places are compared by the names of the records that they hold.
    private readonly HashSet<long> byName;
    private readonly List<Entry> entries = [];
    private int forgotten;
    private int firstPage;
    private long pageBytes;

    public FinishedOrders(int most) => (this.most, byName) = (most, new HashSet<long>(this));

    public int Count => byName.Count;

    public long Bytes => pageBytes + ((long)OldestFirst.Length * PlaceBytes);

    /// <summary>No order that finished after this event has been forgotten. A snapshot does not say whether any has.</summary>
    public long ForgottenThrough => OldestFirst.Length < most ? 0 : RecordAt(OldestFirst[0].Place).LastEvent;

    private Span<Entry> OldestFirst => CollectionsMarshal.AsSpan(entries)[forgotten..];

    public OrderRecord? Find(OrderName name) =>
        byName.GetAlternateLookup<ReadOnlySpan<byte>>().TryGetValue(scratch.Clear().Put(name.Account).Put(name.Id).Written, out var place)
            ? RecordAt(place)
            : null;

    /// <summary>An account's latest orders to be accepted between two events, in no order.</summary>
    public List<OrderRecord> Newest(string account, Statuses statuses, long afterEvent, long beforeEvent, int limit, string? clOrdId = null)
    {
        var newest = new PriorityQueue<long, long>();
        var start = scratch.Clear().Put(account).Written;
        var candidates = statuses.Has(OrderStatus.Filled) || statuses.Has(OrderStatus.Cancelled) ? OldestFirst : [];

        // Orders finish in much the order that they came, so few of those after the first page's worth get past the first test.
        for (var index = candidates.Length - 1; index >= 0; index--)
        {
            ref var entry = ref candidates[index];
            entry = entry.FirstEvent == 0 ? Entry.Of(entry.Place, RecordAt(entry.Place)) : entry;
            if (entry.FirstEvent <= afterEvent || entry.FirstEvent >= beforeEvent || !statuses.Has(entry.Status)
                || !PageOf(entry.Place).AsSpan((int)entry.Place).StartsWith(start)
                || (clOrdId is not null && LabelsAt(entry.Place)?.HasClOrdId(clOrdId) != true) || !HoldsItsName(entry.Place))
            {
                continue;
            }

            newest.Enqueue(entry.Place, entry.FirstEvent);
            if (newest.Count > limit)
                newest.TryDequeue(out _, out afterEvent);
        }

        return [.. newest.UnorderedItems.Select(item => RecordAt(item.Element))];
    }

    public void Add(OrderRecord order)
    {
        order.Write(scratch.Clear());
        Add(scratch.Written);
        entries[^1] = Entry.Of(entries[^1].Place, order);
    }

    /// <param name="record">As <see cref="OrderRecord.Write"/> gives it.</param>
    public void Add(ReadOnlySpan<byte> record)
    {
        if (pages is not [.., var last] || last.Array!.Length - last.Count < record.Length)
        {
            var size = Math.Clamp(pages is [.., var full] ? full.Array!.Length * 2 : 0, SmallestPage, LargestPage);
            pages.Add(last = new ArraySegment<byte>(new byte[Math.Max(size, record.Length)], 0, 0));
            pageBytes += last.Array!.Length;
        }

        record.CopyTo(last.Array.AsSpan(last.Count));
        pages[^1] = new ArraySegment<byte>(last.Array!, 0, last.Count + record.Length);
        var place = ((long)(firstPage + pages.Count - 1) << 32) | (uint)last.Count;

        // A journal written with a shorter memory may use a name twice within this one. The later order keeps it.
        while (!byName.Add(place))
            byName.Remove(place);
        entries.Add(new Entry(place, Summary: 0));
        if (OldestFirst.Length > most)
            ForgetOldest();
    }

    /// <summary>Each record, oldest first. Later additions do not disturb them.</summary>
    public ArraySegment<byte>[] Capture()
    {
        var places = OldestFirst;
        var records = new ArraySegment<byte>[places.Length];
        for (var index = 0; index < places.Length; index++)
        {
            var (place, page) = (places[index].Place, PageOf(places[index].Place));
            var endsPage = index + 1 == places.Length || places[index + 1].Place >> 32 != place >> 32;
            records[index] = page[(int)place..(endsPage ? page.Count : (int)places[index + 1].Place)];
        }

        return records;
    }

    bool IEqualityComparer<long>.Equals(long x, long y) => x == y || NameAt(x).SequenceEqual(NameAt(y));

    int IEqualityComparer<long>.GetHashCode(long place) => HashOf(NameAt(place));

    bool IAlternateEqualityComparer<ReadOnlySpan<byte>, long>.Equals(ReadOnlySpan<byte> name, long place) =>
        name.SequenceEqual(NameAt(place));

    int IAlternateEqualityComparer<ReadOnlySpan<byte>, long>.GetHashCode(ReadOnlySpan<byte> name) => HashOf(name);

    long IAlternateEqualityComparer<ReadOnlySpan<byte>, long>.Create(ReadOnlySpan<byte> name) =>
        throw new NotSupportedException("A name alone has no place.");

    private static int HashOf(ReadOnlySpan<byte> name)
    {
        var hash = default(HashCode);
        hash.AddBytes(name);
        return hash.ToHashCode();
    }

    private ArraySegment<byte> PageOf(long place) => pages[(int)(place >> 32) - firstPage];

    private OrderRecord RecordAt(long place) => OrderRecord.Read(new ByteReader(PageOf(place)[(int)place..]));

    // A record starts with its account and its id.
    private ReadOnlySpan<byte> NameAt(long place)
    {
        var record = PageOf(place)[(int)place..];
        var reader = new ByteReader(record);
        reader.Block();
        reader.Block();
        return record.AsSpan(0, record.Count - reader.Remaining);
    }

    private OrderLabels? LabelsAt(long place) =>
        OrderLabels.ReadBeforeTerms(new ByteReader(PageOf(place)[((int)place + NameAt(place).Length)..]));

    private bool HoldsItsName(long place) => byName.TryGetValue(place, out var holder) && holder == place;

    private void ForgetOldest()
    {
        var oldest = entries[forgotten++].Place;
        if (HoldsItsName(oldest))
            byName.Remove(oldest);
        if (forgotten > most / 8)
        {
            entries.RemoveRange(0, forgotten);
            forgotten = 0;
        }

        for (; OldestFirst is [var next, ..] && next.Place >> 32 > firstPage; firstPage++)
        {
            pageBytes -= pages[0].Array!.Length;
            pages.RemoveAt(0);
        }
    }

    /// <param name="Summary">What a search asks of the record. It is 0 for one from a snapshot, until a search has read it.</param>
    private readonly record struct Entry(long Place, long Summary)
    {
        public long FirstEvent => Summary >> 1;

        public OrderStatus Status => (Summary & 1) == 0 ? OrderStatus.Filled : OrderStatus.Cancelled;

        public static Entry Of(long place, OrderRecord order) =>
            new(place, (order.FirstEvent << 1) | (order.State.Status == OrderStatus.Cancelled ? 1L : 0));
    }
}
