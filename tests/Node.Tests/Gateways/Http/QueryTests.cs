using System.Net.WebSockets;
using System.Text.Json;

namespace Halftick.Node.Tests.Gateways.Http;

[Collection(nameof(SharedNode))]
public class QueryTests(TestNode node)
{
    [Theory]
    [InlineData("", "P R")]
    [InlineData("status=open", "P R")]
    [InlineData("status=filled", "T M")]
    [InlineData("status=cancelled", "C")]
    [InlineData("status=suspended", "P")]
    [InlineData("status=routing", "")]
    [InlineData("status=Resting,cancelled", "R C")]
    [InlineData("status=suspended&status=filled", "T P M")]
    [InlineData("status=all", "T P R C M")]
    public async Task Orders_are_listed_by_status_in_pages(string query, string expected)
    {
        var symbol = await TradedSymbolAsync();
        List<string> ids = [];
        for (var before = $"{long.MaxValue}"; before != "-";)
        {
            var page = await node.Http.CallAsync($"GET /v1/symbols/{symbol}/orders?limit=2&before={before}&{query}");
            ids.AddRange(page.Each("orders", "id"));
            before = page.Fields("next");
            Assert.Equal("-", page.Fields("warnings"));
        }

        Assert.Equal(expected, string.Join(' ', ids));
    }

    [Theory]
    [InlineData("order=M", "accepted placed trade")]
    [InlineData("order=T", "accepted trade")]
    [InlineData("order=C", "accepted placed cancelled")]
    [InlineData("order=m", "")]
    public async Task Events_are_picked_by_order_in_pages(string query, string expected)
    {
        var symbol = await TradedSymbolAsync();
        List<string> kinds = [];
        for (var (next, last) = ("0", ""); next != last;)
        {
            var page = await node.Http.CallAsync($"GET /v1/symbols/{symbol}/events?limit=2&after={next}&{query}");
            kinds.AddRange(page.Each("events", "event"));
            (next, last) = (page.Fields("next"), page.Fields("last"));
        }

        Assert.Equal(expected, string.Join(' ', kinds));
    }

    [Theory]
    [InlineData("orders?status=canceled", "The parameter 'status' has 'canceled', which is not a status. Did you mean 'cancelled'?")]
    [InlineData("orders?status=incoming", "The choices are 'open', 'resting', 'suspended', 'routing', 'filled', 'cancelled' and 'all'.")]
    [InlineData("orders?status=", "The parameter 'status' has ''")]
    [InlineData("events?order=", "The parameter 'order' must be given once, as an order's id")]
    [InlineData("events?order=A&order=B", "The parameter 'order' must be given once, as an order's id")]
    public async Task A_bad_value_is_refused(string route, string detail)
    {
        var answer = await node.Http.CallAsync($"GET /v1/symbols/ABC/{route}");

        Assert.Equal("400 invalid", answer.Fields("status", "reason"));
        Assert.Contains(detail, answer.Fields("detail"));
    }

    [Fact]
    public async Task Every_route_names_an_unknown_parameter_and_none_that_it_documents()
    {
        var symbol = await TradedSymbolAsync();
        var routes = (await node.Http.CallAsync("GET /openapi/v1.json?colour=red")).Json;
        Assert.Equal("-", routes.Fields("warnings"));
        foreach (var (path, method) in routes.GetProperty("paths").EnumerateObject()
            .SelectMany(path => path.Value.EnumerateObject().Select(method => (path.Name, method))))
        {
            var known = method.Value.TryGetProperty("parameters", out var all)
                ? all.EnumerateArray().Where(one => one.Fields("in") == "query").Select(one => $"&{one.Fields("name")}=1")
                : [];
            var url = path.Replace("{symbol}", symbol).Replace("{id}", "M").Replace("{venue}", "EDGX").Replace("{session}", "A-EDGX");
            foreach (var query in new[] { "colour=red", "colour=red" + string.Concat(known) })
            {
                var answer = await node.Http.CallAsync(
                    $"{method.Name.ToUpperInvariant()} {url}?{query}", method.Name is "get" or "delete" ? null : "{}");

                Assert.Equal(["colour"], answer.Headers.GetValues("Ignored-Parameters"));
                if (answer.Json.ValueKind == JsonValueKind.Object)
                {
                    var warning = Assert.Single(answer.Json.GetProperty("warnings").EnumerateArray());
                    Assert.StartsWith("The parameter 'colour' is not known, and was ignored.", warning.GetString());
                }
            }
        }
    }

    [Fact]
    public async Task The_rest_of_an_answer_is_unchanged_and_the_warnings_are_bounded()
    {
        var route = $"GET /v1/symbols/{await TradedSymbolAsync()}/orders";
        var plain = await node.Http.CallAsync(route);
        var misspelt = await node.Http.CallAsync($"{route}?stauts=filled&LIMIT=100");
        var many = await node.Http.CallAsync(
            $"{route}?%22%0A{new string('é', 500)}=1{string.Concat(Enumerable.Range(0, 50).Select(number => $"&p{number}"))}");

        Assert.Equal(
            $$"""{"warnings":["The parameter 'stauts' is not known, and was ignored. Did you mean 'status'?"],{{plain.Body[1..]}}""",
            misspelt.Body);
        Assert.False(plain.Headers.Contains("Ignored-Parameters"));
        Assert.Equal("So were 41 more.", many.Json.GetProperty("warnings")[10].GetString());
        Assert.StartsWith("%22%0A%C3%A9", many.Headers.GetValues("Ignored-Parameters").Single());
    }

    [Fact]
    public async Task A_socket_follows_one_order_and_its_handshake_names_what_was_ignored()
    {
        using var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true } };
        await socket.ConnectAsync(
            new Uri($"ws://{node.Http.BaseAddress!.Authority}/v1/symbols/{await TradedSymbolAsync()}/events?order=T&colour=red"), default);
        var message = new byte[4_096];
        var received = await socket.ReceiveAsync(message, default);

        Assert.Equal(["colour"], socket.HttpResponseHeaders!["Ignored-Parameters"]);
        Assert.Equal("accepted T", JsonElement.Parse(message.AsSpan(0, received.Count)).Fields("event", "order"));
    }

    // M is the first to be accepted and among the last to finish.
    private async Task<string> TradedSymbolAsync()
    {
        var symbol = SharedNode.NewSymbol();
        await node.Http.PlaceAsync(symbol, "M", "sell", "10.05");
        await node.Http.PlaceAsync(symbol, "C", "buy", "10.00");
        await node.Http.CallAsync($"DELETE /v1/symbols/{symbol}/orders/C");
        await node.Http.PlaceAsync(symbol, "R", "buy", "10.00");
        await node.Http.PlaceAsync(symbol, "P", "buy", "10.01", ""","peg":"mid" """);
        await node.Http.PlaceAsync(symbol, "T", "buy", "10.05");
        return symbol;
    }
}
