using System.Net;
using System.Text.Json;
using Halftick.Node.Tests.Gateways.Http;
using Halftick.Node.Tools.Scenarios;

namespace Halftick.Node.Tests.Host.WebConsole;

[Collection(nameof(SharedNode))]
public class ConsoleRouteTests(TestNode node)
{
    public static TheoryData<string, string> Refused => new()
    {
        { "quote NYSE 10.00 x 10.05\nA: buy 100 @ 10.00 hiden", "scenario:2: 'hiden' is not an instruction" },
        { "# nothing", "nothing to play" },
        { "scenario one\nhalt\nscenario two", "scenario:3: a second scenario" },
        { "symbol ABC tick=0.3", "was refused" },
        { string.Concat(Enumerable.Repeat("halt\n", 101)), "more than 100 commands" },
        { new string('#', 20_001), "more than 20,000 characters" },
        { "A: buy 999999 @ 10.00 show=100", "refill more than 2,000 times" },
        { "A: buy 200 @ 10.00 show=100\nreplace a 999999", "refill more than 2,000 times" },
    };

    [Fact]
    public async Task Every_file_is_served_as_it_is_and_a_browser_that_has_it_is_not_sent_it_again()
    {
        var folder = Checkout.File("src/Node/Host/WebConsole/assets");
        foreach (var file in Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
        {
            using var answer = await node.Http.GetAsync($"console/{Path.GetRelativePath(folder, file)}");
            Assert.Equal(await File.ReadAllBytesAsync(file), await answer.Content.ReadAsByteArrayAsync());
            Assert.StartsWith("default-src 'none'; ", answer.Headers.GetValues("Content-Security-Policy").Single());
        }

        var script = await node.Http.CallAsync("GET /console/vendor/preact/hooks.mjs");
        using var again = new HttpRequestMessage(HttpMethod.Get, "console/vendor/preact/hooks.mjs");
        again.Headers.IfNoneMatch.Add(script.Headers.ETag!);
        Assert.Equal(("text/javascript", HttpStatusCode.NotModified), (script.ContentType, (await node.Http.SendAsync(again)).StatusCode));
        Assert.Equal("unknown-route", (await node.Http.CallAsync("GET /console/nothing.js")).Fields("reason"));
    }

    [Fact]
    public async Task Every_example_that_the_page_offers_can_be_stepped_through_and_holds()
    {
        var offered = (await node.Http.CallAsync("GET /console/examples.json")).Json.EnumerateArray()
            .SelectMany(file => file.GetProperty("scenarios").EnumerateArray()).Select(scenario => scenario.Fields("text")).ToList();

        Assert.Equal(Example.All.Sum(example => example.Scenarios), offered.Count);
        foreach (var text in offered)
        {
            var played = await Walkthrough.PlayAsync(text, default);
            Assert.Null(played.Failure);
            Assert.Equal(text.Split('\n').Count(line => line.TrimStart().StartsWith("expect ")), played.Held.Count);
        }
    }

    [Fact]
    public async Task A_scenario_gives_each_commands_books_up_to_its_failure_and_leaves_the_nodes_market_alone()
    {
        var played = await PlayAsync("""
            symbol PRIVATE
            A: buy 100 @ 10.00 hidden
            expect A resting 100 ranked 10.00 hidden
            B: sell 40 @ 10.00
            expect trade B A 100 @ 10.00
            cancel A
            """);

        Assert.Equal(["2 A: buy 100 @ 10.00 hidden", "4 B: sell 40 @ 10.00"], played.Each("steps", "line", "text"));
        Assert.Equal(
            ["A 100", "A 60"],
            played.Json.GetProperty("steps").EnumerateArray()
                .Select(step => step.GetProperty("books")[3].GetProperty("orders")[0].Fields("id", "leaves")));
        Assert.Equal("[3]", played.Fields("held"));
        Assert.Equal("5 trade B A 40 @ 10.00 on EDGX", played.Json.GetProperty("failure").Fields("line", "actual"));
        Assert.Equal(404, (await node.Http.CallAsync("GET /v1/symbols/PRIVATE/nbbo")).Status);
    }

    [Theory]
    [MemberData(nameof(Refused))]
    public async Task A_scenario_that_is_wrong_or_too_large_is_refused_with_the_cause(string text, string cause)
    {
        var answer = await PlayAsync(text);

        Assert.Equal(400, answer.Status);
        Assert.Contains(cause, answer.Fields("detail"), StringComparison.Ordinal);
    }

    private Task<HttpAnswer> PlayAsync(string text) => node.Http.CallAsync("POST /v1/scenarios", JsonSerializer.Serialize(new { text }));
}
