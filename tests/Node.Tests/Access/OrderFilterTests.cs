using Halftick.Node.Tests.Gateways.Http;

namespace Halftick.Node.Tests.Access;

[Collection(nameof(SecuredNode))]
public class OrderFilterTests(SecuredNode secured)
{
    [Fact]
    public async Task A_filter_tells_a_trader_nothing_of_the_order_that_it_traded_with()
    {
        var symbol = SharedNode.NewSymbol();
        await secured.As("alice").PlaceAsync(symbol, "A", "buy", "10.00");
        await secured.As("bob").PlaceAsync(symbol, "B", "sell", "10.00");

        Assert.Equal(["accepted", "trade"], await EventsAsync("bob", "B"));
        Assert.Empty(await EventsAsync("bob", "A"));
        Assert.Equal(["accepted", "placed", "trade"], await EventsAsync("ops", "A"));
        Assert.Equal(["B"], (await secured.As("bob").CallAsync($"GET /v1/symbols/{symbol}/orders?status=filled")).Each("orders", "id"));

        async Task<List<string>> EventsAsync(string account, string order) =>
            (await secured.As(account).CallAsync($"GET /v1/symbols/{symbol}/events?order={order}")).Each("events", "event");
    }
}
