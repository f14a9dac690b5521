using System.Text.RegularExpressions;
using Halftick.Node.Trading;

namespace Halftick.Node.Tests.Layering;

public class LayeringTests
{
    private const string Root = "Halftick.Node.";

    // The folders of src/Node, group by group. Each may use only those before it.
    private static readonly string[] Layers =
    [
        "Formats.Text", "Formats.Binary", "Formats.Pitch",
        "Trading.Journal", "Trading.Requests", "Trading.Orders", "Trading.MarketData", "Trading.Explain", "Trading",
        "Access.Tls", "Access.Accounts", "Access",
        "Api",
        "Cluster.Metrics", "Cluster.Memory", "Cluster.Storage", "Cluster.Transport", "Cluster.Membership", "Cluster.Symbols",
        "Cluster",
        "Gateways.Tcp", "Gateways.Feeds", "Gateways.Fix", "Gateways.Http",
        "Tools.Display", "Tools.Audit", "Tools.Export", "Tools.Scenarios", "Tools.Replay", "Tools.Flow", "Tools.Processes", "Tools.Chaos",
        "Tools.Bench",
        "Host.WebConsole", "Host.Startup", "Host.Cli",
    ];

    private static readonly Regex ActorClockOrIo = new(
        @"^(Akka|Microsoft\.AspNetCore|System\.(Net|Data|IO|TimeProvider|DateTime|Diagnostics\.Stopwatch))\b(?!\.InvalidDataException)");

    private static readonly Lazy<List<Reference>> References = new(() => Reference.AllIn(typeof(Desk).Assembly));

    [Fact]
    public void Every_file_is_in_a_listed_folder_and_in_that_folders_namespace()
    {
        var node = Checkout.File("src/Node");
        var files = Directory.GetDirectories(node).Where(folder => Path.GetFileName(folder) is not ("bin" or "obj"))
            .SelectMany(folder => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)).ToList();

        Assert.Equal(Layers.Order(), files.Select(FolderOf).Distinct().Order());
        Assert.All(files, file => Assert.Contains($"namespace {Root}{FolderOf(file)};", File.ReadAllText(file), StringComparison.Ordinal));

        string FolderOf(string file) =>
            string.Join('.', Path.GetRelativePath(node, Path.GetDirectoryName(file)!).Split(Path.DirectorySeparatorChar).Take(2));
    }

    [Fact]
    public void Each_folder_uses_only_those_before_it()
    {
        // FIX names Api.Fields with no using directive.
        Assert.Contains(new Reference($"{Root}Gateways.Fix.OrderEntry", $"{Root}Api.Fields"), References.Value);
        AssertNone(reference => LayerOf(reference.From) is { } from && LayerOf(reference.To) is { } to && !IsAllowed(from, to));
    }

    [Fact]
    public void Trading_has_no_actor_clock_or_io() => AssertNone(reference =>
        reference.From.StartsWith($"{Root}Trading.", StringComparison.Ordinal) && ActorClockOrIo.IsMatch(reference.To));

    [Theory]
    [InlineData("Cluster.Symbols", "Trading", true)]
    [InlineData("Trading", "Cluster.Symbols", false)]
    [InlineData("Gateways.Http", "Tools.Scenarios", false)]
    [InlineData("Gateways.Http", "Gateways.Fix", true)]
    [InlineData("Gateways.Fix", "Gateways.Tcp", true)]
    [InlineData("Gateways.Fix", "Gateways.Feeds", true)]
    [InlineData("Gateways.Feeds", "Gateways.Fix", false)]
    public void The_server_uses_no_tool_and_the_feeds_use_no_other_protocol(string from, string to, bool isAllowed) =>
        Assert.Equal(isAllowed, IsAllowed(from, to));

    private static void AssertNone(Predicate<Reference> isForbidden)
    {
        var found = References.Value.FindAll(isForbidden);
        Assert.True(found is [], string.Join('\n', found));
    }

    private static bool IsAllowed(string from, string to) => Array.IndexOf(Layers, to) <= Array.IndexOf(Layers, from);

    private static string? LayerOf(string type) =>
        type.StartsWith(Root, StringComparison.Ordinal) ? type[Root.Length..type.LastIndexOf('.')] : null;
}
