using Akka.Actor;
using Akka.Persistence.TestKit;
using Akka.TestKit;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;
using Halftick.Router;
using static Halftick.Node.Tests.Trading.Sample;

namespace Halftick.Node.Tests.Cluster.Symbols;

public sealed class DurabilityTests : SymbolTestKit
{
    [Fact]
    public async Task Nothing_leaves_before_its_write()
    {
        await StartAsync();
        var durable = (await SubmitAsync(Buy("A")))[0].LastEvent;
        HoldWrites();

        var sender = Send(Buy("B", price: 10.01m));
        var write = await NextWriteAsync();
        var retrier = Send(Buy("B", price: 10.01m));
        var finder = Send(new FindOrder(Abc, Named("B")));
        var bookReader = Send(new ReadBook(Abc, Exchange.Edgx, WithOrders: false, Depth: 1));
        var quoteReader = Send(new ReadQuotes(Abc));
        await CatchUpAsync();

        Assert.All([sender, retrier, finder, bookReader, quoteReader], asker => Assert.False(asker.HasMessages));
        var read = await AskAsync<RowsRead>(new ReadRows(Abc, durable, Wait: false));
        Assert.Equal((durable, durable, 0), (read.LastDurable, read.Last?.Number, read.Rows.Count));
        var quotes = await (await ChildAsync("nbbo")).Ask<QuotesAsOf>(new GetDurableQuotes(), Eventually.Deadline);
        Assert.Equal(10.00m, quotes.Quotes.Nbbo.Bid.Price.Dollars);

        write.Complete();

        Assert.False((await sender.ExpectMsgAsync<Submitted>()).Outcomes[0].Repeated);
        Assert.True((await retrier.ExpectMsgAsync<Submitted>()).Outcomes[0].Repeated);
        Assert.NotNull((await finder.ExpectMsgAsync<OrderFound>()).Order);
        Assert.Equal(10.01m, (await bookReader.ExpectMsgAsync<BookRead>()).Book.Bids[0].Price.Dollars);
        Assert.Equal(10.01m, (await quoteReader.ExpectMsgAsync<QuotesAsOf>()).Quotes.Nbbo.Bid.Price.Dollars);
        Assert.Equal(write.Row.LastNumber, (await AskAsync<RowsRead>(new ReadRows(Abc, durable, Wait: false))).LastDurable);
    }

    [Fact]
    public async Task What_happens_during_one_write_goes_in_the_next()
    {
        await StartAsync();
        HoldWrites();
        var early = Send(Buy("A"));
        var first = await NextWriteAsync();
        TestProbe[] later = [Send(Buy("B")), Send(Sell("C")), Send(Buy("D"))];
        await CatchUpAsync();

        first.Complete();
        await early.ExpectMsgAsync<Submitted>();
        var second = await NextWriteAsync();

        Assert.Equal(["A"], first.OrdersAccepted);
        Assert.Equal(["B", "C", "D"], second.OrdersAccepted);
        Assert.All(later, asker => Assert.False(asker.HasMessages));
        second.Complete();
        foreach (var asker in later)
            await asker.ExpectMsgAsync<Submitted>();
    }

    [Fact]
    public async Task A_batch_that_fills_the_backlog_with_events_waits_for_them_to_be_written()
    {
        await StartAsync(new SymbolSettings { MostBacklog = 4 });
        HoldWrites();
        var asker = Send(Buy("A"), Buy("B"), Buy("C"));

        var first = await NextWriteAsync();
        first.Complete();
        var second = await NextWriteAsync();
        Assert.False(asker.HasMessages);
        second.Complete();

        Assert.Equal(["A", "B"], first.OrdersAccepted);
        Assert.Equal(["C"], second.OrdersAccepted);
        Assert.Equal(3, (await asker.ExpectMsgAsync<Submitted>()).Outcomes.Count);
    }

    [Fact]
    public async Task Past_the_backlog_a_sender_is_told_busy_and_nothing_is_done()
    {
        await StartAsync(new SymbolSettings { MostBacklog = 6 });
        HoldWrites();
        Send(Buy("A"));
        var write = await NextWriteAsync();
        var admitted = Send(Buy("B"), Buy("C"), Buy("D"));

        Assert.Equal(SymbolError.Busy, (await Send(Buy("E")).ExpectMsgAsync<Declined>()).Error);

        HoldWrites(false);
        write.Complete();
        await admitted.ExpectMsgAsync<Submitted>();
        Assert.False((await SubmitAsync(Buy("E")))[0].Repeated);
    }

    [Fact]
    public async Task Reads_and_retries_that_wait_for_a_write_are_bounded_too()
    {
        await StartAsync(new SymbolSettings { MostBacklog = 3 });
        HoldWrites();
        Send(Buy("A"));
        var write = await NextWriteAsync();
        Send(Buy("A"));
        Send(new FindOrder(Abc, Named("A")));

        Assert.Equal(SymbolError.Busy, (await Send(Buy("A")).ExpectMsgAsync<Declined>()).Error);
        Assert.Equal(SymbolError.Busy, (await Send(new FindOrder(Abc, Named("A"))).ExpectMsgAsync<Declined>()).Error);
        write.Complete();
    }

    [Fact]
    public async Task A_rush_of_subscribers_is_served_or_told_busy_and_leaves_room_for_the_next()
    {
        await StartAsync();
        await SubmitAsync(Buy("A"));

        var answers = await Task.WhenAll(Enumerable.Range(0, 500).Select(_ => AskAsync<object>(new ReadFeed(Abc, null))));

        Assert.All(answers, answer => Assert.True(answer is FeedRead or Declined { Error: SymbolError.Busy }));
        Assert.IsType<FeedRead>(await AskAsync<object>(new ReadFeed(Abc, null)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_write_that_fails_or_is_rejected_stops_the_symbol_and_leaves_no_trace(bool isRejected)
    {
        await StartAsync();
        await SubmitAsync(Buy("A"));
        IActorRef[] family = [Actor, await ChildAsync("router"), await ChildAsync("nbbo")];
        HoldWrites();
        var seller = Send(Sell("B"));
        var write = await NextWriteAsync();
        TestProbe[] waiting = [seller, Send(Buy("C")), Send(new FindOrder(Abc, Named("A"))), Send(new ReadQuotes(Abc))];
        await CatchUpAsync();

        write.Outcome.SetException(isRejected ? new TestJournalRejectionException() : new TestJournalFailureException());

        foreach (var asker in waiting)
            Assert.Equal(SymbolError.Interrupted, (await asker.ExpectMsgAsync<Declined>()).Error);
        await Task.WhenAll(family.Select(actor => actor.WatchAsync())).WaitAsync(Eventually.Deadline);
        await Waker.ExpectMsgAsync(new SymbolWaker.Stopped(Abc, HadServed: true));
        HoldWrites(false);
        await StartAsync();
        Assert.Equal([OrderStatus.Resting, null, null], [await StatusAsync("A"), await StatusAsync("B"), await StatusAsync("C")]);
    }

    [Theory]
    [InlineData("router")]
    [InlineData("nbbo")]
    public async Task The_failure_of_a_child_stops_the_symbol(string child)
    {
        Errors.Expect(nameof(ArgumentNullException));
        await StartAsync();
        await SubmitAsync(Buy("A"));

        (await ChildAsync(child)).Tell(child == "nbbo" ? new PublishQuotes(1, null!) : new RouteOrder(null!, 0));

        await Actor.WatchAsync().WaitAsync(Eventually.Deadline);
        await Waker.ExpectMsgAsync(new SymbolWaker.Stopped(Abc, HadServed: true));
    }

    [Fact]
    public async Task A_symbol_that_is_moving_first_writes_and_answers_what_it_has()
    {
        await StartAsync();
        HoldWrites();
        var early = Send(Buy("A"));
        var write = await NextWriteAsync();
        var late = Send(Buy("B"));
        Actor.Tell(SymbolActor.Retire.Instance);
        await CatchUpAsync();

        HoldWrites(false);
        write.Complete();

        await early.ExpectMsgAsync<Submitted>();
        await late.ExpectMsgAsync<Submitted>();
        await Actor.WatchAsync().WaitAsync(Eventually.Deadline);
    }

    [Fact]
    public async Task A_read_never_creates_a_symbol()
    {
        await StartAsync();
        SymbolMessage[] reads =
        [
            new FindOrder(Abc, Named("A")), new ReadBook(Abc, Exchange.Bzx, true, 1), new ReadRows(Abc, 0, true),
            new ReadQuotes(Abc), new Wake(Abc),
        ];

        foreach (var read in reads)
            Assert.Equal(SymbolError.UnknownSymbol, (await AskAsync<Declined>(read)).Error);

        await Actor.GracefulStop(Eventually.Deadline);
        Assert.Empty(Entries);
        Assert.False(Waker.HasMessages);
    }

    [Fact]
    public async Task Bad_input_never_restarts_the_actor()
    {
        await StartAsync();
        var plain = Buy("A").Terms;
        Request[] bad =
        [
            Buy("A", shares: 0), Buy("A", shares: int.MaxValue), Buy("A", price: -1), Buy("A", price: 10.001m),
            new PlaceRequest("A", plain with { Limit = new Price(long.MaxValue) }),
            new PlaceRequest("A", plain with { Peg = Peg.Primary, Offset = new Price(long.MinValue) }),
            new PlaceRequest("A", plain with { Route = RouteStrategy.Directed }),
            new PlaceRequest("A", plain with { Instructions = (Instructions)ushort.MaxValue }),
            new CancelRequest("nobody"), new ReplaceRequest("nobody", null, Price.None), NyseQuote(10.05m, 10.00m),
            new QuoteRequest(default, default, -1, null), new ListingRequest(Price.None, 0), new ConductRequest(Nyse, DelayMs: -1),
            new ProfileRequest(Exchange.Bzx, RemoveFee: new Money(long.MinValue)),
        ];

        Actor.Tell("not a message");
        Actor.Tell(new RouteDecision(Handoff: 9, new OrderId(9), RouteAction.Route, []));
        var outcomes = await SubmitAsync([.. bad, Buy("A")]);

        Assert.Equal([.. bad.Select(_ => false), true], outcomes.Select(outcome => outcome.Fault == Fault.None));
        Assert.Single(Entries, entry => entry.Event is SymbolStarted);
    }
}
