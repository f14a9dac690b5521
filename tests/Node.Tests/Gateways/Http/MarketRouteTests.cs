using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Hosting;
using Halftick.Node.Cluster.Symbols;
using Microsoft.Extensions.DependencyInjection;

namespace Halftick.Node.Tests.Gateways.Http;

[Collection(nameof(SharedNode))]
public class MarketRouteTests(TestNode node)
{
    private readonly HttpClient http = node.Http;
    private readonly string symbol = SharedNode.NewSymbol();

    [Fact]
    public async Task The_nbbo_lists_every_protected_quote()
    {
        await http.CallAsync($"PUT /v1/symbols/{symbol}/quotes/NYSE", """{"bid":10.00,"bidSize":300}""");
        await http.PlaceAsync(symbol, "A", "buy", "10.00", ""","venue":"BYX" """);

        var nbbo = await http.CallAsync($"GET /v1/symbols/{symbol}/nbbo");

        Assert.Equal("10.00 400 null 0", nbbo.Fields("bid", "bidSize", "offer", "offerSize"));
        Assert.Equal(
            ["BZX null 0", "BYX 10.00 100", "EDGA null 0", "EDGX null 0", "NYSE 10.00 300"],
            nbbo.Each("venues", "venue", "bid", "bidSize"));
    }

    [Fact]
    public async Task The_public_book_shows_displayed_shares_only()
    {
        await http.PlaceAsync(symbol, "hidden", "buy", "10.02", ""","hidden":true""");
        await http.RunAsync(symbol, """{"command":"order","id":"reserve","side":"buy","quantity":900,"price":10.01,"show":200}""");
        await http.PlaceAsync(symbol, "plain", "buy", "10.00");
        var book = $"GET /v1/symbols/{symbol}/books/edgx";

        var (open, full, top) =
            (await http.CallAsync(book), await http.CallAsync($"{book}?hidden=true"), await http.CallAsync($"{book}?depth=1"));

        Assert.Equal(["10.01 200", "10.00 100"], open.Each("bids", "price", "quantity"));
        Assert.Equal("EDGX trading false -", open.Fields("venue", "status", "truncated", "orders"));
        Assert.Equal(["hidden 100 0", "reserve 900 200", "plain 100 100"], full.Each("orders", "id", "leaves", "showing"));
        Assert.Equal(("true", 1), (top.Fields("truncated"), top.Each("bids").Count));
        Assert.Equal(2, (await node.Market.BookAsync(Symbol.Parse(symbol), Exchange.Edgx, false, int.MaxValue, default))!.Bids.Count);
    }

    [Fact]
    public async Task A_symbol_exists_from_its_first_command_and_not_from_a_read()
    {
        foreach (var read in new[] { "nbbo", "books/BZX", "events", "orders/A", "orders/A/explain" })
            Assert.Equal("404 unknown-symbol", (await http.CallAsync($"GET /v1/symbols/{symbol}/{read}")).Fields("status", "reason"));
        await http.PlaceAsync(symbol, "A", "buy", "10.00001");
        Assert.DoesNotContain($"\"{symbol}\"", (await http.CallAsync("GET /v1/symbols")).Fields("symbols"));

        await http.PlaceAsync(symbol, "A", "buy", "10.00");

        Assert.Contains($"\"{symbol}\"", (await http.CallAsync("GET /v1/symbols")).Fields("symbols"));
        var member = Assert.Single((await http.CallAsync("GET /v1/cluster")).Each("members", "address", "status", "reachable", "symbols"));
        Assert.Matches($"^{node.Running.ClusterAddress} up true .*\"{symbol}\"", member);
    }

    [Theory]
    [InlineData("live")]
    [InlineData("ready")]
    public async Task A_working_node_is_healthy(string check) =>
        Assert.Equal(check, (await http.CallAsync($"GET /health/{check}")).Fields("status"));

    // Akka's default would stop a symbol after two minutes without a message through the region, with children in flight or not.
    [Fact]
    public void A_symbol_that_looks_idle_is_never_passivated()
    {
        var region = (ActorRefWithCell)node.Running.Services.GetRequiredService<ActorRegistry>().Get<SymbolActor>();

        Assert.Equal(TimeSpan.Zero, region.Underlying.Props.Arguments.OfType<ClusterShardingSettings>().Single().PassivateIdleEntityAfter);
    }
}
