using System.Net.WebSockets;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Tests.Cluster.Memory;
using static Halftick.Node.Tests.Gateways.Feeds.FeedRouteTests;

namespace Halftick.Node.Tests.Gateways.Http;

public class RequestMemoryTests(TestNode node) : IClassFixture<TestNode>
{
    private readonly HttpClient http = node.Http;
    private readonly string symbol = SharedNode.NewSymbol();

    [Theory]
    [InlineData("books/EDGX?hidden")]
    [InlineData("feed")]
    [InlineData("events")]
    [InlineData("journal")]
    [InlineData("orders?limit=500")]
    [InlineData("orders/taker/explain")]
    public async Task A_large_read_is_refused_while_reads_have_no_room_and_a_small_one_is_not(string route)
    {
        await http.RunAsync(symbol, Orders(1_000).Append(Order("taker", "sell", 20_000, "10.00")));

        using (node.Fill(MemoryUse.Reads))
        {
            Assert.Equal("503 no-memory", (await http.CallAsync($"GET /v1/symbols/{symbol}/{route}")).Fields("status", "reason"));
            Assert.Equal(200, (await http.CallAsync($"GET /v1/symbols/{symbol}/books/EDGX")).Status);
        }

        Assert.Equal(200, (await http.CallAsync($"GET /v1/symbols/{symbol}/{route}")).Status);
        await Eventually.True(() => node.Memory().UsedBy(MemoryUse.Reads) == 0);
    }

    [Fact]
    public async Task A_large_body_is_refused_with_nothing_done_while_a_cancel_goes_through()
    {
        await http.PlaceAsync(symbol, "A", "buy", "10.00");
        using var full = node.Fill(MemoryUse.Commands);

        Assert.Equal("503 no-memory", (await http.RunAsync(symbol, Orders(1_000))).Fields("status", "reason"));
        Assert.Equal(["true"], (await http.RunAsync(symbol, """{"command":"cancel","id":"A"}""")).Each("results", "accepted"));
        Assert.Empty((await http.CallAsync($"GET /v1/symbols/{symbol}/orders")).Each("orders", "id"));
    }

    [Fact]
    public async Task Events_that_do_not_fit_in_an_answer_are_not_taken_for_nothing_done()
    {
        await http.RunAsync(symbol, Orders(1_000));
        using var full = node.Fill(MemoryUse.Commands);

        var answer = await http.CallAsync($"POST /v1/symbols/{symbol}/commands", """{"commands":[{"command":"close"}],"events":true}""");

        Assert.Equal("503 outcome-unknown", answer.Fields("status", "reason"));
        Assert.Contains("no memory for their events", answer.Fields("detail"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_scenario_whose_answer_does_not_fit_is_refused()
    {
        using var full = node.Fill(MemoryUse.Commands);
        var text = string.Concat(Enumerable.Range(0, 50).Select(id => $"A{id}: buy 100 @ 10.00\\n"));

        Assert.Equal("503 no-memory", (await http.CallAsync("POST /v1/scenarios", $$"""{"text":"{{text}}"}""")).Fields("status", "reason"));
    }

    [Theory]
    [InlineData("feed")]
    [InlineData("events")]
    public async Task A_subscriber_is_refused_while_subscribers_have_no_room(string route)
    {
        using var full = node.Fill(MemoryUse.Subscribers);
        using var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true } };

        await Assert.ThrowsAsync<WebSocketException>(
            () => socket.ConnectAsync(new Uri($"ws://{node.Url.Authority}/v1/symbols/{symbol}/{route}"), default));
        using var pitch = await PitchClient.ConnectAsync(node.Running.FeedAddress, $"EDGX {symbol}");

        Assert.Equal(503, (int)socket.HttpStatusCode);
        Assert.StartsWith("no-memory: ", Assert.Single(pitch.Books.Notices));
    }

    [Fact]
    public async Task A_subscriber_whose_book_does_not_fit_is_closed_with_the_reason()
    {
        await http.RunAsync(symbol, Orders(2_000));
        using var full = node.Fill(MemoryUse.Subscribers, leftBytes: 200_000);

        using var socket = await FeedSocket.ConnectAsync(node.Url, symbol);

        Assert.Null(await socket.ReceiveAsync());
        Assert.StartsWith("no-memory: ", socket.CloseReason);
    }

    private static IEnumerable<string> Orders(int count) => Enumerable.Range(0, count).Select(id => Order($"{id}", "buy", 100, "10.00"));
}
