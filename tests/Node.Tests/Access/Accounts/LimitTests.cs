using System.Net;
using System.Net.WebSockets;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Tests.Gateways.Http;
using Halftick.Node.Tests.Trading;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Tests.Access.Accounts;

[Collection(nameof(SecuredNode))]
public class LimitTests(SecuredNode secured)
{
    private readonly string symbol = SharedNode.NewSymbol();
    private readonly HttpClient small = secured.As("small");

    [Fact]
    public void A_rate_holds_one_second_and_is_overdrawn_once()
    {
        var clock = new SteppedClock();
        var rate = new Rate(perSecond: 10, clock);

        clock.Seconds = 60;
        Assert.Equal(10, Enumerable.Range(0, 20).Count(_ => rate.Take(1) is null));
        clock.Seconds++;
        Assert.Null(rate.Take(39));
        Assert.Equal(TimeSpan.FromSeconds(3), rate.Take(1));
        clock.Seconds += 3;
        Assert.Null(rate.Take(1));
    }

    [Fact]
    public async Task Too_many_requests_are_refused_with_the_limit()
    {
        HttpAnswer answer = null!;

        await Eventually.True(async () => (answer = await secured.As("hasty").CallAsync("GET /v1/account")).Status == 429);

        Assert.Equal(
            "rate-limit The account hasty is at its limit of 1 requests a second: slow down, or batch.", answer.Fields("reason", "detail"));
        Assert.Equal(TimeSpan.FromSeconds(1), answer.Headers.RetryAfter?.Delta);
    }

    [Fact]
    public async Task Each_command_of_a_batch_counts_and_the_refusal_says_how_long_to_wait()
    {
        await secured.As("bulky").RunAsync(symbol, Enumerable.Repeat("""{"command":"cancel","id":"none"}""", 1_000));

        var refused = await secured.As("bulky").PlaceAsync(symbol, "A", "buy", "10.00");

        Assert.Equal((429, "rate-limit"), (refused.Status, refused.Fields("reason")));
        Assert.InRange(refused.Headers.RetryAfter!.Delta!.Value.TotalSeconds, 500, 1_000);
        Assert.Equal(404, (await secured.As("bulky").CallAsync($"GET /v1/symbols/{symbol}/orders/A")).Status);
        Assert.Equal(201, (await secured.As("bob").PlaceAsync(symbol, "A", "buy", "10.00")).Status);
    }

    [Fact]
    public async Task Open_orders_are_limited_until_one_is_filled_or_cancelled()
    {
        await secured.As("bob").PlaceAsync(symbol, "other", "buy", "1.00");
        Assert.Equal("201 201 422 200", await PlaceAsync("A", "B", "C", "A"));
        Assert.Equal("order-limit", (await small.PlaceAsync(symbol, "C", "buy", "10.00")).Fields("reason"));

        await secured.As("bob").PlaceAsync(symbol, "S", "sell", "10.00");
        await small.CallAsync($"DELETE /v1/symbols/{symbol}/orders/B");

        Assert.Equal("201 201 422", await PlaceAsync("C", "D", "E"));

        async Task<string> PlaceAsync(params string[] ids) => string.Join(' ', await ids.ToAsyncEnumerable()
            .Select(async (id, _, _) => (await small.PlaceAsync(symbol, id, "buy", "10.00")).Status).ToListAsync());
    }

    [Fact]
    public void The_count_of_open_orders_and_a_refusal_survive_recovery()
    {
        var caller = new Caller("small", IsOperator: false, IsRetailMember: false, MostOpenOrders: 1);
        var (desk, replayed) = (new Desk(), new Desk());
        var first = new Submission(caller, [Sample.Buy("A"), Sample.Buy("B")]) { RequestId = "first" };
        desk.Run(first);
        desk.TakeUnwritten().ForEach(replayed.Recover);

        Assert.All([replayed, Desk.From(desk.Capture())], recovered =>
        {
            var next = recovered.Run(new Submission(caller, [Sample.Buy("C"), new CancelRequest("A")]));
            Assert.Equal([Fault.TooManyOpenOrders, Fault.None], next.Select(outcome => outcome.Fault));
            Assert.Equal([Fault.None, Fault.TooManyOpenOrders], recovered.Run(first).Select(outcome => outcome.Fault));
        });
    }

    [Fact]
    public async Task One_symbol_too_many_is_refused_and_not_created()
    {
        var (narrow, second) = (secured.As("narrow"), SharedNode.NewSymbol());
        await narrow.PlaceAsync(symbol, "A", "buy", "10.00");

        var refused = await narrow.PlaceAsync(second, "A", "buy", "10.00");

        Assert.Equal((403, "symbol-limit"), (refused.Status, refused.Fields("reason")));
        Assert.Equal("unknown-symbol", (await narrow.CallAsync($"GET /v1/symbols/{second}/nbbo")).Fields("reason"));
        Assert.Equal(201, (await narrow.PlaceAsync(symbol, "B", "buy", "10.00")).Status);
    }

    [Fact]
    public async Task One_subscription_too_many_is_refused_until_another_ends()
    {
        var path = $"/v1/symbols/{symbol}/events";
        using var first = await secured.SubscribeAsync("small", path);
        using var second = await secured.SubscribeAsync("small", path);
        Assert.Equal((WebSocketState.Open, HttpStatusCode.Forbidden), (first.State, second.HttpStatusCode));

        first.Abort();

        await Eventually.True(async () =>
        {
            using var third = await secured.SubscribeAsync("small", path);
            return third.State == WebSocketState.Open;
        });
    }

    [Fact]
    public async Task A_body_over_the_accounts_limit_is_refused_with_that_limit()
    {
        var refused = await small.PlaceAsync(symbol, "A", "buy", "10.00", new string(' ', 1_000));

        Assert.Equal("413 The body is over 1,000 bytes: send fewer commands at a time.", refused.Fields("status", "detail"));
        Assert.Equal(
            "2 1000 10000",
            (await small.CallAsync("GET /v1/account")).Json.GetProperty("limits").Fields("openOrders", "requestBytes", "symbols"));
    }

    [Fact]
    public void The_manual_states_each_default() => Assert.All(typeof(Limits).GetProperties().Where(limit => limit.CanWrite), limit =>
        Assert.Contains(
            $"| `{char.ToLowerInvariant(limit.Name[0])}{limit.Name[1..]}` | {limit.GetValue(new Limits()):N0} |",
            File.ReadAllText(Checkout.File("docs/guides/security.md"))));

    private sealed class SteppedClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
