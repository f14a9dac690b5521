using System.Text.Json;
using System.Text.RegularExpressions;
using Halftick.Node.Api;
using Halftick.Node.Tests.Access;
using Halftick.Node.Tests.Gateways.Http;
using Halftick.Node.Tests.Properties;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Tests.Api;

[Collection(nameof(SecuredNode))]
public class DisclosureTests(SecuredNode secured)
{
    private readonly string symbol = SharedNode.NewSymbol();
    private readonly HttpClient alice = secured.As("alice"), bob = secured.As("bob");

    private string Events => $"/v1/symbols/{symbol}/events";

    [Fact]
    public async Task Each_side_of_a_trade_sees_only_its_own_side_by_every_route()
    {
        using var socket = await secured.SubscribeAsync("alice", $"{Events}?explain");
        await alice.PlaceAsync(symbol, "A1", "sell", "10.00", ""","hidden":true""");

        var batch = await bob.CallAsync(
            $"POST /v1/symbols/{symbol}/commands",
            """{"explain":true,"commands":[{"command":"order","id":"B1","side":"buy","quantity":100,"price":10.00}]}""");

        await AssertTradeAsync(
            bob, "B1", "B1 bob - - - B1 bought 100 on EDGX at 10.00, as the taker.", batch.Json.GetProperty("results")[0]);
        await AssertTradeAsync(alice, "A1", "- - A1 alice - A1 sold 100 on EDGX at 10.00, as the maker.");
        string[] live =
            [await SecuredNode.ReceiveAsync(socket), await SecuredNode.ReceiveAsync(socket), await SecuredNode.ReceiveAsync(socket)];
        Assert.Equal("halftick", socket.SubProtocol);
        Assert.Equal(["2 accepted", "3 placed", "5 trade"], live.Select(text => JsonElement.Parse(text).Fields("number", "event")));
        Assert.DoesNotMatch("bob|B1|takerFee", string.Concat(live));
        Assert.Equal("B1 A1", (await secured.As("ops").CallAsync($"GET {Events}")).Each("events", "taker", "maker")[^1]);
    }

    [Fact]
    public async Task A_traders_pages_step_over_the_events_of_others()
    {
        await alice.PlaceAsync(symbol, "A1", "buy", "10.00");
        await bob.PlaceAsync(symbol, "B1", "buy", "10.00");
        await alice.PlaceAsync(symbol, "A2", "buy", "10.00");

        var first = await bob.CallAsync($"GET {Events}?limit=1");
        var rest = await bob.CallAsync($"GET {Events}?after={first.Fields("next")}");

        Assert.Equal(["4 B1"], first.Each("events", "number", "order"));
        Assert.Equal(["5 B1"], rest.Each("events", "number", "order"));
        Assert.Equal("7 7", rest.Fields("next", "last"));
    }

    [Fact]
    public async Task An_order_that_is_locked_by_a_hidden_one_reads_as_it_would_on_an_empty_book()
    {
        var empty = SharedNode.NewSymbol();
        await alice.PlaceAsync(symbol, "A1", "sell", "10.00", ""","hidden":true""");

        Assert.Equal(await StoryOfPostOnlyAsync(empty), await StoryOfPostOnlyAsync(symbol));
        Assert.Contains("locked-by-post-only", (await secured.As("ops").CallAsync($"GET {Events}")).Body);

        async Task<List<string>> StoryOfPostOnlyAsync(string name)
        {
            await bob.PlaceAsync(name, "B1", "buy", "10.00", ""","hidden":true,"postOnly":true""");
            return (await bob.CallAsync($"GET /v1/symbols/{name}/orders/B1/explain"))
                .Each("events", "event", "cause", "reference", "ranked", "explanation");
        }
    }

    [Fact]
    public async Task Two_accounts_use_the_same_id_key_and_user_without_meeting()
    {
        const string Order = """{"id":"U1","side":"SIDE","quantity":100,"price":10.00,"stp":"oldest","user":"desk"}""";

        await alice.CallAsync($"POST /v1/symbols/{symbol}/orders", Order.Replace("SIDE", "buy"), key: "k");
        var second = await bob.CallAsync($"POST /v1/symbols/{symbol}/orders", Order.Replace("SIDE", "sell"), key: "k");

        Assert.Equal((201, "sell filled"), (second.Status, second.Fields("side", "status")));
    }

    [Fact]
    public void No_event_of_random_trading_shows_a_trader_anything_of_another()
    {
        var caller = new Caller("mine", IsOperator: false, IsRetailMember: false);
        var entries = Trial.Stories(commands: 3_000).SelectMany(story => story.Journal())
            .Select(entry => entry with { Order = Shared(entry.Order), Other = Shared(entry.Other) }).ToList();

        var shown = entries.Select(entry => entry.ShownTo(caller, "ABC", explain: true)).OfType<EventView>().ToList();

        Assert.Equal(entries.Count(entry => entry.Event is not TakeDeclined && (IsMine(entry.Order) || IsMine(entry.Other))), shown.Count);
        Assert.Contains(shown, view => view is { Event: EventKind.Trade, Taker: null });
        Assert.DoesNotContain(
            shown.Select(view => JsonSerializer.Serialize(view, ApiJson.Default.EventView) + view.Explanation),
            text => Regex.IsMatch(text, "theirs|locked-by|hidden-contra|'s (hidden|peg|midpoint|reserve|slid)|kept it from taking the"));

        static bool IsMine(OrderName? name) => name?.Account == "mine";

        static OrderName? Shared(OrderName? name) =>
            name is not { Id: var id } ? null : id[^1] % 2 == 0 ? new("mine", id) : new("theirs", $"theirs-{id}");
    }

    private async Task AssertTradeAsync(HttpClient trader, string id, string expected, params JsonElement[] more)
    {
        JsonElement[] answers =
        [
            (await trader.CallAsync($"GET {Events}?explain")).Json,
            (await trader.CallAsync($"GET /v1/symbols/{symbol}/orders/{id}/explain")).Json,
            .. more,
        ];
        Assert.All(answers, answer => Assert.Equal(
            expected,
            answer.GetProperty("events").EnumerateArray().Last()
                .Fields("taker", "account", "maker", "makerAccount", "cause", "explanation")));
    }
}
