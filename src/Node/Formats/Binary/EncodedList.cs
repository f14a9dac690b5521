using System.Collections;

namespace Halftick.Node.Formats.Binary;

/// <summary>A list that stays as bytes, which are a fraction of its size, and is decoded an item at a time whenever it is read.</summary>
internal sealed class EncodedList<T> : IReadOnlyCollection<T>
{
    private readonly ArraySegment<byte> bytes;
    private readonly Func<ByteReader, T> read;

    /// <summary>Checks the items, and leaves the reader after the last.</summary>
    public EncodedList(ByteReader r, Func<ByteReader, T> read)
    {
        (Count, bytes, this.read) = (r.Count(), r.Rest, read);
        for (var left = Count; left > 0; left--)
            read(r);
    }

    public int Count { get; }

    public IEnumerator<T> GetEnumerator()
    {
        var r = new ByteReader(bytes);
        for (var left = Count; left > 0; left--)
            yield return read(r);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
