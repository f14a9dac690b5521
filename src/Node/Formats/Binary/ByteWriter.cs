using System.Buffers.Binary;
using System.Diagnostics;
using System.Text;

namespace Halftick.Node.Formats.Binary;

/// <summary>Writes the primitives of every stored and wire format: zigzag varints, and text and bytes behind their length.</summary>
internal sealed class ByteWriter(int capacity = 256)
{
    private const int LongestVarint = 10;

    private byte[] bytes = new byte[capacity];
    private int length;
    private bool hasVersion;

    /// <summary>The latest format that its readers know. Details that need a later one are left out.</summary>
    public int Limit { get; init; } = FormatVersion.First;

    /// <summary>The lowest format that holds what has been written. It is over the limit if that cannot be left out.</summary>
    public int Format { get; private set; } = FormatVersion.First;

    /// <summary>The name of the feature that needs <see cref="Format"/>, if one does.</summary>
    public string? Feature { get; private set; }

    /// <summary>Whether any detail has been left out.</summary>
    public bool IsAbridged { get; private set; }

    public ReadOnlySpan<byte> Written => bytes.AsSpan(0, length);

    public ByteWriter Clear()
    {
        (length, hasVersion, Format, Feature, IsAbridged) = (0, false, FormatVersion.First, null, false);
        return this;
    }

    /// <summary>Notes that a feature follows: something that changes what the market does, and so cannot be left out.</summary>
    public ByteWriter Need(int format, string feature)
    {
        if (format > Format)
            (Format, Feature) = (format, feature);
        return this;
    }

    /// <summary>Asks to write a detail: something that only tells more, and that the market can do without.</summary>
    public bool TryUse(int format)
    {
        if (format <= Limit)
            Format = Math.Max(Format, format);
        else
            IsAbridged = true;
        return format <= Limit;
    }

    /// <summary>Starts with a byte for <see cref="Format"/>, which <see cref="ToChecksummedArray"/> fills in.</summary>
    public ByteWriter PutVersion()
    {
        Debug.Assert(length == 0, "The version comes first.");
        hasVersion = true;
        return Put(FormatVersion.First);
    }

    public ByteWriter Put(long value)
    {
        var room = Room(LongestVarint);
        var bits = (ulong)((value << 1) ^ (value >> 63));
        var used = 0;
        for (; bits >= 0x80; bits >>= 7)
            room[used++] = (byte)(bits | 0x80);
        room[used++] = (byte)bits;
        length += used;
        return this;
    }

    public ByteWriter Put(bool value) => Put(value ? 1L : 0L);

    public ByteWriter Put(string text)
    {
        var size = Encoding.UTF8.GetByteCount(text);
        Put((long)size);
        var written = Encoding.UTF8.GetBytes(text, Room(size));
        length += written;
        return this;
    }

    public ByteWriter Put(ReadOnlySpan<byte> block)
    {
        Put((long)block.Length);
        block.CopyTo(Room(block.Length));
        length += block.Length;
        return this;
    }

    public ByteWriter PutOptional(string? text) => text is null ? Put(false) : Put(true).Put(text);

    public ByteWriter PutOptional(long? value) => value is { } known ? Put(true).Put(known) : Put(false);

    public ByteWriter PutList<T>(IReadOnlyCollection<T> items, Action<ByteWriter, T> put)
    {
        Put((long)items.Count);
        foreach (var item in items)
            put(this, item);
        return this;
    }

    /// <summary>The bytes and then their checksum, which <see cref="ByteReader.Verified"/> checks.</summary>
    public byte[] ToChecksummedArray()
    {
        if (hasVersion)
            bytes[0] = (byte)checked((sbyte)(Format << 1));
        var stored = new byte[length + sizeof(uint)];
        Written.CopyTo(stored);
        BinaryPrimitives.WriteUInt32LittleEndian(stored.AsSpan(length), Checksum.Of(Written));
        return stored;
    }

    private Span<byte> Room(int size)
    {
        if (bytes.Length - length < size)
            Array.Resize(ref bytes, Math.Max(bytes.Length * 2, length + size));
        return bytes.AsSpan(length);
    }
}
