using System.Text.RegularExpressions;

namespace Halftick.Node.Tests.Manual;

public class LinkTests
{
    private static readonly Regex RelativeLink = new(@"\]\((?!\w+:)(?<path>[^)#\s]*)(#(?<anchor>[^)\s]*))?\)");
    private static readonly Regex PathFromRoot = new(@"(?<![\w/.-])(\.\./)*(?<path>(deploy|docs|examples|src|tests)/[\w./-]*\w)");

    [Fact]
    public void Every_relative_link_leads_to_a_file_and_its_heading() => AssertAll(
        from page in Pages.Markdown
        from link in RelativeLink.Matches(Pages.Prose(page))
        select (page, link.Value, Resolves(page, link)));

    [Fact]
    public void Every_path_that_the_manual_or_the_source_names_exists() => AssertAll(
        from file in Pages.TextFiles
        from named in PathFromRoot.Matches(Pages.Read(file))
        select (file, named.Value, Path.Exists(Checkout.File(named.Groups["path"].Value))));

    [Fact]
    public void The_readme_lists_every_page() => AssertAll(
        from page in Pages.Markdown
        where page.StartsWith("docs/", StringComparison.Ordinal)
        select ("README.md", page, Pages.Read("README.md").Contains($"]({page}) |", StringComparison.Ordinal)));

    private static void AssertAll(IEnumerable<(string File, string Target, bool IsFound)> search)
    {
        var mentions = search.ToList();
        var missing = mentions.Where(mention => !mention.IsFound).Select(mention => $"{mention.File}: {mention.Target}").ToList();

        Assert.NotEmpty(mentions);
        Assert.True(missing is [], $"Not found:\n{string.Join('\n', missing)}");
    }

    private static bool Resolves(string page, Match link)
    {
        var target = link.Groups["path"].Value is { Length: > 0 } path ? Path.Combine(Path.GetDirectoryName(page)!, path) : page;
        return Path.Exists(Checkout.File(target))
            && (!link.Groups["anchor"].Success || AnchorsOf(target).Contains(link.Groups["anchor"].Value));
    }

    // As GitHub makes them: in lower case, without punctuation, and with a hyphen for each space.
    private static IEnumerable<string> AnchorsOf(string page) => Regex.Matches(Pages.Prose(page), "(?m)^#+ (.+)$")
        .Select(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));
}
