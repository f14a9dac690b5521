using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Scenarios;

namespace Halftick.Node.Tests.Tools.Scenarios;

public class ExampleScenarioTests
{
    private static readonly string Folder = Checkout.File("examples/scenarios");

    public static TheoryData<string, int, string> Examples()
    {
        TheoryData<string, int, string> examples = [];
        foreach (var path in ScenarioFiles.Find([Folder]))
        {
            foreach (var (index, line) in File.ReadLines(path).Index().Where(line => IsTitle(line.Item)))
                examples.Add(Path.GetRelativePath(Folder, path), index + 1, line["scenario ".Length..]);
        }

        return examples;
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task The_example_holds(string file, int line, string title)
    {
        // Blank lines in front keep the file's own line numbers in a failure.
        var body = File.ReadLines(Path.Combine(Folder, file)).Skip(line).TakeWhile(text => !IsTitle(text));
        var run = await CommandRun.Of(["run", "-"], string.Join('\n', [new string('\n', line - 1) + $"scenario {title}", .. body]));

        Assert.True(run.Status == 0, run.Out + run.Error);
        Assert.StartsWith($"PASS  {title}", run.Out, StringComparison.Ordinal);
    }

    [SkippableFact]
    public async Task All_400_generated_scenarios_hold()
    {
        var path = SharedData.Need("scenarios/generated.scn");

        Assert.Equal("400 passed, 0 failed", (await CommandRun.Of(["run", path, "--quiet"])).Out.Trim());
    }

    [Fact]
    public async Task On_one_shared_market_the_examples_print_exactly_what_they_do_on_their_own()
    {
        using var shared = new LocalMarketClient();

        var printed = await JsonLines(shared);

        Assert.Equal(await JsonLines(market: null), printed);
        Assert.Contains($"\"passed\":{Examples().Count},\"failed\":0", printed, StringComparison.Ordinal);
        Assert.Null(await shared.NbboAsync(Symbol.Parse("ABC"), default));
    }

    private static bool IsTitle(string line) => line.StartsWith("scenario ", StringComparison.Ordinal);

    private static async Task<string> JsonLines(IMarketClient? market)
    {
        using var output = new StringWriter();
        using var reporter = new JsonReporter(output, quiet: false);
        await new ScenarioRunner(market, explain: true, reporter).RunAsync(ScenarioFiles.Find([Folder]).Select(TextFile.Open), default);
        return output.ToString();
    }
}
