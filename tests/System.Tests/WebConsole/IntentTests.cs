using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Halftick.EndToEnd.Tests.WebConsole;

/// <summary>A key, a click or an edit does what a trader means by it.</summary>
[Collection(nameof(Chromium))]
public class IntentTests(Chromium chromium, TestNode node)
{
    [SkippableFact]
    public async Task B_and_S_take_the_national_best_wherever_it_is_one_order_after_another()
    {
        await node.Http.CallAsync("PUT /v1/symbols/TAKE/quotes/NYSE", """{"bid":10.00,"bidSize":900,"offer":10.05,"offerSize":200}""");
        await node.Http.PlaceAsync("TAKE", "offer", "sell", "10.05", ""","venue":"BYX" """);
        await using var tab = await chromium.OpenAsync(node.Url, "market/TAKE");
        await Expect(tab.Cell("BYX sell 10.05")).ToHaveTextAsync("100");

        await tab.TypeAsync("b300");
        await Expect(tab.Button("Buy 300 TAKE @ 10.05 on BYX route=best")).ToBeVisibleAsync();
        await tab.TypeAsync("\n");
        await Expect(tab.TicketStatus).ToContainTextAsync("filled 300 @ 10.05");
        await tab.TypeAsync("s200\n");
        await Expect(tab.TicketStatus).ToContainTextAsync("filled 200 @ 10.00");
        await tab.TypeAsync("100\n");
        await Expect(tab.TicketStatus).ToContainTextAsync("filled 100 @ 10.00");

        // The routing was for those orders, and gives way to an instruction that the market would refuse it with.
        await tab.Field("Post Only").CheckAsync();
        await Expect(tab.Field("Routing")).ToHaveValueAsync("");
    }

    [SkippableFact]
    public async Task Digits_are_the_quantity_after_a_click_anywhere_in_the_market_and_change_the_page_only_outside_it()
    {
        await node.Http.PlaceAsync("DIGIT", "A", "buy", "10.00");
        await using var tab = await chromium.OpenAsync(node.Url, "market/DIGIT");
        var quantity = 200;
        ILocator[] places = [tab.Field("sell"), tab.Field("BYX"), tab.Field("Hidden"), tab.Panel("Tape"), tab.Button("Cancel A")];
        foreach (var clicked in places)
        {
            await clicked.ClickAsync();
            await tab.TypeAsync($"{++quantity}");
            await Expect(tab.Field("Quantity")).ToHaveValueAsync($"{quantity}");
        }

        // A slip of the finger in a number does not turn the order round.
        await tab.TypeAsync("b");
        await Expect(tab.Field("Quantity")).ToHaveValueAsync("205b");
        await tab.Page.Keyboard.PressAsync("Backspace");

        // What had the focus goes with the symbol.
        await tab.Field("Go to a symbol").FillAsync("DIGIT2");
        await tab.TypeAsync("\n");
        await Expect(tab.Button("Buy DIGIT2")).ToBeVisibleAsync();
        await tab.TypeAsync("300");
        await Expect(tab.Field("Quantity")).ToHaveValueAsync("300");
        await tab.Page.GoBackAsync();
        await Expect(tab.Button("Sell 205 DIGIT")).ToBeVisibleAsync();

        await tab.Page.Keyboard.PressAsync("Escape");
        await tab.TypeAsync("2");
        await Expect(tab.Panel("Scenario")).ToBeVisibleAsync();
        await tab.TypeAsync("1");
        await Expect(tab.Button("Sell 205 DIGIT")).ToBeVisibleAsync();
    }

    [SkippableFact]
    public async Task A_click_between_ticks_gives_an_order_that_the_market_takes()
    {
        await node.Http.CallAsync("PUT /v1/symbols/HALF/quotes/NYSE", """{"bid":10.00,"offer":10.05}""");
        await node.Http.PlaceAsync("HALF", "rpi", "sell", "10.048", ""","rpi":true""");
        await using var tab = await chromium.OpenAsync(node.Url, "market/HALF");
        await tab.Page.GetByRole(AriaRole.Switch).CheckAsync();
        await Expect(tab.Cell("EDGX sell 10.048")).ToHaveTextAsync("R 100");

        await tab.Cell("EDGA sell 10.025").ClickAsync();
        await Expect(tab.Button("Sell 100 HALF @ 10.02 on EDGA peg=mid")).ToBeVisibleAsync();
        await tab.Field("buy").ClickAsync();
        await tab.TypeAsync("200\n");
        await Expect(tab.TicketStatus).ToContainTextAsync("resting 200 at 10.025, hidden");

        await tab.Cell("BZX sell 10.048").ClickAsync();
        await tab.TypeAsync("300\n");
        await Expect(tab.TicketStatus).ToContainTextAsync("resting 300 at 10.05");
        await Expect(tab.Field("Type")).ToHaveValueAsync("");
    }

    [SkippableFact]
    public async Task A_replace_sends_only_what_was_edited_and_never_cancels_unasked()
    {
        await node.Http.PlaceAsync("EDIT", "A", "buy", "10.00");
        await using var tab = await chromium.OpenAsync(node.Url, "market/EDIT");
        var story = tab.Page.GetByRole(AriaRole.Dialog);
        await tab.Row("A").GetByTitle("Its story").ClickAsync();
        await tab.Field("New price").FillAsync("10.01");
        await node.Http.CallAsync("PATCH /v1/symbols/EDIT/orders/A", """{"quantity":500}""");

        await tab.Button("Replace").ClickAsync();
        await Expect(story).ToContainTextAsync("was replaced: resting 500 at 10.01");
        await Expect(tab.Field("New total")).ToHaveValueAsync("500");
        await node.Http.CallAsync("PATCH /v1/symbols/EDIT/orders/A", """{"price":10.02}""");
        await node.Http.PlaceAsync("EDIT", "taker", "sell", "10.00");
        await Expect(story).ToContainTextAsync("filled 100 @ 10.02");
        foreach (var total in new[] { "0", "100" })
        {
            await tab.Field("New total").FillAsync(total);
            await tab.Button("Replace").ClickAsync();
            await Expect(story.GetByRole(AriaRole.Alert)).ToContainTextAsync($"A total of {total} would cancel the order");
        }

        await tab.Field("New total").FillAsync("300");
        await tab.Button("Replace").ClickAsync();
        await Expect(story).ToContainTextAsync("resting 200 at 10.02");
        await tab.Button("Cancel the order").ClickAsync();
        await Expect(story).ToContainTextAsync("cancelled (user)");
        Assert.Equal(["""PATCH A {"price":10.01}""", """PATCH A {"quantity":300}""", "DELETE A"], tab.Changes);
    }

    [SkippableFact]
    public async Task An_operator_sets_a_quote_halts_and_resumes_and_so_needs_no_curl_for_the_readmes_example()
    {
        await using var tab = await chromium.OpenAsync(node.Url, "market/NOCURL");
        await tab.Button("Outside quote").ClickAsync();
        await tab.Field("Bid").FillAsync("10.001");
        await tab.Button("Set quote").ClickAsync();
        await Expect(tab.Panel("Operator")).ToContainTextAsync("Refused the quote of NYSE");
        await tab.Field("Bid").FillAsync("10.00");
        await tab.Field("Offer").FillAsync("10.05");
        await tab.Button("Set quote").ClickAsync();
        await Expect(tab.Field("Outside quotes")).ToHaveTextAsync("NYSE10.00 × 10.05");

        await tab.Button("Halt").ClickAsync();
        await Expect(tab.Panel("Books")).ToContainTextAsync("halted");
        await tab.Cell("EDGA buy 10.025").ClickAsync();
        await tab.TypeAsync("\n");
        await Expect(tab.TicketStatus).ToContainTextAsync("halted");
        await tab.Button("Resume").ClickAsync();
        await Expect(tab.Panel("Operator")).ToContainTextAsync("NOCURL is trading again");
        await tab.TypeAsync("100\n");

        await Expect(tab.TicketStatus).ToContainTextAsync("resting 100 at 10.025, hidden");
    }
}
