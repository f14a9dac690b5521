using System.Diagnostics;
using Halftick.Node.Tools.Processes;
using Npgsql;

namespace Halftick;

/// <summary>A PostgreSQL server of a test class's own, on loopback. It starts when the first database is asked for.</summary>
public sealed class PostgresServer : IAsyncLifetime
{
    private const string Debian = "/usr/lib/postgresql";

    public static readonly string? Programs = Path.GetDirectoryName(Prerequisite.Find(
        "pg_ctl", Directory.Exists(Debian) ? Directory.GetDirectories(Debian).Select(version => Path.Combine(version, "bin")) : []));

    private readonly string folder = Path.Combine(Path.GetTempPath(), $"halftick-postgres-{Guid.NewGuid():N}");
    private readonly int port = NodeProcess.FreePort();
    private bool isRunning;

    /// <summary>The connection string of a new, empty database. Skips the test where PostgreSQL is not installed.</summary>
    public async Task<string> NewDatabaseAsync()
    {
        Prerequisite.Need(
            Programs is not null && !OperatingSystem.IsWindows(), "PostgreSQL's server programs (on Debian, the package postgresql)");
        if (!Directory.Exists(folder))
            await RunAsync("initdb", "-D", folder, "-U", "halftick", "--auth=trust", "--no-sync", "--no-locale", "-E", "UTF8");
        await StartAsync();

        var (server, name) = ($"Host=127.0.0.1;Port={port};Username=halftick;Database=", $"test_{Guid.NewGuid():N}");
        await using var connection = new NpgsqlConnection($"{server}postgres;Pooling=false;GSS Encryption Mode=Disable");
        await connection.OpenAsync();
        await using var create = new NpgsqlCommand($"CREATE DATABASE {name}", connection);
        await create.ExecuteNonQueryAsync();
        return server + name;
    }

    public async Task StartAsync()
    {
        if (!isRunning)
            await RunAsync(
                "pg_ctl", "start", "-w", "-D", folder, "-l", Path.Combine(folder, "log"), "-o", $"-p {port} -h 127.0.0.1 -k '' -N 200");
        isRunning = true;
    }

    /// <summary>Stops at once, as a crash would.</summary>
    public async Task StopAsync()
    {
        if (isRunning)
            await RunAsync("pg_ctl", "stop", "-w", "-D", folder, "-m", "immediate");
        isRunning = false;
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await StopAsync();
        if (Directory.Exists(folder))
            Directory.Delete(folder, recursive: true);
    }

    // PostgreSQL refuses to run as root.
    private static async Task RunAsync(string program, params string[] arguments)
    {
        var path = Path.Combine(Programs!, program);
        var start = Environment.IsPrivilegedProcess
            ? new ProcessStartInfo("setpriv", ["--reuid=postgres", "--regid=postgres", "--init-groups", path, .. arguments])
            : new ProcessStartInfo(path, arguments);
        (start.RedirectStandardOutput, start.RedirectStandardError, start.WorkingDirectory) = (true, true, "/");
        using var process = Process.Start(start)!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
            Assert.Fail($"{program} failed: {await output}{await errors}");
    }
}
