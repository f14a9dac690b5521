using Halftick.Node.Formats.Binary;
using Halftick.Node.Gateways.Feeds;
using Halftick.Node.Tests.Properties;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.MarketData;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Tests.Trading.MarketData;

public sealed class FeedDelayTests
{
    [Fact]
    public void A_delayed_feed_says_all_that_a_prompt_one_does_and_each_snapshot_is_the_sum_of_its_updates()
    {
        var waited = 0;
        Trial.Holds(story => waited += Delays(story), commands: 4_000);
        Assert.InRange(waited, 1_000, int.MaxValue);
    }

    [Fact]
    public void An_update_goes_out_at_its_time_and_not_before_while_other_venues_go_on()
    {
        var (desk, listener) = (new Desk(), new Listener(new FeedMemory().StartFor(null)));
        Run(desk, new LatencyRequest(Exchange.Edgx, FeedMs: 40), ms: 0);
        Run(desk, Sample.Buy("late", price: 10.01m), ms: 10);
        Run(desk, Sample.NyseQuote(10.00m, 10.05m), ms: 20);
        desk.ReleaseFeed(new Timestamp(49_999));
        listener.Follow(desk.TakeUnwritten());
        Assert.Equal((1, "10.00 500 10.05 500", At(50)), (listener.Books.Number, listener.Books.Nbbo, desk.Feed.NextDelayed!.Value.Due));

        desk.ReleaseFeed(At(50));
        var entry = Assert.Single(desk.TakeUnwritten());
        listener.Follow([entry]);

        Assert.Equal(new FeedReleased(Exchange.Edgx), entry.Event);
        Assert.Equal((2, At(10), "10.01 100 10.05 500"), (listener.Updates[^1].Number, listener.Updates[^1].Time, listener.Books.Nbbo));
        Assert.Null(desk.Feed.NextDelayed);
    }

    [Fact]
    public void A_stale_venue_is_never_due_while_it_trades_on_and_catches_up_in_order_afterwards()
    {
        var (desk, state, heard) = (new Desk(), new PublisherState(), new List<Update>());
        state.Delayed.SetStale(Exchange.Edgx, isStale: true);
        Run(desk, Sample.Buy("A", shares: 300), ms: 0);
        Run(desk, Sample.Sell("B"), ms: 1);
        Run(desk, Sample.NyseQuote(9.00m, 11.00m), ms: 3_600_000);
        desk.TakeUnwritten().ForEach(new Publisher(state, heard.Add).Follow);
        state = PublisherState.FromBytes(state.Capture().Value);
        Assert.Equal((1, 0, 0, null), (heard.Count, state.ToImage().Orders.Count, state.ToImage().Tape.Count, state.Delayed.Next));

        state.Delayed.SetStale(Exchange.Edgx, isStale: false);
        Run(desk, new HoldRequest(Held: true), ms: 3_600_001);
        desk.TakeUnwritten().ForEach(new Publisher(state, heard.Add).Follow);

        Assert.Equal(["1 Quoted", "2 Added", "3 Executed"], heard.Select(update => $"{update.Number} {update.GetType().Name}"));
        Assert.Equal(200, Assert.Single(state.ToImage().Orders).Quantity.Shares);
    }

    [Fact]
    public void Jitter_stays_within_its_bound_and_reorders_nothing()
    {
        var (desk, listener, lateness) = (new Desk(), new Listener(new FeedMemory().StartFor(null)), new List<long>());
        Run(desk, new LatencyRequest(Exchange.Edgx, FeedMs: 20, JitterMs: 10), ms: 0);
        for (var ms = 0; ms < 1_100; ms++)
        {
            if (ms < 1_000 && ms % 5 == 0)
                Run(desk, Sample.Buy($"{ms}"), ms);
            desk.ReleaseFeed(At(ms));
            listener.Follow(desk.TakeUnwritten());
            lateness.AddRange(listener.Updates.Skip(lateness.Count).Select(update => ms - (update.Time.Microseconds / 1_000)).ToList());
        }

        Assert.Equal(Enumerable.Range(1, 200), listener.Updates.Select(update => (int)((Added)update).Order.Id));
        Assert.Equal(Enumerable.Range(20, 11).Select(ms => (long)ms), lateness.Distinct().Order());
    }

    [Fact]
    public void Past_the_limit_the_oldest_goes_early_and_the_rest_catch_up_over_many_events()
    {
        var desk = new Desk();
        Run(desk, Sample.NyseQuote(10.00m, 10.05m), ms: 0);
        Run(desk, new LatencyRequest(Sample.Nyse, FeedMs: 60_000), ms: 0);
        var before = desk.Bytes;
        for (var count = 0; count < DelayedUpdates.MostWaiting + 3; count++)
            Run(desk, Sample.NyseQuote(10.00m, 10.06m + (count * 0.01m)), ms: 1);
        Assert.Equal((4, 10.08m), Offer());
        Assert.Equal(DelayedUpdates.MostWaiting * DelayedUpdates.UpdateBytes, desk.Bytes - before);

        desk.TakeUnwritten();
        desk.ReleaseFeed(At(60_001));

        Assert.Equal((DelayedUpdates.MostWaiting + 4, 510.08m), Offer());
        Assert.Equal(DelayedUpdates.MostWaiting / Publisher.MostReleasedAtOnce, desk.UnwrittenCount);

        (long, decimal) Offer()
        {
            var image = PublisherState.FromBytes(desk.Feed.StartFor(null).State.Value).ToImage();
            return (image.Number, new PublicMarket(image).Nbbo.Offer.Price.Dollars);
        }
    }

    [Fact]
    public void A_symbol_whose_delay_has_ended_stores_what_one_that_never_had_one_does()
    {
        var (plain, delayed) = (new Desk(), new Desk());
        foreach (var (desk, feedMs) in new[] { (plain, 0), (delayed, 40) })
        {
            Run(desk, new LatencyRequest(Exchange.Edgx, OrdersMs: 0, FeedMs: feedMs), ms: 0);
            Run(desk, Sample.Buy("A"), ms: 1);
            Run(desk, new LatencyRequest(Exchange.Edgx, FeedMs: 0), ms: 2);
        }

        Assert.Equal(plain.Feed.Capture().Value, delayed.Feed.Capture().Value);
        Assert.Equal(1, new ByteReader(plain.Feed.StartFor(null).State.Value).Int());
    }

    private static Timestamp At(int ms) => new(ms * 1_000L);

    private static void Run(Desk desk, Request request, int ms) => Run(desk, request, At(ms));

    private static void Run(Desk desk, Request request, Timestamp now) => desk.Execute(DeskDriver.Undelayed(request), 0, null, now);

    // Venues' delays change as the story goes, and the desk is rebuilt from its snapshot. Gives how many snapshots lacked something.
    private static int Delays(Story story)
    {
        var (truth, desk, dice, waited) = (new Desk(), new Desk(), new Random(story.RebuildEvery), 0);
        var (prompt, late, end) = (new Listener(truth.Feed.StartFor(null)), new Listener(desk.Feed.StartFor(null)), default(Timestamp));
        foreach (var (command, now) in story.Commands(truth.Market))
        {
            if (!desk.Market.AwaitsRouter && dice.Next(5) == 0 && desk.Market.ProtectedQuotes().ToList() is var all)
                Run(desk, new LatencyRequest(all[dice.Next(all.Count)].Venue, FeedMs: 10 * dice.Next(4), JitterMs: dice.Next(9)), now);
            truth.Execute(command, end = now);
            desk.Execute(command, now);
            desk.ReleaseFeed(now);
            prompt.Follow(truth.TakeUnwritten());
            late.Follow(desk.TakeUnwritten());
            late.AssertAgreesWith(new Listener(desk.Feed.StartFor(null)));
            waited += late.Books.Number < prompt.Books.Number ? 1 : 0;
            if (dice.Next(10) == 0)
                desk = Desk.From(DeskSnapshot.FromBytes(desk.Capture().ToBytes(2)));
        }

        desk.ReleaseFeed(end.AddMilliseconds(40));
        late.Follow(desk.TakeUnwritten());
        Trial.Same(ByVenue(prompt), ByVenue(late), "The updates");
        Assert.Equal((prompt.Books.Depth, prompt.Books.Nbbo), (late.Books.Depth, late.Books.Nbbo));
        return waited;

        static IEnumerable<Update> ByVenue(Listener listener) =>
            listener.Updates.OrderBy(update => $"{update.Source}", StringComparer.Ordinal).Select(update => update with { Number = 0 });
    }
}
