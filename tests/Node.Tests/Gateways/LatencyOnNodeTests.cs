using Halftick.Node.Gateways.Fix;
using Halftick.Node.Tests.Gateways.Fix;
using Microsoft.Extensions.Time.Testing;

namespace Halftick.Node.Tests.Gateways;

/// <summary>Latency and holds over HTTP and FIX, on a node whose symbols and sessions share a clock that only the test moves.</summary>
public sealed class LatencyOnNodeTests : IAsyncLifetime
{
    private const string Buy = "55=ABC|54=1|38=100|40=2|44=10.00";
    private const string Hold = """{"command":"hold","venue":"EDGX"}""", Release = """{"command":"release","venue":"EDGX"}""";

    private readonly FakeTimeProvider clock = new(DateTimeOffset.UtcNow);
    private TestNode node = null!;

    private HttpClient Http => node.Http;

    public async Task InitializeAsync() => node = await TestNode.StartAsync(
        options => options with { Symbols = new() { Clock = clock }, Fix = new FixSettings { Clock = clock } });

    public async Task DisposeAsync() => await node.DisposeAsync();

    [Fact]
    public async Task An_answer_waits_for_its_landing_and_the_commands_of_a_batch_set_out_together()
    {
        await Http.RunAsync("ABC", Latency("BZX", "ordersMs", 30_000), Latency("BYX", "ordersMs", 10_000));
        var batch = $$"""{"orders":true,"commands":[{{Order("FAR", "BZX")}},{{Order("NEAR", "BYX")}},{"command":"cancel","id":"FAR"}]}""";
        var answer = Http.CallAsync("POST /v1/symbols/ABC/commands", batch, key: "key");
        await UntilAsync("sent FAR", "sent NEAR", "sent FAR");
        var (retry, resent) = (Http.CallAsync("POST /v1/symbols/ABC/commands", batch, key: "key"), Http.CallAsync(
            "POST /v1/symbols/ABC/orders", """{"id":"NEAR","venue":"BYX","side":"buy","quantity":100,"price":10}"""));

        await AdvanceAsync(10_000);
        Assert.Equal((200, "resting"), ((await resent).Status, (await resent).Fields("status")));
        Assert.False(answer.IsCompleted || retry.IsCompleted);
        await AdvanceAsync(20_000);

        Assert.Equal(
            ["resting", "resting", "cancelled"],
            (await answer).Json.GetProperty("results").EnumerateArray().Select(result => result.GetProperty("order").Fields("status")));
        Assert.Equal(["true true -", "true true -", "true true -"], (await retry).Each("results", "accepted", "repeated", "inFlight"));
        await UntilAsync("sent FAR", "sent NEAR", "sent FAR", "accepted NEAR", "accepted FAR", "cancelled FAR");
        Assert.Equal(0, (await CommandRun.Of(["audit", "--data", node.Options.DataFolder!])).Status);
    }

    [Fact]
    public async Task A_held_order_gets_its_real_outcome_and_a_batch_that_holds_is_never_kept_waiting()
    {
        Assert.Equal(["true -", "true -", "true -"], await ResultsAsync(Hold, Order("A", "EDGX"), Release));
        Assert.Equal(["true -", "true true"], await ResultsAsync(Hold, Order("B", "EDGX")));

        var held = Http.PlaceAsync("ABC", "C", "buy", "10.00");
        await UntilAsync("sent A", "accepted A", "sent B", "sent C");
        await ResultsAsync("""{"command":"halt"}""", Release);

        Assert.Equal((422, "halted"), ((await held).Status, (await held).Fields("reason")));
    }

    [Fact]
    public async Task A_delay_out_of_range_and_a_mistyped_venue_are_refused()
    {
        var answer = await Http.RunAsync(
            "ABC", Latency("BZX", "ordersMs", -1), Latency("BZX", "jitterMs", 60_001), Latency("EDXG", "ordersMs", 1),
            Hold.Replace("EDGX", "EDXG"));

        Assert.All(answer.Each("results", "reason"), reason => Assert.Equal("invalid", reason));
        Assert.All(answer.Each("results", "detail")[..2], detail => Assert.EndsWith("Ms must be from 0 to 60,000.", detail));
    }

    [Fact]
    public async Task A_session_goes_on_sending_behind_its_held_order_and_is_answered_in_order_after_a_restart()
    {
        using var client = new FixPeer(node, "CLIENT1");
        await Http.RunAsync("ABC", Hold);
        await client.LogOnAsync();
        await client.SendAsync($"35=D|11=A|{Buy}");
        await UntilAsync("sent A");
        await client.SendAsync("35=G|11=B|41=A|38=200|44=10.00", "35=F|11=C|41=B");
        await UntilAsync("sent A", "sent B", "sent C");
        await client.ExpectNothingAsync();

        await node.StopAsync();
        await node.InitializeAsync();
        await client.LogOnAsync();
        await Http.RunAsync("ABC", Release);

        await client.ExpectAllAsync("150=0|11=A", "150=5|11=B|41=A|38=200", "150=4|11=C|41=B");
        await client.ExpectNothingAsync();
    }

    [Fact]
    public async Task A_disconnect_cancels_a_resting_order_at_once_and_a_held_one_when_it_lands()
    {
        using var client = new FixPeer(node, "CLIENT1");
        await client.LogOnAsync();
        await client.SendAsync($"35=D|11=A|{Buy}");
        await client.ExpectAsync("150=0");
        await Http.RunAsync("ABC", Hold);
        await client.SendAsync($"35=D|11=B|{Buy}");
        await UntilAsync("accepted A", "sent B");

        await client.HangUpAsync();
        await UntilAsync("accepted A", "sent B", "cancelled A", "sent -");
        await Http.RunAsync("ABC", Release);

        await UntilAsync("accepted A", "sent B", "cancelled A", "sent -", "accepted B", "cancelled B");
        await Eventually.True(async () => await client.ReadAsync("openOrders") == "0");
    }

    [Fact]
    public async Task Reports_come_late_and_in_order_while_the_session_stays_alive_and_its_orders_trade()
    {
        using var client = new FixPeer(node, "CLIENT1");
        await Http.RunAsync("ABC", Latency("EDGX", "reportsMs", 5_000));
        await client.LogOnAsync();
        await client.SendAsync($"35=D|115=DESK|11=A|{Buy}");
        await UntilAsync("accepted A");
        await AdvanceAsync(1_000);
        await client.SendAsync($"35=D|11=B|{Buy.Replace("54=1", "54=2")}");
        await Eventually.True(async () => (await SeenAsync()).Contains("trade B") && await client.ReadAsync("openOrders") == "0");
        await client.SendAsync("35=F|11=C|41=A");

        await AdvanceAsync(3_999);
        await client.ExpectNothingAsync();
        await AdvanceAsync(1);
        await client.ExpectAsync("150=0|11=A|128=DESK|9690=10.00");
        await client.ExpectNothingAsync();

        await node.StopAsync();
        await node.InitializeAsync();
        await client.LogOnAsync();
        await client.ExpectNothingAsync();
        await AdvanceAsync(1_000);
        await client.ExpectAllAsync("150=0|11=B", "150=2|11=B|382=1|375=EDGX|31=10.00", "150=2|11=A|9730=A", "35=9|11=C|102=0");
    }

    private static string Latency(string venue, string field, int ms) =>
        $$"""{"command":"latency","venue":"{{venue}}","{{field}}":{{ms}}}""";

    private static string Order(string id, string venue) =>
        $$"""{"command":"order","id":"{{id}}","venue":"{{venue}}","side":"buy","quantity":100,"price":10}""";

    private async Task<List<string>> ResultsAsync(params string[] commands) =>
        (await Http.RunAsync("ABC", commands)).Each("results", "accepted", "inFlight");

    // The symbol's own timer goes by the real clock, but it also looks at the time with each message.
    private async Task AdvanceAsync(int ms)
    {
        clock.Advance(TimeSpan.FromMilliseconds(ms));
        await SeenAsync();
    }

    private Task UntilAsync(params string[] events) =>
        Eventually.True(async () => (await SeenAsync()).SequenceEqual(events), string.Join(", ", events));

    // An order that came over FIX goes by its ClOrdID.
    private async Task<List<string>> SeenAsync() => await Http.CallAsync("GET /v1/symbols/ABC/events") is { Status: 200 } page
        ? page.Each("events", "event", "order", "clOrdId").Select(fields => fields.Split(' '))
            .Where(fact => fact[0] is "sent" or "accepted" or "cancelled" or "trade")
            .Select(fact => $"{fact[0]} {(fact[1].Contains('-') ? fact[2] : fact[1])}").ToList()
        : [];
}
