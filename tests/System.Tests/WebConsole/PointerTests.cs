using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Halftick.EndToEnd.Tests.WebConsole;

/// <summary>A press does one thing, and does it to what was under the pointer.</summary>
[Collection(nameof(Chromium))]
public class PointerTests(Chromium chromium, TestNode node)
{
    [SkippableFact]
    public async Task A_slow_double_click_on_a_cancel_takes_one_order_and_no_row_moves_under_the_pointer()
    {
        foreach (var id in new[] { "A", "B", "C", "D" })
            await node.Http.PlaceAsync("ROWS", id, "buy", "10.00");
        await using var tab = await chromium.OpenAsync(node.Url, "market/ROWS");
        var ids = tab.Panel("Your orders").GetByTitle("Its story");
        var underPointer = await tab.PointAtAsync(tab.Button("Cancel B"));

        await node.Http.CallAsync("DELETE /v1/symbols/ROWS/orders/D");
        await node.Http.PlaceAsync("ROWS", "E", "buy", "10.00");
        await Expect(ids).ToHaveTextAsync(["D", "C", "B", "A", "E"]);
        await Expect(tab.Row("D")).ToContainTextAsync("unlisted");
        Assert.Equal("Cancel B", await underPointer("aria-label"));
        await PressAsync(tab, count: 1);
        await Expect(tab.Row("B")).ToContainTextAsync("cancelled");
        await PressAsync(tab, count: 2);
        await PressAsync(tab, count: 1);

        await tab.Page.Mouse.MoveAsync(0, 0);
        await Expect(ids).ToHaveTextAsync(["E", "C", "B", "A"]);
        Assert.Equal(["DELETE B"], tab.Changes);
    }

    [SkippableFact]
    public async Task A_double_click_or_a_held_enter_sends_one_request_from_any_button()
    {
        await using var tab = await chromium.OpenAsync(node.Url, "market/TWICE");
        await tab.Field("Price").FillAsync("10.00");

        // The answer comes between the halves of each, so nothing is still under way to hold the second back.
        await DoubleClickAsync(tab.Button("Buy"), () => Expect(tab.TicketStatus).ToContainTextAsync("resting 100"));
        await Expect(tab.TicketStatus).Not.ToContainTextAsync("Not sent");
        await tab.Field("Quantity").FillAsync("200");
        await tab.Page.Keyboard.DownAsync("Enter");
        await Expect(tab.TicketStatus).ToContainTextAsync("resting 200");
        await tab.Page.Keyboard.DownAsync("Enter");
        await tab.Page.Keyboard.DownAsync("Enter");
        await tab.Page.Keyboard.UpAsync("Enter");
        await Expect(tab.TicketStatus).Not.ToContainTextAsync("Not sent");

        await tab.Panel("Your orders").GetByTitle("Its story").First.ClickAsync();
        await tab.Field("New price").FillAsync("10.01");
        await DoubleClickAsync(tab.Button("Replace"), () => Expect(tab.Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("was replaced"));
        await tab.Button("Close").ClickAsync();
        await tab.Button("Outside quote").ClickAsync();
        await tab.Field("Bid").FillAsync("9.00");
        await DoubleClickAsync(tab.Button("Set quote"), () => Expect(tab.Panel("Operator")).ToContainTextAsync("NYSE quotes 9.00"));
        await DoubleClickAsync(tab.Button("Withdraw"), () => Expect(tab.Panel("Operator")).ToContainTextAsync("NYSE has no quote"));
        await DoubleClickAsync(tab.Button("Halt"), () => Expect(tab.Panel("Operator")).ToContainTextAsync("is halted"));

        await Expect(tab.Panel("Books")).ToContainTextAsync("halted");
        Assert.Equal(["POST", "POST", "PATCH", "PUT", "PUT", "POST"], tab.Changes.Select(change => change.Split(' ')[0]));

        async Task DoubleClickAsync(ILocator button, Func<Task> answered)
        {
            await button.ClickAsync();
            await answered();
            await PressAsync(tab, count: 2);
        }
    }

    [SkippableFact]
    public async Task The_ladder_holds_its_prices_under_the_pointer_while_its_sizes_go_on_changing()
    {
        await node.Http.CallAsync("PUT /v1/symbols/STILL/quotes/NYSE", """{"bid":10.00,"offer":10.05}""");
        await using var tab = await chromium.OpenAsync(node.Url, "market/STILL");
        var underPointer = await tab.PointAtAsync(tab.Cell("BYX buy 10.01"));

        await node.Http.CallAsync("PUT /v1/symbols/STILL/quotes/NYSE", """{"bid":10.40,"offer":10.42}""");
        await node.Http.PlaceAsync("STILL", "A", "buy", "10.01", ""","venue":"BYX" """);
        await Expect(tab.Cell("BYX buy 10.01")).ToHaveTextAsync("100");
        await Expect(tab.Panel("Books")).ToContainTextAsync("Held under the pointer");
        Assert.Equal("BYX buy 10.01", await underPointer("data-cell"));
        await PressAsync(tab, count: 1);
        await Expect(tab.Field("Price")).ToHaveValueAsync("10.01");

        await tab.Page.Mouse.MoveAsync(0, 0);
        await Expect(tab.Page.Locator(".middle")).ToContainTextAsync("10.41");
        await Expect(tab.Page.Locator(".middle")).ToBeInViewportAsync();
    }

    /// <param name="count">2 for the second half of a double click.</param>
    private static async Task PressAsync(Tab tab, int count)
    {
        await tab.Page.Mouse.DownAsync(new() { ClickCount = count });
        await tab.Page.Mouse.UpAsync(new() { ClickCount = count });
    }
}
