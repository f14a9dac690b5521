using System.Data.Common;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;
using Npgsql;

namespace Halftick.Node.Tools.Processes;

/// <summary>
/// A PostgreSQL server of one run's own, made with the machine's programs, on loopback and in a temporary folder. Its user is
/// <c>halftick</c>, with no password.
/// </summary>
internal sealed class PostgresProcess : IAsyncDisposable
{
    private const string Debian = "/usr/lib/postgresql";
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private Process? server;
    private Task<string> log = Task.FromResult("");

    private PostgresProcess()
    {
    }

    /// <summary>The folder of the server's programs; null where they are not installed.</summary>
    public static string? Programs { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Concat(Directory.Exists(Debian) ? Directory.GetDirectories(Debian).OrderDescending().Select(one => Path.Combine(one, "bin")) : [])
        .FirstOrDefault(folder =>
            Array.TrueForAll(["initdb", "postgres", "pg_basebackup"], name => File.Exists(Path.Combine(folder, name))));

    public string Folder { get; } = Path.Combine(Path.GetTempPath(), $"halftick-postgres-{Guid.NewGuid():N}");

    /// <summary>Where it listens when it next starts.</summary>
    public int Port { get; set; } = NodeProcess.FreePort();

    /// <summary>Makes a new server, and starts it.</summary>
    public static Task<PostgresProcess> CreateAsync() => new PostgresProcess().FillAsync(
        start: true, "initdb", "-U", "halftick", "--auth=trust", "--no-sync", "--no-locale", "-E", "UTF8");

    /// <summary>Names every one of the servers, in this order.</summary>
    public static string ConnectionTo(string database, params PostgresProcess[] servers) => servers is [var only]
        ? $"Host=127.0.0.1;Port={only.Port};Username=halftick;Database={database}"
        : $"Host={string.Join(',', servers.Select(one => $"127.0.0.1:{one.Port}"))};Username=halftick;Database={database}";

    /// <summary>How to run a program that refuses to run as root, as PostgreSQL's do.</summary>
    public static ProcessStartInfo Unprivileged(string path, params string[] arguments)
    {
        var start = Environment.IsPrivilegedProcess
            ? new ProcessStartInfo("setpriv", ["--reuid=postgres", "--regid=postgres", "--init-groups", path, .. arguments])
            : new ProcessStartInfo(path, arguments);
        (start.RedirectStandardOutput, start.RedirectStandardError, start.WorkingDirectory) = (true, true, "/");
        return start;
    }

    /// <summary>A copy of this server as it is now, which has not been started.</summary>
    public Task<PostgresProcess> CopyAsync() => new PostgresProcess().FillAsync(start: false, "pg_basebackup", BackupFlags);

    /// <summary>Starts a standby, and returns when this server's commits wait for it.</summary>
    public async Task<PostgresProcess> AddStandbyAsync()
    {
        var standby = await new PostgresProcess().FillAsync(start: true, "pg_basebackup", [.. BackupFlags, "--write-recovery-conf"]);
        try
        {
            await SetAsync("synchronous_standby_names", "*");
            await UntilStandbyConfirmsAsync();
            return standby;
        }
        catch
        {
            await standby.DisposeAsync();
            throw;
        }
    }

    /// <summary>Until then no commit returns. A standby tries a primary that has gone only every five seconds.</summary>
    public Task UntilStandbyConfirmsAsync() =>
        UntilAsync(async () => await NumberAsync("SELECT count(*) FROM pg_stat_replication WHERE sync_state = 'sync'") > 0);

    /// <summary>Returns when it takes connections.</summary>
    public async Task StartAsync()
    {
        if (server is not null)
            return;

        // As a child of this process, a server that is killed leaves no zombie for the next one to take for alive.
        server = Process.Start(Unprivileged(
            Path.Combine(Programs!, "postgres"), "-D", Folder, "-p", $"{Port}", "-h", "127.0.0.1", "-k", "", "-N", "200",
            "-c", "dynamic_shared_memory_type=mmap"))!;
        log = LastLinesAsync(server.StandardError);
        await UntilAsync(async () => await NumberAsync("SELECT 1") == 1);
    }

    /// <summary>Makes a standby the primary, with no standby of its own, and returns when it takes writes.</summary>
    public async Task PromoteAsync()
    {
        await SetAsync("synchronous_standby_names", "");
        await NumberAsync("SELECT pg_promote(wait => false)::int");
        await UntilAsync(async () => await NumberAsync("SELECT pg_is_in_recovery()::int") == 0);
    }

    /// <summary>Changes a setting for the whole server, which takes it up a moment later.</summary>
    public async Task SetAsync(string name, string value)
    {
        await NumberAsync($"ALTER SYSTEM SET {name} = '{value}'");
        await NumberAsync("SELECT pg_reload_conf()::int");
    }

    /// <summary>Runs a statement on a connection of its own, and gives the first value of its result, or zero.</summary>
    public async Task<long> NumberAsync(string sql, string database = "postgres")
    {
        await using var connection = new NpgsqlConnection($"{ConnectionTo(database, this)};Pooling=false;GSS Encryption Mode=Disable");
        await connection.OpenAsync();
        return await connection.NumberAsync(sql, CancellationToken.None);
    }

    /// <summary>Its connections stay open, and new ones are accepted, but nothing is answered.</summary>
    public void Freeze() => SendToAll(Signal.Freeze);

    public void Thaw() => SendToAll(Signal.Thaw);

    /// <summary>Stops in good order, as <c>pg_ctl stop</c> does.</summary>
    public Task StopAsync() => EndAsync(() => Signal.Interrupt.SendTo(server!.Id));

    /// <summary><c>kill -9</c>, for every one of its processes.</summary>
    public Task KillAsync() => EndAsync(() =>
    {
        // A server that is killed leaves its segment of shared memory behind. The seventh line has its key and its id.
        var lines = File.ReadAllLines(Path.Combine(Folder, "postmaster.pid"));
        if (lines.ElementAtOrDefault(6)?.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, var segment])
            _ = ControlSharedMemory(int.Parse(segment, CultureInfo.InvariantCulture), command: 0, IntPtr.Zero);
        server!.Kill(entireProcessTree: true);
    });

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        if (Directory.Exists(Folder))
            Directory.Delete(Folder, recursive: true);
    }

    private string[] BackupFlags => ["-h", "127.0.0.1", "-p", $"{Port}", "-U", "halftick", "--checkpoint=fast", "--no-sync"];

    [DllImport("libc", EntryPoint = "shmctl")]
    private static extern int ControlSharedMemory(int segment, int command, IntPtr buffer);

    private static async Task<string> LastLinesAsync(StreamReader output)
    {
        Queue<string> lines = [];
        while (await output.ReadLineAsync() is { } line)
        {
            lines.Enqueue(line);
            if (lines.Count > 10)
                lines.Dequeue();
        }

        return string.Join(' ', lines);
    }

    private async Task<PostgresProcess> FillAsync(bool start, string program, params string[] arguments)
    {
        if (Programs is null || OperatingSystem.IsWindows())
        {
            throw new BadInputException(
                "This needs PostgreSQL's server programs, on Linux or macOS: put their folder on the PATH, or install postgresql.");
        }

        try
        {
            using var process = Process.Start(Unprivileged(Path.Combine(Programs, program), ["-D", Folder, .. arguments]))!;
            var said = await Task.WhenAll(LastLinesAsync(process.StandardOutput), LastLinesAsync(process.StandardError));
            await process.WaitForExitAsync();
            if (process.ExitCode != 0)
                throw new BadInputException($"PostgreSQL's {program} failed: {said[1]}");
            if (start)
                await StartAsync();
            return this;
        }
        catch
        {
            await DisposeAsync();
            throw;
        }
    }

    private async Task EndAsync(Action end)
    {
        if (server is null)
            return;
        if (!server.HasExited)
            end();
        await server.WaitForExitAsync();

        // The pipe closes when the last of its processes has gone.
        await log;
        server.Dispose();
        server = null;
    }

    // Each of its processes has a session of its own, so there is no group to signal. The parent is first, so that it starts no more.
    private void SendToAll(Signal signal)
    {
        signal.SendTo(server!.Id);
        foreach (var child in ChildrenOf(server.Id).Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries))
            signal.SendTo(int.Parse(child, CultureInfo.InvariantCulture));

        static string ChildrenOf(int parent)
        {
            if ($"/proc/{parent}/task/{parent}/children" is var path && File.Exists(path))
                return File.ReadAllText(path);
            using var list = Process.Start(new ProcessStartInfo("pgrep", ["-P", $"{parent}"]) { RedirectStandardOutput = true })!;
            return list.StandardOutput.ReadToEnd();
        }
    }

    private async Task UntilAsync(Func<Task<bool>> condition)
    {
        for (var started = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(started) < Patience; await Task.Delay(20))
        {
            if (server!.HasExited)
                throw new BadInputException($"PostgreSQL has stopped: {await log}");
            try
            {
                if (await condition())
                    return;
            }
            catch (DbException error) when (error.IsTransient)
            {
                // It is starting.
            }
        }

        throw new BadInputException($"PostgreSQL on port {Port} was not ready within {Patience.TotalSeconds} s.");
    }
}
