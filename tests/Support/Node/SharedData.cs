namespace Halftick;

/// <summary>Market data and scenarios that are not in the repository, and may lie in a folder called <c>shared</c> beside it.</summary>
internal static class SharedData
{
    /// <summary>
    /// The path of a file there. With no such folder it skips a <c>[SkippableFact]</c>. A folder that lacks the file fails it, or a
    /// renamed file would turn its tests off unnoticed.
    /// </summary>
    public static string Need(string relative) => Need(relative, Path.GetFullPath(Checkout.File("../shared")));

    public static string Need(string relative, string folder)
    {
        Skip.IfNot(Directory.Exists(folder), $"This test needs {relative} in a folder called shared, beside the checkout.");
        var path = Path.Combine(folder, relative);
        Assert.True(File.Exists(path), $"This test needs {relative}, which {folder} lacks.");
        return path;
    }
}
