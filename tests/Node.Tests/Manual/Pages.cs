using System.Text.RegularExpressions;

namespace Halftick.Node.Tests.Manual;

/// <summary>The checkout's own text files, by their paths from its root.</summary>
internal static class Pages
{
    private static readonly string[] Folders = [".ci", ".github", "deploy", "docs", "examples", "src", "tests"];
    private static readonly string[] NotOurs = ["bin", "obj", "node_modules", "vendor", "TestResults", "halftick-data"];

    public static IReadOnlyList<string> TextFiles { get; } =
    [
        .. Directory.GetFiles(Checkout.Root, "*.md").Concat(Folders.Select(Checkout.File).SelectMany(FilesIn))
            .Where(file => !File.ReadAllBytes(file).Contains((byte)0))
            .Select(file => Path.GetRelativePath(Checkout.Root, file).Replace('\\', '/')).Order(StringComparer.Ordinal),
    ];

    public static IEnumerable<string> Markdown => TextFiles.Where(file => file.EndsWith(".md", StringComparison.Ordinal));

    public static string Read(string file) => File.ReadAllText(Checkout.File(file));

    /// <summary>A page without its fenced blocks, in which nothing is a link or a heading.</summary>
    public static string Prose(string page) => Regex.Replace(Read(page), "(?ms)^ *```.*?^ *```", "");

    private static IEnumerable<string> FilesIn(string folder) => Directory.GetFiles(folder)
        .Concat(Directory.GetDirectories(folder).Where(inner => !NotOurs.Contains(Path.GetFileName(inner))).SelectMany(FilesIn));
}
