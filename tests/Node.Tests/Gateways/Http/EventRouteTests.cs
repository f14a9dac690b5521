using System.Net.WebSockets;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Akka.Actor;
using Akka.Hosting;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Gateways.Http;
using Halftick.Node.Tests.Cluster.Memory;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace Halftick.Node.Tests.Gateways.Http;

[Collection(nameof(SharedNode))]
public class EventRouteTests(TestNode node)
{
    private readonly HttpClient http = node.Http;
    private readonly string symbol = SharedNode.NewSymbol();

    private string Events => $"/v1/symbols/{symbol}/events";

    [Fact]
    public async Task Pages_are_the_same_from_memory_and_from_the_database()
    {
        for (var order = 1; order <= 70; order++)
            await http.PlaceAsync(symbol, $"{order}", "buy", "10.00");
        var fresh = await ReadInPagesAsync(limit: 7);

        var gateway = node.Running.Services.GetRequiredService<Gateway>();
        await Eventually.True(async () => (await gateway.ReadRowsAsync(Symbol.Parse(symbol), 140, wait: false, default)).Rows.Count == 0);

        Assert.Equal(
            Enumerable.Range(1, 141).Select(number => $"{number}"), fresh.Select(json => JsonElement.Parse(json).Fields("number")));
        Assert.Equal(fresh, await ReadInPagesAsync(limit: 7));
        Assert.Equal(fresh, await ReadInPagesAsync(limit: 1_000));
        Assert.Equal("[] 500 141", (await http.CallAsync($"GET {Events}?after=500")).Fields("events", "next", "last"));
    }

    [Fact]
    public async Task A_subscriber_can_wait_for_a_symbol_and_resume_where_it_left_off()
    {
        using (var early = await ConnectAsync(node.Url, Events))
        {
            await http.PlaceAsync(symbol, "A", "buy", "10.00");
            Assert.Equal(["1 started", "2 accepted", "3 placed"], await ReceiveAsync(early, 3));
        }

        await http.PlaceAsync(symbol, "B", "sell", "10.00");
        using var resumed = await ConnectAsync(node.Url, $"{Events}?after=3");
        await http.PlaceAsync(symbol, "C", "buy", "10.00");

        Assert.Equal(["4 accepted", "5 trade", "6 accepted", "7 placed"], await ReceiveAsync(resumed, 4));
        await resumed.CloseAsync(WebSocketCloseStatus.NormalClosure, "", default).WaitAsync(Eventually.Deadline);
        Assert.Equal(WebSocketCloseStatus.NormalClosure, resumed.CloseStatus);
    }

    [Fact]
    public async Task A_subscriber_and_a_quote_reader_follow_a_symbol_that_stops_and_comes_back()
    {
        await http.PlaceAsync(symbol, "A", "buy", "10.00");
        await http.CallAsync($"GET /v1/symbols/{symbol}/nbbo");
        using var socket = await ConnectAsync(node.Url, $"{Events}?after=3");
        var (system, actors) =
            (node.Running.Services.GetRequiredService<ActorSystem>(), node.Running.Services.GetRequiredService<ActorRegistry>());

        system.ActorSelection($"{actors.Get<SymbolActor>().Path}/*/{symbol}/router").Tell(PoisonPill.Instance);

        Assert.Equal(["4 started"], await ReceiveAsync(socket, 1));
        await http.PlaceAsync(symbol, "B", "buy", "10.01");
        Assert.Equal(["5 accepted", "6 placed"], await ReceiveAsync(socket, 2));
        Assert.Equal("10.01", (await http.CallAsync($"GET /v1/symbols/{symbol}/nbbo")).Fields("bid"));
    }

    [Fact]
    public async Task A_subscriber_that_stops_reading_is_dropped_with_a_reason()
    {
        var dropped = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        await using var server = builder.Build();
        var sockets = new WebSocketSender(server.Lifetime, MemoryBudget.Unlimited) { Patience = TimeSpan.FromMilliseconds(100) };
        server.UseWebSockets().Run(request =>
        {
            request.Features.Set(new AccountBook().Everyone);
            return sockets.StreamAsync(request, Endless);
        });
        await server.StartAsync();
        using var socket = await ConnectAsync(new Uri(server.Urls.Single()), "/");

        await dropped.Task.WaitAsync(Eventually.Deadline);

        Assert.StartsWith("PolicyViolation too-slow: ", await ReadToCloseAsync(socket));

        async IAsyncEnumerable<byte[]> Endless([EnumeratorCancellation] CancellationToken cancellation)
        {
            try
            {
                for (var message = new byte[16_384]; !cancellation.IsCancellationRequested; await Task.Yield())
                    yield return message;
            }
            finally
            {
                dropped.SetResult();
            }
        }
    }

    [Fact]
    public async Task A_subscriber_that_answers_no_ping_is_dropped_though_nothing_is_sent_to_it()
    {
        await using var own = await TestNode.StartAsync();
        var sockets = own.Running.Services.GetRequiredService<WebSocketSender>();
        (sockets.PingInterval, sockets.PongPatience) = (TimeSpan.FromMilliseconds(100), TimeSpan.FromMilliseconds(100));

        // This client answers only while it is receiving.
        using var socket = await ConnectAsync(own.Url, Events);

        await Eventually.True(() => own.Memory().UsedBy(MemoryUse.Subscribers) == 0);
    }

    [Fact]
    public async Task A_node_that_stops_tells_its_subscribers()
    {
        await using var own = await TestNode.StartAsync();
        using var socket = await ConnectAsync(own.Url, Events);
        var closed = ReadToCloseAsync(socket);

        await own.StopAsync();

        Assert.StartsWith("EndpointUnavailable stopping: ", await closed);
    }

    private static async Task<ClientWebSocket> ConnectAsync(Uri server, string path)
    {
        var socket = new ClientWebSocket();
        await socket.ConnectAsync(new Uri($"ws://{server.Authority}{path}"), default);
        return socket;
    }

    private static async Task<List<string>> ReceiveAsync(WebSocket socket, int count)
    {
        List<string> events = [];
        for (var buffer = new byte[4096]; events.Count < count;)
        {
            var received = await socket.ReceiveAsync(buffer, default).WaitAsync(Eventually.Deadline);
            events.Add(JsonElement.Parse(buffer.AsSpan(0, received.Count)).Fields("number", "event"));
        }

        return events;
    }

    private static async Task<string> ReadToCloseAsync(WebSocket socket)
    {
        for (var buffer = new byte[65_536]; socket.CloseStatus is null;)
            await socket.ReceiveAsync(buffer, default).WaitAsync(Eventually.Deadline);
        return $"{socket.CloseStatus} {socket.CloseStatusDescription}";
    }

    private async Task<List<string>> ReadInPagesAsync(int limit)
    {
        List<string> events = [];
        for (var (next, last) = ("0", ""); next != last;)
        {
            var page = await http.CallAsync($"GET {Events}?after={next}&limit={limit}");
            Assert.InRange(page.Each("events").Count, 1, limit);
            events.AddRange(page.Json.GetProperty("events").EnumerateArray().Select(fact => fact.GetRawText()));
            (next, last) = (page.Fields("next"), page.Fields("last"));
        }

        return events;
    }
}
