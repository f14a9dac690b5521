using Halftick.Node.Api;
using Halftick.Node.Tools.Audit;
using static Halftick.Node.Tests.Tools.Audit.Journals;

namespace Halftick.Node.Tests.Tools.Audit;

public class TradeThroughTests
{
    private const AuditCheck Check = AuditCheck.TradeThrough;

    [Fact]
    public async Task The_quotes_are_the_audit_s_own_and_not_the_ones_that_the_trade_records()
    {
        var journal = await JournalOf(Sell("S", 100, 10.04m), Nyse(10.00m, 10.05m), Buy("B", 100, 10.04m));

        journal.Fails(j => j.Offer(10.03m), Check, 5,
            "B bought 100 at 10.04 from S on EDGX, through NYSE's protected offer of 10.03, and names no exception");
        journal.Fails(j => j.Doctor<Traded>("B", e => e with { Away = default }), Check, 5,
            "B bought 100 at 10.04 from S on EDGX, and records the away quote as - x - when it was 10.00 x 10.05");
        journal.Fails(j => j.Doctor<Traded>("B", e => e with { Nbbo = e.Away }), Check, 5,
            "B bought 100 at 10.04 from S on EDGX, and records the NBBO as 10.00 x 10.05 when it was 10.00 x 10.04");
        journal.Fails(j => j.Doctor<Traded>("B", e => e with { Exemption = TradeThroughExemption.IntermarketSweep }), Check, 5,
            "B bought 100 at 10.04 from S on EDGX, and names an exception although it went through no quote");
    }

    [Fact]
    public async Task Odd_lots_are_protected_once_they_make_a_round_lot_and_a_book_in_an_outage_is_not()
    {
        var oddLots = await JournalOf(
            Buy("X", 60, 10.03m) with { Venue = "BZX" }, Buy("Y", 30, 10.02m) with { Venue = "BZX" }, Buy("B", 100, 10.01m),
            Sell("S", 100, 10.01m));
        var outage = await JournalOf(
            Buy("X", 100, 10.02m) with { Venue = "BZX" }, new OutageCommand("BZX"), Buy("B", 100, 10.01m), Sell("S", 100, 10.01m));
        const string Detail = "S sold 100 at 10.01 to B on EDGX, through BZX's protected bid of 10.02, and names no exception";

        oddLots.Fails(j => j.Resend("Y", t => t with { Quantity = 40 }).Doctor<OrderPlaced>("Y", e => e with { Leaves = 40, Showing = 40 }),
            Check, 8, Detail);
        outage.Fails(j => j.Erase<OutageChanged>(), Check, 7, Detail);
    }

    [Fact]
    public async Task A_sweep_excuses_only_an_order_that_is_one()
    {
        var journal = await JournalOf(Sell("S", 100, 10.06m), Nyse(10.00m, 10.05m), Buy("B", 100, 10.06m) with { Iso = true });
        const string Through = "B bought 100 at 10.06 from S on EDGX, through NYSE's protected offer of 10.05, and ";

        journal.Fails(j => j.Resend("B", t => t with { Instructions = default }), Check, 5,
            Through + "claims an intermarket sweep, which it was not");
        journal.Fails(j => j.Doctor<Traded>("B", e => e with { Exemption = default }), Check, 5, Through + "names no exception");
    }

    [Fact]
    public async Task The_router_may_not_send_an_iso_past_a_better_quote()
    {
        var journal = await JournalOf(
            Nyse(10.00m, 10.05m), new QuoteCommand("ARCA", 10.00m, 10.06m), Buy("B", 200, 10.06m) with { Route = "sweep" });

        journal.Fails(j => [.. j[..1].Offer(10.05m, shares: 200), .. j[1..]], Check, 6,
            "B sends an ISO to ARCA at 10.06 without sweeping NYSE's protected offer of 200 at 10.05");
    }

    [Fact]
    public async Task A_failed_venue_excuses_only_its_own_quote()
    {
        var journal = await JournalOf(
            Sell("S", 100, 10.06m), Nyse(10.00m, 10.05m), new RoutingCommand("NYSE", RejectNext: 1),
            Buy("B", 100, 10.06m) with { Route = "best" });

        journal.Fails(j => j.Doctor<ChildReturned>("B", e => e with { Outcome = ChildOutcome.Executed }), Check, journal[^1].Number,
            "B bought 100 at 10.06 from S on EDGX, through NYSE's protected offer of 10.05, "
            + "and claims a failed venue, but NYSE has failed none of its children");
    }

    [Fact]
    public async Task Only_a_crossed_market_lets_the_maker_trade_through_its_side()
    {
        var oddLot = await JournalOf(Sell("S", 50, 10.00m), Nyse(10.02m, 10.05m), Buy("B", 50, 10.03m));
        var crossed = await JournalOf(Sell("S", 100, 10.00m), Nyse(10.02m, 10.05m), Buy("B", 100, 10.03m));

        oddLot.Fails(j => j.Doctor<Traded>("B", e => e with { Price = Price.FromDollars(10.00m) }), Check, 5,
            "B bought 50 at 10.00 from S on EDGX, through the away bid of 10.02, in a market that was not crossed");
        Assert.Equal(10.00m, ((Traded)crossed[^1].Event).Price.Dollars);
        Assert.Null(FirstViolation(crossed));
    }

    [Fact]
    public async Task A_taker_keeps_the_nbbo_of_its_arrival_through_its_trades_and_self_trade_prevention()
    {
        const SelfTradePrevention Oldest = SelfTradePrevention.Oldest;
        var journal = await JournalOf(
            Sell("Own", 100, 10.01m) with { Stp = Oldest }, Sell("S", 100, 10.02m), Sell("T", 100, 10.03m),
            Buy("B", 200, 10.03m) with { Stp = Oldest });

        journal.Fails(j => j.Doctor<Traded>("B", e => e with { Nbbo = new BidOffer(default, e.Price) }), Check, 10,
            "B bought 100 at 10.03 from T on EDGX, and records the NBBO as - x 10.03 when it was - x 10.01");
    }

    [Fact]
    public async Task An_outside_venue_fills_at_its_quote()
    {
        var journal = await JournalOf(Nyse(10.00m, 10.05m), Buy("B", 100, 10.05m) with { Route = "best" });

        journal.Fails(j => j.Doctor<Traded>("B", e => e with { Price = Price.FromDollars(10.04m) }), Check, 5,
            "B bought 100 at 10.04 on NYSE, where the quote was 10.05");
    }
}
