using System.IO.Compression;
using Halftick.Node.Formats.Pitch;

namespace Halftick.Node.Tests.Tools.Replay;

/// <summary>Builds packet captures, from the messages outwards.</summary>
internal static class Captures
{
    public static byte[] Add(long id, int shares = 100, long cents = 1_000, Side side = Side.Buy, string symbol = "ABC") =>
        new PitchEncoder().Add(id, side, shares, symbol, new Price(cents * 100)).ToArray();

    public static byte[] Unit(long sequence, params byte[][] messages) => Unit(unit: 1, sequence, messages);

    public static byte[] Unit(byte unit, long sequence, params byte[][] messages) =>
    [
        .. Little(8 + messages.Sum(message => message.Length), 2), (byte)messages.Length, unit, .. Little(sequence, 4),
        .. messages.SelectMany(message => message),
    ];

    public static byte[] Udp(byte[] payload, int port) => [0, 9, .. Big(port, 2), .. Big(8 + payload.Length, 2), 0, 0, .. payload];

    public static byte[] Ip(byte[] payload, int port = 30_001, byte protocol = 17) =>
        [0x45, 0, .. Big(28 + payload.Length, 2), 0, 0, 0x40, 0, 9, protocol, 0, 0, 10, 0, 0, 1, 224, 0, 62, 2, .. Udp(payload, port)];

    public static byte[] Ethernet(byte[] payload) => SentTo(30_001, payload);

    public static byte[] SentTo(int port, byte[] payload) => [.. new byte[12], 8, 0, .. Ip(payload, port)];

    /// <summary>A datagram in a frame, for each way that there is to frame it.</summary>
    public static (int Link, byte[] Frame) Framed(string form, byte[] payload) => form switch
    {
        "ethernet" => (1, [.. Ethernet(payload), 1, 2, 3, 4]),
        "vlan" => (1, [.. new byte[12], 0x81, 0, 0, 7, 8, 0, .. Ip(payload)]),
        "two vlans" => (1, [.. new byte[12], 0x88, 0xA8, 0, 7, 0x81, 0, 0, 8, 8, 0, .. Ip(payload)]),
        "ip options" => (1, [.. new byte[12], 8, 0, 0x46, .. Ip(payload)[1..20], 1, 1, 1, 0, .. Udp(payload, 30_001)]),
        "ipv6" => (1, [.. new byte[12], 0x86, 0xDD, 0x60, 0, 0, 0, 0, 0, 17, 1, .. new byte[32], .. Udp(payload, 30_001)]),
        "cooked" => (113, [.. new byte[14], 8, 0, .. Ip(payload)]),
        "cooked vlan" => (113, [.. new byte[14], 0x81, 0, 0, 7, 8, 0, .. Ip(payload)]),
        "cooked 2" => (276, [8, 0, .. new byte[18], .. Ip(payload)]),
        "loopback" => (0, [2, 0, 0, 0, .. Ip(payload)]),
        _ => (101, Ip(payload)),
    };

    public static byte[] Pcap(params IEnumerable<byte[]> datagrams) => File("pcap", 1, datagrams.Select(Ethernet));

    /// <param name="form">"pcap" or "pcapng", and any of "big", "nano", "simple" and "gzip".</param>
    /// <param name="microseconds">The time of each frame. Left out, they are a quarter of a second apart.</param>
    public static byte[] File(string form, int link, IEnumerable<byte[]> frames, Func<int, long>? microseconds = null)
    {
        var words = form.Split(' ');
        Func<long, int, byte[]> number = words.Contains("big") ? Big : Little;
        var (isNano, isNg) = (words.Contains("nano"), words[0] == "pcapng");
        var perSecond = isNano ? 1_000_000_000 : 1_000_000;
        List<byte> file = isNg
            ? [
                .. Block(0x0A0D0D0A, [.. Words(0x1A2B3C4D), .. number(1, 2), 0, 0, .. Words(-1, -1)]),
                .. Block(1, [.. number(147, 2), 0, 0, .. Words(0)]).Where(_ => !words.Contains("simple")),
                .. Block(1, [.. number(link, 2), 0, 0, .. Words(0), .. Option(2, [.. "eth0x"u8]), .. isNano ? Option(9, [9]) : []]),
                .. Block(4, Words(0)),
            ]
            : [.. Words(isNano ? 0xA1B23C4D : 0xA1B2C3D4), .. number(2, 2), .. number(4, 2), .. Words(0, 0, 65_535, link)];
        foreach (var (index, frame) in frames.Index())
        {
            var time = (1_400_000_000_000_000 + (microseconds?.Invoke(index) ?? index * 250_000L)) * (perSecond / 1_000_000);
            file.AddRange(!isNg ? [.. Words(time / perSecond, time % perSecond, frame.Length, frame.Length), .. frame]
                : words.Contains("simple") ? Block(3, [.. Words(frame.Length), .. Padded(frame)])
                : Block(6, [.. Words(1, time >> 32, time, frame.Length, frame.Length), .. Padded(frame), .. Option(1, [.. "note"u8])]));
        }

        return words.Contains("gzip") ? Gzip([.. file]) : [.. file];

        byte[] Words(params long[] values) => [.. values.SelectMany(value => number(value, 4))];

        byte[] Option(int code, byte[] value) => [.. number(code, 2), .. number(value.Length, 2), .. Padded(value)];

        byte[] Block(long type, byte[] body) => [.. Words(type, body.Length + 12), .. body, .. Words(body.Length + 12)];
    }

    private static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionMode.Compress))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    private static byte[] Padded(byte[] bytes) => [.. bytes, .. new byte[-bytes.Length & 3]];

    private static byte[] Little(long value, int size) => [.. Enumerable.Range(0, size).Select(index => (byte)(value >> (8 * index)))];

    private static byte[] Big(long value, int size) => [.. Enumerable.Reverse(Little(value, size))];
}
