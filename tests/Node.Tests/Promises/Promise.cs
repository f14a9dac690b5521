namespace Halftick.Node.Tests.Promises;

/// <summary>What other people's programs rely on is held in <c>tests/promises</c>. It may gain, and the gain shows in review.</summary>
internal static class Promise
{
    public static bool IsUpdating => Environment.GetEnvironmentVariable("UPDATE_PROMISES") is not null;

    public static string PathOf(string name) => Checkout.File($"tests/promises/{name}");

    /// <summary>Fails unless the file holds <paramref name="actual"/>. Updating writes it there, if it breaks no promise.</summary>
    public static void Holds(string path, string actual, Func<string, string, IEnumerable<string>> findBreaks, bool isUpdating)
    {
        var (name, kept, text) = (Path.GetFileName(path), File.ReadAllText(path), actual.ReplaceLineEndings("\n").TrimEnd() + "\n");
        if (findBreaks(kept, text).ToList() is [_, ..] breaks)
            Assert.Fail($"The product breaks what {name} promises, which may only gain:\n  {string.Join("\n  ", breaks)}");

        if (text == kept)
            return;
        if (isUpdating)
        {
            File.WriteAllText(path, text);
            return;
        }

        var (promised, lines) = (kept.Split('\n'), text.Split('\n'));
        var same = promised.AsSpan().CommonPrefixLength(lines);
        Assert.Fail($"""
            {name} differs from the product at line {same + 1}.
              promised: {promised.ElementAtOrDefault(same)}
              now:      {lines.ElementAtOrDefault(same)}
            This breaks no promise. Run the tests with UPDATE_PROMISES=1 and commit the file.
            """);
    }
}
