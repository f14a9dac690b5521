using System.Runtime.InteropServices;
using System.Text.Json;

namespace Halftick.EndToEnd.Tests.Deployment;

/// <summary>What a container starts from: folders of this machine, by their paths inside, and how to run them.</summary>
internal sealed record Image(Dictionary<string, string> Folders, Dictionary<string, string> Variables, string WorkDir, string[] Entrypoint)
{
    // What the official image's entry point does with the same variables.
    private const string StartPostgres = """
        set -e
        echo "$POSTGRES_PASSWORD" > /tmp/password
        initdb --username "$POSTGRES_USER" --pwfile /tmp/password --no-sync --no-locale --encoding UTF8
        echo "host all all all scram-sha-256" >> "$PGDATA/pg_hba.conf"
        echo "CREATE DATABASE $POSTGRES_DB" | postgres --single postgres
        exec postgres -c 'listen_addresses=*' "$@"
        """;

    /// <summary>This machine's PostgreSQL stands in for the official image.</summary>
    public static Image Postgres => new(
        Own("/usr", "/bin", "/lib", "/lib64"),
        new() { ["PATH"] = $"{PostgresServer.Programs}:/usr/bin" },
        "/",
        ["sh", "-c", StartPostgres, "sh"]);

    /// <summary>
    /// Follows the Dockerfile: its first stage in an empty folder, with this machine's SDK. This machine's runtime and libraries stand in
    /// for the second stage's base, without a shell or any other program.
    /// </summary>
    public static async Task<Image> BuildAsync(string folder)
    {
        var dotnet = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));
        var image = new Image(Own("/lib", "/lib64", "/usr/lib", dotnet), new() { ["DOTNET_ROOT"] = dotnet }, "/", []);
        var lines = File.ReadAllText(Checkout.File("deploy/Dockerfile")).Replace("\\\n", "").Split('\n');
        foreach (var words in lines.Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)))
        {
            switch (words)
            {
                case ["WORKDIR", var path]: image = image with { WorkDir = path }; break;
                case ["COPY", "--from=build", var source, var target]: image.Folders[target] = folder + source; break;
                case ["COPY", .. var sources, var target]:
                    Array.ForEach(sources, source => Copy(Checkout.File(source), Path.Combine(folder + image.WorkDir, target)));
                    break;
                case ["RUN", .. var command]:
                    var run = Tool.Command(command);
                    run.WorkingDirectory = folder + image.WorkDir;
                    await run.OutputAsync();
                    break;
                case ["ENV", var setting] when setting.Split('=') is [var name, var value]: image.Variables[name] = value; break;
                case ["ENTRYPOINT", var list]: image = image with { Entrypoint = JsonSerializer.Deserialize<string[]>(list)! }; break;
                case [] or ["#" or "FROM" or "USER" or "EXPOSE" or "CMD", ..]: break;
                default: throw new NotSupportedException($"The test cannot follow this line of the Dockerfile: {string.Join(' ', words)}");
            }
        }

        return image;
    }

    private static Dictionary<string, string> Own(params string[] paths) => paths.Where(Directory.Exists).ToDictionary(path => path);

    /// <summary>Copies a file, or what a folder holds, but for build output.</summary>
    public static void Copy(string source, string into)
    {
        Directory.CreateDirectory(into);
        if (File.Exists(source))
        {
            File.Copy(source, Path.Combine(into, Path.GetFileName(source)));
            return;
        }

        var ignored = File.ReadAllLines(Checkout.File(".dockerignore"));
        foreach (var entry in new DirectoryInfo(source).GetFileSystemInfos().Where(entry => !ignored.Contains($"**/{entry.Name}")))
            Copy(entry.FullName, entry is DirectoryInfo ? Path.Combine(into, entry.Name) : into);
    }
}
