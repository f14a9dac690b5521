using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;
using static Halftick.Node.Tests.Trading.Sample;

namespace Halftick.Node.Tests.Trading;

public class DeskTests
{
    private readonly Desk desk = new();

    [Fact]
    public void An_order_sent_again_is_the_first_one_even_after_a_replace_and_a_fill()
    {
        desk.Run(Sent(Buy("A"), new ReplaceRequest("A", 200, Price.None), Sell("B", 200)));
        var before = desk.LastNumber;

        var again = desk.Run(Sent(Buy("A")))[0];

        Assert.Equal((Fault.None, true, OrderStatus.Filled), (again.Fault, again.Repeated, again.Order!.State.Status));
        Assert.Equal(before, desk.LastNumber);
    }

    [Fact]
    public void A_used_id_with_other_terms_or_another_user_is_a_duplicate()
    {
        var first = Buy("A") with { User = "ann", Terms = Buy("A").Terms with { SelfTrade = SelfTradePrevention.Newest } };
        desk.Run(Sent(first));

        var outcomes = desk.Run(Sent(first, first with { User = "bob" }, Buy("A", 200) with { User = "ann" }));

        Assert.Equal([Fault.None, Fault.DuplicateId, Fault.DuplicateId], outcomes.Select(outcome => outcome.Fault));
        Assert.Null(outcomes[2].Order);
        Assert.Equal(1, desk.Market.LiveOrderCount);
    }

    [Fact]
    public void A_sender_of_new_orders_only_is_told_of_a_repeat() =>
        Assert.Equal(Fault.DuplicateId, desk.Run(Sent(Buy("A"), Buy("A")) with { NewOrdersOnly = true })[1].Fault);

    [Fact]
    public void A_rejected_order_does_not_use_up_its_id() =>
        Assert.Equal([Fault.OffTick, Fault.None], desk.Run(Sent(Buy("A", price: 10.001m), Buy("A"))).Select(outcome => outcome.Fault));

    [Fact]
    public void Ids_and_request_ids_belong_to_an_account()
    {
        var other = Caller.Default with { Account = "other" };
        desk.Run(Sent(Buy("A"), Buy("B")) with { RequestId = "key" });

        var outcomes = desk.Run(Sent(Buy("A", 300), new CancelRequest("B")) with { Caller = other, RequestId = "key" });

        Assert.Equal([(Fault.None, false), (Fault.UnknownOrder, false)], outcomes.Select(outcome => (outcome.Fault, outcome.Repeated)));
        Assert.Equal(3, desk.Market.LiveOrderCount);
    }

    [Fact]
    public void A_repeat_under_a_request_id_gets_the_first_outcomes()
    {
        var cancels = Sent(new CancelRequest("A"), new CancelRequest("B")) with { RequestId = "key", WithOrders = false };
        desk.Run(Sent(Buy("A")));
        var first = desk.Run(cancels);
        desk.Run(Sent(Buy("B")));

        var again = desk.Run(cancels);

        Assert.Equal([Fault.None, Fault.UnknownOrder], first.Select(outcome => outcome.Fault));
        Assert.Equal(first.Select(outcome => outcome with { Repeated = true }), again);
        Assert.Equal(OrderStatus.Resting, desk.Find(Named("B"))!.State.Status);
        Assert.Equal(Fault.TooLate, desk.Run(cancels with { RequestId = null })[0].Fault);
    }

    [Fact]
    public void A_request_id_cannot_serve_other_commands()
    {
        desk.Run(Sent(Buy("A")) with { RequestId = "key" });

        Assert.Equal(JobState.RequestIdReused, new Job(Sent(Buy("B")) with { RequestId = "key" }).Advance(desk, default));
        Assert.Null(desk.Find(Named("B")));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_batch_that_a_crash_cut_in_half_is_finished_by_its_retry(bool fromSnapshot)
    {
        var batch = Sent(Buy("A", 300), Sell("B"), new ReplaceRequest("A", 200, Price.None), Sell("C"))
            with
        { RequestId = "key", NewOrdersOnly = true, WithOrders = false };
        var first = desk.Run(batch);
        var whole = desk.TakeUnwritten();
        var recovered = new Desk();
        foreach (var entry in JournalRow.Of(whole[..(int)first[1].LastEvent]).Entries())
            recovered.Recover(entry);
        recovered = fromSnapshot ? Desk.From(DeskSnapshot.FromBytes(recovered.Capture().ToBytes())) : recovered;

        var retried = recovered.Run(batch);

        Assert.Equal(first.Select((outcome, index) => outcome with { Repeated = index < 2 }), retried);
        Assert.Equal(whole[(int)first[1].LastEvent..], recovered.TakeUnwritten());
    }

    [Fact]
    public void It_forgets_the_oldest_finished_orders_and_never_a_live_one()
    {
        var brief = new Desk(memory: 3);
        brief.Run(Sent(Buy("live")));
        foreach (var id in new[] { "1", "2", "3", "4", "5" })
            brief.Run(Sent(Buy(id), new CancelRequest(id)));

        Assert.Equal(["live", "3", "4", "5"], new[] { "live", "1", "2", "3", "4", "5" }.Where(id => brief.Find(Named(id)) is not null));
        Assert.Equal([false, true], brief.Run(Sent(Buy("2"), Buy("3"))).Select(outcome => outcome.Repeated));
    }

    [Fact]
    public void It_forgets_the_oldest_request_ids_and_so_stops_growing()
    {
        var brief = new Desk(memory: 3);
        for (var key = 1; key <= 50; key++)
            Halt(key);

        Assert.Equal(3, brief.Size);
        Assert.Equal([true, true, true, false], new[] { 50, 49, 48, 47 }.Select(key => Halt(key).Repeated));

        Outcome Halt(int key) => brief.Run(Sent(new HaltRequest(true)) with { RequestId = $"key {key}" })[0];
    }
}
