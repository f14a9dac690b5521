using System.Text.RegularExpressions;

namespace Halftick.Node.Tests.Manual;

public class ScenarioBlockTests
{
    public static TheoryData<string> PagesWithScenarios => [.. Pages.Markdown.Where(page => BlocksOf(page).Count > 0)];

    [Theory]
    [MemberData(nameof(PagesWithScenarios))]
    public async Task The_scenarios_in_the_manual_hold(string page)
    {
        foreach (var block in BlocksOf(page).Select(match => match.Groups[1]))
        {
            // Blank lines in front keep the page's own line numbers in a failure.
            var above = Pages.Read(page).AsSpan(0, block.Index).Count('\n');
            var run = await CommandRun.Of(["run", "-", "--quiet"], new string('\n', above) + block.Value);

            Assert.Contains("expect ", block.Value, StringComparison.Ordinal);
            Assert.True(run.Status == 0, run.Out + run.Error);
            Assert.Equal("1 passed, 0 failed", (run.Out + run.Error).Trim());
        }
    }

    private static MatchCollection BlocksOf(string page) => Regex.Matches(Pages.Read(page), "(?ms)^ *```scn\n(.*?)^ *```");
}
