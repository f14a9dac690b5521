using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using Halftick.Node.Api;
using Halftick.Node.Cluster.Storage;
using YamlDotNet.RepresentationModel;

namespace Halftick.Node.Tests.Cluster.Metrics;

public class MetricsTests(TestNode idle) : IClassFixture<TestNode>
{
    private const string Monitoring = "deploy/helm/halftick/monitoring";

    private static readonly Symbol Symbol = Symbol.Parse("ZEBRA");

    private static readonly CommandBatch Story = Batch("""
        {"command": "quote", "venue": "PLUTO", "bid": 9.90, "offer": 10.01, "offerSize": 300},
        {"command": "order", "id": "ask", "venue": "EDGX", "side": "sell", "quantity": 100, "price": 10.00},
        {"command": "order", "id": "sweep", "venue": "EDGX", "side": "buy", "quantity": 400, "price": 10.01, "route": "sweep"},
        {"command": "order", "id": "fine", "venue": "BZX", "side": "buy", "quantity": 100, "price": 9.505},
        {"command": "cancel", "id": "ask"}
        """);

    [Fact]
    public async Task A_node_counts_its_own_durable_events_once_under_bounded_labels()
    {
        await using var node = await TestNode.StartAsync();
        await node.Market.SendAsync(Symbol, Story, default);

        var scrape = await Scrape.Of(node);
        Assert.Equal(
            [
                """orders{venue="edgx"} 2""",
                """rejects{reason="sub-penny"} 1""",
                """rejects{reason="too-late"} 1""",
                """routes{venue="outside"} 1""",
                """traded_shares{venue="edgx"} 100""",
                """traded_shares{venue="outside"} 300""",
                """trades{venue="edgx"} 1""",
                """trades{venue="outside"} 1""",
            ],
            scrape.Counted());
        string[] ones = ["ready", """members{status="up"}""", """symbols{state="serving"}""", "ack_duration_seconds_count"];
        Assert.All(ones, name => Assert.Equal(1, scrape[$"halftick_{name}"]));
        Assert.DoesNotContain(scrape.Series, series => Regex.IsMatch(series, "zebra|pluto|sweep|default", RegexOptions.IgnoreCase));
        Assert.Empty((await Scrape.Of(idle)).Counted());

        await node.StopAsync();
        await node.InitializeAsync();
        Assert.NotNull(await node.Market.OrderAsync(Symbol, "sweep", default));
        Assert.Equal(["recoveries 1"], (await Scrape.Of(node)).Counted());
    }

    [Fact]
    public async Task What_could_not_be_written_is_counted_only_when_its_retry_is()
    {
        await using var node = await TestNode.StartAsync();
        await using var database = await node.Running.Database.OpenAsync(default);
        await database.ExecuteAsync("CREATE TRIGGER full BEFORE INSERT ON journal BEGIN SELECT RAISE(ABORT, 'disk full'); END", default);

        var order = Batch("""{"command": "order", "id": "A", "venue": "BYX", "side": "buy", "quantity": 100, "price": 10.00}""");
        var sending = node.Market.SendAsync(Symbol, order, default).AsTask();
        await Eventually.True(async () => (await Scrape.Of(node))["halftick_journal_failures_total"] > 0);
        Assert.Equal(0, (await Scrape.Of(node))["halftick_events_total"]);

        await database.ExecuteAsync("DROP TRIGGER full", default);
        await sending;
        Assert.Equal(1, (await Scrape.Of(node))["""halftick_orders_total{venue="byx"}"""]);
    }

    [Fact]
    public async Task The_dashboard_the_alerts_and_the_manual_name_only_what_a_scrape_has()
    {
        await using var node = await TestNode.StartAsync();
        await node.Market.SendAsync(Symbol, Story, default);
        await node.StopAsync();
        await node.InitializeAsync();
        await node.Market.SendAsync(Symbol, Batch("""{"command": "halt"}"""), default);
        Assert.Equal(HttpStatusCode.NotFound, (await node.Http.GetAsync("v1/symbols/NONE/nbbo")).StatusCode);
        var scrape = await Scrape.Of(node);

        var panels = JsonElement.Parse(File.ReadAllText(Checkout.File($"{Monitoring}/dashboard.json"))).GetProperty("panels");
        var charted = panels.EnumerateArray().SelectMany(panel => panel.GetProperty("targets").EnumerateArray()).ToList();
        var file = new YamlStream();
        file.Load(new StringReader(File.ReadAllText(Checkout.File($"{Monitoring}/alerts.yaml"))));
        var alerts = (YamlSequenceNode)file.Documents[0].RootNode["groups"][0]["rules"];
        Assert.NotEmpty(charted);
        Assert.NotEmpty(alerts);
        Assert.Empty(charted.SelectMany(target => scrape.Lacks(target.GetProperty("expr").GetString()!)));
        Assert.Empty(alerts.SelectMany(alert => scrape.Lacks(alert["expr"].ToString())));

        var manual = File.ReadAllText(Checkout.File("docs/guides/monitoring.md"));
        Assert.All(alerts, alert => Assert.Contains($"`{alert["alert"]}`", manual));
        Assert.Equal(
            scrape.Series.Where(series => series.StartsWith("halftick_", StringComparison.Ordinal))
                .Select(series => Regex.Replace(series.Split('{')[0], "_(bucket|sum|count)$", "")).ToHashSet(),
            Regex.Matches(manual, @"`(halftick_\w+)`").Select(name => name.Groups[1].Value).ToHashSet());
    }

    [Theory]
    [InlineData("sum(rate(halftick_order_total[5m])) > 0", "halftick_order_total")]
    [InlineData("sum by (job, symbol) (rate(halftick_orders_total[5m]))", "halftick_orders_total symbol=")]
    [InlineData("halftick_ready == 0 or halftick_members{status=\"down\"}", "halftick_members status=\"down\"")]
    public async Task A_query_of_what_does_not_exist_is_found(string query, string lacking) =>
        Assert.Equal([lacking], (await Scrape.Of(idle)).Lacks(query));

    private static CommandBatch Batch(string commands) =>
        JsonSerializer.Deserialize($$"""{"commands": [{{commands}}]}""", ApiJson.Default.CommandBatch)!;
}
