namespace Halftick;

/// <summary>Programs that some tests need beyond the SDK.</summary>
internal static class Prerequisite
{
    /// <summary>True under <c>.ci/run</c>, which installs everything.</summary>
    public static bool AllAreNeeded => Environment.GetEnvironmentVariable("TESTS_NEED_EVERYTHING") is not null;

    /// <summary>Skips a <c>[SkippableFact]</c>, saying why. Where <see cref="AllAreNeeded"/> it fails instead.</summary>
    public static void Need(bool present, string what)
    {
        Assert.True(present || !AllAreNeeded, $"This test needs {what}.");
        Skip.IfNot(present, $"This test needs {what}.");
    }

    /// <summary>The full path of a program on the PATH, or in one of the given folders; null if it is in none.</summary>
    public static string? Find(string program, params IEnumerable<string> folders) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Concat(folders)
            .Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);
}
