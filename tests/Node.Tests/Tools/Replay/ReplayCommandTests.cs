using System.Net;
using System.Net.Sockets;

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

    [SkippableFact]
    public async Task A_real_hour_of_Nasdaq_trades_as_in_a_plain_price_time_book()
    {
        var path = SharedData.Need("data/AAPL_2012-06-21_34200000_37800000_message_50.csv");

        var run = await CommandRun.Of(["replay", path, "--json"]);

        Assert.Equal([91_997, 4_104, 349_714, 4_055, 3_989], run.Numbers(Fields[..5]));
    }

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

    [Fact]
    public async Task A_part_cancel_takes_its_shares_off_what_our_book_has_left()
    {
        // The tape fills order 2, but our book fills 30 of order 1. Less 20 and 10, that leaves 40, ahead of order 2.
        var run = await Replay("""
            1,1,1,100,100000,-1
            2,1,2,30,100100,-1
            3,4,2,30,100100,-1
            4,2,1,20,100000,-1
            5,2,1,10,100000,-1
            6,4,1,70,100000,-1
            """);

        Assert.Equal([6, 2, 70, 2, 0, 0, 0], run.Numbers(Fields));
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
    [InlineData("5859400,200,5853300,18,5859800,200,5853000,150", "standard input:1: the row has 8 cells")]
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
