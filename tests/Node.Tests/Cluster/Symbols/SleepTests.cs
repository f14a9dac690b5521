using Halftick.Node.Cluster.Metrics;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Tests.Cluster.Metrics;
using Microsoft.Extensions.DependencyInjection;

namespace Halftick.Node.Tests.Cluster.Symbols;

public sealed class SleepTests : IAsyncLifetime
{
    private TestNode node = null!;

    private int Awake => node.Running.Services.GetRequiredService<MarketMetrics>().AwakeSymbols;

    public async Task InitializeAsync() => node = await TestNode.StartAsync(
        options => options with { Symbols = options.Symbols with { SleepAfter = TimeSpan.FromMilliseconds(100) } });

    public async Task DisposeAsync() => await node.DisposeAsync();

    [Theory]
    [InlineData("DELETE", null)]
    [InlineData("PATCH", """{"price":10.01}""")]
    public async Task A_cancel_or_a_replace_creates_no_symbol(string method, string? body)
    {
        var answer = await node.Http.CallAsync($"{method} /v1/symbols/NONE/orders/A", body, key: "key");

        Assert.Equal((404, "unknown-order"), (answer.Status, answer.Fields("reason")));
        Assert.Equal("unknown-symbol", (await node.Http.CallAsync("GET /v1/symbols/NONE/events")).Fields("reason"));
        await Eventually.True(() => Awake == 0);
    }

    [Fact]
    public async Task A_symbol_with_no_orders_sleeps_and_wakes_with_all_that_it_knew()
    {
        await node.Http.PlaceAsync("LIVE", "A", "buy", "10.00");
        await node.Http.PlaceAsync("IDLE", "A", "buy", "10.00", ""","ioc":true""");
        Assert.Equal(422, (await node.Http.PlaceAsync("WRONG", "A", "buy", "10.001")).Status);

        await Eventually.True(() => Awake == 1);

        var again = await node.Http.PlaceAsync("IDLE", "A", "buy", "10.00", ""","ioc":true""");
        Assert.Equal((200, "cancelled"), (again.Status, again.Fields("status")));
        Assert.Equal(["started", "accepted", "placed"], (await node.Http.CallAsync("GET /v1/symbols/LIVE/events")).Each("events", "event"));
        Assert.Equal(0, (await Scrape.Of(node))["halftick_recoveries_total"]);
    }

    [Fact]
    public async Task A_sleeping_symbol_is_woken_to_find_the_rows_that_its_database_has_lost()
    {
        await node.Http.PlaceAsync("ABC", "A", "buy", "10.00");
        await node.Http.CallAsync("DELETE /v1/symbols/ABC/orders/A");
        await Eventually.True(() => Awake == 0);

        node.Errors.Expect("The database has lost the last 1 rows of ABC");
        await using (var connection = await node.Running.Database.OpenAsync(default))
            await connection.NumberAsync("DELETE FROM journal WHERE persistence_id = 'symbol-ABC' AND sequence_number > 1", default);
        node.Running.Database.Status.BeginEpoch();

        await Eventually.True(async () => (await Scrape.Of(node))["halftick_journal_rows_lost_total"] == 1);
    }
}
