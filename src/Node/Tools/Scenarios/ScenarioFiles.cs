using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>Finds the files that a command line names.</summary>
internal static class ScenarioFiles
{
    public static bool IsScenario(string path) =>
        path.EndsWith(".scn", StringComparison.OrdinalIgnoreCase) || path.EndsWith(".scn.gz", StringComparison.OrdinalIgnoreCase);

    /// <summary>A folder stands for the scenario files in and below it, by name.</summary>
    public static List<string> Find(IEnumerable<string> paths) => [.. paths.SelectMany(path =>
        Example.IsMeant(path) ? [Example.Prefix + Example.Named(path).Name]
        : path == "-" || File.Exists(path) ? [path]
        : Directory.Exists(path) ? Below(path)
        : throw new BadInputException($"{Words.Printable(path)}: there is no such file or folder."))];

    private static List<string> Below(string folder)
    {
        try
        {
            // Hidden files are left out, which spares editors' lock files and the ._ files of macOS.
            var options = new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false };
            List<string> files = [.. Directory.EnumerateFiles(folder, "*", options).Where(IsScenario).Order(StringComparer.Ordinal)];
            return files is [] ? throw new BadInputException($"{Words.Printable(folder)}: there is no .scn file in this folder.") : files;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{Words.Printable(folder)}: it cannot be read: {Words.Printable(error.Message)}", error);
        }
    }
}
