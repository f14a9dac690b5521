using Halftick.Node.Api;
using Halftick.Node.Cluster.Metrics;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Tests.Cluster.Metrics;
using Halftick.Node.Tests.Gateways.Fix;
using Microsoft.Extensions.DependencyInjection;

namespace Halftick.Node.Tests.Gateways.Http;

/// <summary>A fault covers every symbol, so these tests have a node to themselves, and each ends the faults that it starts.</summary>
public sealed class FaultRouteTests(TestNode node) : IClassFixture<TestNode>
{
    private HttpClient Http => node.Http;

    [Theory]
    [InlineData("BYX", "down")]
    [InlineData("NYSE", "down")]
    [InlineData("BYX", "rejecting")]
    [InlineData("NYSE", "rejecting")]
    public async Task A_fault_holds_in_old_and_new_symbols_until_it_is_ended(string venue, string kind)
    {
        var (old, young, at) = ($"O{venue}{kind[0]}", $"Y{venue}{kind[0]}", $$""","venue":"{{venue}}" """);
        await Http.PlaceAsync(old, "rests", "buy", "10.00", at);

        Assert.Equal($"{venue} {kind}", (await StartAsync(venue.ToLowerInvariant(), kind)).Fields("venue", "kind"));
        Assert.Equal(kind == "down" ? "null" : "10", (await Http.CallAsync($"GET /v1/symbols/{old}/nbbo")).Fields("bid").Split('.')[0]);
        Assert.Equal([$"{venue} {kind}"], (await Http.CallAsync("GET /v1/faults")).Each("faults", "venue", "kind"));
        Assert.Equal(1, (await Scrape.Of(node))[$"halftick_venue_faults{{kind=\"{kind}\"}}"]);
        foreach (var symbol in new[] { old, young })
        {
            Assert.Equal("unavailable", (await Http.PlaceAsync(symbol, "refused", "buy", "9.00", at)).Fields("reason"));
            Assert.Equal("resting", (await Http.PlaceAsync(symbol, "elsewhere", "buy", "9.00")).Fields("status"));
        }

        Assert.Equal($"{venue} -", (await EndAsync(venue)).Fields("venue", "kind"));
        Assert.Equal("filled", (await Http.PlaceAsync(old, "takes", "sell", "10.00", at)).Fields("status"));
        Assert.Equal("resting", (await Http.PlaceAsync(young, "rests", "buy", "9.00", at)).Fields("status"));
        Assert.Empty((await Http.CallAsync("GET /v1/faults")).Each("faults"));
    }

    [Theory]
    [InlineData("A", "outage", "", "unavailable")]
    [InlineData("B", "", "outage", "unavailable")]
    [InlineData("C", "outage", "restore", "trading")]
    [InlineData("D", "", "restore", "trading")]
    public async Task A_fault_and_a_symbols_own_outage_do_not_end_each_other(string symbol, string before, string during, string after)
    {
        await Http.PlaceAsync(symbol, "first", "buy", "10.00");
        await RunAsync(before);
        await StartAsync("BZX", "down");
        await RunAsync(during);
        Assert.Equal("unavailable", await StatusAsync());

        await EndAsync("BZX");
        Assert.Equal(after, await StatusAsync());

        Task RunAsync(string command) =>
            command == "" ? Task.CompletedTask : Http.RunAsync(symbol, $$"""{"command":"{{command}}","venue":"BZX"}""");

        async Task<string> StatusAsync() => (await Http.CallAsync($"GET /v1/symbols/{symbol}/books/BZX")).Fields("status");
    }

    [Fact]
    public async Task A_dark_pool_can_have_a_fault_which_waits_for_it_in_other_symbols()
    {
        const string Pool = """{"command":"dark","venue":"POOL","sell":500}""";
        await Http.RunAsync("DARK1", Pool);

        Assert.Equal(200, (await StartAsync("POOL", "rejecting")).Status);
        var later = await Http.RunAsync(
            "DARK2", Pool, """{"command":"order","id":"A","venue":"POOL","side":"buy","quantity":100,"price":10}""");
        await EndAsync("POOL");

        Assert.Equal(["true -", "false unavailable"], later.Each("results", "accepted", "reason"));
    }

    [Theory]
    [InlineData("PUT", "EDXG", """{"kind":"down"}""", 404, "Did you mean 'EDGX'?")]
    [InlineData("DELETE", "NSYE", null, 404, "Did you mean 'NYSE'?")]
    [InlineData("GET", "not-a-name", null, 404, "The choices are 'BZX', 'BYX'")]
    [InlineData("PUT", "BZX", """{"kind":"slow"}""", 400, "must be one of down, silent, stale-feed, rejecting")]
    [InlineData("PUT", "BZX", """{"kind":0}""", 400, "must be one of down, silent, stale-feed, rejecting")]
    [InlineData("PUT", "BZX", "{}", 400, "needs 'kind'")]
    public async Task Bad_input_is_refused_with_what_to_write(string method, string venue, string? body, int status, string advice)
    {
        var answer = await Http.CallAsync($"{method} /v1/venues/{venue}/fault", body);

        Assert.Equal(status, answer.Status);
        Assert.Contains(advice, answer.Fields("detail"), StringComparison.Ordinal);
        Assert.Empty((await Http.CallAsync("GET /v1/faults")).Each("faults"));
    }

    [Theory]
    [InlineData("EDGA")]
    [InlineData("IEX")]
    public async Task A_venue_that_is_down_drops_its_sessions_cancels_their_orders_and_refuses_logons(string venue)
    {
        using FixPeer client = new(node, "CLIENT1", venue), other = new(node, "CLIENT1");
        await client.LogOnAsync();
        await other.LogOnAsync("|141=Y");
        await client.SendAsync($"35=D|11=A|55=FIX{venue}|54=1|38=100|40=2|44=9.00");
        var id = (await client.ExpectAsync("35=8|150=0"))[37];

        await StartAsync(venue, "down");
        await client.ExpectClosedAsync();
        await Eventually.True(async () =>
            (await Http.CallAsync($"GET /v1/symbols/FIX{venue}/orders/{id}")).Fields("reason") == "disconnect");
        await client.ConnectAsync();
        await client.WriteAsync(client.Frame("35=A|98=0|108=0", client.NextNumber));
        await client.ExpectClosedAsync();
        await other.ExpectNothingAsync();
        await other.HangUpAsync();

        await EndAsync(venue);
        await client.LogOnAsync();
        await client.SendAsync("35=2|7=3|16=3");
        await client.ExpectAsync("35=8|11=A|150=4|43=Y");
    }

    [Theory]
    [InlineData("BYXX", "BYX")]
    [InlineData("ARCA", "ARCA")]
    public async Task A_silent_venue_answers_only_heartbeats_and_then_carries_out_each_request_once(string target, string venue)
    {
        var symbol = $"SIL{venue}";
        using var client = new FixPeer(node, "CLIENT2", target);
        await client.LogOnAsync();
        await StartAsync(venue, "silent");

        var order = $"35=D|11=A|55={symbol}|54=1|38=100|40=2|44=9.00";
        await client.SendAsync(order, order, "35=F|11=B|41=NONE", "35=H|11=A", "35=D|11=C|54=1|38=100|40=2|44=9.00");
        var overHttp = Http.PlaceAsync(symbol, "web", "buy", "9.00", $$""","venue":"{{venue}}" """);
        await Eventually.True(async () => (await EventsAsync()).Count(kind => kind == "sent") == 2);
        await Http.RunAsync(symbol, $$"""{"command":"release","venue":"{{venue}}"}""");
        await client.ExpectNothingAsync();
        Assert.Equal(2, (await Http.CallAsync($"GET /v1/symbols/{symbol}/in-flight")).Each("requests").Count);
        Assert.Contains(
            $"{venue} false 2", (await Http.CallAsync($"GET /v1/symbols/{symbol}/venues")).Each("venues", "venue", "held", "inFlight"));
        Assert.False(overHttp.IsCompleted);
        Assert.DoesNotContain("accepted", await EventsAsync());

        await EndAsync(venue);
        await client.ExpectAllAsync("35=8|11=A|150=8|103=6", "35=9|11=B", "35=8|11=A|20=3|39=A", "35=3|371=55", "35=8|11=A|150=0");
        await client.ExpectNothingAsync();
        Assert.Equal("resting", (await overHttp).Fields("status"));
        Assert.Equal(2, (await EventsAsync()).Count(kind => kind == "accepted"));
        Assert.Single((await Http.CallAsync($"GET /v1/fix/reports?session={client.Session}&clOrdId=C")).Each("reports"));

        async Task<List<string>> EventsAsync() =>
            await Http.CallAsync($"GET /v1/symbols/{symbol}/events") is { Status: 200 } page ? page.Each("events", "event") : [];
    }

    [Fact]
    public async Task The_first_fault_of_a_database_drops_no_other_session()
    {
        await using var own = await TestNode.StartAsync();
        var database = own.Running.Database;
        var epoch = database.Status.Epoch;

        await own.Http.CallAsync("PUT /v1/venues/BZX/fault", """{"kind":"down"}""");
        await database.ProbeAsync(forRoom: false, default);

        Assert.Equal(epoch, database.Status.Epoch);
    }

    [Fact]
    public async Task A_fault_reaches_a_symbol_that_sleeps_and_outlasts_a_restart()
    {
        await using var own = await TestNode.StartAsync(options =>
            options with { Symbols = new() { SleepAfter = TimeSpan.FromMilliseconds(100) } });
        await own.Http.PlaceAsync("ABC", "A", "buy", "10.00", ""","ioc":true""");
        await UntilAsleepAsync();

        var since = (await own.Http.CallAsync("PUT /v1/venues/EDGX/fault", """{"kind":"down"}""")).Fields("since");
        Assert.Equal("unavailable", (await own.Http.PlaceAsync("ABC", "B", "buy", "10.00")).Fields("reason"));
        await own.StopAsync();
        await own.InitializeAsync();
        Assert.Equal("unavailable", (await own.Http.PlaceAsync("NEW", "B", "buy", "10.00")).Fields("reason"));
        Assert.Equal(since, (await own.Http.CallAsync("PUT /v1/venues/EDGX/fault", """{"kind":"down"}""")).Fields("since"));

        await UntilAsleepAsync();
        await own.Http.CallAsync("PUT /v1/venues/EDGX/fault", """{"kind":"silent"}""");
        var sent = new CommandBatch([new OrderCommand { Id = "C", Side = Side.Buy, Quantity = 100, Price = 10 }]) { WaitForDelays = true };
        Assert.True((await own.Market.SendAsync(Symbol.Parse("ABC"), sent, default)).Results[0].InFlight);
        await own.StopAsync();
        await own.InitializeAsync();
        await own.Http.CallAsync("DELETE /v1/venues/EDGX/fault");
        await Eventually.True(async () => (await own.Http.CallAsync("GET /v1/symbols/ABC/orders/C")).Fields("status") == "resting");

        Task UntilAsleepAsync() => Eventually.True(() => own.Running.Services.GetRequiredService<MarketMetrics>().AwakeSymbols == 0);
    }

    [Fact]
    public async Task A_cluster_with_an_old_node_refuses_a_fault_and_stays_in_its_format()
    {
        await using var own = await TestNode.StartAsync();
        own.Running.Services.GetRequiredService<ClusterFormat>().NoteMembers(1);

        var answer = await own.Http.CallAsync("PUT /v1/venues/BZX/fault", """{"kind":"down"}""");

        Assert.Equal((422, "unsupported"), (answer.Status, answer.Fields("reason")));
        Assert.StartsWith("'fault' needs format 2", answer.Fields("detail"), StringComparison.Ordinal);
        Assert.Equal(200, (await own.Http.CallAsync("DELETE /v1/venues/BZX/fault")).Status);
        Assert.Equal(1, await own.Running.Database.RaiseFormatAsync(1));
    }

    private Task<HttpAnswer> StartAsync(string venue, string kind) =>
        Http.CallAsync($"PUT /v1/venues/{venue}/fault", $$"""{"kind":"{{kind}}"}""");

    private Task<HttpAnswer> EndAsync(string venue) => Http.CallAsync($"DELETE /v1/venues/{venue}/fault");
}
