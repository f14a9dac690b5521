using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;
using Halftick.Router;
using static Halftick.Node.Tests.Trading.Sample;

namespace Halftick.Node.Tests.Trading;

/// <summary>Requests in flight at one desk. Time starts at zero, and moves only when a test lands them.</summary>
public class LatencyTests
{
    private static readonly Venue Edgx = Exchange.Edgx;
    private static readonly VenueHoldRequest Hold = new(Edgx, Held: true), Release = new(Edgx, Held: false);

    private readonly Desk desk = new();

    [Fact]
    public void A_request_lands_when_it_is_due_and_not_before()
    {
        var outcome = desk.Run(Sent(new LatencyRequest(Edgx, OrdersMs: 40, ReportsMs: 25), Buy("A")))[1];

        desk.LandRequests(new Timestamp(39_999));
        Assert.True(outcome is { IsInFlight: true, IsHeld: false, Order: null } && desk.Find(Named("A")) is null);
        Assert.Equal(Ms(40), desk.NextLanding);

        desk.LandRequests(Ms(40));
        var landed = desk.OutcomeOfSent(outcome.FirstEvent, Named("A"), Ms(50))!.Value;
        Assert.Equal((false, 3, 4, 15), (landed.IsInFlight, landed.FirstEvent, landed.LastEvent, landed.ReportMs));
        Assert.Null(desk.NextLanding);
    }

    [Fact]
    public void Jitter_is_seeded_covers_its_range_and_never_reorders()
    {
        var latency = new Latency(OrdersMs: 10, 0, 0, JitterMs: 30);
        var ids = Enumerable.Range(0, 200).Select(number => $"{number}").ToList();
        desk.Run(Sent(new LatencyRequest(Edgx, latency.OrdersMs, JitterMs: latency.JitterMs)));
        foreach (var (index, id) in ids.Index())
            new Job(Sent(Buy(id))).Advance(desk, Ms(index));

        while (desk.NextLanding is { } due)
            desk.LandRequests(due);

        var landings = desk.TakeUnwritten().FindAll(entry => entry.Lands != 0);
        Assert.Equal(ids, landings.Select(entry => entry.Order!.Value.Id));
        Assert.All(landings.Index(), each => Assert.InRange((each.Item.Time.Microseconds / 1_000) - each.Index, 10, 40));
        Assert.Equal(
            Enumerable.Range(10, 31),
            Enumerable.Range(0, 999).Select(id => latency.DelayMs(Leg.Orders, Named($"{id}"))).Distinct().Order());
        Assert.Equal(Latency.LongestMs, (latency with { OrdersMs = Latency.LongestMs }).DelayMs(Leg.Orders, 1));
    }

    [Fact]
    public void A_request_does_not_overtake_one_that_set_out_before_the_latency_was_lifted()
    {
        desk.Run(Sent(new LatencyRequest(Edgx, OrdersMs: 40), Buy("A"), new LatencyRequest(Edgx, OrdersMs: 0), Buy("B")));

        desk.LandRequests(Ms(40));

        Assert.Equal(["A", "B"], Accepted());
        Assert.False(desk.Lines.IsInUse);
    }

    [Fact]
    public void Requests_and_children_land_in_the_order_due_however_late_the_timer_is()
    {
        desk.Run(Sent(Sell("S") with { Terms = Sell("S").Terms with { Exchange = Exchange.Bzx } }, new ConductRequest(Exchange.Bzx, 20)));
        desk.Run(Sent(Buy("R").Routed()));
        desk.Route(desk.Market.NextDecision()!, default);
        desk.Run(Sent(new LatencyRequest(Exchange.Bzx, OrdersMs: 10), new CancelRequest("S")));

        desk.LandChildren(Ms(100));
        desk.LandRequests(Ms(100));

        Assert.Equal(OrderStatus.Cancelled, desk.Find(Named("S"))!.State.Status);
        Assert.Contains(desk.TakeUnwritten(), entry => entry.Event is ChildReturned { Filled.Shares: 0 });
    }

    [Fact]
    public void A_retry_joins_the_request_in_flight_and_then_gets_its_outcome()
    {
        var keyed = Sent(Buy("A"), new CancelRequest("A"), new CancelRequest("A")) with { RequestId = "key" };
        desk.Run(Sent(Hold));
        var first = desk.Run(keyed);

        Assert.Equal(first.Select(outcome => outcome with { Repeated = true }), desk.Run(keyed));
        Assert.Equal(first[0] with { Repeated = true }, desk.Run(Sent(Buy("A")))[0]);
        Assert.Equal(Fault.DuplicateId, desk.Run(Sent(Buy("A", shares: 200)))[0].Fault);
        Assert.Equal(3, desk.Lines.Count);

        desk.Run(Sent(Release));
        Assert.Equal(
            [(Fault.None, 7L, 8L), (Fault.None, 9, 9), (Fault.TooLate, 10, 10)],
            desk.Run(keyed).Select(outcome => (outcome.Fault, outcome.FirstEvent, outcome.LastEvent)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_key_is_remembered_for_as_long_as_its_request_is_in_flight(bool throughSnapshot)
    {
        var small = new Desk(memory: 4);
        var keyed = Sent(Buy("A"), NyseQuote(9, 11)) with { RequestId = "key" };
        small.Run(Sent(Hold));
        small.Run(keyed);
        for (var count = 0; count < 10; count++)
            small.Run(Sent(new HaltRequest(false)) with { RequestId = $"{count}" });
        var forgotten = small.ReceiptsForgottenThrough;
        small = throughSnapshot ? Desk.From(small.Capture(), memory: 4) : small;

        Assert.Equal((false, forgotten), (small.Remembers("default", "0"), small.ReceiptsForgottenThrough));
        Assert.All(small.Run(keyed), outcome => Assert.True(outcome.Repeated));
        small.Run(Sent(Release));
        Assert.All(small.Run(keyed), outcome => Assert.True(outcome is { Repeated: true, IsInFlight: false }));

        for (var count = 10; count < 20; count++)
            small.Run(Sent(new HaltRequest(false)) with { RequestId = $"{count}" });
        Assert.False(small.Remembers("default", "key"));
    }

    [Fact]
    public void A_snapshot_and_the_journal_each_keep_all_that_is_in_flight()
    {
        var order = Buy("A") with { User = "é", Labels = new OrderLabels("one") };
        desk.Run(Sent(new LatencyRequest(Edgx, 40, 30, 20, 10), Hold, order, new ReplaceRequest("A", 300, Price.None) { Show = 100 }));
        desk.Run(Sent(Sell("B"), new CancelRequest("A")) with { RequestId = "key" });
        var replayed = new Desk();
        foreach (var entry in JournalRow.Of(desk.TakeUnwritten(), FormatVersion.Newest).Entries())
            replayed.Recover(entry);
        var restored = Desk.From(DeskSnapshot.FromBytes(desk.Capture().ToBytes(FormatVersion.Newest)));

        var stories = new[] { desk, replayed, restored }.Select(each =>
        {
            new Job(Sent(Release)).Advance(each, Ms(50));
            return each.TakeUnwritten();
        }).ToList();

        Assert.Equal(4, stories[0].Count(entry => entry.Lands != 0));
        Assert.Equal((order.User, order.Labels), (stories[0][1].User, stories[0][1].Labels));
        Assert.All(stories, story => Assert.Equal(stories[0], story));
    }

    [Fact]
    public void A_journal_cannot_land_a_request_twice()
    {
        desk.Run(Sent(Hold, Buy("A", shares: 0), Release));
        var (entries, recovered) = (desk.TakeUnwritten(), new Desk());
        entries.ForEach(recovered.Recover);

        Assert.Throws<InvalidDataException>(() => recovered.Recover(entries[^1] with { Number = 5, Command = 5 }));
    }

    [Fact]
    public void A_venue_stays_held_until_each_reason_is_released()
    {
        desk.Run(Sent(Hold, Hold with { Reason = HoldReason.Fault }, Buy("A"), Release));
        Assert.Empty(Accepted());

        desk.Run(Sent(Release with { Reason = HoldReason.Fault }));
        Assert.Equal(["A"], Accepted());
    }

    [Fact]
    public void The_exchange_s_own_cancel_and_an_immediate_request_pass_the_line_but_never_their_own_order()
    {
        desk.Run(Sent(Buy("RESTING"), new LatencyRequest(Edgx, 40, 40), Hold, Buy("FLYING")));

        var outcomes = desk.Run(Sent(Own("RESTING"), Own("FLYING")));
        var immediate = desk.Run(Sent(Buy("STAGED")) with { IsImmediate = true })[0];
        Assert.Equal((false, true, false, 0), (outcomes[0].IsInFlight, outcomes[1].IsInFlight, immediate.IsInFlight, immediate.ReportMs));

        new Job(Sent(Release)).Advance(desk, Ms(40));
        Assert.Equal(CancelCause.Disconnected, desk.Find(Named("FLYING"))!.CancelCause);

        static CancelRequest Own(string id) => new(id) { Cause = CancelCause.Disconnected };
    }

    [Fact]
    public void A_full_line_rejects_users_and_still_takes_the_exchange_s_own_cancel()
    {
        desk.Run(Sent([Hold, .. Enumerable.Range(0, VenueLines.MostInFlight).Select(number => Buy($"{number}"))]));

        var outcomes = desk.Run(Sent(Buy("MORE"), new CancelRequest("0"), new CancelRequest("0") { Cause = CancelCause.Disconnected }));

        Assert.Equal([Fault.TooManyInFlight, Fault.TooManyInFlight, Fault.None], outcomes.Select(outcome => outcome.Fault));
        Assert.StartsWith($"{VenueLines.MostInFlight:N0} requests", Fault.TooManyInFlight.Advice(), StringComparison.Ordinal);
        Assert.InRange(desk.Bytes, VenueLines.MostInFlight * 500, long.MaxValue);
    }

    [Fact]
    public void An_account_s_limit_is_applied_when_its_order_lands()
    {
        desk.Run(Sent(Hold));
        desk.Run(Sent(Buy("A"), Buy("B")) with { Caller = Caller.Default with { MostOpenOrders = 1 } });

        desk.Run(Sent(Release));

        Assert.Equal(["A"], Accepted());
    }

    [Fact]
    public void Each_side_of_a_trade_is_reported_with_the_delay_of_the_venue_that_it_was_sent_to()
    {
        desk.Run(Sent(new LatencyRequest(Edgx, ReportsMs: 7), new LatencyRequest(Exchange.Bzx, ReportsMs: 90)));
        desk.Run(Sent(Sell("S") with { Terms = Sell("S").Terms with { Exchange = Exchange.Bzx } }, Buy("R").Routed()));

        desk.Route(desk.Market.NextDecision()!, default);

        Assert.True(desk.TakeUnwritten().Single(entry => entry.Event is Traded) is { ReportMs: 7, OtherReportMs: 90 });
    }

    private static Timestamp Ms(int milliseconds) => new(milliseconds * 1_000L);

    private IEnumerable<string> Accepted() =>
        desk.TakeUnwritten().Where(entry => entry.Event is OrderAccepted).Select(entry => entry.Order!.Value.Id);
}
