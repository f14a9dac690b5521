using System.Security.Cryptography;

namespace Halftick.Node.Tests.Promises;

/// <summary>
/// The other checks compare the product with these files, so an edit to one would excuse a break. The libraries' API is compared by
/// PublicApiAnalyzers, in a build with the analyzers on.
/// </summary>
public class FrozenFileTests
{
    // A new format adds three lines. Only a release changes one, as it moves the lines of PublicAPI.Unshipped.txt into the shipped file.
    private static readonly Dictionary<string, string> Sha256 = new()
    {
        ["src/Engine/PublicAPI.Shipped.txt"] = "d61c37c25e9888834e9c0855193fb99c75e0be711dbbffab53ef7c547ee7719e",
        ["src/Router/PublicAPI.Shipped.txt"] = "cbda2c045c3ff88f6bc8bca6da2dca88ee277209b96fa9e4719cc3c5dc5dfe30",
        ["tests/promises/format-1/events.jsonl"] = "8bce3491f3abc6b10cc97dfe434162d887c2bb4a8e2e3ef84919cfbed0108e25",
        ["tests/promises/format-1/halftick.db"] = "dd9b2b0ef2de8672a2bb457546c23594761b34320e9edac35362e655f97fd312",
        ["tests/promises/format-1/story.json"] = "ce23baf7590848e31b45ab3a35820d8dc6fdc49fd42942aae5f8c0293bd2559c",
        ["tests/promises/format-2/events.jsonl"] = "5c872d8113211ac013c105269514cf597b0e79114abf75084976d74c7b6ea162",
        ["tests/promises/format-2/halftick.db"] = "96ef40cbf811847a5359e173e526399a7cd709a2c3690b79ccee5328c377781a",
        ["tests/promises/format-2/story.json"] = "48e79ff07a07ab6aa92e12fb687374f8cdbb1159c7c41aaf558899778197e758",
    };

    [Fact]
    public void What_was_released_is_never_edited()
    {
        var files = Directory.GetDirectories(Promise.PathOf(""), "format-*").SelectMany(Directory.GetFiles)
            .Concat(ApiFiles("PublicAPI.Shipped.txt"))
            .Where(path => !Path.GetFileName(path).StartsWith('.'))
            .ToDictionary(path => Path.GetRelativePath(Checkout.Root, path).Replace('\\', '/'), File.ReadAllBytes);

        Assert.All(Sha256.Keys.Union(files.Keys), name =>
        {
            Assert.True(files.ContainsKey(name), $"{name} was released, and is gone. Restore it.");
            var hash = Convert.ToHexStringLower(SHA256.HashData(files[name]));
            Assert.True(Sha256.ContainsKey(name), $"{name} is new. Pin it here, with the hash {hash}.");
            Assert.True(Sha256[name] == hash, $"{name} was released, and has been edited. Restore it.");
        });
    }

    // The analyzer accepts a removal that is marked so.
    [Fact]
    public void No_public_api_is_marked_as_removed() => Assert.All(
        ApiFiles("PublicAPI.*.txt").SelectMany(File.ReadLines),
        line => Assert.False(line.Contains("*REMOVED*", StringComparison.Ordinal), "Released API stays for ever. Put it back."));

    private static IEnumerable<string> ApiFiles(string pattern) =>
        Directory.GetDirectories(Checkout.File("src")).SelectMany(project => Directory.GetFiles(project, pattern));
}
