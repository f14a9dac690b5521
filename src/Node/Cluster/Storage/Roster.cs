using System.Data.Common;
using System.Globalization;

namespace Halftick.Node.Cluster.Storage;

/// <summary>
/// One node's line to what the database knows of the cluster. A member holds a lock that goes with its process, so the locks say who is
/// alive without any timer. After any error, dispose of it and open another.
/// </summary>
internal abstract class Roster(DbConnection connection) : IAsyncDisposable
{
    public const string Schema = """
        CREATE TABLE halftick_cluster (generation BIGINT NOT NULL);
        INSERT INTO halftick_cluster VALUES (0);
        CREATE TABLE halftick_expelled (node BIGINT PRIMARY KEY);
        """;

    /// <summary>Gives the cause, when its server has been given up. A query that is under way may take much longer to fail.</summary>
    public Task<string> Lost { get; init; } = new TaskCompletionSource<string>().Task;

    protected DbConnection Connection => connection;

    /// <summary>Takes a member's lock, until this roster is disposed or its process ends.</summary>
    public abstract Task HoldAsync(int node, CancellationToken cancellation);

    /// <summary>The members whose locks are held.</summary>
    public abstract Task<IReadOnlySet<int>> PresentAsync(CancellationToken cancellation);

    /// <summary>How many clusters have been founded on this database. Only the latest may trade.</summary>
    public Task<long> GenerationAsync(CancellationToken cancellation) =>
        connection.NumberAsync("SELECT generation FROM halftick_cluster", cancellation);

    /// <summary>Claims the generation after <paramref name="last"/>. Of nodes that try together, one succeeds.</summary>
    public async Task<bool> TryFoundAsync(long last, CancellationToken cancellation) => await connection.NumberAsync(
        "UPDATE halftick_cluster SET generation = generation + 1 WHERE generation = @p0 RETURNING generation", cancellation, last) != 0;

    /// <summary>The database's format; null once the cluster has expelled the node, or another cluster has been founded.</summary>
    public async Task<int?> FormatIfMemberAsync(int node, long generation, CancellationToken cancellation) => await connection.NumberAsync(
        $"SELECT ({Database.FormatSql}) FROM halftick_cluster "
        + "WHERE generation = @p0 AND NOT EXISTS (SELECT 1 FROM halftick_expelled WHERE node = @p1)",
        cancellation, generation, (long)node) is not 0 and var format ? (int)format : null;

    public Task<List<StoredFault>> FaultsAsync(FaultTable table, CancellationToken cancellation) =>
        table.ReadAsync(connection, cancellation);

    public Task ExpelAsync(int node, CancellationToken cancellation) =>
        connection.ExecuteAsync("INSERT INTO halftick_expelled VALUES (@p0) ON CONFLICT DO NOTHING", cancellation, (long)node);

    public virtual ValueTask DisposeAsync() => connection.DisposeAsync();
}

/// <summary>Advisory locks, keyed by the journal table's own number so that markets in two schemas do not see each other.</summary>
internal sealed class PostgresRoster(DbConnection connection) : Roster(connection)
{
    public override Task HoldAsync(int node, CancellationToken cancellation) =>
        Connection.ExecuteAsync("SELECT pg_advisory_lock_shared('journal'::regclass::oid::int, @p0)", cancellation, node);

    public override async Task<IReadOnlySet<int>> PresentAsync(CancellationToken cancellation) => (await Connection.ListAsync(
        """
        SELECT objid::int FROM pg_locks WHERE locktype = 'advisory' AND classid = 'journal'::regclass::oid
        AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
        """,
        row => row.GetInt32(0),
        cancellation)).ToHashSet();
}

/// <summary>A locked file for each member, in the data folder.</summary>
internal sealed class SqliteRoster(DbConnection connection, string dataFolder) : Roster(connection)
{
    private readonly string folder = Directory.CreateDirectory(Path.Combine(dataFolder, "members")).FullName;
    private FileStream? held;

    // The file gets its name only once it is locked, so nobody can take it for a dead member's.
    public override Task HoldAsync(int node, CancellationToken cancellation)
    {
        var unnamed = Path.Combine(folder, $"{node}.new");
        held = File.Open(unnamed, FileMode.Create, FileAccess.Write, OperatingSystem.IsWindows() ? FileShare.Delete : FileShare.None);
        File.Move(unnamed, Path.Combine(folder, $"{node}"), overwrite: true);
        return Task.CompletedTask;
    }

    public override Task<IReadOnlySet<int>> PresentAsync(CancellationToken cancellation)
    {
        HashSet<int> present = [];
        foreach (var file in Directory.GetFiles(folder))
        {
            if (int.TryParse(Path.GetFileName(file), CultureInfo.InvariantCulture, out var node) && IsLocked(file))
                present.Add(node);
        }

        return Task.FromResult<IReadOnlySet<int>>(present);
    }

    public override ValueTask DisposeAsync()
    {
        held?.Dispose();
        return base.DisposeAsync();
    }

    private static bool IsLocked(string file)
    {
        try
        {
            new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1, FileOptions.DeleteOnClose)
                .Dispose();
            return false;
        }
        catch (IOException error)
        {
            return error is not FileNotFoundException;
        }
    }
}
