using Halftick.Node.Api;
using Halftick.Node.Tests.Properties;
using Halftick.Node.Tools.Audit;
using Halftick.Node.Trading.Journal;
using static Halftick.Node.Tests.Tools.Audit.Journals;

namespace Halftick.Node.Tests.Tools.Audit;

/// <summary>Numbering, damage, shares, limits, halts and locked markets.</summary>
public class LedgerTests
{
    [Fact]
    public async Task A_gap_or_a_repeat_in_the_numbers()
    {
        var journal = await JournalOf(Nyse(10.00m, 10.05m), Nyse(10.01m, 10.05m), Nyse(10.02m, 10.05m));

        journal.Fails(j => [j[0], j[2]], AuditCheck.Numbering, 2, "the journal has event 3 in its place");
        journal.Fails(j => [j[0], j[1], j[1]], AuditCheck.Numbering, 3, "the journal has event 2 in its place");
        journal.Fails(j => j[1..], AuditCheck.Numbering, 1, "the journal has event 2 in its place");
    }

    [Fact]
    public async Task A_row_with_any_byte_changed_is_a_finding()
    {
        var journal = await JournalOf(Sell("S", 100, 10.00m), Buy("B", 100, 10.00m));
        var second = JournalRow.Of(journal[2..]).Bytes;
        for (var index = 0; index < second.Length; index++)
        {
            var audit = new SymbolAudit(Abc);
            audit.Read(JournalRow.Of(journal[..2]));
            audit.Read(new JournalRow([.. second.Select((value, place) => place == index ? (byte)~value : value)]));

            Assert.Equal(
                "ABC event 3 fails the readable check: the row that should hold it cannot be read, because its checksum is wrong.",
                audit.Finish()?.ToString());
        }
    }

    [Fact]
    public async Task Shares_that_appear_or_vanish_on_one_book()
    {
        var journal = await JournalOf(Sell("S", 300, 10.00m), Buy("B", 100, 10.00m), new ReplaceCommand("S", 250), new CancelCommand("S"));

        journal.Fails(j => j.Doctor<OrderPlaced>("S", e => e with { Leaves = 400 }), AuditCheck.Shares, 2,
            "S is placed with 400 shares, and has 300 left");
        journal.Fails(j => j.Doctor<Traded>("B", e => e with { Quantity = 101 }), AuditCheck.Shares, 4,
            "B bought 101 at 10.00 from S on EDGX, when the taker had 100 shares left and the maker 300");
        journal.Fails(j => j.Doctor<OrderReplaced>("S", e => e with { Leaves = 200 }), AuditCheck.Shares, 5,
            "S is replaced to 250 shares with 200 left, and has filled 100");
        journal.Fails(j => j.Doctor<OrderCancelled>("S", e => e with { Quantity = 100 }), AuditCheck.Shares, 6,
            "S is cancelled for 100 shares, and has 150 left");
        journal.Fails(j => j.Erase<Traded>(), AuditCheck.Shares, 4, "100 shares of B are never placed, routed or cancelled");
        journal.Fails(j => j[..1], AuditCheck.Shares, 1, "300 shares of S are never placed, routed or cancelled");
        journal.Fails(j => [.. j, j[^1] with { Number = 7, Command = 7 }], AuditCheck.Shares, 7, "S is not a live order");
        journal.Fails(j => [.. j[..3], j[3] with { Other = new OrderName("other", "S") }], AuditCheck.Shares, 4,
            "an event of S is recorded under another account or id");
    }

    [Fact]
    public async Task Shares_that_appear_or_vanish_on_a_route()
    {
        var journal = await JournalOf(Nyse(10.00m, 10.05m), Buy("B", 300, 10.05m) with { Route = "post:BZX" });

        journal.Fails(j => j.Doctor<ChildSent>("B", e => e with { Quantity = 400 }), AuditCheck.Shares, 4,
            "B's child for 400 makes 400 shares in flight, and it has 300 left");
        journal.Fails(j => j.Doctor<ChildSent>("B", e => e with { Quantity = 200 }).Doctor<Traded>("B", e => e with { Quantity = 200 }),
            AuditCheck.Shares, 5, "B bought 200 at 10.05 on NYSE, when the taker had 200 shares left and the maker 100");
        journal.Fails(j => j.Erase<Traded>(), AuditCheck.Shares, 6,
            "B's child 1 comes back with 100 filled and 0 unfilled, and its trades make that 0 and 100");
        journal.Fails(j => j.Erase<ChildReturned>(), AuditCheck.Shares, 7,
            "B comes back from the router while its child 1 is still at NYSE");
        journal.Fails(j => j.Doctor<OrderReturned>("B", e => e with { Leaves = 300 }), AuditCheck.Shares, 7,
            "B comes back from the router with 300 shares, and has 200 left");
        journal.Fails(j => j.Erase<PostedAway>(), AuditCheck.Shares, 9, "B would have to be incoming on BZX, and is incoming on EDGX");
    }

    [Fact]
    public async Task A_price_beyond_a_limit()
    {
        var journal = await JournalOf(Sell("S", 100, 10.02m), Buy("B", 100, 10.03m));
        var routed = await JournalOf(Nyse(10.00m, 10.05m), Sell("S", 100, 10.00m) with { Route = "best" });
        var market = await JournalOf(Sell("S", 100, 10.02m), Buy("B", 100, null) with { Market = true });

        journal.Fails(j => j.Doctor<Traded>("B", e => e with { Price = Price.FromDollars(10.04m) }), AuditCheck.Limit, 4,
            "B bought 100 at 10.04 from S on EDGX, beyond B's limit of 10.03");
        journal.Fails(j => j.Doctor<Traded>("B", e => e with { Price = Price.FromDollars(10.01m) }), AuditCheck.Limit, 4,
            "B bought 100 at 10.01 from S on EDGX, beyond S's limit of 10.02");
        journal.Fails(j => j.Resend("S", t => t with { Limit = Price.FromDollars(10.03m) }), AuditCheck.Limit, 2,
            "S rests at 10.02, beyond its limit of 10.03");
        routed.Fails(j => j.Resend("S", t => t with { Limit = Price.FromDollars(10.01m) }), AuditCheck.Limit, 4,
            "S is routed at 10.00, beyond its limit of 10.01");
        market.Fails(j => j.Doctor<OrderAccepted>("B", e => e with { Collar = Price.FromDollars(10.01m) }), AuditCheck.Limit, 4,
            "B bought 100 at 10.02 from S on EDGX, beyond B's collar of 10.01");
    }

    [Theory]
    [InlineData("10.02", "10.02 x 10.02")]
    [InlineData("10.03", "10.03 x 10.02")]
    public async Task A_locked_or_crossed_display_even_of_odd_lots(string bid, string shown)
    {
        var price = Price.FromDollars(decimal.Parse(bid, provider: null));
        var journal = await JournalOf(Sell("S", 10, 10.02m), Buy("B", 10, 10.01m));

        journal.Fails(
            j => j.Resend("B", t => t with { Limit = price })
                .Doctor<OrderPlaced>("B", e => e with { Position = new(price, price, default) }),
            AuditCheck.LockedMarket, 4, $"B makes EDGX display {shown}");
    }

    [Fact]
    public async Task A_trade_in_a_halt_or_an_outage()
    {
        var halted = await JournalOf(Sell("S", 100, 10.00m), new HaltCommand(), new ResumeCommand(), Buy("B", 100, 10.00m));
        var down = await JournalOf(Sell("S", 100, 10.00m), new OutageCommand("EDGX"), new RestoreCommand("EDGX"), Buy("B", 100, 10.00m));

        halted.Fails(j => j.Erase<HaltChanged>(), AuditCheck.Halt, 6, "B bought 100 at 10.00 from S on EDGX, while the symbol was halted");
        down.Fails(j => j.Erase<OutageChanged>(), AuditCheck.Halt, 6,
            "B bought 100 at 10.00 from S on EDGX, while that book was in an outage");
    }

    [Fact]
    public void Any_trade_of_a_busy_journal_is_found_when_its_price_or_size_is_off_by_one()
    {
        var journal = Trial.LongStory(seed: 2, commands: 500).Journal();
        var trades = journal.Where(entry => entry.Event is Traded).ToList();

        Assert.NotEmpty(trades);
        foreach (var entry in trades)
        {
            var trade = (Traded)entry.Event;
            Assert.Equal(entry.Number, With(entry, trade with { Price = trade.Price + Price.Lowest })?.Number);
            Assert.Equal(entry.Number, With(entry, trade with { Price = trade.Price - Price.Lowest })?.Number);
            Assert.True(With(entry, trade with { Quantity = trade.Quantity - 1 })?.Number >= entry.Number);
        }

        Violation? With(JournalEntry changed, Traded trade) =>
            FirstViolation(journal.Select(entry => entry == changed ? entry with { Event = trade } : entry));
    }

    [Fact]
    public void Events_in_the_wrong_place_are_findings_and_never_a_crash()
    {
        var journal = Trial.LongStory(seed: 4, commands: 300).Journal();
        var random = new Random(1);
        var found = 0;
        for (var trial = 0; trial < 500; trial++)
        {
            var (copy, to) = (journal.ToList(), random.Next(20, journal.Count - 20));
            copy[to] = journal[to + random.Next(-20, 20)] with { Number = copy[to].Number, Command = copy[to].Command };
            found += FirstViolation(copy) is null ? 0 : 1;
        }

        Assert.InRange(found, 250, 500);
    }
}
