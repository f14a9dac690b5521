using Halftick.Node.Tools.Processes;

namespace Halftick;

/// <summary>A PostgreSQL server of a test class's own, on loopback. It starts when the first database is asked for.</summary>
public sealed class PostgresServer : IAsyncLifetime
{
    public static readonly string? Programs = PostgresProcess.Programs;

    private PostgresProcess? server;

    internal PostgresProcess Process => server!;

    /// <summary>A server for one test to do as it likes with. Skips the test where PostgreSQL is not installed.</summary>
    internal static Task<PostgresProcess> NewAsync()
    {
        Prerequisite.Need(
            Programs is not null && !OperatingSystem.IsWindows(), "PostgreSQL's server programs (on Debian, the package postgresql)");
        return PostgresProcess.CreateAsync();
    }

    /// <summary>The connection string of a new, empty database. Skips the test where PostgreSQL is not installed.</summary>
    public async Task<string> NewDatabaseAsync()
    {
        server ??= await NewAsync();
        await StartAsync();
        var name = $"test_{Guid.NewGuid():N}";
        await server.NumberAsync($"CREATE DATABASE {name}");
        return PostgresProcess.ConnectionTo(name, server);
    }

    public Task StartAsync() => Process.StartAsync();

    /// <summary>Stops at once, as a crash would.</summary>
    public Task StopAsync() => Process.KillAsync();

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await (server?.DisposeAsync() ?? default);
}
