using Halftick.Node.Tests.Gateways.Http;

namespace Halftick.Node.Tests.Gateways.Fix;

public sealed class OutsideVenueTests(TestNode node) : IClassFixture<TestNode>
{
    private const string Nyse = """{"command":"quote","venue":"NYSE","bid":10.00,"offer":10.04}""";

    private readonly string symbol = SharedNode.NewSymbol();

    [Fact]
    public async Task A_session_there_is_listed_from_its_first_logon_and_its_orders_are_book_only()
    {
        await node.Http.RunAsync(symbol, Nyse);
        Assert.DoesNotContain("CLIENT1-NYSE", await SessionsAsync());
        using var peer = new FixPeer(node, "CLIENT1", "NYSE");
        await peer.LogOnAsync();

        await peer.SendAsync(
            $"35=D|11=A|55={symbol}|54=1|38=100|40=2|44=10.04|59=3", $"35=D|11=B|55={symbol}|54=1|38=300|40=2|44=10.02|100=N");
        await peer.ExpectAllAsync("150=0|49=NYSE", "150=2|375=NYSE|9730=R|9621=0.3", "150=0|11=B|9691=10.02");
        await peer.SendAsync("35=G|11=C|41=B|38=200", $"35=D|11=D|55={symbol}|54=1|38=100|40=2|44=10.02|9303=R");
        await peer.ExpectAllAsync("150=5|11=C", "150=8|11=D|58=Z: An outside venue takes only limit orders*");
        await node.Http.RunAsync(symbol, """{"command":"quote","venue":"NYSE","bid":9.98,"offer":10.01}""");

        await peer.ExpectAsync("150=1|11=C|31=10.02|32=100|9730=A|9621=-0.2");
        Assert.Contains("CLIENT1-NYSE", await SessionsAsync());
        Assert.Equal(["100"], (await node.Http.CallAsync($"GET /v1/symbols/{symbol}/books/nyse")).Each("bids", "quantity"));
        await peer.HangUpAsync();
        await Eventually.True(async () => (await node.Http.CallAsync($"GET /v1/symbols/{symbol}/nbbo")).Fields("bid") == "9.98");
    }

    [Theory]
    [InlineData("BATS", "", false, "best NYSE")]
    [InlineData("BYXX", "", true, "rout POOL")]
    [InlineData("EDGA", "|9400=ROUX", true, "best NYSE")]
    [InlineData("EDGX", "|9303=RL|9400=ROUT", true, "best NYSE")]
    public async Task The_default_route_tries_dark_pools_where_there_are_any(string target, string tags, bool hasDark, string expected)
    {
        await node.Http.RunAsync(symbol, Nyse, $$"""{"command":"dark","venue":"POOL","sell":{{(hasDark ? 100 : 0)}}}""");
        using var peer = new FixPeer(node, "CLIENT2", target);
        await peer.LogOnAsync();

        await peer.SendAsync($"35=D|11=A|55={symbol}|54=1|38=100|40=2|44=10.04{tags}");

        var (id, venue) = ((await peer.ExpectAsync("150=0"))[37], (await peer.ExpectAsync("150=2|9730=X*"))[375]);
        var order = await node.Http.CallAsync($"GET /v1/symbols/{symbol}/orders/{id}");
        Assert.Equal(expected, $"{order.Json.GetProperty("sent").Fields("route")} {venue}");
    }

    [Fact]
    public async Task A_mistyped_venue_is_refused_everywhere_until_it_has_dark_shares()
    {
        const string Order = """{"command":"order","id":"A","venue":"EDXG","side":"buy","quantity":100,"price":10}""";
        using var peer = await new FixPeer(node, "CLIENT3", "EDXG").ConnectAsync();
        await peer.SendAsync("35=A|98=0|108=0");
        await peer.ExpectClosedAsync();

        var refused = await node.Http.RunAsync(
            symbol, Order, """{"command":"outage","venue":"EDXG"}""", """{"command":"venue","venue":"EDXG","removeFee":0}""");

        Assert.Equal(["invalid", "invalid", "invalid"], refused.Each("results", "reason"));
        Assert.Equal(404, (await node.Http.CallAsync($"GET /v1/symbols/{symbol}/books/EDXG")).Status);
        Assert.Equal(2, (await CommandRun.Of(["run", "-"], "A: buy 100 @ 10 on EDXG")).Status);
        var accepted = await node.Http.RunAsync(symbol, """{"command":"dark","venue":"EDXG"}""", Order);
        Assert.Equal(["true", "true"], accepted.Each("results", "accepted"));
    }

    [Fact]
    public async Task Dark_shares_show_only_to_a_read_of_hidden_orders()
    {
        await node.Http.RunAsync(symbol, Nyse, """{"command":"dark","venue":"POOL","sell":700}""");
        var books = $"GET /v1/symbols/{symbol}/books";

        Assert.Equal("700", (await node.Http.CallAsync($"{books}/POOL?hidden")).Json.GetProperty("dark").Fields("sell"));
        Assert.Contains("POOL", (await node.Http.CallAsync($"{books}/EDGX?hidden")).Json.GetRawText());
        Assert.DoesNotContain("700", (await node.Http.CallAsync($"{books}/POOL")).Json.GetRawText().Replace(symbol, ""));
        Assert.DoesNotContain("POOL", (await node.Http.CallAsync($"{books}/EDGX")).Json.GetRawText());
        Assert.DoesNotContain("POOL", (await node.Http.CallAsync($"GET /v1/symbols/{symbol}/nbbo")).Json.GetRawText());
    }

    private async Task<IEnumerable<string>> SessionsAsync() =>
        (await node.Http.CallAsync("GET /v1/fix/sessions")).Each("sessions", "session");
}
