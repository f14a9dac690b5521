using Halftick.Node.Tests.Gateways.Fix;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tests.Gateways.Feeds;

public class LateFeedTests
{
    private const string Late = """{"command":"latency","venue":"BYX","feedMs":60000}""";

    [Fact]
    public async Task Every_feed_lacks_a_late_venues_update_through_a_restart_and_then_has_it_while_the_api_tells_the_truth()
    {
        await using var node = await TestNode.StartAsync();
        await node.Http.RunAsync("ABC", FeedRouteTests.Nyse, Late);
        await node.Http.PlaceAsync("ABC", "A", "buy", "10.02", ""","venue":"BYX" """);
        await node.Http.PlaceAsync("ABC", "B", "buy", "10.01", ""","venue":"BZX" """);
        await node.StopAsync();
        await node.InitializeAsync();

        using var socket = await FeedSocket.ConnectAsync(node.Url, "ABC");
        using var pitch = await PitchClient.ConnectAsync(node.Running.FeedAddress, "BYX ABC");
        using var fix = new FixPeer(node, "CLIENT1");
        var books = new JsonBooks();
        await socket.ReadToAsync(0, books);
        await fix.LogOnAsync();
        await fix.SendAsync("35=V|262=Q|263=1|264=1|265=1|267=1|269=0|146=1|55=ABC");
        await fix.ExpectAsync("35=W|268=3|275=NBBO|270=10.01");
        Assert.Equal((2, "10.01 100 10.05 300"), (books.Number, books.Nbbo));
        Assert.Empty(pitch.Books.Orders("ABC"));
        Assert.Equal("10.02", (await node.Http.CallAsync("GET /v1/symbols/ABC/nbbo")).Fields("bid"));

        await node.Http.RunAsync("ABC", Late.Replace("60000", "30"));

        await socket.ReadToAsync(3, books);
        Assert.Equal("10.02 100 10.05 300", books.Nbbo);
        await pitch.ReadUntilAsync(shown => shown.Orders("ABC").Any());
        Assert.Equal(["1 0 10.02 100 NBBO D", "0 0 10.02 100 BYXX C"], MarketDataTests.Entries(await fix.ExpectAsync("35=X")));

        // Nothing follows this, so only the symbol's timer can release it.
        await node.Http.RunAsync("ABC", """{"command":"cancel","id":"A"}""");
        Assert.Equal("delete", (await socket.ReadToAsync(4, books)).Single().Fields("type"));
    }

    [Fact]
    public async Task A_stale_venues_quote_stands_on_the_feeds_until_the_fault_ends()
    {
        await using var node = await TestNode.StartAsync();
        await node.Http.RunAsync("ABC", FeedRouteTests.Nyse);
        await node.Market.SetFaultAsync(Venue.Parse("NYSE"), VenueFault.StaleFeed, default);
        await node.Http.RunAsync("ABC", FeedRouteTests.Nyse.Replace("10.00", "10.02"));
        await node.Http.PlaceAsync("ABC", "A", "sell", "10.04");

        using var socket = await FeedSocket.ConnectAsync(node.Url, "ABC");
        using var fix = new FixPeer(node, "CLIENT1");
        var books = new JsonBooks();
        await socket.ReadToAsync(0, books);
        await fix.LogOnAsync();
        await fix.SendAsync("35=V|262=Q|263=1|264=1|267=1|269=0|146=1|55=ABC");
        await fix.ExpectAsync("35=W|270=10.00");
        Assert.Equal((2, "10.00 100 10.04 100"), (books.Number, books.Nbbo));

        await node.Market.SetFaultAsync(Venue.Parse("NYSE"), null, default);

        await socket.ReadToAsync(3, books);
        Assert.Equal("10.02 100 10.04 100", books.Nbbo);
        await fix.ExpectAsync("35=W|270=10.02");
    }
}
