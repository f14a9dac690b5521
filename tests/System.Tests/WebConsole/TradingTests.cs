using System.Text.Json;
using Halftick.Node.Api;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Halftick.EndToEnd.Tests.WebConsole;

[Collection(nameof(Chromium))]
public class TradingTests(Chromium chromium, TestNode node)
{
    [SkippableFact]
    public async Task An_order_sent_by_keyboard_trades_rests_tells_its_story_and_is_replaced_and_cancelled()
    {
        await node.Http.PlaceAsync("KEYS", "offer", "sell", "10.05");
        await using var tab = await chromium.OpenAsync(node.Url, "market/keys");
        await Expect(tab.Cell("EDGX sell 10.05")).ToHaveTextAsync("100");

        await tab.Page.Keyboard.PressAsync("b");
        await tab.Page.Keyboard.TypeAsync("300\n");

        await Expect(tab.Panel("Tape")).ToContainTextAsync("EDGX10010.05");
        await Expect(tab.Cell("EDGX buy 10.05")).ToHaveTextAsync("200");
        await Expect(tab.Cell("EDGX sell 10.05")).ToBeEmptyAsync();
        var row = tab.Panel("Your orders").GetByRole(AriaRole.Row).Filter(new() { HasText = "buy 300 @ 10.05" });
        await Expect(row).ToContainTextAsync("resting100 @ 10.05");

        await row.GetByTitle("Its story").PressAsync("Enter");
        await Expect(tab.Page.GetByRole(AriaRole.Dialog).GetByRole(AriaRole.Listitem).Nth(1)).ToContainTextAsync("at 10.05");
        await tab.Field("New price").FillAsync("10.01");
        await tab.Page.Keyboard.PressAsync("Enter");
        await Expect(tab.Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("resting 200 at 10.01");
        await tab.Page.Keyboard.PressAsync("Escape");

        await tab.Button("Cancel W").PressAsync("Enter");
        await Expect(tab.Panel("Your orders")).ToContainTextAsync("cancelled");
        Assert.Empty(await node.Market.RestingAsync("KEYS"));
    }

    [SkippableFact]
    public async Task An_order_whose_fills_are_not_all_listed_shows_no_average_price()
    {
        var takers = Enumerable.Range(0, 600).Select(id => $$"""{"command":"order","id":"{{id}}","side":"sell","quantity":1,"price":10}""");
        await node.Http.CallAsync("POST /v1/symbols/MANY/orders", """{"id":"big","side":"buy","quantity":1000,"price":10}""");
        await node.Http.CallAsync("POST /v1/symbols/MANY/commands", $$"""{"commands":[{{string.Join(',', takers)}}]}""");

        await using var tab = await chromium.OpenAsync(node.Url, "market/MANY");

        await Expect(tab.Panel("Your orders").Locator("td.number")).ToHaveTextAsync("600");
    }

    [SkippableFact]
    public async Task Hidden_pegged_slid_reserve_and_rpi_orders_show_only_behind_the_switch()
    {
        await node.Http.CallAsync("PUT /v1/symbols/DARK/quotes/NYSE", """{"bid":10.00,"offer":10.05}""");
        await node.Http.PlaceAsync("DARK", "slid", "buy", "10.05", ""","venue":"BYX" """);
        await node.Http.PlaceAsync("DARK", "hidden", "buy", "10.01", ""","venue":"BZX","hidden":true""");
        await node.Http.PlaceAsync("DARK", "peg", "buy", "10.05", ""","venue":"EDGA","peg":"mid" """);
        await node.Http.PlaceAsync("DARK", "rpi", "sell", "10.048", ""","rpi":true""");
        await node.Http.CallAsync("POST /v1/symbols/DARK/orders", """{"id":"r","side":"sell","quantity":900,"price":10.06,"show":200}""");
        await using var tab = await chromium.OpenAsync(node.Url, "market/DARK");
        await Expect(tab.Page.Locator("[data-cell]:not(:empty)")).ToHaveTextAsync(["200", "100"]);
        await Expect(tab.Panel("Books")).ToContainTextAsync("RLI sell");

        await tab.Page.Keyboard.PressAsync("h");

        await Expect(tab.Cell("BYX buy 10.05")).ToHaveTextAsync("S 100");
        await Expect(tab.Cell("BYX buy 10.04").GetByTitle("slid: 100 ranked 10.05 displayed 10.04")).ToHaveTextAsync("100");
        await Expect(tab.Cell("BZX buy 10.01")).ToHaveTextAsync("H 100");
        await Expect(tab.Cell("EDGA buy 10.045")).ToHaveTextAsync("P 100");
        await Expect(tab.Cell("EDGX sell 10.048")).ToHaveTextAsync("R 100");
        await Expect(tab.Cell("EDGX sell 10.06")).ToHaveTextAsync("200+ 700");
    }

    [SkippableFact]
    public async Task The_ticket_can_send_every_instruction_that_the_market_models()
    {
        await using var tab = await chromium.OpenAsync(node.Url, "market/EVERY");
        await tab.Page.GetByText("More instructions").ClickAsync();
        await tab.Page.Locator(".ticket").EvaluateAsync("""
            form => form.querySelectorAll('[type=checkbox], input:not([type]), select:not([name=venue])').forEach(field => {
              if (field.type === 'checkbox') field.checked = true;
              else field.value = field.options ? [...field.options].at(-1).value : '100';
              field.dispatchEvent(new Event('input'));
            })
            """);

        var sent = (await SendAsync(tab)).EnumerateObject().Select(field => field.Name).ToHashSet();
        await Expect(tab.Page.Locator(".ticket .problem")).ToContainTextAsync("must be able to rest");
        await tab.Field("Type").SelectOptionAsync("market");
        await tab.Field("Time in force").SelectOptionAsync("ioc");
        sent.UnionWith((await SendAsync(tab)).EnumerateObject().Select(field => field.Name));

        string[] notModelled = ["stop", "discretion", "auction", "nonDisplayedSwap"];
        Assert.Equal(ApiJson.Default.OrderCommand.Properties.Select(field => field.Name).Except(notModelled).Order(), sent.Order());
    }

    [SkippableFact]
    public async Task A_price_is_never_rounded_or_guessed()
    {
        await using var tab = await chromium.OpenAsync(node.Url, "market/LOST");
        foreach (var (typed, advice) in new[] { ("10.0200000000000001", "15 digits"), ("10.021", "tick"), ("10,02", "must be a number") })
        {
            await tab.Field("Price").FillAsync(typed);
            await tab.Button("Buy").ClickAsync();
            await Expect(tab.TicketStatus).ToContainTextAsync(advice);
        }

        await tab.Field("Price").FillAsync("$1,000.50");
        await tab.Button("Buy").ClickAsync();

        await Expect(tab.TicketStatus).ToContainTextAsync("resting 100 at 1000.50");
    }

    [SkippableFact]
    public async Task An_order_that_arrives_after_it_was_looked_for_and_fills_at_once_is_listed()
    {
        await node.Http.PlaceAsync("LATE", "offer", "sell", "10.05");
        await using var tab = await chromium.OpenAsync(node.Url, "market/LATE");
        await tab.Page.RouteAsync("**/orders", route => route.AbortAsync());
        await tab.Field("Price").FillAsync("10.05");

        var lookedFor = await tab.Page.RunAndWaitForResponseAsync(() => tab.Button("Buy").ClickAsync(), "**/orders/W*");
        Assert.Equal(404, lookedFor.Status);
        await node.Http.PlaceAsync("LATE", lookedFor.Url.Split('/')[^1], "buy", "10.05");

        await Expect(tab.Panel("Your orders")).ToContainTextAsync("filled100 @ 10.05");
    }

    [SkippableFact]
    public async Task After_a_click_on_a_ladder_digits_are_the_quantity_and_the_ladder_stays_where_it_was()
    {
        for (var cents = 10; cents < 50; cents++)
            await node.Http.PlaceAsync("PICK", $"{cents}", "buy", $"10.{cents}");
        await using var tab = await chromium.OpenAsync(node.Url, "market/PICK");
        var deep = tab.Cell("BYX buy 10.31");

        await deep.ClickAsync();
        await tab.Page.Keyboard.TypeAsync("200\n");

        await Expect(deep).ToHaveTextAsync("200");
        await Expect(deep).ToBeInViewportAsync();
    }

    [SkippableFact]
    public async Task A_limit_that_was_cleared_stays_empty_when_the_bid_comes_back()
    {
        await node.Http.PlaceAsync("ONCE", "first", "buy", "10.00");
        await using var tab = await chromium.OpenAsync(node.Url, "market/ONCE");
        await Expect(tab.Field("Price")).ToHaveValueAsync("10.00");
        await tab.Field("Type").SelectOptionAsync("peg=mid");
        await tab.Field("Limit (optional)").ClearAsync();

        await tab.Button("Cancel first").ClickAsync();
        await Expect(tab.Page.Locator(".nbb")).ToHaveCountAsync(0);
        await node.Http.PlaceAsync("ONCE", "second", "buy", "10.01");
        await Expect(tab.Page.Locator(".nbb")).ToContainTextAsync("10.01");

        Assert.False((await SendAsync(tab)).TryGetProperty("price", out _));
    }

    [SkippableFact]
    public async Task Users_text_stays_text()
    {
        const string Markup = "<img src=x class=\"planted\">&amp;?#%";
        await node.Http.PlaceAsync("TEXT", Markup, "buy", "10.00", $$""","hidden":true,"user":{{JsonSerializer.Serialize(Markup)}}""");
        await using var tab = await chromium.OpenAsync(node.Url, "market/TEXT");

        await tab.Page.GetByRole(AriaRole.Switch).CheckAsync();
        await Expect(tab.Cell("EDGX buy 10.00").GetByTitle(Markup)).ToBeVisibleAsync();
        await tab.Panel("Your orders").GetByTitle("Its story").ClickAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Dialog).GetByRole(AriaRole.Listitem).First).ToContainTextAsync(Markup);
        await Expect(tab.Page.Locator(".planted")).ToHaveCountAsync(0);

        await tab.GoAsync("scenarios");
        await tab.Button("Edit").ClickAsync();
        await tab.Field("Scenario text").FillAsync("scenario <marquee>\n<marquee>: buy 100 @ 10.00");
        await tab.Button("Play").ClickAsync();
        await Expect(tab.Cell("EDGX buy 10.00")).ToContainTextAsync("<marquee> 100");
        await Expect(tab.Panel("What happened")).ToContainTextAsync("accepted <marquee>");
        await Expect(tab.Page.Locator("marquee")).ToHaveCountAsync(0);
    }

    private static async Task<JsonElement> SendAsync(Tab tab)
    {
        var answer = await tab.Page.RunAndWaitForResponseAsync(() => tab.Button("Buy").ClickAsync(), "**/orders");
        await answer.FinishedAsync();
        return answer.Request.PostDataJSON()!.Value;
    }
}
