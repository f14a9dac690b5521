using Halftick.EndToEnd.Tests.Clustering;
using Halftick.Node.Formats.Text;
using Halftick.Node.Host.Startup;
using Halftick.Node.Tools.Processes;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Halftick.EndToEnd.Tests.WebConsole;

[Collection(nameof(Chromium))]
public class FailoverTests(Chromium chromium, TestNode shared, PostgresServer postgres) : IClassFixture<PostgresServer>
{
    [SkippableFact]
    public async Task The_market_page_trades_through_a_killed_node_and_the_cluster_page_tells_of_it_and_of_a_stopped_database()
    {
        await using var cluster = new TestCluster(await postgres.NewDatabaseAsync());
        await cluster.StartAsync(cluster.Members[0], cluster.Members[1]);
        await cluster.Members[0].Http.CallAsync("POST /v1/symbols/ABC/orders", """{"id":"S","side":"sell","quantity":900,"price":10}""");
        var doomed = await cluster.HostOf(Symbol.Parse("ABC"));
        var survivor = cluster.Other(doomed);
        await using var tab = await chromium.OpenAsync(survivor.Url, "cluster");
        await Expect(tab.Field(doomed.Address).GetByRole(AriaRole.Link)).ToHaveTextAsync(["ABC"]);
        await tab.Field(doomed.Address).GetByRole(AriaRole.Link).ClickAsync();
        await Expect(tab.Cell("EDGX sell 10.00")).ToHaveTextAsync("900");
        await Expect(tab.Button("All 1")).ToBeVisibleAsync();

        await doomed.Process.KillAsync();
        await tab.TypeAsync("b200\n");

        // On a busy machine the move can outlast the node's patience, and a trader would then do as the page says.
        await Eventually.True(() => tab.TicketStatus.EvaluateAsync<bool>(
            "told => { told.querySelector('.doubt button')?.click(); return told.textContent.includes('filled 200 @ 10.00'); }"));
        await Expect(tab.Cell("EDGX sell 10.00")).ToHaveTextAsync("700");
        await Expect(tab.Row("S")).ToContainTextAsync("resting200 @ 10.00");
        await Expect(tab.Panel("Tape").GetByRole(AriaRole.Row)).ToHaveCountAsync(2);
        await Expect(tab.Field("Feed")).ToHaveTextAsync("live");
        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToHaveCountAsync(0);

        await tab.GoAsync("cluster");
        await Expect(tab.Panel("Changes")).ToContainTextAsync($"ABC moved from {doomed.Address} to {survivor.Address}");
        await using var late = await tab.OpenAnotherAsync("cluster");
        await Expect(late.Panel("Summary")).ToContainTextAsync($"The market can trade, but has lost {doomed.Address}.Members up1 of 2");
        await Expect(late.Panel("Changes")).ToContainTextAsync($"{doomed.Address} is no longer a member: it was lost");

        await tab.GoAsync("market/ABC");
        await postgres.StopAsync();
        await Expect(late.Panel("Summary").GetByRole(AriaRole.Alert)).ToContainTextAsync("The market cannot trade through this node");
        await Expect(late.Page.Locator(".good")).ToHaveCountAsync(0);
        await Expect(tab.Page.Locator(".notice")).ToContainTextAsync("Nothing can trade");
        await postgres.StartAsync();
        await Expect(late.Panel("Changes")).ToContainTextAsync("Trading resumed");
        await Expect(tab.Field("Feed")).ToHaveTextAsync("live");
    }

    [SkippableFact]
    public async Task A_member_that_leaves_is_counted_and_its_symbols_are_seen_to_move()
    {
        HostPort[] seeds = [new("127.0.0.1", NodeProcess.FreePort()), new("127.0.0.1", NodeProcess.FreePort())];
        await using var stays = await TestNode.StartAsync(options => Member(options, 0));
        await using var leaves = await TestNode.StartAsync(options => Member(options, 1) with { DataFolder = stays.Options.DataFolder });
        foreach (var symbol in new[] { "A", "B", "C", "D" })
            await stays.Http.PlaceAsync(symbol, "1", "buy", "10.00");
        await using var tab = await chromium.OpenAsync(stays.Url, "cluster");
        await Expect(tab.Field($"{seeds[1]}").GetByRole(AriaRole.Link).First).ToBeVisibleAsync();

        await leaves.StopAsync();

        await Expect(tab.Panel("Changes")).ToContainTextAsync($"moved from {seeds[1]} to {seeds[0]}");
        await Expect(tab.Panel("Changes")).ToContainTextAsync($"{seeds[1]} is no longer a member");
        await Expect(tab.Field($"{seeds[0]}").GetByRole(AriaRole.Link)).ToHaveTextAsync(["A", "B", "C", "D"]);
        await Expect(tab.Panel("Summary")).ToContainTextAsync("1 of 2");

        NodeOptions Member(NodeOptions options, int seed) => options with { Cluster = seeds[seed], SeedNodes = seeds };
    }

    [SkippableFact]
    public async Task The_story_of_a_failover_outlasts_hundreds_of_moves_a_link_and_a_reload()
    {
        string[] symbols = [.. Enumerable.Range(100, 250).Select(number => $"S{number}")];
        object[] members = [Member("a:1", []), Member("b:1", symbols)];
        await using var tab = await chromium.OpenAsync(shared.Url, "cluster");
        await tab.Page.RouteAsync("**/v1/cluster", route => route.FulfillAsync(new() { Json = new { node = "a:1", members } }));
        await Expect(tab.Field("b:1")).ToContainTextAsync("250 symbols");

        members = [Member("a:1", []), Member("b:1", [], reachable: false)];
        await Expect(tab.Panel("Summary")).ToContainTextAsync("Part of the market cannot trade. Waiting for a new node: S100, S101");
        members = [Member("a:1", symbols)];
        await tab.Field("a:1").GetByText("S100").ClickAsync();
        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync("S100");
        await tab.Page.GoBackAsync();
        await tab.Page.ReloadAsync();

        await Expect(tab.Panel("Changes")).ToContainTextAsync("S107 and 242 more moved from b:1 to a:1");
        await Expect(tab.Panel("Changes").GetByRole(AriaRole.Listitem))
            .ToContainTextAsync(["b:1 is no longer a member", "b:1 is unreachable"]);

        static object Member(string address, string[] symbols, bool reachable = true) => new { address, status = "up", reachable, symbols };
    }
}
