using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Halftick.EndToEnd.Tests.WebConsole;

/// <summary>Finding a symbol, and seeing all of a page, on any screen.</summary>
[Collection(nameof(Chromium))]
public class NavigationTests(Chromium chromium, TestNode shared)
{
    [SkippableFact]
    public async Task The_console_opens_on_a_live_symbol_among_dead_ones_and_has_a_way_to_all()
    {
        await using var node = await TestNode.StartAsync(options => options with { Demo = true });
        for (var number = 0; number < 12; number++)
            await node.Http.PlaceAsync($"{number}DEAD", "A", "buy", "10.00");
        await Eventually.True(async () => (await node.Http.CallAsync("GET /v1/symbols?activity")).Each("activity", "symbol", "live")
            .Take(3).Order().SequenceEqual(["ACME true", "ORBIT true", "PENNY true"]));
        await using var tab = await chromium.OpenAsync(node.Url, "market");

        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync(new Regex("^(ACME|ORBIT|PENNY)$"));
        await Expect(tab.Field("Symbols").GetByRole(AriaRole.Link, new() { NameRegex = new("ACME|ORBIT|PENNY") })).ToHaveCountAsync(3);
        await tab.Button("All 15").ClickAsync();
        await Expect(tab.Field("All symbols").GetByRole(AriaRole.Link)).ToHaveCountAsync(15);
        await tab.TypeAsync("3de\n");
        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync("3DEAD");
    }

    [SkippableFact]
    public async Task A_bad_symbol_in_the_address_is_named_and_has_no_ticket()
    {
        await using var tab = await chromium.OpenAsync(shared.Url, "market/GOOD");
        await Expect(tab.Button("Buy GOOD")).ToBeVisibleAsync();
        foreach (var (written, read) in new[] { ("TOOLONGNAME", "TOOLONGNAME"), ("BRK/B", "BRK/B"), ("%3Cb%3E", "<b>"), ("%", "%") })
        {
            await tab.GoAsync($"market/{written}");
            await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync($"\"{read}\" is not a symbol");
            await Expect(tab.Field("Order ticket")).ToHaveCountAsync(0);
        }

        await tab.TypeAsync("/brk.b\n");
        await Expect(tab.Button("Buy BRK.B")).ToBeVisibleAsync();
    }

    [SkippableTheory]
    [InlineData(1024)]
    [InlineData(390)]
    public async Task No_page_scrolls_sideways_and_the_default_venue_is_in_view_with_whole_prices(int width)
    {
        await shared.Http.CallAsync("PUT /v1/symbols/WIDESYMB/quotes/NASDAQ", """{"bid":1234.50,"offer":1234.55}""");
        await shared.Http.PlaceAsync("WIDESYMB", "a rather long id for an order", "sell", "1234.56");
        await using var tab = await chromium.OpenAsync(shared.Url, "market/WIDESYMB", width);

        await Expect(tab.Cell("EDGX sell 1234.56")).ToBeInViewportAsync(new() { Ratio = 0.99f });
        await Expect(tab.Button("Cancel a rather")).ToBeVisibleAsync();
        await AssertFitsAsync();
        if (width < 1000)
            await tab.Field("Books in view").GetByText("BZX").ClickAsync();
        await Expect(tab.Cell("BZX buy 1234.50")).ToBeInViewportAsync(new() { Ratio = 0.99f });
        foreach (var (page, text) in new[] { ("scenarios", "Passed"), ("cluster", "The market can trade") })
        {
            await tab.GoAsync(page);
            await Expect(tab.Page.Locator(".verdict")).ToContainTextAsync(text);
            await AssertFitsAsync();
        }

        async Task AssertFitsAsync() => Assert.Empty(await tab.Page.EvaluateAsync<string[]>("""
            () => [...document.querySelectorAll('html, .panel, .ladders, .scroll, td.price')]
              .filter(part => part.scrollWidth > part.clientWidth).map(part => `${part.tagName} ${part.className}`)
            """));
    }

    [SkippableFact]
    public async Task The_api_page_fills_in_paths_and_bodies_from_the_documents_examples()
    {
        await using var tab = await chromium.OpenAsync(shared.Url, "cluster");
        await tab.Page.GotoAsync($"{shared.Url}docs/#tag/market/PUT/v1/symbols/{{symbol}}/quotes/{{venue}}");
        await tab.Button("Test Request (put /v1/symbols/{symbol}/quotes/{venue})").ClickAsync();

        var answer = await tab.Page.RunAndWaitForResponseAsync(
            () => tab.Button("Send put request").ClickAsync(), response => response.Request.Method == "PUT");

        Assert.Equal((200, $"{shared.Url}v1/symbols/TEST/quotes/NYSE"), (answer.Status, answer.Url));
    }
}
