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
    public const int PlaceBytes = 48;

    private const int SmallestPage = 256, LargestPage = 64 * 1024;

    private readonly int most;
    private readonly List<ArraySegment<byte>> pages = [];
    private readonly ByteWriter scratch = new() { Limit = FormatVersion.Newest };

    // A place is a page's number and an offset in it. Places are compared by the names of the records that they hold.
    private readonly HashSet<long> byName;
    private readonly Queue<long> oldestFirst = new();
    private int firstPage;
    private long pageBytes;

    public FinishedOrders(int most) => (this.most, byName) = (most, new HashSet<long>(this));

    public int Count => byName.Count;

    public long Bytes => pageBytes + ((long)oldestFirst.Count * PlaceBytes);

    /// <summary>No order that finished after this event has been forgotten. A snapshot does not say whether any has.</summary>
    public long ForgottenThrough => oldestFirst.Count < most ? 0 : RecordAt(oldestFirst.Peek()).LastEvent;

    public OrderRecord? Find(OrderName name) =>
        byName.GetAlternateLookup<ReadOnlySpan<byte>>().TryGetValue(scratch.Clear().Put(name.Account).Put(name.Id).Written, out var place)
            ? RecordAt(place)
            : null;

    public void Add(OrderRecord order)
    {
        order.Write(scratch.Clear());
        Add(scratch.Written);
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
        oldestFirst.Enqueue(place);
        if (oldestFirst.Count > most)
            ForgetOldest();
    }

    /// <summary>Each record, oldest first. Later additions do not disturb them.</summary>
    public ArraySegment<byte>[] Capture()
    {
        var places = oldestFirst.ToArray();
        var records = new ArraySegment<byte>[places.Length];
        for (var index = 0; index < places.Length; index++)
        {
            var (place, page) = (places[index], PageOf(places[index]));
            var endsPage = index + 1 == places.Length || places[index + 1] >> 32 != place >> 32;
            records[index] = page[(int)place..(endsPage ? page.Count : (int)places[index + 1])];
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

    private void ForgetOldest()
    {
        var oldest = oldestFirst.Dequeue();
        if (byName.TryGetValue(oldest, out var holder) && holder == oldest)
            byName.Remove(oldest);
        for (; oldestFirst.TryPeek(out var next) && next >> 32 > firstPage; firstPage++)
        {
            pageBytes -= pages[0].Array!.Length;
            pages.RemoveAt(0);
        }
    }
}
