using Akka.Actor;
using Akka.Event;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Gateways.Feeds;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Trading.Requests;
using Microsoft.Extensions.DependencyInjection;

namespace Halftick.Node.Tests.Gateways.Fix;

[Collection(nameof(FixNode))]
public class MarketDataTests(FixNode market)
{
    private const string Quotes = "264=1|267=2|269=0|269=1";

    [Fact]
    public async Task A_snapshot_has_the_nbbo_and_each_venues_protected_quote_and_nothing_follows_it()
    {
        var symbol = await market.QuotedAsync();
        await market.QuoteAsync(symbol, "10.01", "10.06", "NASDAQ");
        await market.Http.PlaceAsync(symbol, "shown", "buy", "10.01", ""","venue":"BZX" """);
        await market.Http.PlaceAsync(symbol, "unseen", "sell", "10.03", ""","hidden":true""");
        using var peer = await market.LogOnAsync();

        await peer.SendAsync($"35=V|262=S|263=0|{Quotes}|146=1|55={symbol}");

        Assert.Equal(
            [
                "0 10.00 100 NYSE C", "0 10.01 100 BATS C", "0 10.01 100 INET C", "0 10.01 200 NBBO D",
                "1 10.05 100 NBBO D", "1 10.05 100 NYSE C", "1 10.06 100 INET C",
            ],
            Entries(await peer.ExpectAsync($"35=W|262=S|55={symbol}|268=7")).Order(StringComparer.Ordinal));
        await market.QuoteAsync(symbol, "10.02", "10.05");
        await peer.SendAsync($"35=V|262=S|263=0|264=1|267=1|269=2|146=1|55={symbol}");
        await peer.ExpectAsync("35=W|262=S|268=0");
        await peer.ExpectNothingAsync();
    }

    [Fact]
    public async Task Increments_follow_a_symbol_from_before_it_exists_through_a_trade_an_outage_and_a_halt()
    {
        using var peer = await market.LogOnAsync();
        await peer.SendAsync("35=V|262=I|263=1|265=1|264=1|267=2|269=0|269=2|146=1|55=MDNEW|65=B");
        await peer.ExpectAsync("35=W|55=MDNEW|65=B|268=0");

        await market.Http.PlaceAsync("MDNEW.B", "A", "buy", "10.01", ""","venue":"BYX" """);
        await ExpectAsync("0 0 10.01 100 NBBO D", "0 0 10.01 100 BYXX C");
        await market.Http.PlaceAsync("MDNEW.B", "B", "buy", "10.01", ""","venue":"BYX" """);
        await ExpectAsync("1 0 10.01 200 NBBO D", "1 0 10.01 200 BYXX C");
        await market.Http.PlaceAsync("MDNEW.B", "C", "sell", "10.01", ""","venue":"BYX" """);
        await ExpectAsync("1 0 10.01 100 NBBO D", "1 0 10.01 100 BYXX C", "0 2 10.01 100 BYXX");
        await market.CommandAsync("MDNEW.B", "halt");
        await ExpectAsync("1 0 10.01 100 NBBO D B", "1 0 10.01 100 BYXX C B");
        await market.CommandAsync("MDNEW.B", "resume");
        await ExpectAsync("1 0 10.01 100 NBBO D", "1 0 10.01 100 BYXX C");
        await market.CommandAsync("MDNEW.B", "outage", ""","venue":"BYX" """);
        await ExpectAsync("2 0 NBBO D", "2 0 BYXX C");

        await peer.SendAsync("35=V|262=I|263=2");
        await peer.ExpectNothingAsync();
        await market.CommandAsync("MDNEW.B", "restore", ""","venue":"BYX" """);
        await peer.ExpectNothingAsync();

        async Task ExpectAsync(params string[] entries) =>
            Assert.Equal(entries, Entries(await peer.ExpectAsync("35=X|262=I|55=MDNEW|65=B")));
    }

    [Fact]
    public async Task Full_refreshes_of_several_symbols_make_no_rows_and_a_resend_fills_them_as_a_gap()
    {
        var (first, second) = (await market.QuotedAsync(), await market.QuotedAsync());
        using var peer = await market.LogOnAsync();
        await peer.SendAsync($"35=V|262=F|263=1|{Quotes}|146=2|55={first}|55={second}", "35=V|262=bad|263=9");
        List<FixText> answers = [(await peer.NextAsync())!, (await peer.NextAsync())!, (await peer.NextAsync())!];
        Assert.Equal(new[] { first, second, null }.Order(), answers.Select(answer => answer[55]).Order());

        var rows = await RowsAsync();
        foreach (var bid in new[] { "10.01", "10.02", "10.03" })
        {
            await market.QuoteAsync(second, bid, "10.05");
            Assert.Equal(
                [$"0 {bid} 100 NBBO D", "1 10.05 100 NBBO D", $"0 {bid} 100 NYSE C", "1 10.05 100 NYSE C"],
                Entries(await peer.ExpectAsync($"35=W|55={second}")));
        }

        Assert.Equal(rows, await RowsAsync());
        await peer.SendAsync($"35=D|11=A|55={first}|54=1|38=100|40=2|44=9|9479=I");
        await peer.ExpectAsync("150=0|34=8");
        await peer.SendAsync("35=2|7=1|16=0");
        await peer.ExpectAllAsync("35=4|34=1|123=Y|36=8", "150=0|34=8|43=Y");

        // The subscription ends with the connection, and the numbers go on with no gap.
        await peer.HangUpAsync();
        await market.QuoteAsync(second, "10.04", "10.05");
        Assert.InRange((await peer.LogOnAsync()).Number, 9, 10);
        await peer.SendAsync("35=V|262=F|263=2");
        while ((await peer.NextAsync())![35] is var type && type != "Y")
            Assert.Equal("8", type);

        async Task<int> RowsAsync() => await market.Node.Running.Services.GetRequiredService<SessionJournal>()
            .RowsAsync(SessionName.Parse(peer.Session)!.Value, 1, default).CountAsync();
    }

    [Fact]
    public void Numbers_that_market_data_has_used_are_not_used_again_after_a_crash()
    {
        var name = SessionName.Parse("A-EDGX")!.Value;
        var (ledger, recovered, rows) = (new SessionLedger(name), new SessionLedger(name), 0);
        for (var round = 0; round < 3_000; round++)
        {
            ledger.NextOutbound += 7;
            ledger.ReserveOutbound();
            for (; ledger.HasUnwritten; rows++)
                recovered.Recover(ledger.TakeRow());
            Assert.True(recovered.NextOutbound >= ledger.NextOutbound);
        }

        Assert.Equal((3, 21_001), (rows, ledger.NextOutbound));
    }

    [Theory]
    [InlineData("262=R|263=3|264=1|267=1|269=0|146=1|55=A", "35=Y|262=R|281=4|58=Tag 263='3': use 0*")]
    [InlineData("262=R|263=1|264=0|267=1|269=0|146=1|55=A", "35=Y|281=5|58=Tag 264='0': use 1*")]
    [InlineData("262=R|263=1|267=1|269=0|146=1|55=A", "35=Y|281=5|58=Tag 264 is missing*")]
    [InlineData("262=R|263=1|264=1|265=2|267=1|269=0|146=1|55=A", "35=Y|281=6")]
    [InlineData("262=R|263=1|264=1|266=N|267=1|269=0|146=1|55=A", "35=Y|281=7")]
    [InlineData("262=R|263=1|264=1|267=2|269=0|269=4|146=1|55=A", "35=Y|281=8|58=Tag 269='4'*")]
    [InlineData("262=R|263=1|264=1|267=1|269=0|146=2|55=A|55=A/B", "35=Y|281=0|58=Tag 55='A/B'*")]
    [InlineData("262=R|263=1|264=1|267=1|269=0|146=3|55=A", "35=Y|281=|58=Tag 146='3': use 1,*")]
    [InlineData("262=R|263=1|264=1|267=1|269=0|146=0", "35=Y|281=|58=Tag 55 is missing*")]
    [InlineData("262=R|263=2", "35=Y|281=|58=Tag 262: no subscription*")]
    [InlineData("263=1|264=1|267=1|269=0|146=1|55=A", "35=3|371=262|373=1")]
    public async Task A_request_that_cannot_be_served_is_refused_by_its_tag(string request, string refusal)
    {
        using var peer = await market.LogOnAsync();
        await peer.SendAsync($"35=V|{request}");
        await peer.ExpectAsync(refusal);
        await peer.ExpectNothingAsync();
    }

    [Fact]
    public async Task A_client_that_does_not_read_is_next_sent_the_latest_quote_and_the_latest_trades()
    {
        var (symbol, subscriptions) = (await market.QuotedAsync(), NewSubscriptions(MemoryBudget.Unlimited));
        var book = new TopOfBook(MarketDataRequest.Read("T", Wire($"35=V|262=T|263=1|265=1|264=1|267=2|269=1|269=2|146=1|55={symbol}")));
        Assert.Null(subscriptions.Receive(Wire($"35=V|262=Q|263=1|{Quotes}|146=1|55={symbol}").ToMessage(), account: null));
        await Eventually.True(() => subscriptions.TakeRound() is [_]);

        await using var feed = Feeds.FollowAsync(Symbol.Parse(symbol), after: null, default).GetAsyncEnumerator();
        Assert.True(await feed.MoveNextAsync() && book.Follow(feed.Current) && book.Take(out _) is { IsFull: true });
        await market.Http.CallAsync($"POST /v1/symbols/{symbol}/orders", """{"id":"S","side":"sell","quantity":2000,"price":10.04}""");
        foreach (var chunk in Enumerable.Range(0, 1_050).Chunk(500))
        {
            await market.Http.RunAsync(
                symbol, chunk.Select(id => $$"""{"command":"order","id":"{{id}}","side":"buy","quantity":1,"price":10.04}"""));
        }

        for (var update = 0; update < 1_051; update++)
            Assert.Equal((true, update == 0), (await feed.MoveNextAsync(), book.Follow(feed.Current)));

        List<Refresh> refreshes = [];
        for (var isDue = true; isDue;)
            refreshes.Add(book.Take(out isDue)!);
        Assert.Equal([950, 950], refreshes.SelectMany(refresh => refresh.Quotes).Select(quote => quote.Entry.Quote.Size.Shares));
        Assert.Equal((1_000, 50), (refreshes.Sum(refresh => refresh.Trades.Count), refreshes.Sum(refresh => refresh.TradesLeftOut)));

        Assert.Empty(subscriptions.TakeRound());
        await Eventually.True(() =>
        {
            subscriptions.Resume();
            return subscriptions.TakeRound() is [var only] && only.ConstructString().Contains("\u0001271=950", StringComparison.Ordinal);
        });
        subscriptions.Clear();
    }

    [Fact]
    public void Requests_count_against_the_account_the_session_and_memory_until_they_end()
    {
        var memory = market.Node.Running.Services.GetRequiredService<MemoryBudget>();
        var (subscriptions, before) = (NewSubscriptions(memory), memory.UsedBy(MemoryUse.Subscribers));
        var account = new Account(Caller.Default, new Limits { Subscriptions = 3 }, TimeProvider.System);

        Assert.Null(Ask("A", symbols: 2));
        Assert.True(memory.UsedBy(MemoryUse.Subscribers) > before);
        Ask("A", symbols: 1)!.Has("281=1");
        Ask("B", symbols: 2)!.Has("281=2|58=The account default is at its limit of 3 subscriptions*");
        Ask("B", symbols: 1_999)!.Has("281=2|58=A session's requests can have 2,000 symbols*");
        Assert.Null(Ask("B", symbols: 1));
        subscriptions.Clear();
        Assert.Null(Ask("A", symbols: 3));
        subscriptions.Clear();

        subscriptions = NewSubscriptions(memory, ClusterFormat.Alone);
        Ask("A", symbols: 1)!.Has("35=Y|58=Market data needs format 2*");

        FixText? Ask(string id, int symbols)
        {
            var names = string.Concat(Enumerable.Range(0, symbols).Select(number => $"|55=M{number}"));
            var request = Wire($"35=V|262={id}|263=1|{Quotes}|146={symbols}{names}");
            return subscriptions.Receive(request.ToMessage(), account) is { } refusal
                ? new FixText(refusal.ConstructString().Replace('\x01', '|'))
                : null;
        }
    }

    private FeedSource Feeds => market.Node.Running.Services.GetRequiredService<FeedSource>();

    /// <summary>Each entry's action, type, price, size, venue and condition.</summary>
    internal static List<string> Entries(FixText message)
    {
        List<string> entries = [];
        foreach (var field in message.Text.Split('|').Select(field => field.Split('=')))
        {
            if (field[0] == (message[35] == "W" ? "269" : "279"))
                entries.Add(field[1]);
            else if (field[0] is "269" or "270" or "271" or "275" or "276")
                entries[^1] += $" {field[1]}";
        }

        return entries;
    }

    private static WireMessage Wire(string fields) => WireMessage.Parse(FixText.Framed(fields))!;

    private MarketDataSubscriptions NewSubscriptions(MemoryBudget memory, ClusterFormat? format = null) =>
        new(Feeds, memory, format ?? market.Node.Running.Services.GetRequiredService<ClusterFormat>(), ActorRefs.Nobody, NoLogger.Instance);
}
