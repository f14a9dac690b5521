using Halftick.Node.Access;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Processes;
using Halftick.Node.Trading.Requests;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Halftick.EndToEnd.Tests.WebConsole;

[Collection(nameof(Chromium))]
public class ConnectionTests(Chromium chromium, TestNode shared)
{
    [SkippableFact]
    public async Task A_node_with_accounts_asks_for_a_key_and_a_trader_gets_no_switch_for_hidden_orders()
    {
        var key = ApiKey.New();
        var trader = new Account(new Caller("desk-1", IsOperator: false, IsRetailMember: false), new Limits(), TimeProvider.System);
        await using var node = await TestNode.StartAsync(
            options => options with { Access = new AccessSettings { Accounts = new AccountBook((trader, [ApiKey.Hash(key)])) } });
        await using var tab = await chromium.OpenAsync(node.Url, "market/ABC");

        await tab.Field("Key").FillAsync("htk_wrong");
        await tab.Button("Sign in").ClickAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("No account has this key");
        await tab.Field("Key").FillAsync($" {key} ");
        await tab.Button("Sign in").ClickAsync();

        await tab.Field("Price").FillAsync("10");
        await tab.Button("Buy").ClickAsync();
        await Expect(tab.Cell("EDGX buy 10.00")).ToHaveTextAsync("100");
        await Expect(tab.Page.GetByRole(AriaRole.Switch)).ToHaveCountAsync(0);
        await Expect(tab.Panel("Operator")).ToHaveCountAsync(0);

        await tab.Page.ReloadAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Banner)).ToContainTextAsync("desk-1");
        await tab.Button("Sign out").ClickAsync();
        await Expect(tab.Field("Key")).ToBeVisibleAsync();
    }

    [SkippableFact]
    public async Task It_says_that_it_is_stale_while_the_node_is_away_and_catches_up_by_itself()
    {
        await using var node = await TestNode.StartAsync(options => options with { Http = FreeAddress() });
        await node.Http.PlaceAsync("ABC", "A", "buy", "10.00");
        await using var tab = await chromium.OpenAsync(node.Url, "market/ABC");
        await Expect(tab.Cell("EDGX buy 10.00")).ToHaveTextAsync("100");

        await node.StopAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Alert).First).ToContainTextAsync("The prices are stale");
        await node.InitializeAsync();
        await node.Http.PlaceAsync("ABC", "B", "buy", "10.00");

        await Expect(tab.Cell("EDGX buy 10.00")).ToHaveTextAsync("200");
        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToHaveCountAsync(0);
    }

    [SkippableFact]
    public async Task A_list_of_orders_that_cannot_be_read_is_stale_and_says_why()
    {
        await shared.Http.PlaceAsync("BUSY", "A", "buy", "10.00");
        await using var tab = await chromium.OpenAsync(shared.Url, "market/BUSY");
        var orders = tab.Panel("Your orders");
        await Expect(orders).ToContainTextAsync("resting");

        await tab.Page.RouteAsync("**/orders?*", route => route.FulfillAsync(new() { Status = 503, Json = new { detail = "Too busy." } }));
        await Expect(orders.GetByRole(AriaRole.Alert)).ToHaveTextAsync("This list is stale. Too busy.");
        await Expect(orders.GetByRole(AriaRole.Table)).ToHaveCSSAsync("opacity", "0.5");
        await tab.Page.ReloadAsync();
        await Expect(orders).ToHaveTextAsync("Your ordersThis list is stale. Too busy.");

        await tab.Page.UnrouteAllAsync();
        await Expect(orders).ToContainTextAsync("resting");
        await Expect(orders.GetByRole(AriaRole.Alert)).ToHaveCountAsync(0);
    }

    [SkippableFact]
    public async Task A_feed_that_falls_silent_without_closing_is_stale_too_and_is_dialled_again()
    {
        await using var tab = await chromium.OpenAsync(shared.Url, "cluster");
        var isSilent = true;
        await tab.Page.Clock.InstallAsync();
        await tab.Page.RouteWebSocketAsync("**/feed", socket => _ = isSilent ? null : socket.ConnectToServer());
        await tab.Page.GotoAsync($"{shared.Url}?again#/market/QUIET");
        await Expect(tab.Field("Feed")).ToBeVisibleAsync();

        await tab.Page.Clock.FastForwardAsync(5_000);
        await Expect(tab.Field("Feed")).ToHaveTextAsync("stale");
        isSilent = false;
        await tab.Page.Clock.FastForwardAsync(10_000);

        await Expect(tab.Field("Feed")).ToHaveTextAsync("live");
    }

    private static HostPort FreeAddress() => new("127.0.0.1", NodeProcess.FreePort());
}
