using System.Text.Json;
using Halftick.Node.Tools.Scenarios;

namespace Halftick.Node.Tests.Tools.Scenarios;

/// <summary>In these stories, ';' ends a line.</summary>
public class VerdictTests
{
    private const string Traded = "S: sell 300 @ 10.05 show=100; B: buy 40 @ 10.05";
    private const string Resting = "S: sell 300 @ 10.05 show=100";
    private const string Swept = "X: sell 100 @ 10.04 on BZX; Y: sell 100 @ 10.05 on BYX; B: buy 200 @ 10.05 route=sweep retail=2";

    [Theory]
    [InlineData("expect nbbo - x -; expect bbo - x -; expect rli none; expect no trade")]
    [InlineData("Ab: buy 100 @ 10; replace aB 50; expect AB resting 50 ranked 10 displayed 10; AB: buy 1 @ 1; expect rejected duplicate")]
    [InlineData("A: buy 0 @ 10; expect rejected invalid; B: buy -5 @ 10; expect rejected; C: buy 1 @ 10.00005; expect rejected sub-penny")]
    [InlineData("A: buy 99999999999999999999 @ 10; expect rejected invalid; quote NYSE 10 x 10; expect rejected invalid")]
    [InlineData("A: buy 100 @ 10 stop=11; expect rejected unsupported; B: buy 100 @ 10 auction; expect rejected unsupported")]
    [InlineData("A: buy 100 @ 10 user=Ann stp=newest; B: sell 100 @ 10 user=ANN stp=newest; expect B cancelled self-trade")]
    [InlineData("trade: buy 1 @ 1; filled: sell 1 @ 1; expect trade filled trade 1 @ 1; expect trade filled; expect filled filled")]
    [InlineData("rli: buy 1 peg=mid; expect rli suspended 1; expect rli none; nbbo: buy 1 @ 1 ioc; expect nbbo cancelled ioc")]
    [InlineData("scenario: buy 1 @ 1; expect: sell 1 @ 1; expect trade expect scenario 1 @ 1")]
    [InlineData("A: buy 100 @ 10; symbol XYZ; expect nbbo - x -; A: sell 100 @ 10; symbol abc; expect nbbo 100 @ 10 x -")]
    [InlineData("venue BZX; A: buy 100 @ 10; expect bbo 10 x -; scenario Next; A: buy 100 @ 9; expect bbo 9 x - on EDGX")]
    [InlineData("quote NYSE 300 @ 10 x -; expect bbo 300 @ 10 x - on NYSE; expect bbo - x - on ARCA")]
    [InlineData(Traded + "; venue BZX rpi=on; expect trade b s 40 @ 10.05")]
    [InlineData(Swept + "; expect trade B Y 100 @ 10.05; expect trade B X 100 @ 10.04; expect routed B 100 @ 10.05 to BYX retail")]
    [InlineData("quote NYSE - x 9; B: buy 1 @ 9 route retail=2 no-retail-mark; expect routed B 1 @ 9 to NYSE; expect trade B NYSE 1 @ 9")]
    [InlineData("routing NYSE delay=60000 fill-at-most=30; quote NYSE - x 10; B: buy 100 @ 10 route ioc; expect trade B NYSE 30 @ 10")]
    [InlineData("routing NYSE reject-next=1; quote NYSE - x 10; B: buy 100 @ 10 route ioc; expect no trade; expect B cancelled ioc")]
    [InlineData(Traded + "; cancel NOBODY")]
    public async Task What_is_so_passes(string story)
    {
        var run = await Run(story);
        Assert.True(run.Status == 0, run.Out + run.Error);
    }

    [Theory]
    [InlineData(Traded + "; expect trade X S 40 @ 10.05", 3, "trade B S 40 @ 10.05 on EDGX")]
    [InlineData(Traded + "; expect trade B X 40 @ 10.05", 3, "trade B S 40 @ 10.05 on EDGX")]
    [InlineData(Traded + "; expect trade B S 41 @ 10.05", 3, "trade B S 40 @ 10.05 on EDGX")]
    [InlineData(Traded + "; expect trade B S 40 @ 10.0501", 3, "trade B S 40 @ 10.05 on EDGX")]
    [InlineData(Traded + "; expect trade B S 40 @ 10.05 on BZX", 3, "trade B S 40 @ 10.05 on EDGX")]
    [InlineData(Traded + "; expect trade B S 40 @ 10.05; expect trade B S 40 @ 10.05", 4, "no more trades")]
    [InlineData(Traded + "; expect no trade", 3, "trade B S 40 @ 10.05 on EDGX")]
    [InlineData(Traded + "; expect B filled", 2, "trade B S 40 @ 10.05 on EDGX")]
    [InlineData(Traded + "; halt; resume; expect B filled", 2, "trade B S 40 @ 10.05 on EDGX")]
    [InlineData("expect nbbo - x -;" + Traded, 3, "trade B S 40 @ 10.05 on EDGX")]
    [InlineData("X: sell 1 @ 1; Y: sell 1 @ 1; B: buy 2 @ 1; expect trade B Y 1 @ 1", 4, "trade B X 1 @ 1.00 on EDGX came first")]
    [InlineData("X: sell 1 @ 1; Y: sell 1 @ 1; B: buy 2 @ 1; expect trade B X 1 @ 1", 3, "trade B Y 1 @ 1.00 on EDGX")]
    [InlineData(Resting + "; expect trade B S 40 @ 10.05", 2, "no trade")]
    [InlineData(Resting + "; expect rejected", 2, "accepted")]
    [InlineData("expect rejected", 1, "no command yet")]
    [InlineData("cancel X; expect rejected too-late", 2, "rejected unknown-order")]
    [InlineData("cancel X; expect no trade", 1, "rejected unknown-order")]
    [InlineData("A: buy 0 @ 1; halt; expect no trade", 1, "rejected invalid")]
    [InlineData(Resting + "; expect S resting 2 ranked 10.05 displayed 10.05", 2, "S resting 300 ranked 10.05 displayed 10.05 showing 100")]
    [InlineData(Resting + "; expect S resting 300 ranked 10.04 displayed 10.05", 2, "S resting 300")]
    [InlineData(Resting + "; expect S resting 300 ranked 10.05 displayed 10.06", 2, "S resting 300")]
    [InlineData(Resting + "; expect S resting 300 ranked 10.05 hidden", 2, "S resting 300")]
    [InlineData(Resting + "; expect S resting 300 ranked 10.05 displayed 10.05 showing 300", 2, "S resting 300")]
    [InlineData(Resting + "; expect S resting 300 ranked 10.05 displayed 10.05 on BZX", 2, "S resting 300")]
    [InlineData(Resting + "; expect s filled", 2, "S resting 300")]
    [InlineData(Resting + "; expect X filled", 2, "ABC has no order X")]
    [InlineData(Resting + "; cancel S; expect S cancelled ioc", 3, "S cancelled user")]
    [InlineData("M: buy 100 peg=mid; expect M suspended 99", 2, "M suspended 100")]
    [InlineData(Resting + "; expect nbbo - x -", 2, "nbbo - x 10.05")]
    [InlineData(Resting + "; expect nbbo 10.00 x 10.05", 2, "nbbo - x 10.05")]
    [InlineData(Resting + "; expect nbbo - x 300 @ 10.05", 2, "nbbo - x 100 @ 10.05")]
    [InlineData(Resting + "; expect bbo - x 10.05 on BZX", 2, "bbo - x - on BZX")]
    [InlineData(Resting + "; expect rli sell", 2, "rli none on EDGX")]
    [InlineData(Resting + "; expect routed S 300 @ 10.05 to BZX", 2, "nothing routed")]
    [InlineData(
        Swept + "; expect routed B 100 @ 10.05 to BYX", 4, "routed B 100 @ 10.04 to BZX retail; routed B 100 @ 10.05 to BYX retail")]
    [InlineData(Swept + "; expect routed B 100 @ 10.05 to BZX retail", 4, "routed B 100 @ 10.04 to BZX retail")]
    public async Task What_is_not_so_fails_and_says_what_is(string story, int line, string actual)
    {
        var run = await Run(story, "--json", "--quiet");

        var verdict = JsonElement.Parse(run.Out.Split('\n')[0]);
        Assert.Equal((1, line), (run.Status, verdict.GetProperty("line").GetInt32()));
        Assert.StartsWith(actual, verdict.GetProperty("actual").GetString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("symbol ABC tick=0.02", "standard input:1: 'symbol ABC tick=0.02' was refused. The tick must be 0.01 or 0.005")]
    [InlineData("halt; routing BZX reject-next=1", "standard input:2: 'routing BZX reject-next=1' was refused. Only an outside venue")]
    [InlineData("expect rejected; A: buy 100 @ 10 icc", "standard input:2: 'icc' is not an instruction. Did you mean 'ioc'?")]
    [InlineData("# nothing", "There is no scenario to run")]
    public async Task Bad_input_is_status_2_even_after_a_failure(string story, string message)
    {
        var run = await Run(story);

        Assert.Equal(2, run.Status);
        Assert.StartsWith($"halftick: {message}", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_unexpected_trade_shows_the_book_that_it_left_and_not_a_later_one()
    {
        var run = await Run(Traded + "; close; expect S cancelled");

        Assert.Contains("The book after line 2,", run.Out, StringComparison.Ordinal);
        Assert.Contains("| 10.05 |    260  S  showing 100", run.Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Old: buy 1 @ 9; cancel OLD", null)]
    [InlineData("S: sell 1 @ 10; halt; resume", 1)]
    [InlineData("halt; resume; o7: sell 1 @ 11", 3)]
    public async Task Batches_do_not_change_a_verdict(string middle, int? failsAt)
    {
        const int Before = 2 * ScenarioRun.MostSentSingly;
        var orders = Enumerable.Range(0, 1500).Select(number => $"O{number}: buy 1 @ 10").ToList();

        var run = await Run(string.Join(';', [.. orders[..Before], middle, .. orders[Before..], "expect nbbo 1,500 @ 10 x -"]));

        Assert.Equal(failsAt is null ? 0 : 1, run.Status);
        Assert.Contains(failsAt is null ? "PASS" : $"standard input:{Before + failsAt}\n", run.Out, StringComparison.Ordinal);
    }

    private static Task<CommandRun> Run(string story, params string[] flags) =>
        CommandRun.Of(["run", "-", .. flags], story.Replace(';', '\n'));
}
