using System.Buffers.Binary;

namespace Halftick.Node.Tools.Replay;

/// <summary>The UDP datagram in a captured frame.</summary>
/// <param name="Port">The port that it was sent to.</param>
/// <param name="Bytes">Its payload, as far as that was captured.</param>
/// <param name="Length">The length of its whole payload.</param>
internal readonly record struct Datagram(int Port, ReadOnlyMemory<byte> Bytes, int Length)
{
    private const int Udp = 17, UdpHeaderBytes = 8;

    /// <summary>Null for a frame that has none, or only a later fragment of one.</summary>
    public static Datagram? In(Frame frame)
    {
        var bytes = frame.Bytes.Span;
        if (StartOfIp(frame.Link, bytes) is not { } ip || bytes.Length < ip + 20)
            return null;
        var udp = (bytes[ip] >> 4) switch
        {
            4 when bytes[ip + 9] == Udp && (Half(bytes, ip + 6) & 0x1FFF) == 0 => ip + ((bytes[ip] & 0xF) * 4),
            6 when bytes[ip + 6] == Udp => ip + 40,
            _ => bytes.Length,
        };
        if (bytes.Length < udp + UdpHeaderBytes || Half(bytes, udp + 4) < UdpHeaderBytes)
            return null;

        // Padding, a checksum or a switch's time stamp may follow the datagram. A first fragment ends with its packet.
        var (start, length) = (udp + UdpHeaderBytes, Half(bytes, udp + 4) - UdpHeaderBytes);
        var end = bytes[ip] >> 4 == 4 && (bytes[ip + 6] & 0x20) != 0 ? Math.Min(ip + Half(bytes, ip + 2), bytes.Length) : bytes.Length;
        return new Datagram(Half(bytes, udp + 2), frame.Bytes.Slice(start, Math.Clamp(end - start, 0, length)), length);
    }

    public static bool CanRead(int link) => Header(link) is not null;

    // The length of a link's header, and where in it the EtherType is. The numbers are tcpdump's LINKTYPE values.
    private static (int Bytes, int? Type)? Header(int link) => link switch
    {
        1 => (14, 12), // Ethernet
        113 => (16, 14), // Linux cooked
        276 => (20, 0), // Linux cooked, version 2
        0 or 108 => (4, null), // BSD loopback
        12 or 14 or 101 or 228 or 229 => (0, null), // raw IP
        _ => null,
    };

    private static int? StartOfIp(int link, ReadOnlySpan<byte> bytes)
    {
        if (Header(link) is not var (start, typePlace) || bytes.Length < start)
            return null;
        if (typePlace is null)
            return start;
        var type = Half(bytes, typePlace.Value);
        for (; IsVlanTag(type) && start + 4 <= bytes.Length; start += 4)
            type = Half(bytes, start + 2);
        return type is 0x0800 or 0x86DD ? start : null;
    }

    private static bool IsVlanTag(int type) => type is 0x8100 or 0x88A8 or 0x9100;

    private static int Half(ReadOnlySpan<byte> bytes, int place) => BinaryPrimitives.ReadUInt16BigEndian(bytes[place..]);
}
