using System.Collections.Concurrent;
using Halftick.Node.Tools.Processes;

namespace Halftick.EndToEnd.Tests;

/// <summary>One node, <c>kill -9</c>, and the same start command.</summary>
public sealed class CrashTests : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly HttpClient http = new() { BaseAddress = new Uri($"http://127.0.0.1:{NodeProcess.FreePort()}") };
    private NodeProcess node = null!;

    public async Task InitializeAsync()
    {
        node = new NodeProcess(["--http", http.BaseAddress!.Authority, "--data", folder.File("data")]);
        await node.Ready.WaitAsync(Eventually.Deadline);
    }

    public async Task DisposeAsync() => await node.DisposeAsync();

    public void Dispose()
    {
        http.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task What_was_acknowledged_is_back_and_carries_on()
    {
        await http.CallAsync("PUT /v1/symbols/ABC/quotes/NYSE", """{"bid":9.98,"offer":10.06,"offerSize":500}""");
        foreach (var id in new[] { "A", "B", "C" })
            await http.PlaceAsync("ABC", id, "buy", "10.00");
        await http.CallAsync("PATCH /v1/symbols/ABC/orders/A", """{"quantity":200}""");
        await http.PlaceAsync("ABC", "peg", "buy", "10.05", ""","venue":"BZX","peg":"mid" """);
        await http.RunAsync("ABC", """{"command":"hold"}""");
        var routed = await http.PlaceAsync("ABC", "routed", "buy", "10.06", ""","route":true""");
        Assert.Equal("routing", routed.Fields("status"));

        await node.DisposeAsync();
        await InitializeAsync();

        var resent = await http.PlaceAsync("ABC", "routed", "buy", "10.06", ""","route":true""");
        Assert.Equal((200, routed.Body), (resent.Status, resent.Body));
        await http.RunAsync("ABC", """{"command":"release"}""");
        Assert.Equal(
            ["NYSE 100 10.06"], (await http.CallAsync("GET /v1/symbols/ABC/orders/routed")).Each("fills", "venue", "quantity", "price"));
        Assert.Equal("400", (await http.CallAsync("GET /v1/symbols/ABC/nbbo")).Fields("offerSize"));

        Assert.Equal("10.03", (await http.CallAsync("GET /v1/symbols/ABC/orders/peg")).Fields("ranked"));
        await http.CallAsync("PUT /v1/symbols/ABC/quotes/NYSE", """{"bid":9.98,"offer":10.03}""");
        Assert.Equal("10.015", (await http.CallAsync("GET /v1/symbols/ABC/orders/peg")).Fields("ranked"));

        await http.CallAsync("POST /v1/symbols/ABC/orders", """{"id":"S","side":"sell","quantity":400,"price":10.00}""");
        var story = await http.CallAsync("GET /v1/symbols/ABC/orders/S/explain");
        Assert.Equal(["accepted -", "trade B", "trade C", "trade A"], story.Each("events", "event", "maker"));
    }

    [Fact]
    public async Task A_kill_amid_concurrent_orders_loses_none_that_was_acknowledged_and_a_resend_doubles_none()
    {
        ConcurrentQueue<string> acknowledged = new();
        var senders = Enumerable.Range(0, 8).Select(sender => Task.Run(async () =>
        {
            for (var count = 1; ; count++)
            {
                try
                {
                    Assert.Equal(201, (await http.PlaceAsync("ABC", $"{sender}-{count}", "buy", "10.00")).Status);
                    acknowledged.Enqueue($"{sender}-{count}");
                }
                catch (HttpRequestException)
                {
                    return Enumerable.Range(1, count).Select(number => $"{sender}-{number}").ToList();
                }
            }
        })).ToList();
        await Eventually.True(() => acknowledged.Count >= 300 || senders.Exists(sender => sender.IsCompleted));

        await node.DisposeAsync();
        var sent = await Task.WhenAll(senders);
        await InitializeAsync();

        Assert.InRange(acknowledged.Count, 300, int.MaxValue);
        Assert.Empty(acknowledged.Except(await QueueAsync()));
        foreach (var id in sent.SelectMany(ids => ids.TakeLast(3)))
            Assert.InRange((await http.PlaceAsync("ABC", id, "buy", "10.00")).Status, 200, acknowledged.Contains(id) ? 200 : 201);
        var queue = await QueueAsync();
        Assert.Equal(sent.Sum(ids => ids.Count), queue.Count);
        Assert.All(sent, ids => Assert.Equal(ids, queue.Where(ids.Contains)));
    }

    private async Task<List<string>> QueueAsync() => (await http.CallAsync("GET /v1/symbols/ABC/books/EDGX?hidden")).Each("orders", "id");
}
