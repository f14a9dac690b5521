using System.Net;
using System.Net.Sockets;
using System.Text;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Gateways.Feeds;
using Halftick.Node.Tests.Gateways.Http;
using Halftick.Node.Trading.Requests;
using Microsoft.Extensions.DependencyInjection;
using static Halftick.Node.Tests.Gateways.Feeds.FeedRouteTests;

namespace Halftick.Node.Tests.Gateways.Feeds;

[Collection(nameof(SharedNode))]
public class PitchServerTests(TestNode node)
{
    private readonly HttpClient http = node.Http;
    private readonly string symbol = SharedNode.NewSymbol();

    [Fact]
    public async Task An_order_that_is_attributed_to_its_firm_shows_the_mpid_in_the_image_and_live()
    {
        await http.RunAsync(symbol, Order("named", "buy", 100, "10.00", ""","attribution":"firm" """));
        using var client = await PitchClient.ConnectAsync(node.Running.FeedAddress, $"EDGX {symbol}");
        using var peer = new Fix.FixPeer(node, "CLIENT1");
        await peer.LogOnAsync();
        var order = $"55={symbol}|54=1|38=100|40=2|44=10";

        await peer.SendAsync($"35=D|115=GSCO|11=A|{order}|9732=Y", $"35=D|11=B|{order}|439=MS|9732=Y", $"35=D|115=GSCO|11=C|{order}");

        await client.ReadUntilAsync(books => books.Log.Count == 6);
        Assert.Equal(
            [.. ((string[])["DEFA", "GSCO", "MS"]).Select(firm => $"2F buy 100 {symbol} 10 '{firm}' N"), $"22 buy 100 {symbol} 10"],
            client.Books.Log[2..]);
    }

    [Fact]
    public async Task A_subscriber_gets_an_image_and_then_its_own_venue_live()
    {
        await http.RunAsync(
            symbol,
            Nyse,
            Order("priority", "buy", 500, "10.01", ""","show":100,"retailPriority":true"""),
            Order("attributed", "buy", 100, "10.00", ""","retail":2,"attribution":"retail" """),
            Order("rpi", "sell", 100, "10.049", ""","rpi":true"""));
        using var client = await PitchClient.ConnectAsync(node.Running.FeedAddress, $"EDGX {symbol}");
        Assert.Equal(["live"], client.Books.Notices);
        Assert.Equal(
            ["97", $"31 {symbol} T", $"98 {symbol} S", $"2F buy 100 {symbol} 10.01 '' R", $"2F buy 100 {symbol} 10 'RTAL' N"],
            client.Books.Log);
        client.Books.Log.Clear();

        await http.RunAsync(
            symbol,
            """{"command":"cancel","id":"rpi"}""",
            Order("elsewhere", "buy", 100, "9.00", ""","venue":"BZX" """),
            Order("taker", "sell", 150, "10.01"),
            Order("routed", "buy", 100, "10.05", ""","route":true"""),
            Order("slid", "buy", 300, "10.05"),
            Order("meets-slid", "sell", 100, "10.05"),
            """{"command":"replace","id":"slid","quantity":250}""",
            Nyse.Replace("10.05", "10.06"),
            """{"command":"cancel","id":"slid"}""",
            """{"command":"outage","venue":"BZX"}""",
            """{"command":"halt"}""");
        await client.ReadUntilAsync(books => books.Log.Contains($"31 {symbol} H") && books.Heartbeats > 0);

        Assert.Equal(
            [
                $"98 {symbol} N", "23 100", $"2B 0 B 50 {symbol} 10.01", $"2F buy 100 {symbol} 10.01 '' R", $"2B 0 B 100 {symbol} 10.05",
                $"22 buy 300 {symbol} 10.04", "24 100 leaving 200 at 10.05", "26 50", "28 150 10.05", "29 150", $"31 {symbol} H",
            ],
            client.Books.Log);
    }

    [Theory]
    [InlineData("NYSE", "invalid: the line does not start with a venue. Send one line: ")]
    [InlineData("", "invalid: the line does not start with a venue.")]
    [InlineData("bzx abc htk_secret", "invalid: word 3 is not a symbol")]
    public async Task A_bad_request_is_told_why(string request, string notice)
    {
        using var client = await PitchClient.ConnectAsync(node.Running.FeedAddress, request);

        Assert.StartsWith(notice, Assert.Single(client.Books.Notices));
        await Assert.ThrowsAsync<EndOfStreamException>(() => client.ReadUntilAsync(_ => false));
    }

    [Fact]
    public async Task A_subscriber_that_stops_reading_is_dropped_with_a_reason_and_the_market_trades_on()
    {
        var account = new Account(Caller.Default, new Limits { Subscriptions = 1 }, TimeProvider.System);
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { ReceiveBufferSize = 1 };
        await socket.ConnectAsync(listener.LocalEndpoint);
        await socket.SendAsync(Encoding.ASCII.GetBytes($"EDGX {symbol} key=k\n"));
        using var accepted = await listener.AcceptTcpClientAsync();
        accepted.SendBufferSize = 1;
        using var client = new PitchClient(new NetworkStream(socket), "EDGX");
        var serving = ActivatorUtilities.CreateInstance<PitchSession>(node.Running.Services, accepted.GetStream(), TimeSpan.FromSeconds(1))
            .RunAsync(new AccountBook((account, [ApiKey.Hash("k")])), default);
        await client.ReadUntilAsync(books => books.Notices is ["live"]);

        var sent = await http.RunAsync(symbol, Enumerable.Range(0, 2_000).Select(id => Order($"{id}", "buy", 100, "10.00")));
        await Eventually.True(() => Record.Exception(() => account.Subscribe()) is null);

        Assert.Equal(Enumerable.Repeat("true", 2_000), sent.Each("results", "accepted"));
        await client.ReadUntilAsync(books => books.Notices.Count > 1);
        Assert.StartsWith("too-slow: ", client.Books.Notices[1]);
        await serving;
    }

    [Fact]
    public async Task Each_symbol_counts_as_a_subscription_and_so_does_a_new_one()
    {
        var account = new Account(Caller.Default, new Limits { Subscriptions = 2 }, TimeProvider.System);
        await using var own = await TestNode.StartAsync(options =>
            options with { Access = new() { Accounts = new AccountBook((account, [ApiKey.Hash("k")])) } });
        own.Http.DefaultRequestHeaders.Authorization = new("Bearer", "k");

        using var named = await PitchClient.ConnectAsync(own.Running.FeedAddress, "EDGX A B C key=k");
        using var all = await PitchClient.ConnectAsync(own.Running.FeedAddress, "EDGX key=k");
        foreach (var each in (string[])["A", "B", "C"])
            await own.Http.PlaceAsync(each, "1", "buy", "10.00");
        await all.ReadUntilAsync(books => books.Notices.Count > 1);

        Assert.Equal(
            ["subscription-limit", "live", "subscription-limit"],
            named.Books.Notices.Concat(all.Books.Notices).Select(notice => notice.Split(':')[0]));
    }

    [Fact]
    public async Task A_subscriber_of_every_symbol_misses_nothing_of_a_new_one_and_is_told_when_the_node_stops()
    {
        // The port that it would like is the shared node's.
        await using var own = await TestNode.StartAsync(options =>
            options with { Feed = new(new("127.0.0.1", node.Running.FeedAddress.Port), MayTakeAnyPort: true) });
        await own.Http.PlaceAsync("OLD", "A", "buy", "10.00");
        using var client = await PitchClient.ConnectAsync(own.Running.FeedAddress, "edgx");

        await own.Http.RunAsync("BRK.B.WS", Order("A", "buy", 300, "10.00"), Order("B", "sell", 100, "10.00"));
        await client.ReadUntilAsync(books => books.Volume > 0);
        await own.StopAsync();
        await client.ReadUntilAsync(books => books.Notices.Count > 1);

        Assert.Equal(["97", "31 OLD T", "22 buy 100 OLD 10", "31 BRK.B.WS T", "2F buy 300 BRK.B.WS 10 '' N", "23 100"], client.Books.Log);
        Assert.StartsWith("stopping: ", client.Books.Notices[1]);
    }
}
