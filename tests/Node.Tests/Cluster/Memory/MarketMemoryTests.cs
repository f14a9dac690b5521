using Akka.Actor;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Tests.Cluster.Metrics;
using Halftick.Node.Tests.Gateways.Fix;
using Microsoft.Extensions.DependencyInjection;

namespace Halftick.Node.Tests.Cluster.Memory;

public sealed class MarketMemoryTests : IAsyncLifetime
{
    private TestNode node = null!;

    private HttpClient Http => node.Http;

    public async Task InitializeAsync()
    {
        node = await TestNode.StartAsync(options => options with
        {
            MemoryBytes = 256 << 20,
            Symbols = options.Symbols with { EventsBetweenSnapshots = 100 },
        });
        foreach (var id in new[] { "A", "B" })
            await Http.PlaceAsync("ABC", id, "buy", "10.00");
    }

    public Task DisposeAsync() => node.DisposeAsync().AsTask();

    [Fact]
    public async Task A_full_market_refuses_new_orders_and_does_everything_else()
    {
        var keyed = $$"""{"commands":[{{Order("K")}}]}""";
        await Http.CallAsync("POST /v1/symbols/ABC/commands", keyed, key: "first");
        using var full = node.Fill(MemoryUse.Market, leftBytes: -100_000);

        Assert.Equal("503 no-memory", (await Http.PlaceAsync("ABC", "C", "buy", "10.00")).Fields("status", "reason"));
        Assert.Equal(200, (await Http.PlaceAsync("ABC", "A", "buy", "10.00")).Status);
        Assert.Equal(["true"], (await Http.CallAsync("POST /v1/symbols/ABC/commands", keyed, key: "first")).Each("results", "repeated"));
        Assert.Equal("200", (await Http.CallAsync("PATCH /v1/symbols/ABC/orders/A", """{"quantity":200}""")).Fields("quantity"));
        Assert.Equal(200, (await Http.CallAsync("PUT /v1/symbols/ABC/quotes/NYSE", """{"bid":9.98,"offer":10.06}""", key: "q")).Status);
        var mixed = await Http.RunAsync("ABC", Order("C"), Cancel("B"));
        Assert.Equal(["false order-limit", "true -"], mixed.Each("results", "accepted", "reason"));
        Assert.Contains("no memory", mixed.Each("results", "detail")[0]);
        Assert.Equal(2, (await Scrape.Of(node))["""halftick_memory_refusals_total{use="market"}"""]);

        full.Dispose();
        Assert.Equal(201, (await Http.PlaceAsync("ABC", "C", "buy", "10.00")).Status);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("key")]
    public async Task A_long_batch_that_fills_the_market_has_an_answer_for_every_order(string? key)
    {
        using var full = node.Fill(MemoryUse.Market, leftBytes: 200_000);

        var answer = await Http.CallAsync("POST /v1/symbols/ABC/commands", $$"""{"commands":[{{string.Join(',', Many(Order))}}]}""", key);

        var reasons = answer.Each("results", "reason");
        Assert.InRange(reasons.IndexOf("order-limit"), 100, 499);
        Assert.Equal(["order-limit"], reasons.SkipWhile(reason => reason == "-").Distinct());
    }

    [Fact]
    public async Task New_symbols_are_refused_before_new_orders_are()
    {
        using var full = node.Fill(MemoryUse.Market, leftBytes: 1 << 20);

        Assert.Equal("503 no-memory", (await Http.PlaceAsync("NEW", "A", "buy", "10.00")).Fields("status", "reason"));
        Assert.Equal(201, (await Http.PlaceAsync("ABC", "C", "buy", "10.00")).Status);
        Assert.Equal("""["ABC"]""", (await Http.CallAsync("GET /v1/symbols")).Fields("symbols"));
    }

    [Fact]
    public async Task Far_past_its_share_a_market_takes_no_more_keys_but_those_of_cancels()
    {
        using var full = node.Fill(MemoryUse.Market, leftBytes: -120 << 20);

        Assert.Equal("no-memory", (await Http.CallAsync("DELETE /v1/symbols/ABC/orders/none", key: "1")).Fields("reason"));
        Assert.Equal("cancelled", (await Http.CallAsync("DELETE /v1/symbols/ABC/orders/A", key: "2")).Fields("status"));
    }

    [Fact]
    public async Task A_FIX_order_is_rejected_with_the_reason_and_a_cancel_goes_through()
    {
        using var client = new FixPeer(node, "CLIENT1");
        await client.LogOnAsync();
        await client.SendAsync("35=D|11=one|55=ABC|54=1|38=100|40=2|44=9.00");
        await client.ExpectAsync("35=8|150=0");
        using var full = node.Fill(MemoryUse.Market, leftBytes: -100_000);

        await client.SendAsync("35=D|11=two|55=ABC|54=1|38=100|40=2|44=9.00", "35=F|11=three|41=one");

        await client.ExpectAllAsync("35=8|11=two|150=8|58=K: The node has no memory*", "35=8|11=three|150=4");
    }

    [Fact]
    public async Task A_symbol_gives_back_the_room_of_cancelled_orders_when_the_node_needs_it()
    {
        await Http.RunAsync("ABC", Many(Order));
        await Http.RunAsync("ABC", Many(Cancel));
        await Http.CallAsync("GET /v1/symbols/ABC/nbbo");
        Assert.InRange(node.Memory().UsedBy(MemoryUse.Spare), 1 << 20, long.MaxValue);

        using var full = node.Fill(MemoryUse.Spare, leftBytes: -1 << 20);
        await Eventually.True(async () => (await Http.CallAsync("GET /v1/symbols/ABC/nbbo")).Status == 200
            && node.Memory().UsedBy(MemoryUse.Spare) < full.Bytes + 100_000);

        Assert.Equal("cancelled", (await Http.CallAsync("GET /v1/symbols/ABC/orders/7")).Fields("status"));
        await Http.CallAsync("POST /v1/symbols/ABC/orders", """{"id":"S","side":"sell","quantity":300,"price":9.00}""");
        var story = await Http.CallAsync("GET /v1/symbols/ABC/orders/S/explain");
        Assert.Equal(["A", "B"], story.Each("events", "maker").Where(maker => maker != "-"));
        using var market = node.Fill(MemoryUse.Market, leftBytes: -100_000);
        Assert.Equal(["-", "order-limit"], (await Http.RunAsync("ABC", Cancel("S"), Order("T"))).Each("results", "reason"));
    }

    [Fact]
    public async Task A_symbol_that_does_not_fit_says_so_and_is_whole_when_there_is_room()
    {
        await Http.RunAsync("ABC", Many(Order));
        await node.StopAsync();
        await using var next = await TestNode.ListenAsync(_ => node.Options);
        using var full = next.Fill(MemoryUse.Market, leftBytes: -120 << 20);
        await next.Running.JoinAsync(default);

        Assert.Equal("503 no-memory", (await next.Http.CallAsync("GET /v1/symbols/ABC/nbbo")).Fields("status", "reason"));
        Assert.Equal(full.Bytes, next.Memory().UsedBy(MemoryUse.Market));

        full.Dispose();
        await Eventually.True(async () => (await next.Http.CallAsync("GET /v1/symbols/ABC/nbbo")).Status == 200);
        Assert.Equal("200200", (await next.Http.CallAsync("GET /v1/symbols/ABC/nbbo")).Fields("bidSize"));
    }

    [Fact]
    public async Task A_snapshot_waits_for_room()
    {
        using (node.Fill(MemoryUse.Snapshots, leftBytes: -1))
        {
            await Http.RunAsync("ABC", Many(Order));
            Assert.Equal(0, await SnapshotsAsync());
        }

        await Http.RunAsync("ABC", Cancel("A"));
        await Eventually.True(async () => await SnapshotsAsync() > 0 && node.Memory().UsedBy(MemoryUse.Snapshots) == 0);

        async Task<long> SnapshotsAsync()
        {
            await using var connection = await node.Running.Database.OpenAsync(default);
            return await connection.NumberAsync("SELECT count(*) FROM snapshot", default);
        }
    }

    [Fact]
    public void Few_symbols_recover_at_once_on_a_small_heap() => Assert.Equal(
        4, node.Running.Services.GetRequiredService<ActorSystem>().Settings.Config.GetInt("akka.persistence.max-concurrent-recoveries"));

    private static string Order(string id) => $$"""{"command":"order","id":"{{id}}","side":"buy","quantity":100,"price":10.00}""";

    private static string Cancel(string id) => $$"""{"command":"cancel","id":"{{id}}"}""";

    private static IEnumerable<string> Many(Func<string, string> command) => Enumerable.Range(0, 2_000).Select(id => command($"{id}"));
}
