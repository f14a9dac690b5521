namespace Halftick.Node.Tests.Tools.Replay;

public class PitchFileTests
{
    // ABC: a bid is cut to 60 and filled, and its id is used again. LONGNAME: part of an offer is filled and the symbol is cleared, so
    // the last bid rests. Skipped: a hidden trade, an order from before the file, a symbol that we cannot name, and a status.
    private const string Tape = """
        S34200000A000000000001B000100ABC   0000100000Y
        S34200001d00000000000ZS000300LONGNAME0000250500YMPID
        S34200001d00000000000YS000300LONGNAME0000250600Y
        S34200002X000000000001000040
        S34200003E0000000000010000600000000000E1
        S34200004A000000000001B000200ABC   0000099900Y
        S34200005E00000000000Z0000250000000000E2
        S34200006P000000000009B000100ABC   00001000500000000000E3
        S34200007X000000000008000100
        S34200008A000000000007B000100BAC-L 0000100000Y
        S34200009HABC     T0
        S34200010sLONGNAME
        S34200011d000000000002B000100LONGNAME0000260000YRTALR
        """;

    private static readonly string[] Fields = ["messages", "trades", "shares", "executions", "executionsMatched", "skipped", "rejected"];

    public static TheoryData<string> Savings =>
    [
        Tape,
        Tape.Replace("S342", "342"),
        Tape.ToLowerInvariant(),
        Tape.Replace("ABC   ", "ABC\t"),
        "BZX depth, 2 January 2018\r\n\r\n" + string.Concat(Tape.Split('\n').Select(line => $"\"{line.Trim()}\",\r\n\r\n")),
    ];

    [SkippableFact]
    public async Task The_sample_of_BATS_trades_as_its_tape_says()
    {
        var path = SharedData.Need("data/pitch_example_data");

        Assert.Equal([20_000, 20, 1_653, 20, 20], (await CommandRun.Of(["replay", path, "--json"])).Numbers(Fields[..5]));
    }

    [Theory]
    [MemberData(nameof(Savings))]
    public async Task Each_type_of_message_is_played_or_skipped(string text) =>
        Assert.Equal([13, 2, 85, 2, 2, 4, 0], (await CommandRun.Of(["replay", "-", "--json"], text)).Numbers(Fields));

    [Theory]
    [InlineData("S34200001E0000000000010001000000000000E1")]
    [InlineData("S34200001X000000000001000100")]
    [InlineData("S34200001sABC")]
    public async Task An_order_that_has_gone_is_forgotten(string ending)
    {
        var tape = $"S34200000A000000000001B000100ABC   0000100000Y\n{ending}\nS34200002X000000000001000100";

        Assert.Equal([1, 0], (await CommandRun.Of(["replay", "-", "--json"], tape)).Numbers("skipped", "rejected"));
    }

    [Fact]
    public async Task One_symbol_can_be_picked()
    {
        var run = await CommandRun.Of(["replay", "-", "--json", "--symbol", "abc"], Tape);

        Assert.Equal([13, 1, 60, 1, 1, 9, 0], run.Numbers(Fields));
        Assert.Equal(["ABC"], run.Json.GetProperty("symbols").EnumerateArray().Select(symbol => symbol.GetString()));
    }

    [Theory]
    [InlineData("34200000A000000000001B000100ABC   000010000Y", ":1: '34200000A000000000001B000100ABC   000010000Y' is not an add, ")]
    [InlineData("3420000A000000000001B000100ABC   0000100000Y", ":1: '3420000A000000000001B000100ABC   0000100000Y' is not a message")]
    [InlineData("34200000Q000000000001", ":1: '34200000Q000000000001' has the type 'Q'")]
    [InlineData(Tape + "\n34200012X0000000000020001", ":14: '34200012X0000000000020001' is not a cancel")]
    [InlineData(Tape + "\nThe end", ":14: 'The end' is not a message")]
    [InlineData("1,1,1,100,100,1", ": no message was found", "--format", "pitch")]
    [InlineData(Tape, ": nothing is about --symbol IBM. The file names others, such as LONGNAME.", "--symbol", "ibm")]
    public async Task Bad_input_is_named(string text, string message, params string[] options)
    {
        var run = await CommandRun.Of(["replay", "-", .. options], text);

        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.StartsWith($"halftick: standard input{message}", run.Error);
    }
}
