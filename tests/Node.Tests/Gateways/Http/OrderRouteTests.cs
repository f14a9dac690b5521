namespace Halftick.Node.Tests.Gateways.Http;

[Collection(nameof(SharedNode))]
public class OrderRouteTests(TestNode node)
{
    private readonly HttpClient http = node.Http;
    private readonly string symbol = SharedNode.NewSymbol();

    private string Orders => $"/v1/symbols/{symbol}/orders";

    [Fact]
    public async Task The_filings_midpoint_example_trades_at_half_a_tick()
    {
        var nbbo = await http.CallAsync($"PUT /v1/symbols/{symbol.ToLowerInvariant()}/quotes/nyse", """{"bid":10.00,"offer":10.05}""");
        await http.PlaceAsync(symbol, "U1", "buy", "10.03", ""","venue":"EDGA","peg":"mid" """);
        var placed = await http.PlaceAsync(symbol, "U2", "sell", "10.02", ""","venue":"EDGA","peg":"mid","postOnly":true""");
        var taker = await http.PlaceAsync(symbol, "U3", "buy", "10.05", ""","venue":"EDGA","ioc":true""");

        Assert.Equal($"{symbol} 10.00 100 10.05 100", nbbo.Fields("symbol", "bid", "bidSize", "offer", "offerSize"));
        Assert.Equal((201, $"{Orders}/U2"), (placed.Status, placed.Headers.Location?.OriginalString));
        Assert.Equal("U2 resting 0 100 10.025 null []", placed.Fields("id", "status", "filled", "leaves", "ranked", "displayed", "fills"));
        Assert.Equal(["EDGA 100 10.025 removed 0.3"], taker.Each("fills", "venue", "quantity", "price", "liquidity", "fee"));
        Assert.Equal(["10.025 added -0.27"], (await http.CallAsync($"GET {Orders}/U2")).Each("fills", "price", "liquidity", "fee"));
        var story = await http.CallAsync($"GET {Orders}/U2/explain");
        Assert.Equal(["accepted", "declined", "placed", "trade"], story.Each("events", "event"));
    }

    [Fact]
    public async Task The_same_request_again_gives_the_order_and_other_terms_are_a_conflict()
    {
        var first = await http.PlaceAsync(symbol, "A", "buy", "10.00");

        var again = await http.PlaceAsync(symbol, "A", "buy", "10.0000", ""","venue":"edgx" """);
        var other = await http.PlaceAsync(symbol, "A", "buy", "10.01");

        Assert.Equal((200, first.Body), (again.Status, again.Body));
        Assert.Equal("409 duplicate", other.Fields("status", "reason"));
    }

    [Fact]
    public async Task Many_copies_of_one_order_at_once_make_one_order()
    {
        var answers = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => http.PlaceAsync(symbol, "A", "buy", "10.00")));

        Assert.Equal([.. Enumerable.Repeat(200, 19), 201], answers.Select(answer => answer.Status).Order());
    }

    [Fact]
    public async Task An_order_can_be_replaced_and_cancelled_and_a_key_makes_that_safe_to_repeat()
    {
        await http.PlaceAsync(symbol, "A", "buy", "10.00");

        var replaced = await http.CallAsync($"PATCH {Orders}/A", """{"quantity":300,"price":10.01}""");
        var cancelled = await http.CallAsync($"DELETE {Orders}/A", key: "once");

        Assert.Equal("resting 300 10.01", replaced.Fields("status", "leaves", "displayed"));
        Assert.Equal("cancelled user 0", cancelled.Fields("status", "reason", "leaves"));
        Assert.Equal(cancelled.Body, (await http.CallAsync($"DELETE {Orders}/A", key: "once")).Body);
        Assert.Equal("422 too-late", (await http.CallAsync($"DELETE {Orders}/A")).Fields("status", "reason"));
        Assert.Equal("409 duplicate", (await http.CallAsync($"DELETE {Orders}/B", key: "once")).Fields("status", "reason"));
    }

    [Fact]
    public async Task An_order_shows_when_it_is_suspended_or_routing()
    {
        Assert.Equal("suspended null", (await http.PlaceAsync(symbol, "P", "buy", "9", ""","peg":"mid" """)).Fields("status", "ranked"));
        await http.RunAsync(symbol, """{"command":"quote","venue":"NYSE","offer":10.05}""", """{"command":"hold"}""");

        Assert.Equal("routing", (await http.PlaceAsync(symbol, "R", "buy", "10.05", ""","route":true""")).Fields("status"));
        Assert.Equal("422 routing", (await http.CallAsync($"PATCH {Orders}/R", """{"quantity":50}""")).Fields("status", "reason"));
    }

    [Theory]
    [InlineData("0.0003", "0.0003")]
    [InlineData("4.35", "4.35")]
    [InlineData("1.005e1", "10.05")]
    [InlineData("999999.99", "999999.99")]
    [InlineData("10.0100000000000000001", "sub-penny")]
    [InlineData("10.020000000000001", "sub-penny")]
    [InlineData("10.005", "sub-penny")]
    [InlineData("10.010000000000000000000000000000001", "invalid")]
    [InlineData("1e400", "invalid")]
    [InlineData("1e-400", "invalid")]
    public async Task A_price_is_read_exactly(string price, string expected)
    {
        var answer = await http.PlaceAsync(symbol, "A", "buy", price);

        Assert.Equal(expected, answer.Fields(answer.Status == 201 ? "ranked" : "reason"));
    }

    [Theory]
    [InlineData("a b+c")]
    [InlineData("50%?x=1#y&z;")]
    [InlineData("a%2Fb")]
    [InlineData("..\\..")]
    [InlineData(" é😀\"<b>' ")]
    [InlineData("explain")]
    public async Task An_awkward_id_is_found_at_its_location(string id)
    {
        var location = (await http.PlaceAsync(symbol, id, "buy", "10.00")).Headers.Location!.OriginalString;

        Assert.Equal($"{id} resting", (await http.CallAsync($"GET {location}")).Fields("id", "status"));
        Assert.Equal(id, (await node.Market.OrderAsync(Symbol.Parse(symbol), id, default))?.Id);
        Assert.Equal("cancelled", (await http.CallAsync($"DELETE {location}")).Fields("status"));
    }

    [Fact]
    public async Task A_batch_carries_on_past_a_rejection_and_gives_each_command_its_events()
    {
        const string Batch = """
            {"events":true,"commands":[
              {"command":"order","id":"A","side":"buy","quantity":100,"price":10.00},
              {"command":"order","id":"B","side":"buy","quantity":100,"price":10.00001},
              {"command":"cancel","id":"B"},
              {"id":"C","side":"sell","quantity":100,"market":true,"command":"order"}]}
            """;

        var first = await http.CallAsync($"POST /v1/symbols/{symbol}/commands", Batch, "key");
        var again = await http.CallAsync($"POST /v1/symbols/{symbol}/commands", Batch, "key");

        Assert.Equal(["true -", "false sub-penny", "false unknown-order", "true -"], first.Each("results", "accepted", "reason"));
        Assert.Equal(
            ["accepted placed", "", "rejected", "accepted trade"],
            first.Json.GetProperty("results").EnumerateArray()
                .Select(result => string.Join(' ', result.GetProperty("events").EnumerateArray().Select(fact => fact.Fields("event")))));
        Assert.Equal(first.Each("results", "accepted", "events"), again.Each("results", "accepted", "events"));
    }

    [Theory]
    [InlineData(500, 501, 409)]
    [InlineData(501, 500, 409)]
    [InlineData(1_000, 1_001, 409)]
    [InlineData(501, 501, 200)]
    public async Task A_key_stands_for_the_whole_of_a_long_batch(int first, int second, int status)
    {
        await http.PlaceAsync(symbol, "B", "buy", "10.00");

        Assert.Equal(200, (await SendAsync(first)).Status);
        Assert.Equal(status, (await SendAsync(second)).Status);

        Task<HttpAnswer> SendAsync(int count) => http.CallAsync(
            $"POST /v1/symbols/{symbol}/commands",
            $$"""{"commands":[{{string.Join(',', Enumerable.Repeat("""{"command":"cancel","id":"A"}""", count))}}]}""",
            key: "long");
    }

    [Fact]
    public async Task Only_a_read_of_one_order_lists_more_fills_than_the_symbol_keeps_in_memory()
    {
        await http.RunAsync(symbol, Enumerable.Range(1, 620).Select(number =>
            $$"""{"command":"order","id":"{{number}}","side":"sell","quantity":{{number}},"price":10.00}"""));

        var taker = await http.CallAsync($"POST {Orders}", """{"id":"T","side":"buy","quantity":999999,"price":10.00}""");
        await http.PlaceAsync(symbol, "late", "sell", "10.00");

        List<string> taken = [.. Enumerable.Range(1, 620).Select(number => $"{number} removed")];
        var read = await http.CallAsync($"GET {Orders}/T");
        Assert.Equal([.. taken, "100 added"], read.Each("fills", "quantity", "liquidity"));
        Assert.Equal("-", read.Fields("fillsTruncated"));
        Assert.Equal(["true"], (await http.CallAsync($"GET {Orders}")).Each("orders", "fillsTruncated"));
        foreach (var answer in new[] { taker, await http.CallAsync($"DELETE {Orders}/T") })
        {
            Assert.Equal(taken[..500], answer.Each("fills", "quantity", "liquidity"));
            Assert.Equal("true", answer.Fields("fillsTruncated"));
        }
    }
}
