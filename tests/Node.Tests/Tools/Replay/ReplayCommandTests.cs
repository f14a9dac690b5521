using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Replay;

namespace Halftick.Node.Tests.Tools.Replay;

public class ReplayCommandTests
{
    // Two bids at $10.00. The first is cut to 60 and keeps its place; then a hidden trade, an order from before the file, and a halt.
    private const string Tape = """
        34200.1,1,11,100,100000,1
        34200.2,1,12,200,100000,1
        34200.3,2,11,40,100000,1
        34200.4,4,11,60,100000,1
        34200.5,5,0,30,100050,-1
        34200.6,4,9,10,100100,-1
        34200.7,4,12,50,100000,1
        34200.8,3,12,150,100000,1
        34200.9,7,0,0,-1,-1
        """;

    private static readonly string[] Fields = ["messages", "trades", "shares", "executions", "executionsMatched", "skipped", "rejected"];

    [Theory]
    [InlineData("MSFT_2012-06-21_34200000_57600000_message_10.csv", "", "MSFT on EDGX")]
    [InlineData("brk.b_2012-06-21.csv", "--venue byx --format LOBSTER", "BRK.B on BYX")]
    [InlineData("msft.csv", "--symbol ibm --speed 1000x", "IBM on EDGX")]
    [InlineData("my messages.csv", "--speed max", "ABC on EDGX")]
    public async Task The_symbol_comes_from_the_option_or_else_the_name(string name, string options, string where)
    {
        using var folder = new ScratchFolder();

        var run = await CommandRun.Of(["replay", folder.File(name, Tape), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Equal((0, ""), (run.Status, run.Error));
        Assert.StartsWith($"Replayed {where}.", run.Out);
        Assert.Matches(@"shares +110\r?\n", run.Out);
    }

    [Theory]
    [InlineData("", ",")]
    [InlineData("AAPL messages\n\nTime;Type;Order ID;Size;Price;Direction\n", ";")]
    public async Task Each_type_of_message_is_played_or_skipped(string above, string separator)
    {
        var rows = separator == "," ? Tape : Tape.Replace(",", separator).Replace('.', ',');

        Assert.Equal([9, 2, 110, 2, 2, 3, 0], (await Replay(above + rows)).Numbers(Fields));
    }

    [Theory]
    [InlineData("2012-06-21 09:30:00.${1}04241176")]
    [InlineData("2012-06-21T09:30:00.$1-04:00")]
    [InlineData("9:30:00.$1")]
    [InlineData("0 days 09:30:00.${1}00000")]
    [InlineData("1340285400${1}04241176")]
    public async Task Times_may_be_written_out(string time)
    {
        var rows = Regex.Replace(Tape, @"34200\.([0-9])", time);
        using var file = TextFile.From(new MemoryStream(Encoding.UTF8.GetBytes(rows)), "f");

        var steps = ReplayFormat.Steps(file, format: null, new ReplayTarget(Exchange.Edgx, null, IsLive: false)).ToList();

        Assert.Equal(0.8, (steps[^1].Time - steps[0].Time).TotalSeconds);
        Assert.Equal([9, 2, 110, 2, 2, 3, 0], (await Replay(rows)).Numbers(Fields));
    }

    [Fact]
    public async Task The_number_of_a_finished_order_may_be_used_again() => Assert.Equal(
        [6, 2, 15, 2, 2, 0, 0],
        (await Replay("1,1,1,9,100,1\n2,3,1,9,100,1\n3,1,1,5,100,1\n4,4,1,5,100,1\n5,1,1,10,200,1\n6,4,1,10,200,1")).Numbers(Fields));

    [Fact]
    public async Task Rejections_are_counted_by_reason_with_the_first_line()
    {
        var run = await Replay("1,1,1,100,100000,1\n2,1,1,100,100000,1\n3,1,2,100,100001,1\n2.5,1,3,100,100002,1");

        Assert.Equal([3, 1], run.Numbers("rejected", "outOfOrder"));
        Assert.Equal(
            ["sub-penny 2 3", "duplicate 1 2"],
            run.Json.GetProperty("rejections").EnumerateArray()
                .Select(row => $"{row.GetProperty("reason")} {row.GetProperty("count")} {row.GetProperty("firstLine")}"));
    }

    [Theory]
    [InlineData("", "standard input: the file is empty")]
    [InlineData("Dear diary", "standard input:1: this is not a format that replay reads")]
    [InlineData("1,1,1,100,585.33,1", "standard input:1: price '585.33' is not a whole number. The column is in $0.0001")]
    [InlineData("1,1,1,100,100,1\n2,8,1,100,100,1", "standard input:2: type '8' must be from 1 to 7")]
    [InlineData("1,1,1,100,100,0", "standard input:1: direction '0' must be 1 for a buy or -1 for a sell")]
    [InlineData("1,1,1,100,100,1\n2,4,1,10", "standard input:2: the row has no price")]
    [InlineData("1,1,1,100,100,1\n2,5", "standard input:2: the row has no order id")]
    [InlineData("34200,5,1,11,100,100000,1", "standard input:1: direction '100000' must be")]
    [InlineData("34200,1,7,100,100500,-1,MPID,9", "standard input:1: the row has 8 cells")]
    [InlineData("time,type,id,size,price,side\n34200,NaN,7,100,100500,-1", "standard input:2: type 'NaN' is not a number")]
    [InlineData("30:00.1,1,7,100,100500,-1", "standard input:1: time '30:00.1' is not a time")]
    [InlineData(Tape, "standard input: this is not a pcap or pcapng capture", "--format", "pcap")]
    [InlineData(Tape, "--size-unit 'tons' is not a unit", "--size-unit", "tons")]
    [InlineData(Tape, "--venue 'NYSE' has no book here", "--venue", "NYSE")]
    [InlineData(Tape, "--symbol 'A B' is not a symbol", "--symbol", "A B")]
    [InlineData(Tape, "--speed '0' is not a speed", "--speed", "0")]
    [InlineData(Tape, "--speed '1,5' is not a speed", "--speed", "1,5")]
    [InlineData(Tape, "--format 'itch' is not a format", "--format", "itch")]
    public async Task Bad_input_is_named_and_gives_status_2(string rows, string message, params string[] options)
    {
        var run = await Replay(rows, options);

        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.StartsWith($"halftick: {message}", run.Error);
    }

    [Fact]
    public async Task Nothing_of_a_file_with_a_bad_row_is_sent_to_a_node()
    {
        using var folder = new ScratchFolder();
        using var node = new TcpListener(IPAddress.Loopback, port: 0);
        node.Start();

        var run = await CommandRun.Of(["replay", folder.File("abc.csv", $"{Tape}\noops"), "--url", $"http://{node.LocalEndpoint}"]);

        Assert.Equal((2, false), (run.Status, node.Pending()));
        Assert.Contains("abc.csv:10: time 'oops'", run.Error);
    }

    private static Task<CommandRun> Replay(string rows, params string[] options) =>
        CommandRun.Of(["replay", "-", "--json", .. options], rows);
}
