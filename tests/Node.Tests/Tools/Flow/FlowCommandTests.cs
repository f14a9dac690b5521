using Halftick.Node.Api;
using Halftick.Node.Host.Cli;
using Halftick.Node.Tests.Gateways.Http;
using Halftick.Node.Tools.Flow;

namespace Halftick.Node.Tests.Tools.Flow;

[Collection(nameof(SharedNode))]
public class FlowCommandTests(TestNode node)
{
    [Fact]
    public async Task It_trades_each_symbol_until_it_is_interrupted_and_then_cancels_its_orders()
    {
        string[] symbols = ["FLOW1", "FLOW2", "FLOW3", "FLOW4"];
        using var interrupt = new CancellationTokenSource();
        using var output = new StringWriter();
        var running = HalftickCommand.RunAsync(
            ["flow", "--url", $"{node.Url}", "--rate", "800", "--json"], new Terminal(() => Stream.Null, output, TextWriter.Null, false),
            interrupt.Token);
        foreach (var symbol in symbols)
            await Eventually.True(async () => (await node.Http.CallAsync($"GET /v1/symbols/{symbol}/feed")).Body.Contains("\"time\""));

        await interrupt.CancelAsync();

        var run = new CommandRun(await running, output.ToString(), "");
        Assert.Equal((130, """["FLOW1","FLOW2","FLOW3","FLOW4"] 0"""), (run.Status, run.Json.Fields("symbols", "rejected")));
        foreach (var symbol in symbols)
        {
            Assert.Empty(await node.Market.RestingAsync(symbol));
            var trade = (await node.Http.CallAsync($"GET /v1/symbols/{symbol}/feed")).Json.GetProperty("trades")[0];
            Assert.Equal(symbol == "FLOW4", trade.GetProperty("price").GetDecimal() < 1);
        }
    }

    [Fact]
    public async Task A_run_starts_at_the_symbols_price_and_cancels_what_a_killed_one_left_but_nothing_else()
    {
        var symbol = SharedNode.NewSymbol();
        await node.Http.CallAsync($"PUT /v1/symbols/{symbol}/quotes/NYSE", """{"bid":3000.00,"offer":3000.02}""");
        await node.Http.PlaceAsync(symbol, "flow-killed-1", "buy", "2.00");
        await node.Http.PlaceAsync(symbol, "mine", "buy", "1.00");
        using var stop = new CancellationTokenSource();

        var playing = new FlowPlayer(node.Market, Symbol.Parse(symbol), seed: 1, price: 5).PlayAsync(1, openingOrders: 20, stop.Token);
        await Eventually.True(async () => (await node.Market.RestingAsync(symbol)).Count > 20);

        var others = (await node.Market.RestingAsync(symbol)).Where(order => order.Id != "mine");
        Assert.All(others, order => Assert.InRange(order.Ranked ?? 3000, 2999, 3001));
        await stop.CancelAsync();
        await playing;
        Assert.Equal(["mine"], (await node.Market.RestingAsync(symbol)).Select(order => order.Id));
    }

    [Fact]
    public async Task A_run_ends_after_its_duration_without_passing_its_rate()
    {
        var run = await CommandRun.Of(
            ["flow", "--url", $"{node.Url}", "--symbol", SharedNode.NewSymbol(), "--duration", "1s", "--rate", "20", "--json"]);

        const int OpeningQuotes = 3;
        Assert.Equal(0, run.Status);
        Assert.InRange(run.Numbers("commands")[0], 0, OpeningQuotes + (20 * (run.Json.GetProperty("seconds").GetDouble() + 0.1)));
    }

    [Theory]
    [InlineData("--symbol A --symbols 2", "give one of the two")]
    [InlineData("--symbol A/B", "--symbol 'A/B' is not a symbol")]
    [InlineData("--symbols AAPL", "name the symbols with --symbol.")]
    [InlineData("--rate 0", "--rate '0' must be from 1")]
    [InlineData("--duration soon", "must be a time")]
    public async Task Bad_flags_are_named(string flags, string advice)
    {
        var run = await CommandRun.Of(["flow", "--url", $"{node.Url}", .. flags.Split(' ')]);

        Assert.Equal(2, run.Status);
        Assert.Contains(advice, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_demo_fills_three_symbols_in_an_account_of_its_own_and_goes_on_from_the_same_prices_after_a_restart()
    {
        await using var demo = await TestNode.StartAsync(options => options with { Demo = true });
        foreach (var symbol in new[] { "ACME", "ORBIT", "PENNY" })
            await Eventually.True(async () => (await demo.Market.RestingAsync(symbol)).Count > 100);
        var first = Assert.Single(await demo.Market.RunsAsync("ACME"));
        Assert.InRange((await demo.Market.NbboAsync(Symbol.Parse("PENNY"), default))!.Offer!.Value, 0.40m, 0.45m);
        Assert.Empty((await demo.Http.CallAsync("GET /v1/symbols/ACME/orders")).Each("orders", "id"));

        await demo.StopAsync();
        await using (var quiet = await TestNode.StartAsync(options => options with { DataFolder = demo.Options.DataFolder }))
        {
            Assert.Empty(await quiet.Market.RestingAsync("ACME"));
            ApiCommand[] moved = [.. "NYSE NASDAQ IEX".Split(' ').Select(venue => new QuoteCommand(venue, 70.00m, 70.02m))];
            await quiet.Market.SendAsync(Symbol.Parse("ACME"), new CommandBatch(moved), default);
        }

        await demo.InitializeAsync();
        await Eventually.True(async () => (await demo.Market.RestingAsync("ACME")).Count > 100);
        Assert.NotEqual(first, Assert.Single(await demo.Market.RunsAsync("ACME")));
        Assert.InRange((await demo.Market.NbboAsync(Symbol.Parse("ACME"), default))!.Bid!.Value, 69, 71);
    }
}
