using System.Text.Json;
using System.Text.RegularExpressions;
using Halftick.Node.Tests.Gateways.Http;

namespace Halftick.Node.Tests.Gateways.Feeds;

[Collection(nameof(SharedNode))]
public class FeedRouteTests(TestNode node)
{
    internal const string Nyse = """{"command":"quote","venue":"NYSE","bid":10.00,"offer":10.05,"offerSize":300}""";

    private readonly HttpClient http = node.Http;
    private readonly string symbol = SharedNode.NewSymbol();

    [Fact]
    public async Task Each_kind_of_update_reads_as_the_manual_says()
    {
        using var socket = await FeedSocket.ConnectAsync(node.Url, symbol);
        var books = new JsonBooks();
        Assert.Equal("snapshot 0 []", (await socket.ReadToAsync(0, books)).Single().Fields("type", "number", "trades"));

        await http.RunAsync(
            symbol,
            Nyse,
            Order("reserve", "buy", 500, "10.01", ""","show":100,"retailPriority":true,"attribution":"retail" """),
            Order("taker", "sell", 150, "10.01"),
            """{"command":"replace","id":"reserve","quantity":200}""",
            """{"command":"cancel","id":"reserve"}""",
            Order("routed", "buy", 100, "10.05", ""","route":true"""),
            Order("slid", "buy", 100, "10.05", ""","retail":2,"attribution":"firm" """),
            Nyse.Replace("10.05", "10.06"),
            Order("rpi", "sell", 100, "10.059", ""","rpi":true"""),
            """{"command":"halt"}""",
            """{"command":"outage","venue":"BZX"}""",
            """{"command":"close"}""");

        const string Edgx = "venue:EDGX";
        Assert.Equal(
            [
                "quote venue:NYSE quote:{bid:10.00,bidSize:100,offer:10.05,offerSize:300} nbbo:10.00,100,10.05,300",
                $"add {Edgx} order:1 side:buy price:10.01 quantity:100 retail:true retailPriority:true levels:10.01,100 "
                + "nbbo:10.01,100,10.05,300",
                $"trade {Edgx} order:1 side:buy price:10.01 quantity:100 levels:10.01,0 nbbo:10.00,100,10.05,300",
                $"trade {Edgx} price:10.01 quantity:50",
                $"add {Edgx} order:2 side:buy price:10.01 quantity:100 retail:true retailPriority:true levels:10.01,100 "
                + "nbbo:10.01,100,10.05,300",
                $"reduce {Edgx} order:2 side:buy price:10.01 quantity:50 levels:10.01,50 nbbo:10.00,100,10.05,300",
                $"delete {Edgx} order:2 side:buy price:10.01 quantity:50 levels:10.01,0",
                "trade venue:NYSE price:10.05 quantity:100 quote:{bid:10.00,bidSize:100,offer:10.05,offerSize:200} "
                + "nbbo:10.00,100,10.05,200",
                $"add {Edgx} order:3 side:buy price:10.04 quantity:100 firm:DEFA levels:10.04,100 nbbo:10.04,100,10.05,200",
                "quote venue:NYSE quote:{bid:10.00,bidSize:100,offer:10.06,offerSize:300} nbbo:10.04,100,10.06,300",
                $"modify {Edgx} order:3 side:buy price:10.05 quantity:100 levels:10.04,0,10.05,100 nbbo:10.05,100,10.06,300",
                $"rli {Edgx} rli:sell",
                "halt halted:true",
                "outage venue:BZX outage:true",
                "close",
                $"delete {Edgx} order:3 side:buy price:10.05 quantity:100 levels:10.05,0 nbbo:10.00,100,10.06,300",
                $"rli {Edgx} rli:none",
            ],
            (await socket.ReadToAsync(17, books)).Select(Brief));
        Assert.Equal("heartbeat 17", (await socket.ReceiveAsync())?.Fields("type", "number"));
    }

    [Fact]
    public async Task An_outside_venue_joins_the_books_with_its_first_displayed_order_and_never_shows_dark_shares()
    {
        const string At = ""","venue":"NYSE" """, Four = "BZX BYX EDGA EDGX";
        using var socket = await FeedSocket.ConnectAsync(node.Url, symbol);
        var books = new JsonBooks();
        await socket.ReadToAsync(0, books);
        await http.RunAsync(
            symbol, Nyse, Order("unseen", "buy", 100, "9.90", At + ""","hidden":true"""),
            """{"command":"dark","venue":"POOL","sell":100}""");
        Assert.Equal(Four, string.Join(' ', (await SnapshotAsync()).Each("books", "venue")));

        await http.RunAsync(
            symbol,
            Order("odd", "buy", 50, "10.02", At),
            Order("rests", "buy", 150, "10.01", At),
            Order("direct", "buy", 100, "10.05", At + ""","ioc":true"""),
            Order("dark", "buy", 100, "10.05", ""","venue":"POOL","ioc":true"""),
            Order("routed", "sell", 100, "10.01", ""","route":true"""),
            """{"command":"quote","venue":"NYSE","bid":9.98,"offer":10.01,"offerSize":300}""",
            Order("super", "buy", 100, "10.00", ""","route":true,"superAggressive":true"""),
            """{"command":"quote","venue":"NYSE","bid":9.98,"offer":10.00}""",
            """{"command":"outage","venue":"NYSE"}""");

        const string Bid = "venue:NYSE order:2 side:buy price:10.01";
        Assert.Equal(
            [
                "add venue:NYSE order:1 side:buy price:10.02 quantity:50 levels:10.02,50 nbbo:10.00,150,10.05,300",
                $"add {Bid} quantity:150 levels:10.01,150 nbbo:10.01,200,10.05,300",
                "trade venue:NYSE price:10.05 quantity:100 quote:{bid:10.00,bidSize:100,offer:10.05,offerSize:200} "
                + "nbbo:10.01,200,10.05,200",
                "trade venue:POOL price:10.03 quantity:100",
                "trade venue:NYSE order:1 side:buy price:10.02 quantity:50 levels:10.02,0 nbbo:10.01,150,10.05,200",
                $"trade {Bid} quantity:50 levels:10.01,100 nbbo:10.01,100,10.05,200",
                "quote venue:NYSE quote:{bid:9.98,bidSize:100,offer:10.01,offerSize:300} nbbo:10.01,100,10.01,300",
                $"trade {Bid} quantity:100 levels:10.01,0 nbbo:9.98,100,10.01,300",
                "quote venue:NYSE quote:{bid:9.98,bidSize:100,offer:10.01,offerSize:200} nbbo:9.98,100,10.01,200",
                "add venue:EDGX order:3 side:buy price:10.00 quantity:100 levels:10.00,100 nbbo:10.00,100,10.01,200",
                "quote venue:NYSE quote:{bid:9.98,bidSize:100,offer:10.00,offerSize:100} nbbo:10.00,100,10.00,100",
                "delete venue:EDGX order:3 side:buy price:10.00 quantity:100 levels:10.00,0 nbbo:9.98,100,10.00,100",
                "trade venue:NYSE price:10.00 quantity:100 quote:{bid:9.98,bidSize:100,offer:null,offerSize:0} nbbo:9.98,100,0",
                "outage venue:NYSE outage:true nbbo:0,0",
            ],
            (await socket.ReadToAsync(15, books)).Skip(1).Select(Brief));
        var snapshot = await SnapshotAsync();
        Assert.Equal(("NYSE true", """["NYSE"]"""), (snapshot.Each("books", "venue", "outage")[4], snapshot.Fields("outages")));

        Task<HttpAnswer> SnapshotAsync() => http.CallAsync($"GET /v1/symbols/{symbol}/feed");
    }

    [Fact]
    public async Task A_subscriber_resumes_without_a_snapshot_unless_its_number_is_unknown()
    {
        await http.RunAsync(symbol, Enumerable.Range(1, 5).Select(id => Order($"{id}", "buy", 100, $"10.0{id}")));

        using var resumed = await FeedSocket.ConnectAsync(node.Url, symbol, after: 3);
        using var lost = await FeedSocket.ConnectAsync(node.Url, symbol, after: 6);

        Assert.Equal("add 4 10.04", (await resumed.ReceiveAsync())?.Fields("type", "number", "price"));
        Assert.Equal("snapshot 5", (await lost.ReceiveAsync())?.Fields("type", "number"));
    }

    [Theory]
    [InlineData("feed?orders")]
    [InlineData("nbbo")]
    [InlineData("books/EDGX?depth=1")]
    public async Task A_public_route_answers_the_same_with_and_without_hidden_orders(string route)
    {
        var twin = SharedNode.NewSymbol();
        await http.RunAsync(twin, Nyse, Order("A", "buy", 100, "10.01"), Order("B", "sell", 100, "10.04"));
        await http.RunAsync(
            symbol,
            Nyse,
            Order("hidden", "buy", 700, "10.02", ""","hidden":true"""),
            Order("peg", "buy", 700, "10.02", ""","peg":"mid" """),
            Order("reserve", "buy", 900, "10.01", ""","show":100"""),
            Order("rpi", "buy", 100, "9.001", ""","rpi":true"""),
            Order("other", "sell", 100, "10.04"));

        var (with, without) =
            (await http.CallAsync($"GET /v1/symbols/{symbol}/{route}"), await http.CallAsync($"GET /v1/symbols/{twin}/{route}"));

        Assert.Equal((200, without.Body.Replace(twin, symbol)), (with.Status, with.Body));
    }

    internal static string Order(string id, string side, int quantity, string price, string more = "") =>
        $$"""{"command":"order","id":"{{id}}","side":"{{side}}","quantity":{{quantity}},"price":{{price}}{{more}}}""";

    private static string Brief(JsonElement update) => string.Join(' ', update.EnumerateObject()
        .Where(field => field.Name is not ("number" or "time"))
        .Select(field => field.Name switch
        {
            "type" => $"{field.Value}",
            "levels" or "nbbo" => $"{field.Name}:{string.Join(',', Regex.Matches(field.Value.GetRawText(), @"[\d.]+"))}",
            _ => $"{field.Name}:{field.Value.GetRawText().Replace("\"", "")}",
        }));
}
