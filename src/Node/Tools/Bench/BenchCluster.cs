using System.Diagnostics;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Processes;

namespace Halftick.Node.Tools.Bench;

/// <summary>The nodes that a benchmark drives, each in a process of its own, on a temporary SQLite folder or PostgreSQL schema.</summary>
internal sealed class BenchCluster(int size, string? postgres) : IAsyncDisposable
{
    private readonly PostgresSchema? schema = postgres is null ? null : new(postgres, $"halftick_bench_{Guid.NewGuid():N}");
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("halftick-bench-");
    private readonly string[] addresses = [.. Enumerable.Range(0, size).Select(_ => $"127.0.0.1:{NodeProcess.FreePort()}")];
    private NodeProcess[] nodes = [];

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false, UseCookies = false });

    /// <summary>For a server that is thrown away whole, and may not be there to drop it.</summary>
    public bool KeepsSchema { get; init; }

    public IReadOnlyList<Uri> Urls { get; private set; } = [];

    /// <summary>The resident memory of the largest node.</summary>
    public long ResidentMegabytes => nodes.Max(node =>
    {
        using var process = Process.GetProcessById(node.Id);
        return process.WorkingSet64 >> 20;
    });

    /// <summary>Starts the nodes, after killing any that are running.</summary>
    public async Task StartAsync(CancellationToken cancellation, params string[] flags)
    {
        if (schema is not null && nodes is [])
            await schema.CreateAsync();
        await KillAsync();
        var database = schema is null ? ("HALFTICK_DATA", folder.FullName) : ("HALFTICK_POSTGRES", schema.ConnectionString);
        nodes = [.. addresses.Select(address => new NodeProcess(
            [
                "--http", "127.0.0.1:0", .. flags,
                .. size == 1 ? [] : new[] { "--cluster", address, "--seed-node", string.Join(',', addresses) },
            ],
            new[] { database }.ToDictionary()))];
        try
        {
            Urls = await Task.WhenAll(nodes.Select(node => node.Ready)).WaitAsync(TimeSpan.FromMinutes(2), cancellation);
        }
        catch (Exception error) when (error is InvalidOperationException or TimeoutException)
        {
            throw new BadInputException($"The benchmark's node did not start. {nodes[0].Log}", error);
        }
    }

    /// <summary>Gives the path of a new file, which goes when the benchmark ends.</summary>
    public string WriteFile(string name, string text)
    {
        var path = Path.Combine(folder.FullName, name);
        File.WriteAllText(path, text);
        return path;
    }

    public Database OpenDatabase() =>
        schema is null ? SqliteDatabase.Existing(folder.FullName) : new PostgresDatabase(schema.ConnectionString);

    /// <summary>A database of the same kind on the same disk, for writes that are not a node's.</summary>
    public Database OpenScratchDatabase() =>
        schema is null ? SqliteDatabase.Claim(Path.Combine(folder.FullName, "bare"), alone: true) : OpenDatabase();

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await KillAsync();
        folder.Delete(recursive: true);
        if (KeepsSchema)
            schema?.Keep();
        await (schema?.DisposeAsync() ?? default);
    }

    private async Task KillAsync()
    {
        foreach (var node in nodes)
            await node.DisposeAsync();
        nodes = [];
    }
}
