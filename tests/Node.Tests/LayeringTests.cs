using System.Text.RegularExpressions;

namespace Halftick.Node.Tests;

public class LayeringTests
{
    // A folder of src/Node may use only those that come before it.
    private static readonly string[] Layers =
    [
        "Input",
        "Formats",
        "Tables",
        "Publishing",
        "Trading",
        "Accounts",
        "Listening",
        "Metrics",
        "Explain",
        "Api",
        "Display",
        "Storage",
        "Audit",
        "Export",
        "Scenarios",
        "Replay",
        "Cluster",
        "Feed",
        "Fix",
        "Http",
        "WebConsole",
        "Flow",
        "Hosting",
        "Processes",
        "Chaos",
        "Bench",
        "Cli",
    ];

    [Fact]
    public void The_folders_of_the_node_depend_on_each_other_one_way()
    {
        var node = Checkout.File("src/Node");
        var sources = Directory.GetDirectories(node)
            .Where(folder => Path.GetFileName(folder) is not ("bin" or "obj"))
            .SelectMany(folder => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories))
            .ToList();

        Assert.NotEmpty(sources);
        Assert.Empty(sources.SelectMany(file => Violations(Path.GetRelativePath(node, file), File.ReadAllText(file))));
    }

    [Theory]
    [InlineData("using Halftick.Node.Http;")]
    [InlineData("var x = Node.Cluster.Thing;")]
    public void A_use_of_a_higher_folder_is_found(string source) =>
        Assert.Single(Violations(Path.Combine("Trading", "Desk.cs"), $"namespace Halftick.Node.Trading;\n{source}"));

    private static IEnumerable<string> Violations(string file, string source)
    {
        var folder = file.Split(Path.DirectorySeparatorChar)[0];
        var layer = Array.IndexOf(Layers, folder);
        if (layer < 0 || !source.Contains($"namespace Halftick.Node.{folder}", StringComparison.Ordinal))
            return [$"{file} must be in a listed folder, and in that folder's namespace"];

        return Layers.Skip(layer + 1).Where(higher => Regex.IsMatch(source, $@"\bNode\.{higher}\b"))
            .Select(higher => $"{file} uses {higher}");
    }
}
