using System.Buffers.Binary;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Replay;

/// <param name="Number">From 1, as Wireshark counts.</param>
/// <param name="Link">The LINKTYPE that says what its bytes start with.</param>
internal readonly record struct Frame(int Number, TimeSpan Time, int Link, ReadOnlyMemory<byte> Bytes, bool IsCut);

/// <summary>The frames of a pcap or pcapng file, in either byte order.</summary>
/// <remarks>Not SharpPcap, which calls a native libpcap that users would have to install, and opens a path but not a stream.</remarks>
internal sealed class FrameReader(TextFile file, CaptureReport report)
{
    public const int MostFrameBytes = 16 << 20, MostInterfaces = 4_096;

    private const uint Microseconds = 0xA1B2C3D4, Nanoseconds = 0xA1B23C4D, Modified = 0xA1B2CD34;
    private const uint Section = 0x0A0D0D0A, ByteOrder = 0x1A2B3C4D, Interface = 1, OldPacket = 2, SimplePacket = 3, Packet = 6;

    private readonly List<(int Link, UInt128 PerSecond, long Offset)> interfaces = [];
    private bool isBigEndian;
    private TimeSpan time;

    public static bool Recognises(ReadOnlySpan<byte> start) => start.Length >= 4
        && (IsMagic(BinaryPrimitives.ReadUInt32BigEndian(start)) || IsMagic(BinaryPrimitives.ReadUInt32LittleEndian(start)));

    public IEnumerable<Frame> Read() => !Recognises(file.Start)
        ? throw new BadInputException($"{file.Name}: this is not a pcap or pcapng capture. Leave out --format to have it detected.")
        : Word(file.Start) == Section ? ReadBlocks() : ReadRecords();

    private static bool IsMagic(uint word) => word is Microseconds or Nanoseconds or Modified or Section;

    private IEnumerable<Frame> ReadRecords()
    {
        var header = Take(24);
        if (header.Length < 24)
            throw Damaged("it ends within its header");
        isBigEndian = IsMagic(BinaryPrimitives.ReadUInt32BigEndian(header));
        var (magic, link) = (Word(header), (int)(Word(header, 20) & 0xFFFF));
        var recordBytes = magic == Modified ? 24 : 16;
        while (Take(recordBytes) is { Length: > 0 } record)
        {
            var length = record.Length == recordBytes ? Length(Word(record, 8)) : 1;
            var bytes = Take(length);
            if (record.Length == recordBytes)
                time = TimeSpan.FromSeconds(Word(record)) + new TimeSpan(Word(record, 4) * (magic == Nanoseconds ? 1L : 1_000) / 100);
            yield return Next(link, bytes, isCut: bytes.Length < length || length < Word(record, 12));
        }
    }

    private IEnumerable<Frame> ReadBlocks()
    {
        // Every block has a type, a length and at least one word more. In a section's header that word shows the byte order.
        while (Take(12) is { Length: > 0 } start)
        {
            if (start.Length == 12 && Word(start) == Section)
                StartSection(start);
            var length = start.Length == 12 ? Length(Word(start, 4)) : 12;
            if (length < 12 || length % 4 != 0)
                throw Damaged($"a block's length is {length}");
            byte[] block = [.. start, .. Take(length - 12)];
            var isCut = block.Length < length;
            if (!isCut && Word(block, length - 4) != length)
                throw Damaged("a block's two lengths differ");
            if (Read(block.AsMemory(0, Math.Min(block.Length, length - 4)), isCut) is { } frame)
                yield return frame;
        }
    }

    private void StartSection(byte[] start)
    {
        isBigEndian = BinaryPrimitives.ReadUInt32BigEndian(start.AsSpan(8)) == ByteOrder;
        if (Word(start, 8) != ByteOrder)
            throw Damaged("a section has no byte-order mark");
        interfaces.Clear();
    }

    private Frame? Read(ReadOnlyMemory<byte> block, bool isCut)
    {
        var span = block.Span;
        var type = span.Length < 4 ? Packet : Word(span);
        if (type is not (Interface or OldPacket or SimplePacket or Packet))
            return null;
        var data = type == SimplePacket ? 12 : type == Interface ? 16 : 28;
        if (span.Length < data)
            return !isCut ? throw Damaged("a block is too short for its type") : type == Interface ? null : Next(0, default, isCut);
        if (type == Interface)
        {
            AddInterface(span);
            return null;
        }

        var number = type == Packet ? Word(span, 8) : type == OldPacket ? Half(span, 8) : 0u;
        if (number >= interfaces.Count)
            throw Damaged($"a frame names interface {number}, which is not described");
        var (link, perSecond, offset) = interfaces[(int)number];
        if (type != SimplePacket)
        {
            var ticks = new UInt128(0, ((ulong)Word(span, 12) << 32) | Word(span, 16)) * TimeSpan.TicksPerSecond / perSecond;
            time = new TimeSpan((long)UInt128.Min(ticks, long.MaxValue / 4) + offset);
        }

        var length = (int)Math.Min(Word(span, type == SimplePacket ? 8 : 20), span.Length - data);
        return Next(link, block.Slice(data, length), isCut: length < Word(span, data - 4));
    }

    private void AddInterface(ReadOnlySpan<byte> block)
    {
        const int Resolution = 9, Offset = 14;
        if (interfaces.Count == MostInterfaces)
            throw Damaged($"it describes more than {MostInterfaces:N0} interfaces");
        var (perSecond, seconds) = ((UInt128)1_000_000, 0L);
        for (var place = 16; place + 8 <= block.Length; place += 4 + ((Half(block, place + 2) + 3) & ~3))
        {
            var value = block[(place + 4)..];
            if (Half(block, place) == Resolution)
                perSecond = (UInt128)Math.Pow(value[0] < 0x80 ? 10 : 2, value[0] & 0x7F);
            else if (Half(block, place) == Offset && value.Length >= 8)
                seconds = isBigEndian ? BinaryPrimitives.ReadInt64BigEndian(value) : BinaryPrimitives.ReadInt64LittleEndian(value);
        }

        interfaces.Add((Half(block, 8), perSecond, Math.Clamp(seconds, -uint.MaxValue, uint.MaxValue) * TimeSpan.TicksPerSecond));
    }

    private Frame Next(int link, ReadOnlyMemory<byte> bytes, bool isCut)
    {
        report.CutFrames += isCut ? 1 : 0;
        return new Frame((int)Math.Min(++report.Frames, int.MaxValue), time, link, bytes, isCut);
    }

    // Fewer only at the end of the file.
    private byte[] Take(int count)
    {
        var bytes = new byte[count];
        var read = file.ReadBytes(bytes);
        return read == count ? bytes : bytes[..read];
    }

    private int Length(uint bytes) => bytes <= MostFrameBytes ? (int)bytes : throw Damaged($"a frame claims {bytes:N0} bytes");

    private uint Word(ReadOnlySpan<byte> bytes, int place = 0) =>
        isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes[place..]) : BinaryPrimitives.ReadUInt32LittleEndian(bytes[place..]);

    private ushort Half(ReadOnlySpan<byte> bytes, int place) =>
        isBigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes[place..]) : BinaryPrimitives.ReadUInt16LittleEndian(bytes[place..]);

    private BadInputException Damaged(string cause) =>
        new($"{file.Name}: the capture is damaged after frame {report.Frames}: {cause}. Copy it again, as binary.");
}
