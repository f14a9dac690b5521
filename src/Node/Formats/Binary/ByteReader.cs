using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;

namespace Halftick.Node.Formats.Binary;

/// <summary>
/// Reads what <see cref="ByteWriter"/> wrote. Whatever the bytes, the only way that it fails is <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class ByteReader(ArraySegment<byte> source)
{
    private readonly byte[] bytes = source.Array!;
    private readonly int end = source.Offset + source.Count;
    private int position = source.Offset;

    public int Remaining => end - position;

    public ArraySegment<byte> Rest => new(bytes, position, Remaining);

    public static ByteReader Verified(byte[] stored)
    {
        var length = stored.Length - sizeof(uint);
        return length >= 0 && BinaryPrimitives.ReadUInt32LittleEndian(stored.AsSpan(length)) == Checksum.Of(stored.AsSpan(0, length))
            ? new ByteReader(new ArraySegment<byte>(stored, 0, length))
            : throw new InvalidDataException("its checksum is wrong");
    }

    /// <summary>Reads a format's version, and refuses one that a later release wrote.</summary>
    public ByteReader Version(int newestKnown = FormatVersion.Newest) => Long() switch
    {
        < 1 => throw OutOfRange(),
        var version when version > newestKnown =>
            throw new InvalidDataException($"a later release wrote it in format {version}, and this one reads up to {newestKnown}"),
        _ => this,
    };

    public long Long()
    {
        ulong bits = 0;
        for (var shift = 0; shift < 64 && position < end; shift += 7)
        {
            var next = bytes[position++];
            bits |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
                return (long)(bits >> 1) ^ -(long)(bits & 1);
        }

        throw new InvalidDataException("it ends in the middle of a number");
    }

    /// <summary>Reads the next number only if it is this one.</summary>
    public bool Skip(long expected)
    {
        var start = position;
        if (Long() != expected)
            position = start;
        return position != start;
    }

    public int Int() => Long() is >= int.MinValue and <= int.MaxValue and var value ? (int)value : throw OutOfRange();

    public bool Bool() => Long() != 0;

    /// <summary>A member of an enum that is stored in a byte and numbered from zero.</summary>
    public T Member<T>()
        where T : struct, Enum =>
            Long() is >= 0 and var value && value < Members<T>.Count ? Unsafe.BitCast<byte, T>((byte)value) : throw OutOfRange();

    public string Text() => Encoding.UTF8.GetString(Block());

    public string? OptionalText() => Bool() ? Text() : null;

    public long? OptionalLong() => Bool() ? Long() : null;

    public ArraySegment<byte> Block()
    {
        var size = Count();
        position += size;
        return new ArraySegment<byte>(bytes, position - size, size);
    }

    /// <summary>How many items follow. Each takes at least a byte, so a damaged count cannot ask for much memory.</summary>
    public int Count() => Long() is >= 0 and var count && count <= Remaining ? (int)count : throw OutOfRange();

    public T[] List<T>(Func<ByteReader, T> read)
    {
        var items = new T[Count()];
        for (var index = 0; index < items.Length; index++)
            items[index] = read(this);
        return items;
    }

    private static InvalidDataException OutOfRange() => new("it holds a number that is out of range");

    private static class Members<T>
        where T : struct, Enum
    {
        public static readonly int Count = Enum.GetValues<T>().Length;
    }
}
