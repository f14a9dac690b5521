using Halftick.Node.Api;
using Halftick.Node.Tests.Properties;
using Halftick.Node.Tools.Audit;
using Halftick.Node.Trading.Journal;
using static Halftick.Node.Tests.Tools.Audit.Journals;

namespace Halftick.Node.Tests.Tools.Audit;

public class RoutingOptionTests
{
    private const AuditCheck Check = AuditCheck.TradeThrough;

    [Fact]
    public async Task A_probe_is_no_iso_and_sweeps_nothing()
    {
        var journal = await JournalOf(
            Nyse(10.00m, 10.05m), new QuoteCommand("ARCA", 10.00m, 10.06m), Buy("B", 200, 10.06m) with { Route = "sweep" });
        const string Unswept = "B sends an ISO to ARCA at 10.06 without sweeping NYSE's protected offer of 100 at 10.05";

        journal.Fails(j => j.DoctorFirst<ChildSent>(e => e with { IsIso = false }), Check, 6, Unswept);
        journal.Fails(j => j.DoctorFirst<ChildSent>(e => e with { Price = Price.FromDollars(10.04m) }), Check, 6, Unswept);
    }

    [Fact]
    public async Task A_directed_iso_excuses_only_a_child_to_its_destination()
    {
        var journal = await JournalOf(
            Nyse(10.00m, 10.04m), Sell("X", 100, 10.03m) with { Venue = "BZX" },
            Buy("B", 100, 10.04m) with { Route = "to:NYSE", Iso = true });
        const string Unswept = "B sends an ISO to NYSE at 10.04 without sweeping BZX's protected offer of 100 at 10.03";

        journal.Fails(j => j.Resend("B", t => t with { Instructions = default }), Check, 6, Unswept);
        journal.Fails(j => j.Resend("B", t => t with { Destination = Venue.Parse("IEX") }), Check, 6, Unswept);
        journal.Fails(j => j.Doctor<ChildSent>("B", e => e with { IsIso = false }), Check, 7,
            "B bought 100 at 10.04 on NYSE, through BZX's protected offer of 10.03, and claims an intermarket sweep, which it was not");
    }

    [Fact]
    public async Task What_comes_back_from_a_directed_iso_is_not_one()
    {
        var journal = await JournalOf(
            Sell("S", 100, 10.04m), Nyse(10.00m, 10.05m), Buy("B", 100, 10.04m) with { Route = "to:IEX", Iso = true });

        journal.Fails(j => j.Offer(10.03m).Claim(TradeThroughExemption.IntermarketSweep), Check, 9,
            "B bought 100 at 10.04 from S on EDGX, through NYSE's protected offer of 10.03, "
            + "and claims an intermarket sweep, which it was not");
    }

    [Fact]
    public void An_exchange_fails_a_child_when_it_is_rejecting_and_only_then()
    {
        var (failed, filled) = (RoutedToBzx(rejecting: Exchange.Bzx), RoutedToBzx(rejecting: Exchange.Byx));

        failed.Fails(j => j.Erase<RejectingChanged>(), Check, failed[^1].Number, "O3 bought 100 at 10.04 from O2 on EDGX, "
            + "through BZX's protected offer of 10.03, and claims a failed venue, but BZX has failed none of its children");
        filled.Fails(j => j.Doctor<RejectingChanged>(null, e => e with { Venue = Exchange.Bzx }), AuditCheck.Halt, filled[^2].Number,
            "O3 bought 100 at 10.03 from O1 on BZX, while that venue was rejecting child orders");
    }

    [Fact]
    public async Task Only_a_super_aggressive_order_that_is_locked_leaves_its_book()
    {
        var journal = await JournalOf(Buy("B", 100, 10.03m) with { Route = "best", SuperAggressive = true }, Nyse(10.00m, 10.03m));
        const string Leaves = "B leaves EDGX for the router, although ";

        journal.Fails(j => j.Resend("B", t => t with { Instructions = default }), AuditCheck.Queue, 4,
            Leaves + "it is not Super Aggressive");
        journal.Fails(j => j.Offer(10.04m), AuditCheck.Queue, 4, Leaves + "no other venue locks its price of 10.03");
        journal.Fails(j => j.Doctor<RouteRequested>("B", e => e with { Cause = HandoffCause.Routable }), AuditCheck.Shares, 4,
            "B would have to be incoming on EDGX, and is resting on EDGX");
    }

    [Fact]
    public async Task A_super_aggressive_order_that_was_posted_away_stays_there()
    {
        var journal = await JournalOf(
            Buy("B", 100, 10.03m) with { Route = "post:BZX", SuperAggressive = true }, Nyse(10.00m, 10.03m), new CancelCommand("B"));
        var leaving = new RouteRequested(new(1), Exchange.Bzx, Side.Buy, 1, 100, default) { Cause = HandoffCause.SuperAggressive };

        journal.Fails(j => [.. j[..^1], j[^1] with { Event = leaving }], AuditCheck.Queue, 5,
            "B leaves BZX for the router, although it was posted away");
    }

    private static List<JournalEntry> RoutedToBzx(Exchange rejecting)
    {
        ICommand[] commands =
        [
            new NewOrder(new(1), new(Exchange.Bzx, Side.Sell, 100, Price.FromDollars(10.03m))),
            new NewOrder(new(2), new(Exchange.Edgx, Side.Sell, 100, Price.FromDollars(10.04m))),
            new SetRejecting(rejecting, true),
            new NewOrder(new(3), new(Exchange.Edgx, Side.Buy, 100, Price.FromDollars(10.04m)) { Route = RouteStrategy.Best }),
        ];
        return new Story([.. commands.Select(command => new Line(command))], RebuildEvery: 1, SnapshotEvery: 1).Journal();
    }
}
