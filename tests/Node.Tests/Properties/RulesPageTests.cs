using System.Text.RegularExpressions;

namespace Halftick.Node.Tests.Properties;

public sealed class RulesPageTests
{
    private static readonly string Page = File.ReadAllText(Checkout.File("docs/reference/rules.md"));

    [Fact]
    public void Every_scenario_that_the_page_names_exists()
    {
        var named = Regex.Matches(Page, "“([^”]+)”").Select(match => match.Groups[1].Value).ToList();

        Assert.NotEmpty(named);
        Assert.Empty(named.Except(Titles("*.scn")));
    }

    [Theory]
    [InlineData("filings.scn")]
    [InlineData("retail.scn")]
    public void The_page_names_every_scenario_that_comes_from_a_filing(string file) =>
        Assert.All(Titles(file), title => Assert.Contains($"“{title}”", Page, StringComparison.Ordinal));

    private static IEnumerable<string> Titles(string files) => Directory.GetFiles(Checkout.File("examples/scenarios"), files)
        .SelectMany(File.ReadLines)
        .Where(line => line.StartsWith("scenario ", StringComparison.Ordinal))
        .Select(line => line["scenario ".Length..]);
}
