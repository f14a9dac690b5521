using Halftick.Node.Formats.Text;
using Halftick.Node.Tests.Properties;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.MarketData;

namespace Halftick.Node.Tests.Trading.MarketData;

public sealed class FeedPropertyTests
{
    [Fact]
    public void The_books_and_the_nbbo_can_be_rebuilt_from_each_feed_after_every_command() => Trial.Holds(Rebuilds, commands: 6_000);

    [Fact]
    public void A_subscriber_can_resume_anywhere_in_the_window_and_hears_the_same() => Trial.Holds(Resumes, commands: 3_000);

    [Fact]
    public void What_is_captured_for_a_snapshot_is_not_disturbed_by_later_updates() => Trial.Holds(CapturesHoldStill, commands: 2_000);

    [Fact]
    public void Hidden_orders_change_nothing_on_the_feed_until_one_trades()
    {
        var compared = 0;
        Trial.Holds(story => compared += UpdatesBesideHiddenOrders(story), commands: 40_000);
        Assert.InRange(compared, 3_000, int.MaxValue);
    }

    // The desk is rebuilt from its snapshot again and again, and each time somebody joins.
    private static void Rebuilds(Story story)
    {
        var (market, desk, count, traded, onPitch) = (new Desk(), new Desk(), 0, 0L, 0L);
        var (early, late) = (new Listener(desk.Feed.StartFor(null)), new Listener(desk.Feed.StartFor(null)));
        foreach (var (command, now) in story.Commands(market.Market))
        {
            market.Execute(command, now);
            desk.Execute(command, now);
            var entries = desk.TakeUnwritten();
            traded += entries.Sum(entry => entry.Event is Traded trade ? trade.Quantity.Shares : 0);
            onPitch += entries.Sum(entry => entry.Event is Traded trade && IsOnPitch(trade) ? trade.Quantity.Shares : 0);
            List<Venue> four = [.. Venue.Exchanges.Select(exchange => (Venue)exchange)];
            var (depthOfFour, depth) = (Depth(market.Market, four), Depth(market.Market, four.Concat(market.Market.OutsideVenues())));
            foreach (var listener in new[] { early, late })
            {
                listener.Follow(entries);
                Assert.Equal(depth, listener.Books.Depth);
                Assert.Equal(depthOfFour, ShownOrder.Depth(listener.Pitch.SelectMany(books => books.Orders("ABC"))));
                Assert.Equal(Nbbo(market.Market), listener.Books.Nbbo);
                Assert.Equal([.. market.Market.ProtectedQuotes().Where(venue => venue.Quote != default)], listener.Quotes.ToHashSet());
            }

            Assert.Equal(early.Books.Number, late.Books.Number);
            Assert.Equal(early.Books.Orders, late.Books.Orders);
            Assert.Equal(early.Books.Tape.TakeLast(Publisher.TapeLength), late.Books.Tape.TakeLast(Publisher.TapeLength));
            if (++count % (3 * story.RebuildEvery) != 0)
                continue;
            desk = Desk.From(DeskSnapshot.FromBytes(desk.Capture().ToBytes()));
            late = new Listener(desk.Feed.StartFor(null));
        }

        var trades = early.Messages.Where(message => message.Fields("type") == "trade");
        Assert.Equal(traded, trades.Sum(trade => trade.GetProperty("quantity").GetInt64()));
        Assert.Equal(onPitch, early.Pitch.Sum(books => books.Volume));
        Assert.InRange(PublisherState.FromBytes(desk.Feed.StartFor(null).State.Value).Orders.Count, 0, desk.Market.LiveOrderCount);

        static bool IsOnPitch(Traded trade) => trade.Venue.Exchange is not null || trade.Role == TakerRole.Child;
    }

    private static void CapturesHoldStill(Story story)
    {
        var memory = new FeedMemory(window: 8);
        List<(Lazy<byte[]> Unread, byte[] Bytes)> captured = [];
        foreach (var entry in story.Journal())
        {
            memory.Follow(entry);
            captured.Add((memory.Capture(), memory.Capture().Value));
        }

        Assert.All(captured, capture => Assert.Equal(capture.Bytes, capture.Unread.Value));
    }

    private static void Resumes(Story story)
    {
        const int Window = 8;
        var (journal, memory) = (story.Journal(), new FeedMemory(Window));
        var whole = new Listener(memory.StartFor(null));
        whole.Follow(journal);
        foreach (var entry in journal)
            (memory = new FeedMemory(memory.Capture().Value, Window)).Follow(entry);

        var last = whole.Updates.Count;
        Assert.False(memory.StartFor(last + 1).Resumes);
        for (var after = Math.Max(0, last - Window); after <= last; after++)
        {
            var start = memory.StartFor(after);
            var resumed = new Listener(start);
            Assert.True(start.Resumes && resumed.Books.Number <= after);
            resumed.Follow(journal);
            Trial.Same(Texts(whole, last - after), Texts(resumed, last - after), "The updates");
        }

        static IEnumerable<string> Texts(Listener listener, int count) => listener.Messages.TakeLast(count).Select(json => $"{json}");
    }

    // The twin never gets the hidden orders. Only the identifier takes up numbers that the twin lacks, so it is kept from both.
    private static int UpdatesBesideHiddenOrders(Story story)
    {
        var journal = story.Journal();
        var names = journal.Where(entry => entry.Event is OrderAccepted { Terms: { IsHidden: true, Route: RouteStrategy.BookOnly } })
            .Select(entry => entry.Order).ToHashSet();
        var without = story with
        {
            Lines = [.. story.Lines.Select(line => line.Command is NewOrder { Id: var id } && names.Contains(DeskDriver.NameOf(id))
                ? line with { Command = new CancelOrder(id) }
                : line)],
        };
        var end = journal.Find(entry => entry.Event switch
        {
            Traded => names.Contains(entry.Order) || names.Contains(entry.Other),
            OrderCancelled { Cause: CancelCause.SelfTrade } or CancelDeferred { Cause: CancelCause.SelfTrade } or OrderDecremented => true,

            // 4.4: a hidden order that is too small stops a taker with min-each.
            OrderAccepted e => e.Terms.Has(Instructions.MinimumEach) && !names.Contains(entry.Order),
            _ => false,
        })?.Time.Microseconds ?? long.MaxValue;

        var (wanted, found) = (Heard(without.Journal()), Heard(journal));
        Trial.Same(wanted, found, "The feeds");
        var first = journal.Find(entry => entry.Event is OrderPlaced && names.Contains(entry.Order))?.Time.Microseconds ?? long.MaxValue;
        return found.Count(update => update.Time.Microseconds > first);

        List<Update> Heard(List<JournalEntry> entries)
        {
            var listener = new Listener(new FeedMemory().StartFor(null));
            listener.Follow(entries.Where(entry => entry.Time.Microseconds < end && entry.Event is not RetailLiquidityChanged));
            return listener.Updates;
        }
    }

    private static string Depth(Market market, IEnumerable<Venue> venues) => ShownOrder.Depth(
        from venue in venues
        from side in Enum.GetValues<Side>()
        from level in market.BookAt(venue).Depth(side)
        select new ShownOrder(venue.ToString(), side.Word(), level.Price.Dollars, level.Shares));

    private static string Nbbo(Market market)
    {
        var (bid, offer) = new ConsolidatedQuotes(market.ProtectedQuotes()).Nbbo;
        return $"{bid.Price} {bid.Size} {offer.Price} {offer.Size}".Replace("-", "null");
    }
}
