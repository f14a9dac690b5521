using System.Diagnostics;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Bench;
using Halftick.Node.Tools.Processes;

namespace Halftick.Node.Tests.Cluster.Storage;

/// <summary>The ways to a server: straight, through TLS and through PgBouncer.</summary>
public sealed class PostgresConnectionTests(PostgresServer server) : IClassFixture<PostgresServer>
{
    [SkippableFact]
    public async Task A_session_commits_durably_and_gives_up_a_vanished_node_whatever_the_defaults()
    {
        await using var database = new PostgresDatabase($"{await server.NewDatabaseAsync()};Options=-c synchronous_commit=off");

        Assert.Equal("on 3s", await SettingsAsync(database, "synchronous_commit", "idle_in_transaction_session_timeout"));
        if (OperatingSystem.IsLinux())
            Assert.Equal("8000 5 1", await SettingsAsync(database, "tcp_user_timeout", "tcp_keepalives_idle", "tcp_keepalives_interval"));
    }

    [SkippableFact]
    public async Task A_url_that_names_an_authority_reaches_only_a_server_that_it_vouches_for()
    {
        using TestAuthority authority = new(), stranger = new();
        await server.NewDatabaseAsync();
        var (certificate, key) = authority.Issue();
        foreach (var (setting, file) in new[] { ("ssl_cert_file", certificate), ("ssl_key_file", key) })
        {
            // The server writes them itself, since it refuses a key that is another user's or that others can read.
            var stored = await server.Process.NumberAsync($"SELECT lo_from_bytea(0, '{await File.ReadAllTextAsync(file)}')");
            await server.Process.NumberAsync($"SELECT lo_export({stored}, '{server.Process.Folder}/{setting}')");
            if (!OperatingSystem.IsWindows())
                File.SetUnixFileMode(Path.Combine(server.Process.Folder, setting), UnixFileMode.UserRead);
            await server.Process.SetAsync(setting, setting);
        }

        await server.Process.SetAsync("ssl", "on");
        await Eventually.True(async () => await server.Process.NumberAsync("SELECT current_setting('ssl')::boolean::int") == 1);
        var url = $"postgres://halftick@127.0.0.1:{server.Process.Port}/postgres?application_name=desk&sslmode=require&sslrootcert=";

        await using var trusted = new PostgresDatabase(url + authority.File);
        Assert.Equal("desk", await SettingsAsync(trusted, "application_name"));
        await using var untrusted = new PostgresDatabase(url + stranger.File);
        Assert.Contains("certificate", (await Assert.ThrowsAsync<DatabaseException>(() => untrusted.OpenAsync(default))).Message);
    }

    [SkippableFact]
    public async Task Through_PgBouncer_in_session_mode_a_node_commits_durably_holds_its_lock_and_outlives_a_restart()
    {
        await server.NewDatabaseAsync();
        await server.Process.NumberAsync("CREATE DATABASE pooled");
        await server.Process.NumberAsync("ALTER DATABASE pooled SET synchronous_commit = off");
        await using var bouncer = new Bouncer(server.Process, "session");
        await using var node = await TestNode.StartAsync(options => options with { Postgres = bouncer.ConnectionTo("pooled") });
        await using var traders = new SteadyTraders([node.Url], symbols: 4);
        await traders.AllTradeAsync(default);
        Assert.Equal("on 3s", await SettingsAsync(node.Running.Database, "synchronous_commit", "idle_in_transaction_session_timeout"));

        await server.StopAsync();
        await node.UntilReadyAsync(false);
        await server.StartAsync();
        await traders.AllTradeAsync(default);
        Assert.Equal(0, await traders.FinishAsync(default));

        const string Locks = "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory'";
        await Eventually.True(async () => await server.Process.NumberAsync(Locks) == 1);
        await node.StopAsync();
        await Eventually.True(async () => await server.Process.NumberAsync(Locks) == 0);
    }

    [SkippableFact]
    public async Task PgBouncer_in_transaction_mode_is_refused_by_name()
    {
        await server.NewDatabaseAsync();
        await using var bouncer = new Bouncer(server.Process, "transaction");

        var refusal = await Assert.ThrowsAsync<BadInputException>(
            () => TestNode.StartAsync(options => options with { Postgres = bouncer.ConnectionTo("postgres") }));

        Assert.Contains("use pool_mode = session", refusal.Message);
    }

    private static async Task<string> SettingsAsync(Database database, params string[] names)
    {
        await using var connection = await database.OpenAsync(default);
        var sql = $"SELECT concat_ws(' ', {string.Join(", ", names.Select(name => $"current_setting('{name}')"))})";
        return (await connection.ListAsync(sql, row => row.GetString(0), default)).Single();
    }

    /// <summary>PgBouncer on loopback, with its files in the server's folder.</summary>
    private sealed class Bouncer : IAsyncDisposable
    {
        private readonly int port = NodeProcess.FreePort();
        private readonly Process process;

        public Bouncer(PostgresProcess server, string mode)
        {
            var program = Prerequisite.Find("pgbouncer", "/usr/sbin");
            Prerequisite.Need(program is not null, "PgBouncer (on Debian, the package pgbouncer)");
            var settings = Path.Combine(server.Folder, $"pgbouncer-{port}.ini");
            File.WriteAllText(settings, $"""
                [databases]
                * = host=127.0.0.1 port={server.Port} user=halftick
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = {port}
                unix_socket_dir =
                auth_type = any
                pool_mode = {mode}
                server_login_retry = 1
                """);
            process = Process.Start(PostgresProcess.Unprivileged(program!, "--quiet", settings))!;
        }

        public string ConnectionTo(string database) => $"postgres://halftick@127.0.0.1:{port}/{database}";

        public async ValueTask DisposeAsync()
        {
            process.Kill();
            await process.WaitForExitAsync();
            process.Dispose();
        }
    }
}
