using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Halftick.EndToEnd.Tests.WebConsole;

[Collection(nameof(Chromium))]
public class ScenarioPageTests(Chromium chromium, TestNode node)
{
    [SkippableFact]
    public async Task The_midpoint_example_is_stepped_through_while_the_ladders_change()
    {
        await using var tab = await chromium.OpenAsync(node.Url, "scenarios");
        var (bid, offer, told) = (tab.Cell("EDGA buy 10.025"), tab.Cell("EDGA sell 10.025"), tab.Panel("What happened"));
        await Expect(told).ToContainTextAsync("quote NYSE 10.00 x 10.05");
        await Expect(bid).ToBeEmptyAsync();

        await tab.Button("Next").ClickAsync();
        await Expect(bid).ToHaveTextAsync("U1 100");
        await Expect(offer).ToBeEmptyAsync();

        await tab.Page.Keyboard.PressAsync("ArrowRight");
        await Expect(offer).ToHaveTextAsync("U2 100");
        await Expect(told).ToContainTextAsync("U2 did not take U1 at 10.025");

        await tab.Page.Keyboard.PressAsync("ArrowRight");
        await Expect(told.GetByRole(AriaRole.Listitem).Filter(new() { Has = tab.Page.Locator(".trade") })).ToContainTextAsync("10.025");
        await Expect(offer).ToBeEmptyAsync();
        await Expect(bid).ToHaveTextAsync("U1 100");
        await Expect(tab.Page.Locator(".held")).ToHaveCountAsync(4);

        await tab.Page.Keyboard.PressAsync("ArrowLeft");
        await Expect(offer).ToHaveTextAsync("U2 100");

        await tab.Field("Example").SelectOptionAsync(new SelectOptionValue { Index = 2 });
        await Expect(tab.Panel("Scenario")).ToContainTextAsync("Step 1 of 4");
        await tab.Button("Next").ClickAsync();
        await Expect(tab.Cell("BYX buy 10.025")).ToHaveTextAsync("U1 100");
    }

    [SkippableFact]
    public async Task Your_own_scenario_shows_its_typo_and_then_its_failed_expectation()
    {
        await using var tab = await chromium.OpenAsync(node.Url, "scenarios");
        await tab.Button("Edit").ClickAsync();

        await tab.Field("Scenario text").FillAsync("A: buy 100 @ 0.5\nB: sell 100 @ 0.5 hiden");
        await tab.Page.Keyboard.PressAsync("Control+Enter");
        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Line 2: 'hiden' is not an instruction");

        await tab.Field("Scenario text").FillAsync("A: buy 100 @ 0.5\nexpect A filled");
        await tab.Page.Keyboard.PressAsync("Control+Enter");
        await Expect(tab.Page.Locator(".failed")).ToContainTextAsync("Actual: A resting 100");
        await Expect(tab.Cell("EDGX buy 0.5000")).ToContainTextAsync("A 100");
    }

    [SkippableFact]
    public async Task Your_own_scenario_outlasts_an_example_an_edit_of_that_example_a_deletion_and_its_tab()
    {
        const string Mine = "scenario Mine\nA: buy 100 @ 10.00";
        await using var other = await chromium.OpenAsync(node.Url, "cluster");
        await using (var first = await other.OpenAnotherAsync("scenarios"))
        {
            await first.Button("New").ClickAsync();
            await first.Field("Scenario text").FillAsync(Mine);
            await first.Field("Example").SelectOptionAsync(new SelectOptionValue { Index = 3 });
            await Expect(first.Field("Verdict")).ToContainTextAsync("Passed");
            await first.Button("Edit").ClickAsync();
            await first.Field("Scenario text").FillAsync("scenario Second\nB: sell 100 @ 10.00");
        }

        await using var tab = await other.OpenAnotherAsync("scenarios");
        await Expect(tab.Cell("EDGX sell 10.00")).ToContainTextAsync("B 100");
        await tab.Field("Example").SelectOptionAsync(new SelectOptionValue { Label = "Yours: Mine" });
        await tab.Button("Delete").ClickAsync();
        await Expect(tab.Page.Locator("[label='Your own'] option")).ToHaveTextAsync(["Yours: Second"]);
        await tab.Button("Undo").ClickAsync();
        await Expect(tab.Cell("EDGX buy 10.00")).ToContainTextAsync("A 100");
        await tab.Button("Edit").ClickAsync();
        await Expect(tab.Field("Scenario text")).ToHaveValueAsync(Mine);

        // Two tabs edit the same one, and neither's work is lost.
        await other.GoAsync("scenarios");
        await Expect(other.Cell("EDGX buy 10.00")).ToContainTextAsync("A 100");
        await other.Button("Edit").ClickAsync();
        await other.Field("Scenario text").FillAsync("scenario There");
        await tab.Page.WaitForFunctionAsync("() => Object.values(localStorage).some(kept => kept.includes('There'))");
        await tab.Field("Scenario text").FillAsync("scenario Here");
        await Expect(tab.Page.Locator("[label='Your own'] option")).ToHaveTextAsync(["Yours: Here", "Yours: There", "Yours: Second"]);
    }

    [SkippableFact]
    public async Task A_failure_below_the_fold_has_a_verdict_in_view_that_leads_to_its_line()
    {
        var passing = string.Concat(Enumerable.Range(0, 30).Select(id => $"A{id}: buy 100 @ 10.00\nexpect nbbo 10.00 x -\n"));
        await using var tab = await chromium.OpenAsync(node.Url, "scenarios");
        await tab.Button("New").ClickAsync();
        await tab.Field("Scenario text").FillAsync(passing + "expect A0 filled");
        await tab.Page.Keyboard.PressAsync("Control+Enter");

        await Expect(tab.Field("Verdict")).ToContainTextAsync("Failed at line 61");
        await Expect(tab.Field("Verdict")).ToBeInViewportAsync();
        await Expect(tab.Page.Locator(".failed")).ToBeInViewportAsync();
        await tab.TypeAsync("1");
        await tab.Page.Keyboard.PressAsync("Home");
        await Expect(tab.Page.Locator(".failed")).Not.ToBeInViewportAsync();
        await tab.Button("Go to line 61").ClickAsync();
        await Expect(tab.Page.Locator(".failed")).ToBeInViewportAsync();

        await tab.Button("Edit").ClickAsync();
        await tab.Field("Scenario text").FillAsync($"{passing}B: sell 100 @ 11 hiden\n{passing}");
        await tab.Button("Play").ClickAsync();
        await Expect(tab.Page.Locator(".gutter .wrong")).ToHaveTextAsync("61");
        await Expect(tab.Page.Locator(".gutter .wrong")).ToBeInViewportAsync();
        await tab.TypeAsync("!");
        Assert.Contains("hiden!", await tab.Field("Scenario text").InputValueAsync());
    }

    [SkippableFact]
    public async Task While_the_node_is_slow_or_silent_no_result_is_shown_against_another_text()
    {
        await using var tab = await chromium.OpenAsync(node.Url, "scenarios");
        await Expect(tab.Field("Verdict")).ToHaveTextAsync("Passed: 4 expectations held.");
        await tab.Page.Keyboard.PressAsync("End");
        await Expect(tab.Page.Locator(".held")).ToHaveCountAsync(4);
        var answer = await tab.HoldAsync("POST **/scenarios");

        await tab.Field("Example").SelectOptionAsync(new SelectOptionValue { Index = 2 });
        await Expect(tab.Field("Verdict")).ToHaveTextAsync("Playing…");
        await Expect(tab.Page.Locator(".held, [data-cell], .told li")).ToHaveCountAsync(0);
        await tab.Button("Edit").ClickAsync();
        await tab.Field("Scenario text").FillAsync("A: buy 100 @ 10.00");
        answer();
        await Expect(tab.Field("Verdict")).ToHaveTextAsync("Not played yet.");

        await tab.LoseAnswerAsync("POST **/scenarios");
        await tab.Button("Play").ClickAsync();
        await Expect(tab.Field("Verdict")).ToHaveTextAsync("Not played. The node is not answering.");
        await tab.Button("Play").DblClickAsync();
        await Expect(tab.Field("Verdict")).ToContainTextAsync("nothing was checked");
        Assert.Equal(2, tab.Changes.Count(change => change.Contains("A: buy", StringComparison.Ordinal)));
    }
}
