using System.Net.Http.Json;
using System.Net.WebSockets;
using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Tools.Processes;
using Halftick.Node.Trading.Journal;

namespace Halftick.EndToEnd.Tests.Clustering;

public class ClusterTests(PostgresServer postgres) : IClassFixture<PostgresServer>
{
    private static readonly Symbol Abc = Symbol.Parse("ABC");

    [SkippableFact]
    public async Task Symbols_spread_over_the_nodes_and_any_node_takes_any_request()
    {
        await using var cluster = new TestCluster(await postgres.NewDatabaseAsync());
        var (first, second, third) = (cluster.Members[0], cluster.Members[1], cluster.Members[2]);
        var symbols = Enumerable.Range(0, 12).Select(number => Symbol.Parse($"S{number}")).ToList();

        // The first seed is not there, and the other two race to create the schema and found the cluster.
        await cluster.StartAsync(second, third);
        foreach (var symbol in symbols)
            await second.SendAsync(symbol, Buy("B"));
        await cluster.StartAsync(first);
        await Eventually.True(async () =>
            (await first.ViewAsync()).Members is [{ Symbols: [_, ..] }, { Symbols: [_, ..] }, { Symbols: [_, ..] }]);
        foreach (var (symbol, member) in symbols.SelectMany(_ => cluster.Members, (symbol, member) => (symbol, member)))
        {
            Assert.Equal(OrderStatus.Resting, (await member.Market.OrderAsync(symbol, "B", default))?.Status);
            Assert.Equal(10m, (await member.Market.NbboAsync(symbol, default))?.Bid);
        }

        // The batch, its events, the book and the taker's fills are each far over remoting's usual 128,000 bytes.
        await first.SendAsync(Abc, new QuoteCommand("NYSE", 9m, 11m));
        var far = cluster.Other(await cluster.HostOf(Abc));
        var placed = await far.SendAsync(
            Abc, [.. Enumerable.Range(0, 10_000).Select(number => Buy($"{number}".PadLeft(60, '0'), quantity: 1))]);
        Assert.All(placed, result => Assert.Equal([EventKind.Accepted, EventKind.Placed], result.Events!.Select(view => view.Event)));
        Assert.Equal(10_000, (await far.Market.BookAsync(Abc, Exchange.Edgx, hidden: true, depth: 10_000, default))!.Orders!.Count);
        await far.SendAsync(Abc, Sell("SWEEP", quantity: 10_000));
        Assert.Equal(10_000, (await far.Market.OrderAsync(Abc, "SWEEP", default))!.Fills.Count);
    }

    [SkippableFact]
    public async Task A_symbol_comes_back_by_itself_after_a_kill_a_stop_and_a_freeze()
    {
        var database = await postgres.NewDatabaseAsync();
        await using var cluster = new TestCluster(database);
        await using var stored = new PostgresDatabase(database);
        await cluster.StartAsync([.. cluster.Members]);
        await cluster.Members[0].SendAsync(Abc, Buy("A"), Buy("B"), Buy("C"));

        // Nobody asks for the symbol, so only the registry can bring it back.
        var killed = await cluster.HostOf(Abc);
        await killed.Process.KillAsync();
        await Eventually.True(async () => await LastHost(stored) != killed.Address);
        await cluster.StartAsync(killed);
        Assert.Equal("A", await MakerOf(killed, "S1"));

        var stopped = await cluster.HostOf(Abc);
        using var subscriber = new ClientWebSocket();
        await subscriber.ConnectAsync(new Uri($"ws://{cluster.Other(stopped).Url.Authority}/v1/symbols/ABC/events"), default);
        stopped.Process.Send(Signal.Terminate);
        Assert.Equal(0, await stopped.Process.Exited.WaitAsync(Eventually.Deadline));
        Assert.Equal("B", await MakerOf(cluster.Other(stopped), "S2"));
        var numbers = await NumbersUntil(subscriber, view => view.Taker == "S2");
        Assert.Equal(Enumerable.Range(1, numbers.Count).Select(number => (long)number), numbers);
        await cluster.StartAsync(stopped);

        var frozen = await cluster.HostOf(Abc);
        frozen.Process.Send(Signal.Freeze);
        await Eventually.True(async () => await LastHost(stored) != frozen.Address);
        var late = frozen.Http.PostAsJsonAsync("v1/symbols/ABC/orders", Sell("LATE"), ApiJson.Default.OrderCommand);
        frozen.Process.Send(Signal.Thaw);
        Assert.Equal(1, await frozen.Process.Exited.WaitAsync(Eventually.Deadline));
        Assert.False(await IsAcknowledged(late));
        Assert.Equal("C", await MakerOf(cluster.Other(frozen), "S3"));
    }

    [SkippableFact]
    public async Task A_node_waits_for_its_database_and_a_cut_off_seed_founds_nothing()
    {
        var database = await postgres.NewDatabaseAsync();
        await using var cluster = new TestCluster(database);
        var (cutOff, member) = (cluster.Members[0], cluster.Members[1]);

        await postgres.StopAsync();
        member.Start([member.Address], "--cluster-bind", cluster.Members[2].Address);
        await Eventually.True(() => member.Process.Log.Contains("waiting for the PostgreSQL database", StringComparison.Ordinal));
        Assert.Equal((true, false), (await member.IsAsync("live"), await member.IsAsync("ready")));
        await postgres.StartAsync();
        await member.Process.Ready.WaitAsync(Eventually.Deadline);
        await member.SendAsync(Abc, Buy("A"));

        await postgres.StopAsync();
        await Eventually.True(async () => await member.IsAsync("ready") == false);
        Assert.True(await member.IsAsync("live"));
        await postgres.StartAsync();
        Assert.Equal("A", await MakerOf(member, "S1"));

        // It is first in its own list, and the member does not listen at the address that it has given out.
        cutOff.Start([cutOff.Address, member.Address]);
        await Eventually.True(() => cutOff.Process.Log.Contains($"no answer from {member.Address}", StringComparison.Ordinal));
        Assert.False(await cutOff.IsAsync("ready"));
        var lone = await CommandRun.Of(
            ["serve", "--http", "127.0.0.1:0", "--feed=127.0.0.1:0", "--fix=127.0.0.1:0", "--postgres", database]);
        Assert.Equal(2, lone.Status);
        Assert.StartsWith("halftick: Another node is using the PostgreSQL database", lone.Error, StringComparison.Ordinal);

        await member.Process.KillAsync();
        await cutOff.Process.Ready.WaitAsync(Eventually.Deadline);
        Assert.Equal(OrderStatus.Filled, (await cutOff.Market.OrderAsync(Abc, "A", default))?.Status);
    }

    private static OrderCommand Buy(string id, int quantity = 100) => new() { Id = id, Side = Side.Buy, Quantity = quantity, Price = 10m };

    private static OrderCommand Sell(string id, int quantity = 100) => Buy(id, quantity) with { Side = Side.Sell };

    private static async Task<string?> MakerOf(Member member, string sell) =>
        Assert.Single((await member.SendAsync(Abc, Sell(sell)))[0].Events!, view => view.Event == EventKind.Trade).Maker;

    private static async Task<string> LastHost(Database database) => (await new JournalReader(database).RowsAsync(Abc, 0, default)
        .SelectMany(row => row.Entries()).Select(entry => entry.Event).OfType<SymbolStarted>().LastAsync()).Node;

    private static async Task<List<long>> NumbersUntil(WebSocket socket, Func<EventView, bool> isLast)
    {
        using var deadline = new CancellationTokenSource(Eventually.Deadline);
        var (numbers, buffer) = (new List<long>(), new byte[4096]);
        while (true)
        {
            var length = 0;
            for (var end = false; !end;)
            {
                var part = await socket.ReceiveAsync(buffer.AsMemory(length), deadline.Token);
                (length, end) = (length + part.Count, part.EndOfMessage);
            }

            var view = JsonSerializer.Deserialize(buffer.AsSpan(0, length), ApiJson.Default.EventView)!;
            numbers.Add(view.Number);
            if (isLast(view))
                return numbers;
        }
    }

    private static async Task<bool> IsAcknowledged(Task<HttpResponseMessage> request)
    {
        try
        {
            using var response = await request;
            return response.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
