namespace Halftick.Node.Tests.Gateways.Http;

/// <summary>The commands that trade, against a node.</summary>
public class LiveRunTests(TestNode node) : IClassFixture<TestNode>
{
    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Checkout.File("examples/scenarios"), "*.scn").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Examples))]
    public Task Every_example_scenario_holds(string file) => HoldsAsync(Checkout.File($"examples/scenarios/{file}"));

    [Fact]
    public async Task A_story_with_jitter_prints_as_it_does_in_process()
    {
        string[] run = ["run", "example:latency", "--json", "--explain"];

        Assert.Equal((await CommandRun.Of(run)).Out, (await CommandRun.Of([.. run, "--url", $"{node.Url}"])).Out);
    }

    [SkippableFact]
    public async Task The_generated_scenarios_hold()
    {
        var path = SharedData.Need("scenarios/generated.scn");

        await HoldsAsync(path);
    }

    [Fact]
    public async Task A_wrong_expectation_fails_as_it_does_in_process()
    {
        const string Wrong = "A: sell 100 @ 10.00\nB: buy 100 @ 10.01\nexpect trade B A 100 @ 10.01";

        var live = await CommandRun.Of(["run", "-", "--url", $"{node.Url}"], Wrong);

        Assert.Equal(1, live.Status);
        Assert.Contains("B A 100 @ 10.00", live.Out);
    }

    [SkippableFact]
    public async Task An_hour_of_Nasdaq_order_flow_gives_its_trades()
    {
        var path = SharedData.Need("data/AAPL_2012-06-21_34200000_37800000_message_50.csv");

        var run = await CommandRun.Of(["replay", path, "--url", $"{node.Url}", "--json"]);

        Assert.Equal([4_055, 349_624, 4_055, 4_055], run.Numbers("trades", "shares", "executions", "executionsMatched"));
    }

    private async Task HoldsAsync(string path)
    {
        var run = await CommandRun.Of(["run", path, "--url", $"{node.Url}", "--quiet"]);

        Assert.True(run.Status == 0, run.Out + run.Error);
        var scenarios = File.ReadLines(path).Count(line => line.StartsWith("scenario ", StringComparison.Ordinal));
        Assert.Equal($"{scenarios} passed, 0 failed", run.Out.Trim());
    }
}
