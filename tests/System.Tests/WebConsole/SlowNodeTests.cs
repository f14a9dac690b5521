using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Halftick.EndToEnd.Tests.WebConsole;

/// <summary>The page says what is under way, what is unknown, and what it has since learned.</summary>
[Collection(nameof(Chromium))]
public class SlowNodeTests(Chromium chromium, TestNode node)
{
    [SkippableFact]
    public async Task Orders_are_shown_while_they_are_under_way_and_the_same_one_goes_twice_only_if_the_user_says_so()
    {
        await using var tab = await OpenAsync("SLOW");
        var answer = await tab.HoldAsync("POST **/orders");

        await tab.Button("Buy").ClickAsync();
        await tab.TypeAsync("200\n");
        await Expect(tab.TicketStatus.Locator(".sending")).ToContainTextAsync(["(buy 200 @ 10.00)", "(buy 100 @ 10.00)"]);
        await tab.TypeAsync("\n");
        await Expect(tab.TicketStatus).ToContainTextAsync("Not sent twice");
        await tab.Button("Send another").ClickAsync();
        await Expect(tab.TicketStatus.Locator(".sending")).ToHaveCountAsync(3);
        answer();

        await Expect(tab.TicketStatus.GetByText("resting")).ToHaveCountAsync(3);
        Assert.Equal(["100", "200", "200"], (await QuantitiesAsync("SLOW")).Order());
    }

    [SkippableFact]
    public async Task After_a_lost_answer_the_next_order_goes_and_the_page_learns_of_the_first()
    {
        await using var tab = await OpenAsync("NEXT");
        var read = await tab.HoldAsync("GET **/NEXT/orders**");
        await tab.LoseAnswerAsync("POST **/orders");

        await tab.Button("Buy").ClickAsync();
        await Expect(tab.TicketStatus).ToContainTextAsync("(buy 100 @ 10.00) may or may not be in");
        await tab.TypeAsync("200\n");
        await Expect(tab.TicketStatus).ToContainTextAsync("resting 200");
        await Expect(tab.Panel("Your orders")).ToContainTextAsync("This list is stale. The node is slow to answer.");
        read();

        await Expect(tab.TicketStatus).ToContainTextAsync("is in: resting 100 at 10.00");
        await Expect(tab.TicketStatus).Not.ToContainTextAsync("No answer");
        Assert.Equal(["200", "100"], await QuantitiesAsync("NEXT"));
    }

    [SkippableFact]
    public async Task An_order_that_is_sent_again_after_a_reload_is_not_made_twice_and_does_not_read_as_a_new_fill()
    {
        await node.Http.CallAsync("POST /v1/symbols/AGAIN/orders", """{"id":"offer","side":"sell","quantity":500,"price":10}""");
        await using var tab = await OpenAsync("AGAIN");
        await tab.LoseAnswerAsync("POST **/orders");
        await tab.Button("Buy").ClickAsync();
        await Expect(tab.Button("again, as W")).ToBeVisibleAsync();

        await tab.GoAsync("market/OTHER");
        await Expect(tab.Button("Buy OTHER")).ToBeVisibleAsync();
        await tab.Page.GoBackAsync();
        await tab.Page.ReloadAsync();
        await tab.Button("Buy 100 AGAIN @ 10.00 again").ClickAsync();

        await Expect(tab.TicketStatus).ToContainTextAsync("was already in, so this made no new order. It stands filled 100 @ 10.00");
        await Expect(tab.Cell("EDGX sell 10.00")).ToHaveTextAsync("400");
        await tab.TypeAsync("100\n");
        await Expect(tab.Cell("EDGX sell 10.00")).ToHaveTextAsync("300");
    }

    [SkippableFact]
    public async Task An_order_that_never_arrived_stays_unknown_through_a_gateways_error_and_a_busy_node_until_it_is_sent_again()
    {
        await using var tab = await OpenAsync("NEVER");
        foreach (var (status, reason, button) in new[] { (502, "", "Buy"), (503, "busy", "Send again") })
        {
            await tab.Page.RouteAsync(
                "**/orders", route => route.FulfillAsync(new() { Status = status, Json = new { reason, detail = $"{status}" } }),
                new() { Times = 1 });
            await tab.Button(button).ClickAsync();
            await Expect(tab.TicketStatus.GetByTitle($"{status}")).ToContainTextAsync("may or may not be in");
        }

        await tab.Button("Send again").ClickAsync();

        await Expect(tab.TicketStatus).ToContainTextAsync("resting 100 at 10.00");
        Assert.Single(tab.Changes.Distinct());
    }

    [SkippableFact]
    public async Task A_cancel_a_replace_and_a_halt_are_shown_under_way_and_are_learned_of_without_their_answers()
    {
        await node.Http.PlaceAsync("LEARN", "A", "buy", "10.00");
        await node.Http.PlaceAsync("LEARN", "B", "buy", "10.00");
        await using var tab = await OpenAsync("LEARN");
        var told = tab.Panel("Your orders").GetByRole(AriaRole.Status);
        await tab.LoseAnswerAsync("DELETE **/orders/*");
        await tab.LoseRequestAsync("DELETE **/orders/*");
        var answer = await tab.HoldAsync("DELETE **/orders/*");

        await tab.Button("Cancel A").ClickAsync();
        await Expect(tab.Row("A")).ToContainTextAsync("cancelling");
        answer();
        await Expect(told).ToContainTextAsync("No answer: the cancel of A");
        await tab.Button("Send again").ClickAsync();
        await Expect(told).ToHaveTextAsync("A cancelled (user)");

        await tab.LoseAnswerAsync("PATCH **/orders/*");
        await tab.Row("B").GetByTitle("Its story").ClickAsync();
        await tab.Field("New price").FillAsync("10.01");
        await tab.TypeAsync("\n");
        await Expect(told).ToHaveTextAsync("B was replaced: resting 100 at 10.01");
        await tab.Button("Close").ClickAsync();

        await tab.LoseAnswerAsync("POST **/commands");
        await tab.Button("Halt").ClickAsync();
        await Expect(tab.Panel("Operator").GetByRole(AriaRole.Status)).ToHaveTextAsync("LEARN is halted");
    }

    [SkippableFact]
    public async Task A_refusal_that_comes_after_the_user_has_left_the_symbol_is_brought_to_their_notice()
    {
        await using var tab = await OpenAsync("LEFT");
        var answer = await tab.HoldAsync("POST **/orders");
        await tab.Field("Price").FillAsync("10.001");
        await tab.Button("Buy").ClickAsync();
        await tab.GoAsync("cluster");
        await Expect(tab.Panel("Summary")).ToBeVisibleAsync();
        answer();

        await tab.Page.GetByText("A request in LEFT was refused").ClickAsync();

        await Expect(tab.TicketStatus).ToContainTextAsync("Refused");
        await Expect(tab.Field("Price")).ToHaveValueAsync("10.001");
    }

    private async Task<Tab> OpenAsync(string symbol)
    {
        var tab = await chromium.OpenAsync(node.Url, $"market/{symbol}");
        await tab.Field("Price").FillAsync("10.00");
        return tab;
    }

    private async Task<List<string>> QuantitiesAsync(string symbol) =>
        (await node.Http.CallAsync($"GET /v1/symbols/{symbol}/orders")).Each("orders", "quantity");
}
