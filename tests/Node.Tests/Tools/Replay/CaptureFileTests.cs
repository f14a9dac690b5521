using Halftick.Node.Formats.Pitch;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Replay;
using static Halftick.Node.Tests.Tools.Replay.Captures;

namespace Halftick.Node.Tests.Tools.Replay;

public sealed class CaptureFileTests : IDisposable
{
    private readonly TapeMarket market = new();

    /// <summary>Every message that changes an order, one of an unknown type, and one that is longer than we know it.</summary>
    internal static byte[][] Story
    {
        get
        {
            var pitch = new PitchEncoder();
            return
            [
                Unit(1, [.. pitch.Time(34_200)], Add(9), [.. pitch.UnitClear()], Add(1), Add(2, 70_000), Add(3), [4, 0xEE, 0, 0]),
                Unit(8, Add(4, 300, 1_005, Side.Sell), Add(5, symbol: "LONGNAME"), [28, .. Add(6, 50, 999)[1..], 0, 0]),
                Unit(11),
                Unit(11, [.. pitch.Reduce(2, 69_800)], [.. pitch.Reduce(6, 10)],
                    [.. pitch.Modify(1, 80, new(100_000), keepsPriority: false)]),
                Unit(14, [.. pitch.Modify(2, 150, new(100_000), keepsPriority: true)], [.. pitch.Executed(2, 50, 1)], [.. pitch.Delete(3)]),
                Unit(17, [.. pitch.ExecutedAt(4, 100, 500, 2, new(100_400))], [.. pitch.Trade(0, 5, "ABC", new(100_100), 3)]),
                Unit(19, [.. pitch.Modify(6, 90_000, new(99_800), keepsPriority: false)]),
            ];
        }
    }

    public void Dispose() => market.Dispose();

    [Theory]
    [InlineData("pcap", "ethernet")]
    [InlineData("pcap big", "vlan")]
    [InlineData("pcap nano", "two vlans")]
    [InlineData("pcap big nano gzip", "cooked")]
    [InlineData("pcap", "cooked vlan")]
    [InlineData("pcap", "ip options")]
    [InlineData("pcapng", "cooked 2")]
    [InlineData("pcapng big", "loopback")]
    [InlineData("pcapng nano gzip", "raw")]
    [InlineData("pcapng big nano", "ipv6")]
    [InlineData("pcapng simple", "ethernet")]
    public async Task Every_container_and_framing_plays_alike(string container, string framing)
    {
        var bytes = File(container, Framed(framing, []).Link, Story.Select(datagram => Framed(framing, datagram).Frame));

        var report = await market.PlayAsync(bytes);

        Assert.Equal(["2 100 10.00", "1 80 10.00", "6 90000 9.98", "4 500 10.05"], await market.OrdersAsync());
        Assert.Equal(["5 100 10.00"], await market.OrdersAsync("LONGNAME"));
        Assert.Equal(["2 50 10.00", "4 100 10.04"], market.Trades);
        Assert.Equal((19, 3, 2, 0), (report.Messages, report.Skipped, report.ExecutionsMatched, report.Rejected));
        Assert.Equal("", Faults(report));
        using var file = TextFile.From(new MemoryStream(bytes), "f");
        var last = ReplayFormat.Steps(file, format: null, new ReplayTarget(Exchange.Edgx, null, IsLive: false)).Last();
        Assert.Equal((7, container.Contains("simple") ? 0 : 1.5), (last.Line, last.Time.TotalSeconds));
    }

    // "4-6" is a datagram that adds the orders 4 to 6, under those sequence numbers. "7" is a heartbeat.
    [Theory]
    [InlineData("1-2 1-1 2-3 3-4 4-4", "1 2 3 4", "4 duplicates")]
    [InlineData("1-1 3-4 1-2 3-3", "1 2 3 4", "2 duplicates, 1 reordered")]
    [InlineData("53-54 51-52 55-55", "51 52 53 54 55", "2 reordered")]
    [InlineData("1 2-2 1-1", "1 2", "1 reordered")]
    [InlineData("1-1 4-4 6-6", "1 4 6", "1:2+2, 1:5+1")]
    [InlineData("5 6-6 9", "6", "1:5+1, 1:7+2")]
    [InlineData("0-1 7-7 0", "7", "2 other")]
    [InlineData("4294967294-4294967294 1-1 4294967295-4294967295 3-3", "4294967294 4294967295 1 3", "1 reordered, 1:2+1")]
    public async Task Each_message_is_played_once_and_in_sequence(string datagrams, string played, string faults)
    {
        var report = await market.PlayAsync(Pcap(datagrams.Split(' ').Select(Adds)));

        Assert.Equal((played, faults), (await NumbersAsync(), Faults(report)));
    }

    [Theory]
    [InlineData(UnitSequence.FramesToWait - 1, 10_000, "1 2 3", "1 reordered")]
    [InlineData(UnitSequence.FramesToWait, 900, "1 2 3", "1 reordered")]
    [InlineData(UnitSequence.FramesToWait, 1_000, "1 3", "1 late, 1:2+1")]
    public async Task A_missing_message_is_waited_for_but_not_for_ever(int heartbeats, int microsecondsApart, string played, string faults)
    {
        byte[][] datagrams = [Adds("1-1"), Adds("3-3"), .. Enumerable.Repeat(Unit(4), heartbeats), Adds("2-2")];

        var report = await market.PlayAsync(File("pcap", 1, datagrams.Select(Ethernet), frame => frame * microsecondsApart));

        Assert.Equal((played, faults), (await NumbersAsync(), Faults(report)));
    }

    [Fact]
    public async Task One_number_far_ahead_does_not_make_all_the_rest_late()
    {
        var rest = Enumerable.Range(2, UnitSequence.FramesToWait + 10).Select(number => Adds($"{number}-{number}"));

        var report = await market.PlayAsync(Pcap([Adds("1-1"), Adds("9000-9000"), .. rest]));

        Assert.Equal((UnitSequence.FramesToWait + 12, 0, 1), (report.Messages, report.Capture!.Late, report.Capture.Gaps));
    }

    [Fact]
    public async Task Each_unit_has_its_own_sequence_and_is_cleared_alone()
    {
        var report = await market.PlayAsync(Pcap(
            Unit(1, 1, Add(1)), Unit(2, 1, Add(1, symbol: "XYZ")), Unit(2, 3, Add(2, symbol: "XYZ")), Unit(1, 2, [6, 0x97, 0, 0, 0, 0])));

        Assert.Equal(("", "1 2", "2:2+1"), (await NumbersAsync(), await NumbersAsync("XYZ"), Faults(report)));
        Assert.Equal([1, 2], report.Capture!.Units);
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(50, 7, 86_400)]
    public async Task A_new_session_starts_from_an_empty_book(int first, int second, long secondsApart)
    {
        byte[][] datagrams = [Unit(first, Add(1), Add(2)), Unit(second, Add(3))];

        var report = await market.PlayAsync(File("pcap", 1, datagrams.Select(Ethernet), frame => frame * secondsApart * 1_000_000));

        Assert.Equal(("3", ""), (await NumbersAsync(), Faults(report)));
        Assert.StartsWith("Unit 1 starts a new session", Assert.Single(report.Notes));
    }

    [Fact]
    public async Task Other_traffic_another_venue_and_damage_are_counted()
    {
        var report = await market.PlayAsync(File("pcap", 1,
        [
            [.. new byte[12], 8, 6, .. new byte[28]], Ethernet(Adds("1-1")), SentTo(53, [.. "not a unit of PITCH"u8]),
            [.. new byte[12], 8, 0, .. Ip(Adds("2-2"), protocol: 6)], SentTo(30_401, Adds("2-2")),
            SentTo(31_001, Unit(2, [16, .. Add(2)[1..16]], Add(3))),
        ]));

        Assert.Equal(("1 3", "4 other, 1 damaged"), (await NumbersAsync(), Faults(report)));
        Assert.Contains("also has EDGX's feed", Assert.Single(report.Notes));
    }

    [Theory]
    [InlineData("pcap")]
    [InlineData("pcapng")]
    public async Task A_capture_that_is_cut_anywhere_in_its_last_frame_plays_its_whole_messages(string container)
    {
        byte[][] frames = [Ethernet(Adds("1-1")), Ethernet(Adds("2-3"))];
        var (whole, start) = (File(container, 1, frames), File(container, 1, frames[..1]).Length);
        var endOfSecond = whole.AsSpan().IndexOf(Add(3));
        for (var length = start + 1; length < endOfSecond + Add(3).Length; length++)
        {
            using var fresh = new TapeMarket();

            var report = await fresh.PlayAsync(whole[..length]);

            Assert.Equal((length < endOfSecond ? 1 : 2, "1 cut"), (report.Messages, Faults(report)));
        }
    }

    [Theory]
    [InlineData(false, "1 100 10.05")]
    [InlineData(true, "")]
    public async Task An_order_that_was_quoted_through_comes_back_unless_a_gap_may_have_held_its_delete(bool hasGap, string book)
    {
        await market.PlayAsync(Pcap(
            Unit(1, Add(1, 100, 1_005, Side.Sell)), Unit(hasGap ? 3 : 2, Add(2, 100, 1_006), [.. new PitchEncoder().Delete(2)])));

        Assert.Equal((book, 0), (string.Concat(await market.OrdersAsync()), market.Trades.Count));
    }

    [Fact]
    public async Task The_summary_and_the_json_give_the_gaps_and_duplicates()
    {
        using var folder = new ScratchFolder();
        System.IO.File.WriteAllBytes(folder.File("feed"), Pcap("1-2 2-2 6-6".Split(' ').Select(Adds)));

        var text = await CommandRun.Of(["replay", folder.File("feed")]);
        var json = await CommandRun.Of(["replay", folder.File("feed"), "--json"]);

        Assert.Matches(@"(?s)duplicates +1 .*gaps +1\r?\n +missing +3 .*unit 1 +3  from sequence number 3", text.Out);
        Assert.Equal(
            """{"frames":3,"otherFrames":0,"cutFrames":0,"units":[1],"duplicates":1,"reordered":0,"late":0,"damaged":0,"gaps":1,"""
            + """ "missing":3,"firstGaps":[{"unit":1,"sequence":3,"count":3}]}""".Trim(),
            json.Json.GetProperty("capture").GetRawText());
    }

    public static TheoryData<byte[], string> Unplayable => new()
    {
        { Pcap(), "has no frames" },
        { Pcap()[..10], "ends within its header" },
        { File("pcap", 105, [Ethernet(Adds("1-1"))]), "has the link type 105" },
        { Pcap([1, 2, 3]), "none is sequenced Cboe PITCH over UDP" },
        { Pcap([.. "SESSION001"u8, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 12, (byte)'S', .. new byte[11]]), "holds Nasdaq's ITCH" },
        { [.. Pcap(Adds("1-1")), .. Enumerable.Repeat((byte)'x', 40)], "damaged after frame 1: a frame claims" },
        { [.. File("pcapng", 1, [Ethernet(Adds("1-1"))])[..^1], 1], "two lengths differ" },
        { File("pcap gzip", 1, Story.Select(Ethernet))[..^20], "the gzip data is damaged or cut short" },
    };

    [Theory]
    [MemberData(nameof(Unplayable))]
    public async Task A_capture_that_cannot_be_played_is_refused_with_the_cause(byte[] bytes, string cause) =>
        Assert.Contains(cause, (await Assert.ThrowsAsync<BadInputException>(() => market.PlayAsync(bytes))).Message);

    // The specification's own examples.
    [Theory]
    [InlineData("222118D2060005405B778F561D0B42204E00005A565A5A54205A2300000000000001", 20_000, "0.905", "ZVZZT")]
    [InlineData("1A2218D2060005405B778F561D0B42E1025A565A5A5420010001", 737, "0.01", "ZVZZT")]
    [InlineData("292F18D2060005405B778F561D0B42204E00005A565A5A542020205A23000000000000014D5049444E", 20_000, "0.905", "ZVZZT")]
    [InlineData("262418D2060005405B778F561D0B64000000BC4D0000342B46E0BB000000E8A30F0000000000", 100, "102.5", null)]
    [InlineData("1B2718D2060005405B778F561D0BF8240100E8A30F000000000003", 75_000, "102.5", null)]
    public void A_message_reads_as_Cboe_describes_it(string hex, long shares, string price, string? symbol)
    {
        var message = PitchMessage.Read(Convert.FromHexString(hex))!.Value;

        Assert.Equal(
            (0x0B1D568F775B4005UL, shares, price, symbol),
            (message.Order, message.Shares, FormattableString.Invariant($"{message.Dollars}"), message.Symbol));
    }

    private static byte[] Adds(string range) => Array.ConvertAll(range.Split('-'), long.Parse) switch
    {
        [var first, var last] => Unit(first, [.. Enumerable.Range(0, (int)(last - first + 1)).Select(index => Add(first + index))]),
        var next => Unit(next[0]),
    };

    private static string Faults(ReplayReport report)
    {
        var capture = report.Capture!;
        (long Count, string Name)[] counts =
        [
            (capture.OtherFrames, "other"), (capture.CutFrames, "cut"), (capture.Duplicates, "duplicates"),
            (capture.Reordered, "reordered"), (capture.Late, "late"), (capture.Damaged, "damaged"), (report.OutOfOrder, "out of order"),
        ];
        return string.Join(", ", counts.Where(each => each.Count > 0).Select(each => $"{each.Count} {each.Name}")
            .Concat(capture.FirstGaps.Select(gap => $"{gap.Unit}:{gap.Sequence}+{gap.Count}")));
    }

    private async Task<string> NumbersAsync(string symbol = "ABC") =>
        string.Join(' ', (await market.OrdersAsync(symbol)).Select(order => order.Split(' ')[0]));
}
