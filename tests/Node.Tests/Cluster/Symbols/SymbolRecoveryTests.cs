using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Persistence;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;
using Halftick.Router;
using static Halftick.Node.Tests.Trading.Sample;

namespace Halftick.Node.Tests.Cluster.Symbols;

public sealed class SymbolRecoveryTests : SymbolTestKit
{
    private const int LaterFormat = FormatVersion.Newest + 1;

    [Fact]
    public async Task A_snapshot_and_the_rows_after_it_keep_the_queue_in_order()
    {
        var settings = new SymbolSettings { EventsBetweenSnapshots = 8 };
        await StartAsync(settings);
        await SubmitAsync(Buy("A"), Buy("B"), Buy("C"), Buy("D"), new ReplaceRequest("A", 200, Price.None));
        await SubmitAsync(Buy("E"), new ReplaceRequest("C", 50, Price.None));
        await SubmitAsync(new ReplaceRequest("B", 300, Price.None));
        await SnapshotSavedAsync();
        ConcurrentQueue<long> replayed = new();
        await Journal.OnRecovery.SetInterceptorAsync(new Interceptor(row =>
        {
            replayed.Enqueue(row.SequenceNr);
            return Task.CompletedTask;
        }));

        await StartAsync(settings);
        await SubmitAsync(Sell("S", 1_000));

        Assert.Equal([2, 3], replayed);
        Assert.Equal(["C", "D", "A", "E", "B"], Entries.Where(entry => entry.Event is Traded).Select(entry => entry.Other!.Value.Id));
    }

    [Fact]
    public async Task A_new_copy_writes_before_it_serves()
    {
        await StartAsync();
        await SubmitAsync(Buy("A"));
        HoldWrites();

        await StartAsync();
        var fence = await NextWriteAsync();
        var (finder, follower) = (Send(new FindOrder(Abc, Named("A"))), Send(new ReadRows(Abc, 0, Wait: false)));
        await CatchUpAsync();

        Assert.Equal(new SymbolStarted("here"), Assert.Single(fence.Row.Entries()).Event);
        Assert.False(finder.HasMessages || follower.HasMessages);
        fence.Complete();
        Assert.NotNull((await finder.ExpectMsgAsync<OrderFound>()).Order);
        Assert.Equal(fence.Row.LastNumber, (await follower.ExpectMsgAsync<RowsRead>()).LastDurable);
    }

    [Fact]
    public async Task An_order_that_the_router_had_not_decided_finishes_once()
    {
        var desk = new Desk();
        desk.Run(Sent(NyseQuote(10.00m, 10.05m), Buy("R", price: 10.05m).Routed()));
        Assert.True(desk.Market.AwaitsRouter);
        await SeedAsync(JournalRow.Of(desk.TakeUnwritten()));

        await StartAsync();

        await FinishesOnceAsync();
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1_000)]
    public async Task An_order_whose_child_is_held_finishes_once(int eventsBetweenSnapshots)
    {
        await StartAsync(new SymbolSettings { EventsBetweenSnapshots = eventsBetweenSnapshots });
        await SubmitAsync(NyseQuote(10.00m, 10.05m), new HoldRequest(true), Buy("R", price: 10.05m).Routed());

        await StartAsync();
        Assert.Equal(OrderStatus.Routing, await StatusAsync("R"));
        await SubmitAsync(new HoldRequest(false));

        await FinishesOnceAsync();
    }

    [Fact]
    public async Task An_order_whose_child_is_delayed_finishes_once()
    {
        await StartAsync();
        await SubmitAsync(NyseQuote(10.00m, 10.05m), new ConductRequest(Nyse, DelayMs: 20), Buy("R", price: 10.05m).Routed());

        await StartAsync();
        Assert.Equal(OrderStatus.Routing, await StatusAsync("R"));
        Clock.Advance(TimeSpan.FromMilliseconds(20));

        await FinishesOnceAsync();
    }

    public static TheoryData<string, string> Harms => new()
    {
        { "flipped", "its checksum is wrong" },
        { "gap", "event 5 follows event 2" },
        { "newer", $"a later release wrote it in format {LaterFormat}, and this one reads up to {FormatVersion.Newest}" },
    };

    [Theory]
    [MemberData(nameof(Harms))]
    public async Task A_journal_that_cannot_be_read_serves_nothing_and_says_why(string harm, string why)
    {
        Errors.Expect($"Row 2 of the journal of ABC cannot be read: {why}");
        var desk = new Desk();
        var rows = new[] { "A", "B", "C" }.Select(id => desk.Run(Sent(Buy(id)))).Select(_ => JournalRow.Of(desk.TakeUnwritten())).ToList();
        rows[1].Bytes[5] ^= 1;
        await SeedAsync(
            rows[0],
            harm switch { "flipped" => rows[1], "gap" => rows[2], _ => new(new ByteWriter().Put(LaterFormat).ToChecksummedArray()) });
        HoldWrites();

        await StartAsync();

        SymbolMessage[] messages = [new FindOrder(Abc, Named("A")), new ReadQuotes(Abc), new Submit(Abc, Sent(Sell("S")))];
        foreach (var message in messages)
        {
            var declined = await AskAsync<Declined>(message);
            Assert.Equal(SymbolError.Damaged, declined.Error);
            Assert.StartsWith($"Row 2 of the journal of ABC cannot be read: {why}. ", declined.Detail);
        }
    }

    private async Task FinishesOnceAsync()
    {
        await Eventually.True(() => Entries.Exists(entry => entry.Event is ChildReturned));
        await StartAsync();

        Assert.Equal((OrderStatus.Filled, 1), (await StatusAsync("R"), (await FindAsync("R"))!.Fills.Count));
        Assert.Single(Entries, entry => entry.Event is ChildSent);
        Assert.Equal(400, (await AskAsync<QuotesAsOf>(new ReadQuotes(Abc))).Quotes.Nbbo.Offer.Size.Shares);
    }

    private Task SnapshotSavedAsync()
    {
        var store = Persistence.Instance.Apply(Sys).SnapshotStoreFor(null);
        var load = new LoadSnapshot("symbol-ABC", SnapshotSelectionCriteria.Latest, long.MaxValue);
        return Eventually.True(async () => (await store.Ask<LoadSnapshotResult>(load, Eventually.Deadline)).Snapshot is not null);
    }
}
