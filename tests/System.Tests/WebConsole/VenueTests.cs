using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Halftick.EndToEnd.Tests.WebConsole;

[Collection(nameof(Chromium))]
public class VenueTests(Chromium chromium, TestNode node)
{
    [SkippableFact]
    public async Task A_fault_is_started_and_ended_from_the_page_and_has_a_sign_on_every_page()
    {
        await node.Http.PlaceAsync("TROUBLE", "A", "buy", "10.00", ""","venue":"MEMX" """);
        await using var tab = await chromium.OpenAsync(node.Url, "market/TROUBLE");
        var (sign, dialog) = (tab.Page.Locator(".top .faults"), tab.Page.GetByRole(AriaRole.Dialog));

        await sign.ClickAsync();
        await tab.Field("Venue in trouble").FillAsync("edxg");
        await tab.Button("Start").ClickAsync();
        await Expect(dialog.GetByRole(AriaRole.Status)).ToContainTextAsync("Did you mean 'EDGX'?");
        await tab.Field("Venue in trouble").FillAsync("memx");
        await tab.LoseAnswerAsync("PUT **/fault");
        await tab.Page.Keyboard.PressAsync("Enter");
        await Expect(dialog.GetByRole(AriaRole.Status)).ToHaveTextAsync("MEMX is down");
        await tab.Page.Keyboard.PressAsync("Escape");
        await Expect(tab.Page.Locator(".ladders th.venue").Last).ToHaveTextAsync("MEMXoutage");
        foreach (var page in new[] { "scenarios", "cluster" })
        {
            await tab.GoAsync(page);
            await Expect(tab.Page.Locator($"main.{page}")).ToBeVisibleAsync();
            await Expect(sign).ToHaveTextAsync("MEMX is down");
        }

        await sign.ClickAsync();
        await tab.Button("End MEMX's fault").ClickAsync();
        await Expect(sign).ToHaveTextAsync("Faults");
        Assert.Empty((await node.Http.CallAsync("GET /v1/faults")).Each("faults"));
    }

    [SkippableFact]
    public async Task An_outside_venue_gets_a_ladder_with_its_first_order_and_is_sent_only_what_it_takes()
    {
        await node.Http.CallAsync("PUT /v1/symbols/AWAY/quotes/NYSE", """{"bid":10.00,"offer":10.05,"bidSize":300}""");
        await using var tab = await chromium.OpenAsync(node.Url, "market/AWAY");
        await Expect(tab.Field("Price")).ToHaveValueAsync("10.00");
        await Expect(tab.Page.Locator(".ladders th.venue")).ToHaveCountAsync(4);

        await tab.Field("Routing").SelectOptionAsync("rout");
        await tab.Field("Another venue").SelectOptionAsync("NYSE");
        await Expect(tab.Page.Locator(".left-out")).ToContainTextAsync("NYSE does not take it: Routing");
        await Expect(tab.Field("Time in force").Locator("option")).ToHaveCountAsync(2);
        await tab.Button("Buy 100").ClickAsync();
        await Expect(tab.Cell("NYSE buy 10.00")).ToHaveTextAsync("400");

        await tab.Cell("BZX sell 10.04").ClickAsync();
        await tab.Page.GetByText("More instructions").ClickAsync();
        await tab.Field("Super Aggressive").CheckAsync();
        await tab.Button("Sell 100").ClickAsync();
        await Expect(tab.Cell("BZX sell 10.04")).ToHaveTextAsync("100");
        Assert.DoesNotContain("route", tab.Changes[0], StringComparison.Ordinal);
        Assert.Contains("\"route\":\"rout\",\"superAggressive\":true", tab.Changes[1], StringComparison.Ordinal);
    }

    [SkippableFact]
    public async Task An_operator_sets_dark_shares_and_latency()
    {
        await node.Http.CallAsync("PUT /v1/symbols/POOLS/quotes/NYSE", """{"bid":10.00,"offer":10.04}""");
        await using var tab = await chromium.OpenAsync(node.Url, "market/POOLS");
        var told = tab.Panel("Operator").GetByRole(AriaRole.Status);

        await tab.Button("Dark shares").ClickAsync();
        await tab.Field("Shares to sell").FillAsync("1,500");
        await tab.Page.Keyboard.PressAsync("Enter");
        await Expect(told).ToHaveTextAsync("POOL has dark shares to sell 1,500");
        await tab.Page.GetByRole(AriaRole.Switch).CheckAsync();
        await Expect(tab.Page.Locator(".ladders th.venue").Last).ToHaveTextAsync("POOLdark: sell 1,500");

        await tab.Button("Latency").ClickAsync();
        await tab.Field("Orders, ms").FillAsync("60001");
        await tab.Button("Set latency").ClickAsync();
        await Expect(told).ToContainTextAsync("from 0 to 60,000");
        await tab.Field("Orders, ms").FillAsync("40");
        await tab.Page.Keyboard.PressAsync("Enter");
        await Expect(tab.Panel("Operator")).ToContainTextAsync("now orders 40 ms");
        await Expect(tab.Page.Locator(".ladders th.venue").First).ToHaveTextAsync("BZXslow");
        await tab.Button("Clear").ClickAsync();
        await Expect(tab.Page.Locator(".ladders th.venue").First).ToHaveTextAsync("BZX");
    }

    [SkippableFact]
    public async Task More_orders_than_a_browser_has_connections_stay_in_flight_and_each_gets_its_outcome_at_the_release()
    {
        const int Orders = 7;
        await node.Http.PlaceAsync("HELD", "first", "buy", "10.00");
        await using var tab = await chromium.OpenAsync(node.Url, "market/HELD");
        await tab.Button("Latency").ClickAsync();
        await tab.Field("At venue").FillAsync("EDGX");
        await tab.Button("Hold").ClickAsync();
        await Expect(tab.Page.Locator(".ladders th.venue").Last).ToHaveTextAsync("EDGXheld");

        for (var sent = 1; sent <= Orders; sent++)
        {
            await tab.Field("Price").FillAsync(sent < Orders ? $"9.0{sent}" : "9.001");
            await tab.Page.Keyboard.PressAsync("Enter");
            await Expect(tab.TicketStatus.GetByText("In flight to EDGX")).ToHaveCountAsync(sent);
        }

        await tab.Button("Cancel first").ClickAsync();
        await Expect(tab.Page.Locator(".orders .pill.in-flight")).ToHaveCountAsync(Orders);
        await Expect(tab.Panel("Your orders")).ToContainTextAsync("In flight to EDGX: the cancel of first");
        await tab.Button("Release").ClickAsync();

        await Expect(tab.Row("first")).ToContainTextAsync("cancelled");
        await Expect(tab.Page.Locator(".orders .pill.resting")).ToHaveCountAsync(Orders - 1);
        await Expect(tab.TicketStatus.GetByText("Refused W")).ToHaveCountAsync(1);
        await Expect(tab.TicketStatus).Not.ToContainTextAsync("already in");
        Assert.Single((await node.Http.CallAsync("GET /v1/symbols/HELD/events")).Each("events", "event"), kind => kind == "rejected");
    }

    [SkippableFact]
    public async Task A_fix_order_shows_its_clordid_and_a_reserve_order_can_be_given_a_new_display()
    {
        using var socket = new System.Net.Sockets.TcpClient();
        await socket.ConnectAsync(node.Running.FixAddress);
        var header = $"49=CLIENT3|52={FixText.Now}|56=EDGX";
        await socket.GetStream().WriteAsync(System.Text.Encoding.Latin1.GetBytes(
            FixText.Framed($"35=A|34=1|{header}|98=0|108=0")
            + FixText.Framed($"35=D|34=2|{header}|11=<b>mine|55=SHOWN|54=1|38=900|40=2|44=10.00|111=200|60={FixText.Now}")));
        await using var tab = await chromium.OpenAsync(node.Url, "market/SHOWN");
        await Expect(tab.Panel("Your orders").Locator(".cl-ord-id")).ToHaveTextAsync("<b>mine");
        await Expect(tab.Cell("EDGX buy 10.00")).ToHaveTextAsync("200");

        await tab.Page.GetByTitle("Its story").ClickAsync();
        await tab.Field("New display").FillAsync("100");
        await tab.Page.Keyboard.PressAsync("Enter");

        await Expect(tab.Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("was replaced");
        Assert.EndsWith("""{"show":100}""", Assert.Single(tab.Changes), StringComparison.Ordinal);
    }
}
