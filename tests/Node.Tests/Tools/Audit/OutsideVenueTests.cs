using Halftick.Node.Api;
using Halftick.Node.Tools.Audit;
using static Halftick.Node.Tests.Tools.Audit.Journals;

namespace Halftick.Node.Tests.Tools.Audit;

public class OutsideVenueTests
{
    [Fact]
    public async Task The_quote_and_the_dark_shares_are_used_up()
    {
        var quoted = await JournalOf(Nyse(10.00m, 10.04m) with { OfferSize = 200 }, Take("A", 100, 10.04m), Take("B", 50, 10.04m));
        var dark = await JournalOf(Nyse(10.00m, 10.04m), Dark(sell: 200), Take("A", 100, 10.02m), Take("B", 100, 10.02m));
        var taking = await JournalOf(Bid("A", 10.03m), Bid("B", 10.03m), Nyse(10.00m, 10.03m) with { OfferSize = 200 });

        quoted.Fails(j => j.Resend("B", t => t with { Quantity = 150 }).Doctor<Traded>("B", e => e with { Quantity = 150 }),
            AuditCheck.Shares, 5, "B bought 150 at 10.04 on NYSE, when the taker had 150 shares left and the maker 100");
        dark.Fails(j => j.Doctor<DarkChanged>(null, e => e with { Shares = new(0, 150) }),
            AuditCheck.Shares, 6, "B bought 100 at 10.02 on NYSE, when the taker had 100 shares left and the maker 50");
        taking.Fails(j => j.Offer(10.03m, shares: 150),
            AuditCheck.Shares, 7, "NYSE's quote sold 100 at 10.03 to B on NYSE, when the taker had 50 shares left and the maker 100");
        taking.Fails(j => j.Doctor<Traded>(null, e => e with { Quantity = 99 }),
            AuditCheck.Shares, 7, "NYSE's quote sold 99 at 10.03 to B on NYSE, when the taker had 100 shares left and the maker 100");
    }

    [Fact]
    public async Task An_order_is_at_one_outside_venue_only()
    {
        var sent = await JournalOf(Bid("B", 10.02m), new CancelCommand("B"));
        var posted = await JournalOf(Buy("B", 100, 10.02m) with { Route = "post:NYSE" });
        var iex = Venue.Parse("IEX");

        sent.Fails(j => j.Doctor<OrderCancelled>("B", e => e with { Outside = iex }),
            AuditCheck.Shares, 3, "B would have to be resting on IEX, and is resting on NYSE");
        posted.Fails(j => j.Doctor<PostedAway>("B", e => e with { Outside = iex }),
            AuditCheck.Shares, 3, "B would have to be incoming on NYSE, and is incoming on IEX");
    }

    [Fact]
    public async Task A_quote_takes_only_within_its_price_and_at_the_order_s_own()
    {
        var journal = await JournalOf(Bid("B", 10.03m), Nyse(10.00m, 10.02m));

        journal.Fails(j => j.Offer(10.04m), AuditCheck.Limit, 4,
            "NYSE's quote sold 100 at 10.03 to B on NYSE, beyond NYSE's quote's limit of 10.04");
        journal.Fails(j => j.Doctor<Traded>(null, e => e with { Price = Dollars(10.02m) }), AuditCheck.Queue, 4,
            "NYSE's quote sold 100 at 10.02 to B on NYSE, but B's executable price was 10.03");
    }

    [Fact]
    public async Task Only_the_quote_may_claim_the_quote_s_exception_and_it_must()
    {
        var hidden = Bid("H", 10.04m) with { Hidden = true };
        var byQuote = await JournalOf(Bid("B", 10.02m), Buy("X", 100, 10.03m), Nyse(10.00m, 10.02m));
        var forMaker = await JournalOf(hidden, Sell("X", 100, 10.03m), Nyse(10.00m, 10.04m));
        var byOrder = await JournalOf(Nyse(10.00m, 10.04m), Sell("X", 100, 10.03m), Take("B", 100, 10.04m) with { Iso = true });
        const string Through = "B bought 100 at 10.04 on NYSE, through EDGX's protected offer of 10.03, and ";

        byQuote.Fails(j => j.Claim(TradeThroughExemption.None), AuditCheck.TradeThrough, 6,
            "NYSE's quote sold 100 at 10.02 to B on NYSE, through EDGX's protected bid of 10.03, and names no exception");
        forMaker.Fails(j => j.Claim(TradeThroughExemption.None), AuditCheck.TradeThrough, 6,
            "NYSE's quote sold 100 at 10.04 to H on NYSE, through the away offer of 10.03, in a market that was not crossed");
        byOrder.Fails(j => j.Claim(TradeThroughExemption.OutsideQuote), AuditCheck.TradeThrough, 5,
            Through + "claims to be an outside venue's quote, which it was not");
        byOrder.Fails(j => j.Claim(TradeThroughExemption.FailedVenue), AuditCheck.TradeThrough, 5,
            Through + "claims a failed venue, which an outside venue cannot know of");
        byOrder.Fails(j => j.Doctor<Traded>(null, e => e with { Role = TakerRole.OutsideQuote }), AuditCheck.Shares, 5,
            "B bought 100 at 10.04 on NYSE, and records that the taker is that venue's quote");
    }

    [Fact]
    public async Task Users_orders_there_are_protected_unless_it_is_in_an_outage()
    {
        var hidden = await JournalOf(Bid("X", 10.02m) with { Hidden = true }, Buy("B", 100, 10.01m), Sell("S", 100, 10.01m));
        var outage = await JournalOf(Bid("X", 10.02m), new OutageCommand("NYSE"), Buy("B", 100, 10.01m), Sell("S", 100, 10.01m));
        var oddLot = await JournalOf(
            Nyse(10.00m, 10.04m), Bid("X", 10.01m) with { Quantity = 60 }, Buy("Y", 100, 9.99m) with { Venue = "BZX" },
            Sell("S", 260, 9.99m) with { Route = "sweep" });
        const string Through = "S sold 100 at 10.01 to B on EDGX, through NYSE's protected bid of 10.02, and names no exception";

        hidden.Fails(j => j.Resend("X", t => t with { Instructions = default }).Doctor<OrderPlaced>("X", e => e with
        {
            Position = e.Position with { Displayed = e.Position.Ranked },
            Showing = 100,
        }), AuditCheck.TradeThrough, 6, Through);
        outage.Fails(j => j.Erase<OutageChanged>(), AuditCheck.TradeThrough, 7, Through);
        oddLot.Fails(j => j.DoctorFirst<ChildSent>(e => e with { Quantity = 100 }), AuditCheck.TradeThrough, 9,
            "S sends an ISO to BZX at 9.99 without sweeping NYSE's protected bid of 160 at 10.00");
    }

    [Fact]
    public async Task Nothing_trades_there_in_an_outage()
    {
        var journal = await JournalOf(Nyse(10.00m, 10.04m), new RestoreCommand("NYSE"), Take("B", 100, 10.04m));

        journal.Fails(j => j.Doctor<OutageChanged>(null, e => e with { Outage = true }), AuditCheck.Halt, 4,
            "B bought 100 at 10.04 on NYSE, while that book was in an outage");
    }

    [Fact]
    public async Task Users_orders_go_by_price_and_time_whether_hidden_or_not()
    {
        var journal = await JournalOf(Offer("H", 10.03m) with { Hidden = true }, Offer("D", 10.03m), Take("B", 100, 10.03m));

        journal.Fails(j => j.Favour("D", PriorityClass.Displayed), AuditCheck.Queue, 6,
            "B bought 100 at 10.03 from D on NYSE, ahead of H, which was ranked at 10.03 and came first in the queue");
    }

    [Fact]
    public async Task At_one_price_the_quote_is_first_and_then_the_dark_shares()
    {
        var hidden = Offer("H", 10.02m) with { Hidden = true };
        var quote = await JournalOf(Offer("S", 10.04m), Nyse(10.00m, 10.04m), Take("B", 100, 10.04m));
        var dark = await JournalOf(hidden, Nyse(10.00m, 10.04m), Dark(sell: 100), Take("B", 100, 10.04m));
        var user = await JournalOf(hidden, Nyse(10.00m, 10.04m), Take("B", 100, 10.04m));

        quote.Fails(j => j.Favour("S", PriorityClass.Displayed), AuditCheck.Queue, 5,
            "B bought 100 at 10.04 from S on NYSE, ahead of that venue's quote of 10.04");
        dark.Fails(j => j.Favour("H", PriorityClass.Hidden), AuditCheck.Queue, 6,
            "B bought 100 at 10.02 from H on NYSE, ahead of that venue's dark shares at 10.02");
        dark.Fails(j => j.Doctor<Traded>(null, FromTheQuote), AuditCheck.Queue, 6,
            "B bought 100 at 10.04 on NYSE, ahead of that venue's dark shares at 10.02");
        user.Fails(j => j.Doctor<Traded>(null, FromTheQuote), AuditCheck.Queue, 5,
            "B bought 100 at 10.04 on NYSE, ahead of H, which was ranked at 10.02 and came first in the queue");

        static Traded FromTheQuote(Traded trade) =>
            trade with { Maker = default, Pricing = TradePricing.OutsideQuote, Price = Dollars(10.04m) };
    }

    [Fact]
    public async Task Dark_shares_trade_at_the_midpoint_of_a_two_sided_market()
    {
        var journal = await JournalOf(Nyse(0.5000m, 0.5003m), Dark(sell: 100), Take("B", 100, 0.5002m));
        var oneSided = new BidOffer(default, Dollars(0.5003m));

        journal.Fails(j => j.Doctor<Traded>(null, e => e with { Price = Dollars(0.5001m) }), AuditCheck.Queue, 4,
            "B bought 100 at 0.5001 on NYSE, in the dark, when the midpoint was 0.5002");
        journal.Fails(
            j => j.Doctor<QuoteChanged>(null, e => e with { Quote = e.Quote with { Bid = default } })
                .Doctor<Traded>(null, e => e with { Nbbo = oneSided }),
            AuditCheck.Queue, 4, "B bought 100 at 0.5002 on NYSE, in the dark, when the NBBO had no midpoint");
    }

    [Fact]
    public async Task Resting_orders_take_only_dark_shares_and_in_their_turn()
    {
        var journal = await JournalOf(
            Nyse(10.00m, 10.04m), Bid("A", 10.02m) with { Hidden = true }, Bid("B", 10.02m) with { Hidden = true }, Dark(sell: 100));
        var byQuote = await JournalOf(Bid("A", 10.02m), Nyse(10.00m, 10.02m));

        journal.Fails(j => [.. j[..^1], j[^1] with { Event = (Traded)j[^1].Event with { Order = new(2) }, Order = j[3].Order }],
            AuditCheck.Queue, 7, "B bought 100 at 10.02 on NYSE, ahead of A, which was ranked at 10.02 and came first in the queue");
        byQuote.Fails(j => [.. j[..^1], j[^1] with { Event = Turned((Traded)j[^1].Event), Order = j[0].Order, Other = null }],
            AuditCheck.Queue, 4, "A bought 100 at 10.02 on NYSE, although an order that rests there takes only dark shares");

        static Traded Turned(Traded trade) => trade with { Order = trade.Maker, Maker = default, Side = Side.Buy, Role = TakerRole.Moved };
    }

    [Fact]
    public async Task An_order_rests_at_its_limit_and_locks_nothing_that_it_may_not()
    {
        var own = await JournalOf(Nyse(10.00m, 10.04m), Bid("B", 10.03m));
        var away = await JournalOf(Sell("X", 100, 10.03m), Bid("B", 10.03m) with { Iso = true });

        own.Fails(j => j.Resend("B", t => t with { Limit = Dollars(10.05m) }), AuditCheck.Limit, 3,
            "B rests on NYSE at a price other than its limit of 10.05");
        own.Fails(j => j.Offer(10.03m), AuditCheck.LockedMarket, 3, "B rests on NYSE at 10.03, against that venue's own price of 10.03");
        away.Fails(j => j.Resend("B", t => t with { Instructions = default }), AuditCheck.LockedMarket, 4,
            "B rests on NYSE at 10.03, against the away price of 10.03");
    }

    private static Price Dollars(decimal price) => Price.FromDollars(price);

    private static OrderCommand Bid(string id, decimal price) => Buy(id, 100, price) with { Venue = "NYSE" };

    private static OrderCommand Offer(string id, decimal price) => Bid(id, price) with { Side = Side.Sell };

    private static OrderCommand Take(string id, long shares, decimal price) => Bid(id, price) with { Quantity = shares, Ioc = true };

    private static DarkCommand Dark(long sell) => new("NYSE", Sell: sell);
}
