using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Trading.Requests;
using Microsoft.Extensions.DependencyInjection;

namespace Halftick.Node.Tests.Gateways.Http;

[Collection(nameof(SharedNode))]
public class OpenOrderRouteTests(TestNode node)
{
    [Fact]
    public async Task Only_your_own_open_orders_are_listed_newest_first_in_pages()
    {
        var symbol = SharedNode.NewSymbol();
        foreach (var id in new[] { "A", "B", "C", "D", "E" })
            await node.Http.PlaceAsync(symbol, id, "buy", "10.00");
        await node.Http.CallAsync($"DELETE /v1/symbols/{symbol}/orders/C");
        using var other = new GatewayMarketClient(node.Running.Services.GetRequiredService<Gateway>(), new Caller("other", false, false));
        var theirs = new Node.Api.OrderCommand { Id = "X", Side = Side.Buy, Quantity = 100, Price = 9 };
        Assert.True((await other.SendAsync(Symbol.Parse(symbol), new([theirs]), default)).Results[0].Accepted);

        var first = await node.Http.CallAsync($"GET /v1/symbols/{symbol}/orders?limit=2");
        var second = await node.Http.CallAsync($"GET /v1/symbols/{symbol}/orders?limit=2&before={first.Fields("next")}");

        Assert.Equal(["E resting", "D resting"], first.Each("orders", "id", "status"));
        Assert.Equal(["B", "A"], second.Each("orders", "id"));
        Assert.Equal("-", second.Fields("next"));
        Assert.Equal(400, (await node.Http.CallAsync($"GET /v1/symbols/{symbol}/orders?limit=501")).Status);
        Assert.Equal("unknown-symbol", (await node.Http.CallAsync($"GET /v1/symbols/{SharedNode.NewSymbol()}/orders")).Fields("reason"));
    }
}
