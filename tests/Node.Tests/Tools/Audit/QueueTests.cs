using Halftick.Node.Api;
using Halftick.Node.Tools.Audit;
using static Halftick.Node.Tests.Tools.Audit.Journals;

namespace Halftick.Node.Tests.Tools.Audit;

/// <summary>The queue, and the retail program's place in it.</summary>
public class QueueTests
{
    [Fact]
    public async Task Price_then_class_then_time()
    {
        var journal = await JournalOf(
            Sell("Dark", 100, 10.01m) with { Hidden = true }, Sell("Far", 100, 10.02m), Sell("First", 100, 10.01m),
            Sell("Late", 100, 10.01m),
            Buy("B", 100, 10.02m));
        const string Jumped = " on EDGX, ahead of First, which was ranked at 10.01 and came first in the queue";

        journal.Fails(j => j.Favour("Far", PriorityClass.Displayed, 10.02m), AuditCheck.Queue, 10,
            "B bought 100 at 10.02 from Far" + Jumped);
        journal.Fails(j => j.Favour("Dark", PriorityClass.Hidden), AuditCheck.Queue, 10, "B bought 100 at 10.01 from Dark" + Jumped);
        journal.Fails(j => j.Favour("Late", PriorityClass.Displayed), AuditCheck.Queue, 10, "B bought 100 at 10.01 from Late" + Jumped);
    }

    [Fact]
    public async Task A_reserve_waits_its_turn_and_a_reload_goes_to_the_back()
    {
        var reserve = Buy("R", 500, 10.00m) with { Show = 100 };
        var oneTaker = await JournalOf(reserve, Buy("B", 100, 10.00m), Sell("S", 200, 10.00m));
        var twoTakers = await JournalOf(reserve, Buy("B", 100, 10.00m), Sell("T", 100, 10.00m), Sell("S", 100, 10.00m));
        const string Jumped = "S sold 100 at 10.00 to R on EDGX, ahead of B, which was ranked at 10.00 and came first in the queue";

        oneTaker.Fails(j => j.Favour("R", PriorityClass.Reserve), AuditCheck.Queue, 7, Jumped);
        twoTakers.Fails(j => j.Favour("R", PriorityClass.Displayed), AuditCheck.Queue, 9, Jumped);
        oneTaker.Fails(j => j[..6].Doctor<Traded>("S", e => e with { Quantity = 200 }), AuditCheck.Queue, 6,
            "S sold 200 at 10.00 to R on EDGX, but only 100 of R's shares had that place in the queue");
    }

    [Fact]
    public async Task A_replace_with_more_shares_loses_its_place()
    {
        var journal = await JournalOf(Buy("B", 100, 10.00m), new ReplaceCommand("B", 200));

        journal.Fails(j => j.Doctor<OrderReplaced>("B", e => e with { KeepsPlace = true }), AuditCheck.Queue, 3,
            "B keeps its place although it has more shares or a new limit");
    }

    [Fact]
    public async Task A_minimum_is_passed_over_only_when_the_taker_cannot_meet_it()
    {
        var journal = await JournalOf(
            Sell("Min", 500, 10.00m) with { Hidden = true, Min = 101 }, Sell("S", 100, 10.01m), Buy("B", 100, 10.01m));

        journal.Fails(j => j.Resend("Min", t => t with { Minimum = 100 }), AuditCheck.Queue, 7,
            "B bought 100 at 10.01 from S on EDGX, ahead of Min, which was ranked at 10.00 and came first in the queue");
    }

    [Fact]
    public async Task A_locked_order_does_not_trade_at_the_locking_price()
    {
        var journal = await JournalOf(
            Buy("Dark", 100, 10.11m) with { Hidden = true }, Sell("Lock", 100, 10.11m) with { PostOnly = true }, Sell("S", 100, 10.10m));

        journal.Fails(j => j.Favour("Dark", PriorityClass.Hidden, 10.11m), AuditCheck.Queue, 7,
            "S sold 100 at 10.11 to Dark on EDGX, but Dark's executable price was 10.105");
    }

    [Fact]
    public async Task An_order_locked_below_a_dollar_is_passed_over_unless_the_proposal_is_on()
    {
        var journal = await JournalOf(
            new VenueCommand("EDGX") { SubdollarPostOnly = true }, Sell("Dark", 100, 0.50m) with { Hidden = true },
            Buy("Lock", 100, 0.50m) with { PostOnly = true }, Sell("S", 100, 0.51m), new VenueCommand("EDGX") { SubdollarPostOnly = false },
            Buy("B", 100, 0.51m));

        journal.Fails(j => j.Erase<ProfileChanged>(), AuditCheck.Queue, journal[^1].Number,
            "B bought 100 at 0.51 from S on EDGX, ahead of Dark, which was ranked at 0.50 and came first in the queue");
        journal.Fails(j => j.Favour("Dark", PriorityClass.Hidden, 0.50m), AuditCheck.Queue, journal[^1].Number,
            "B bought 100 at 0.50 from Dark on EDGX, but Dark had no price to trade at");
    }

    [Fact]
    public async Task An_rpi_order_is_passed_over_by_all_but_retail()
    {
        var journal = await JournalOf(Buy("B", 100, 10.00m), Buy("Rpi", 100, 10.001m) with { Rpi = true }, Sell("S", 100, 10.00m));

        journal.Fails(j => j.Resend("S", t => t with { Retail = Retail.Type2 }), AuditCheck.Queue, 7,
            "S sold 100 at 10.00 to B on EDGX, ahead of Rpi, which was ranked at 10.001 and came first in the queue");
    }

    [Fact]
    public async Task An_rpi_order_trades_only_with_retail_and_inside_the_nbbo()
    {
        var journal = await JournalOf(
            Nyse(10.00m, 10.05m), Buy("Rpi", 100, 10.01m) with { Rpi = true }, Sell("S", 100, 10.00m) with { Retail = 2 });
        var locked = new BidOffer(Price.FromDollars(10.01m), Price.FromDollars(10.05m));
        const string Trade = "S sold 100 at 10.01 to Rpi on EDGX, ";

        journal.Fails(j => j.Resend("S", t => t with { Retail = default }), AuditCheck.Rpi, 6,
            Trade + "although only an incoming retail order may take an RPI order");
        journal.Fails(j => j.Resend("S", t => t with { Instructions = Instructions.Rpi }), AuditCheck.Rpi, 6,
            Trade + "although an RPI order never takes");
        journal.Fails(j => j.Doctor<Traded>("S", e => e with { MakerIsRpi = false }), AuditCheck.Rpi, 6,
            Trade + "and records that the maker is not an RPI order");
        journal.Fails(
            j => j.Doctor<QuoteChanged>(null, e => e with { Quote = e.Quote with { Bid = new QuoteSide(locked.Bid, 100) } })
                .Doctor<Traded>("S", e => e with { Away = locked, Nbbo = locked }),
            AuditCheck.Rpi, 6, Trade + "when the NBBO was 10.01 x 10.05, and an RPI order must better it by 0.001, at 1.00 or more");
    }

    [Fact]
    public async Task A_type_1_order_trades_only_with_price_improvement()
    {
        var journal = await JournalOf(Buy("B", 100, 10.00m), Sell("S", 100, 10.00m) with { Retail = 2, Ioc = true });

        journal.Fails(j => j.Resend("S", t => t with { Retail = Retail.Type1 }), AuditCheck.Rpi, 4,
            "S sold 100 at 10.00 to B on EDGX, when the NBBO was 10.00 x -, and a Type 1 retail order must better it, at 1.00 or more");
    }
}
