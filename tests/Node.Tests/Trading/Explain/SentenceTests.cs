using Halftick.Node.Api;
using Halftick.Node.Trading.Explain;
using Halftick.Node.Trading.Journal;
using static Halftick.Node.Tests.Tools.Audit.Journals;

namespace Halftick.Node.Tests.Trading.Explain;

/// <summary>The sentences that matter most, word for word, from events that the matcher made.</summary>
public class SentenceTests
{
    [Theory]
    [InlineData("BZX", "11.13(a)(4)(D)", "11.9(c)(6)")]
    [InlineData("EDGA", "11.10(a)(4)(D)", "11.6(n)(4)")]
    public async Task The_half_tick_is_cited_in_each_venue_s_own_numbering(string venue, string halfTick, string postOnly)
    {
        var journal = await JournalOf(
            Buy("U1", 100, 10.11m) with { Hidden = true, Venue = venue },
            Sell("U2", 100, 10.11m) with { PostOnly = true, Venue = venue },
            Sell("U3", 100, 10.10m) with { Venue = venue });

        Assert.Equal(
            $"U3 sold 100 to U1 on {venue} at 10.105, half a tick below the displayed offer at 10.11 ({venue} {halfTick}).",
            Last<Traded>(journal));
        Assert.Equal(
            "U2 did not take U1 at 10.11: it is Post Only, and would gain nothing on its own price of 10.11, "
            + $"while taking costs {(venue == "BZX" ? "0.0061" : "0.0057")} a share in fee and lost rebate ({venue} {postOnly}).",
            Last<TakeDeclined>(journal));
    }

    [Fact]
    public async Task A_buy_at_the_locking_price_is_told_why_it_got_nothing()
    {
        var journal = await JournalOf(
            Sell("U1", 100, 10.11m) with { Hidden = true }, Buy("U2", 100, 10.11m) with { PostOnly = true },
            Buy("U3", 100, 10.11m) with { Ioc = true });

        Assert.Equal(
            "U3 did not take U1: its price does not reach 10.115, where U1 must trade, half a tick above the displayed bid at 10.11 "
            + "(EDGX 11.10(a)(4)(D)).",
            Last<TakeDeclined>(journal));
        Assert.Equal(
            "U3 was cancelled with 100 shares left: an IOC or market order never rests (EDGX 11.6(q)(1)).", Last<OrderCancelled>(journal));
    }

    [Fact]
    public async Task A_departure_and_a_proposal_say_what_they_are()
    {
        var atADollar = await JournalOf(
            Buy("U1", 100, 1.00m) with { Hidden = true }, Sell("U2", 100, 1.00m) with { PostOnly = true }, Sell("U3", 100, 0.99m));
        var proposed = await JournalOf(
            new VenueCommand("EDGX") { SubdollarPostOnly = true },
            Sell("U1", 100, 0.50m) with { Hidden = true }, Buy("U2", 100, 0.50m) with { PostOnly = true }, Buy("U3", 100, 0.5001m));

        Assert.Equal(
            "U3 sold 100 to U1 on EDGX at 0.9999, one tick below the displayed offer at 1.00 "
            + "(Halftick rule 3.1c, which departs from the half tick of EDGX 11.10(a)(4)(D)).",
            Last<Traded>(atADollar));
        Assert.Equal(
            "U3 bought 100 from U1 on EDGX at 0.5001, one tick above the displayed bid at 0.50 "
            + "(proposed in SR-CboeEDGA-2024-003, and switched on here by subdollar-post-only).",
            Last<Traded>(proposed));
    }

    [Fact]
    public async Task A_sell_slides_up_and_comes_back()
    {
        var journal = await JournalOf(Nyse(10.00m, 10.05m), Sell("U1", 100, 9.99m) with { Venue = "BYX" }, Nyse(9.98m, 10.05m));

        Assert.Equal(
            "U1 rests on BYX with 100 shares, ranked at 10.00 and displayed at 10.01: its limit would lock or cross the away bid of 10.00, "
            + "so it slides to show one tick above that (BYX 11.9(g)(1)).",
            Last<OrderPlaced>(journal));
        Assert.Equal(
            "U1 is now ranked and displayed at 10.00: the bid has moved away to 9.98, so it moves, once, to the price that it first locked "
            + "(Halftick rule 7.2, which departs from SR-CboeEDGA-2024-003 to follow Cboe's specification).",
            Last<OrderRepriced>(journal));
    }

    [Fact]
    public async Task Our_own_reading_and_the_specification_are_named()
    {
        var journal = await JournalOf(
            Sell("U1", 500, 10.00m) with { Hidden = true, Min = 300 }, Sell("U2", 50, 10.00m), Buy("U3", 50, 10.00m),
            Sell("U4", 50, 10.01m),
            Buy("U5", 50, 10.01m));
        var raised = await JournalOf(Sell("U1", 50, 10.00m), Nyse(10.02m, 10.05m), Buy("U2", 50, 10.03m));

        Assert.Equal(
            "U5 passed over U1 at 10.00: it had too few shares left for that order's minimum of 300 "
            + "(Halftick rule 4.4, from Cboe's specification).",
            Last<TakeDeclined>(journal));
        Assert.Equal(
            "U2 bought 50 from U1 on EDGX at 10.02, the away bid, because U1's ranked price of 10.00 would trade through it "
            + "(Reg NMS 611; Halftick rule 3.1a, our own reading).",
            Last<Traded>(raised));
    }

    [Fact]
    public async Task A_retail_order_is_told_what_it_gained()
    {
        var journal = await JournalOf(
            Nyse(10.00m, 10.05m), Buy("U1", 100, 10.002m) with { Rpi = true }, Sell("U2", 100, 10.00m) with { Retail = 1, Ioc = true });

        Assert.Equal(
            "U2 sold 100 to U1 on EDGX at 10.002, the price of U1's hidden shares (EDGX 11.10(a)(4)). "
            + "U1 is an RPI order, and bettered the NBB of 10.00 by 0.002 for this retail order (EDGX 11.21(a)(3)).",
            Last<Traded>(journal));
    }

    [Fact]
    public async Task A_route_reads_as_a_story_through_the_api()
    {
        using var market = new LocalMarketClient();
        ApiCommand[] commands = [Nyse(10.00m, 10.05m), Buy("U1", 300, 10.05m) with { Route = "post:BZX", Venue = "EDGA" }];

        var answer = await market.SendAsync(Abc, new CommandBatch(commands) { Explain = true }, default);
        var plain = await market.SendAsync(Abc, new CommandBatch([commands[0]]) { Events = true }, default);

        Assert.Null(plain.Results[0].Events![0].Explanation);
        Assert.Equal(
            [
                "EDGA accepted U1, to buy 300 with a limit of 10.05.",
                "U1 goes to the router with 300 shares: it is routable, and its price reaches the away offer of 10.05 "
                    + "(EDGA 11.11; routing before sliding is Halftick rule 10, our own reading).",
                "The router sent NYSE child 1 of U1, to buy 100 at 10.05: an IOC intermarket sweep order for that venue's protected offer "
                    + "(Halftick rule 10.1).",
                "U1's child order bought 100 on NYSE at 10.05, that venue's quoted offer (Halftick rule 1.5).",
                "NYSE filled 100 shares of child 1 of U1, and none came back (Halftick rule 10.1).",
                "U1 is back at EDGA with 200 shares: its wave is over, and what is left is an incoming order again (Halftick rule 10.1).",
                "U1 is Post to Away, so it goes to rest on BZX with 200 shares (EDGA 11.11(g)(15)).",
                "U1 rests on BZX with 200 shares, ranked and displayed at 10.05: that is its limit (BZX 11.12).",
            ],
            answer.Results[1].Events!.Select(view => view.Explanation));
    }

    [Fact]
    public async Task A_trade_through_names_its_exception()
    {
        var journal = await JournalOf(Sell("U1", 100, 10.06m), Nyse(10.00m, 10.05m), Buy("U2", 100, 10.06m) with { Iso = true });

        Assert.EndsWith(
            " It went through the away offer of 10.05, as an intermarket sweep order may (Reg NMS 611).", Last<Traded>(journal));
    }

    [Fact]
    public async Task A_rejection_says_what_to_change() => Assert.Equal(
        "The command for U1 was rejected (invalid). "
        + "An order with retail=1 must be ioc, without route or retail-priority (EDGX 11.21(f)(1)).",
        Last<CommandRejected>(await JournalOf(Buy("U1", 100, 10.00m) with { Retail = 1 })));

    private static string Last<T>(List<JournalEntry> journal) => Explanation.Of(journal.Last(entry => entry.Event is T));
}
