using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Tests.Properties;
using Halftick.Node.Trading.Explain;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Tests.Trading.Explain;

/// <summary>Whom a trade went ahead of, and what kept an order from trading. A story is a scenario, with ';' between lines.</summary>
public class RemarkTests
{
    private const string Nyse = "quote NYSE 10.00 x 10.05;", Two = "quote NYSE 10.00 x 10.03; quote IEX 9.99 x 10.04;";
    private const string Locked = Nyse + "U1: buy 100 @ 10.03 peg=mid; U2: sell 100 @ 10.02 peg=mid post-only; U3: buy 100 @ 10.05 ioc";

    [Theory]
    [InlineData("venue EDGA;" + Locked,
        "U3 traded ahead of U1, a bid ranked at 10.025: Post Only kept U2 from taking U1, so the two rested locked, "
        + "and a later buy may take U2 first (EDGA 11.6(e)(2)(B)(iii)).")]
    [InlineData("venue BYX;" + Locked, "(BYX 11.9(c)(11)(B)(iii)).")]
    [InlineData("A: sell 100 @ 10 hidden; M: buy 500 @ 10 hidden min=500; T: sell 500 @ 10",
        "T traded ahead of A, an offer ranked at 10.00: A is too small for M's minimum quantity")]
    [InlineData("M: sell 100 @ 10 hidden; A: buy 100 @ 10 hidden post-only; T: buy 100 @ 10", "Post Only kept A from taking M")]
    [InlineData("M: sell 100 @ 10; A: buy 500 @ 10 hidden min=500; T: buy 100 @ 10", "M is too small for A's minimum quantity")]
    [InlineData(Nyse + "M: sell 100 @ 10.02 hidden; A: buy 100 @ 10.021 rpi; T: buy 100 @ 10.02", "A is an RPI order, which never takes")]
    [InlineData("A: sell 100 @ 10 hidden; M: sell 100 @ 10; T: buy 100 @ 10",
        "M traded before A, which came earlier: at 10.00, displayed shares go before hidden limit and RPI orders")]
    [InlineData("A: sell 300 @ 10 show=100; M: sell 100 @ 10 hidden; T: buy 200 @ 10", "RPI orders go before reserve shares")]
    [InlineData("A: sell 100 @ 10; M: sell 100 @ 10 retail-priority; T: buy 100 @ 10", "with Retail Priority go before displayed shares")]
    [InlineData("quote NYSE 10.00 x 10.04; A: sell 100 peg=mid; M: sell 100 @ 10.02 hidden; T: buy 100 @ 10.02", "go before midpoint pegs")]
    [InlineData("A: sell 300 @ 10 show=100; M: sell 100 @ 10; X: buy 100 @ 10; T: buy 100 @ 10",
        "M traded before A, which came earlier but has a later time at 10.00")]
    [InlineData("A: sell 100 @ 10; M: sell 100 @ 10; replace A 200; T: buy 100 @ 10", "came earlier but has a later time")]
    [InlineData(Nyse + "A: sell 100 @ 10.02 hidden; D: buy 50 @ 10.02 post-only; M: sell 100 @ 10.021 rpi; T: buy 100 @ 10.03 retail=2",
        "M traded before A, which is ranked at 10.02 but locked by a displayed bid, and so can trade only at 10.025")]
    [InlineData(Nyse + "A: sell 500 @ 10.01 hidden min=500; H: buy 100 @ 10.03 hidden; M: sell 100 @ 10.021 rpi;"
        + "T: buy 100 @ 10.04 retail=2",
        "M traded before A, which is ranked at 10.01 but has a minimum, and so cannot trade below the hidden bid at 10.03")]
    [InlineData(Nyse + "A: sell 100 @ 10.021 rpi; M: sell 100 @ 10.03; T: buy 100 @ 10.03",
        "M traded before A, an RPI order at 10.021: only an incoming retail order may take it")]
    public async Task A_trade_says_whom_it_went_ahead_of(string story, string expected) =>
        Assert.Contains(expected, (await SentencesAsync(story, "trade"))[^1]);

    [Fact]
    public async Task An_older_order_of_a_lower_class_is_found_behind_a_long_queue_and_plain_priority_needs_no_remark()
    {
        var queue = string.Concat(Enumerable.Range(0, 20).Select(id => $"H{id}: sell 100 @ 10.02 hidden;"));

        var trades = await SentencesAsync($"quote NYSE 10.00 x 10.04; A: sell 100 peg=mid; {queue} T: buy 100 @ 10.02", "trade");
        var plain = await SentencesAsync($"{queue} T: buy 100 @ 10.02", "trade");

        Assert.Contains("H0 traded before A", Assert.Single(trades));
        Assert.Equal("T bought 100 from H0 on EDGX at 10.02, the price of H0's hidden shares (EDGX 11.10(a)(4)).", Assert.Single(plain));
    }

    [Theory]
    [InlineData(Two + "D: buy 100 @ 10.05 route=to:IEX", "child-returned",
        "IEX returned child 1 of D unfilled, with 100 shares: to buy at 10.04 would trade through NYSE's better offer of 10.03, "
        + "which is protected (Reg NMS 611; Halftick rule 12.2, our own reading).")]
    [InlineData(Two + "S: buy 100 @ 9.98 on BYX; D: sell 100 @ 9.90 route=to:BYX", "child-returned", "NYSE's better bid of 10.00")]
    [InlineData(Two + "S: sell 100 @ 10.04 hidden on BYX; D: buy 100 @ 10.05 route=to:BYX", "child-returned", "NYSE's better offer")]
    [InlineData(Two + "S: sell 100 @ 10.01; D: buy 100 @ 10.05 route=to:NYSE", "child-returned", "EDGX's better offer of 10.01")]
    [InlineData(Two + "D: buy 100 @ 10.01 route=to:IEX", "child-returned", "the best offer shown there is 10.04")]
    [InlineData(Two + "D: buy 100 @ 10.01 route=to:ARCA", "child-returned", "no offer is shown there")]
    [InlineData(Two + "D: buy 300 @ 10.05 route=to:NYSE", "child-returned", "returned 200: nothing was left on NYSE")]
    [InlineData("S: sell 100 @ 10 on BZX user=a stp=newest; D: buy 100 @ 10 route user=a stp=newest", "child-returned",
        "with 100 shares: self-trade prevention stopped a trade with its own user")]
    [InlineData("S: sell 500 @ 10 on BZX hidden min=500; D: buy 100 @ 10 route=to:BZX", "child-returned", "it could not take S at 10.00")]
    [InlineData(Two + "I: buy 100 @ 10.05 ioc", "cancelled", "Its price reaches NYSE's offer of 10.03, but it is Book Only")]
    [InlineData(Two + "S: sell 100 @ 10.04; I: buy 100 @ 10.05 ioc", "cancelled", "To buy at 10.04 would trade through NYSE's better")]
    [InlineData("S: sell 100 @ 10.04; I: buy 100 @ 10.03 ioc", "cancelled", "at 10.03 or better, and the best offer shown there is 10.04")]
    [InlineData("S: sell 100 @ 10; S2: sell 100 @ 11; I: buy 200 @ market", "cancelled", "at 10.50 or better")]
    [InlineData(Nyse + "R: sell 100 @ 10.021 rpi; I: buy 100 @ 10.03 ioc", "cancelled", "It did not take R, an RPI order at 10.021")]
    [InlineData("S: sell 100 @ 10 hidden; I: buy 100 @ 10 peg=mid ioc", "cancelled", "a side of the NBBO that it needs is missing")]
    [InlineData(Nyse + "quote IEX 10.06 x 10.07; I: buy 100 peg=mid ioc", "cancelled", "because the NBBO is crossed")]
    [InlineData(Nyse + "quote IEX 10.05 x 10.07; I: buy 100 peg=mid no-lock ioc", "cancelled", "the NBBO is locked and it has no-lock")]
    [InlineData(Nyse + "I: buy 100 peg=primary offset=-11.00 ioc", "cancelled", "its offset takes it outside the range of prices")]
    [InlineData(Nyse + "routing NYSE reject-next=1; B: buy 100 @ 10.05 route", "placed", "but that venue has failed a child of this order")]
    [InlineData(Two + "B: buy 100 @ 10.05 route=to:IEX", "placed", "NYSE's offer of 10.03, but its routing is over")]
    [InlineData("S: sell 50 @ 10 on BZX; B: buy 100 @ 10", "placed", "It did not meet S at 10.00, which is on BZX")]
    [InlineData(Nyse + "S: sell 100 @ 10.02 hidden; R: buy 100 @ 10.021 rpi", "placed", "because an RPI order never takes")]
    [InlineData("S: sell 100 @ 10 hidden; B: buy 500 @ 10.05 hidden post-only min=500", "placed", "its minimum quantity kept it from")]
    [InlineData(Nyse + "S: sell 100 @ 10.03 hidden; P: buy 100 peg=mid post-only; quote NYSE 10.01 x 10.05", "repriced",
        "It did not take S at 10.03, because a Post Only order never takes when it moves")]
    public async Task An_order_with_shares_left_is_told_why(string story, string kind, string expected) =>
        Assert.Contains(expected, (await SentencesAsync(story, kind))[^1]);

    [Fact]
    public void Random_stories_make_every_kind_and_a_trader_is_told_none_that_names_an_order()
    {
        var trader = Caller.Default with { IsOperator = false };
        var entries = Trial.Stories(commands: 40_000).SelectMany(story => story.Journal())
            .Where(entry => entry.Remark is not null).ToList();
        var remarks = entries.SelectMany(entry => new[] { entry.Remark, entry.Remark!.Second }).OfType<EntryRemark>();

        // These are too rare to count on, and each has a case above.
        RemarkKind[] rare = [RemarkKind.PegOutOfRange, RemarkKind.PegInLockedMarket, RemarkKind.BeforeRaised, RemarkKind.BeforeLocked];
        Assert.Empty(Enum.GetValues<RemarkKind>().Except(remarks.Select(remark => remark.Kind)).Except(rare));
        foreach (var entry in entries)
        {
            var masked = entry with { Remark = Masked(entry.Remark) };
            Assert.Matches(@"^[A-Z].* \(.*\)\.$", Explanation.Of(masked));
            Assert.DoesNotContain("SECRET", masked.ShownTo(trader, "ABC", explain: true)!.Explanation);
        }

        static EntryRemark? Masked(EntryRemark? remark) =>
            remark is null ? null : remark with { Order = remark.Order is null ? null : "SECRET", Second = Masked(remark.Second) };
    }

    [Fact]
    public async Task A_node_keeps_them_through_a_restart()
    {
        using var scratch = new ScratchFolder();
        await using (var first = await TestNode.StartAsync(options => options with { DataFolder = scratch.File("data") }))
        {
            await first.Http.PlaceAsync("ABC", "A", "sell", "10.00", ""","hidden":true""");
            await first.Http.PlaceAsync("ABC", "M", "sell", "10.00");
            await first.Http.PlaceAsync("ABC", "T", "buy", "10.00");
        }

        await using var node = await TestNode.StartAsync(options => options with { DataFolder = scratch.File("data") });

        Assert.Contains("M traded before A", (await node.Http.CallAsync("GET /v1/symbols/ABC/orders/T/explain")).Body);
    }

    private static async Task<List<string>> SentencesAsync(string story, string kind)
    {
        var run = await CommandRun.Of(["run", "-", "--json", "--explain"], story.Replace(';', '\n'));
        Assert.True(run.Status == 0, run.Error);
        return [.. run.Out.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))
            .Where(line => line.Fields("event") == kind).Select(line => line.Fields("explanation"))];
    }
}
