using System.Data.Common;
using System.Net;
using System.Net.Sockets;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;
using Npgsql;

namespace Halftick.Node.Tools.Chaos;

/// <summary>The database that a run's nodes share, and a way to take it from them.</summary>
internal abstract class SharedStore : IAsyncDisposable
{
    public abstract string Name { get; }

    /// <summary>What tells a node to use it. Variables do not show in a process list.</summary>
    public abstract IReadOnlyDictionary<string, string> Variables { get; }

    /// <summary>Leaves the data in place when the run ends, and says where that is.</summary>
    public abstract string Keep();

    public abstract Task WhileAwayAsync(Func<Task> during, CancellationToken cancellation);

    public virtual ValueTask DisposeAsync() => default;
}

/// <summary>One SQLite file. In its outage the write lock is held, so nodes can read and cannot write.</summary>
internal sealed class SqliteStore(string folder) : SharedStore
{
    public override string Name => "SQLite";

    public override IReadOnlyDictionary<string, string> Variables => new Dictionary<string, string> { ["HALFTICK_DATA"] = folder };

    public override string Keep() => folder;

    public override async Task WhileAwayAsync(Func<Task> during, CancellationToken cancellation)
    {
        await using var database = SqliteDatabase.Claim(folder, alone: false);
        await using var connection = await database.OpenAsync(cancellation);

        // SQLite's waiters poll and do not queue, so among three busy writers it can take many tries to get the lock.
        await RunClock.RequireAsync(TryLock, "the nodes have not once let go of SQLite's write lock", cancellation);
        await during();

        bool TryLock()
        {
            try
            {
                using var command = connection.CreateCommand();
                (command.CommandText, command.CommandTimeout) = ("BEGIN IMMEDIATE", 1);
                command.ExecuteNonQuery();
                return true;
            }
            catch (DbException error) when (database.IsTemporary(error))
            {
                return false;
            }
        }
    }
}

/// <summary>A schema of the run's own. Its outage is a proxy's, and the server is never touched.</summary>
internal sealed class PostgresStore : SharedStore
{
    private readonly PostgresSchema schema;
    private readonly NpgsqlConnectionStringBuilder forNodes;
    private TcpProxy? proxy;

    private PostgresStore(string connection, string run)
    {
        schema = new PostgresSchema(connection, $"halftick_chaos_{run.ToLowerInvariant()}");
        forNodes = new NpgsqlConnectionStringBuilder(schema.ConnectionString);
    }

    public override string Name => "PostgreSQL";

    public override IReadOnlyDictionary<string, string> Variables =>
        new Dictionary<string, string> { ["HALFTICK_POSTGRES"] = $"{forNodes}" };

    /// <param name="withOutages">Whether the nodes must go through a proxy.</param>
    public static async Task<SharedStore> CreateAsync(string connection, string run, bool withOutages)
    {
        var store = new PostgresStore(connection, run);
        var server = withOutages ? ServerOf(store.forNodes) : null;
        await store.schema.CreateAsync();
        if (server is not null)
        {
            store.proxy = new TcpProxy(server);
            (store.forNodes.Host, store.forNodes.Port) = ($"{IPAddress.Loopback}", store.proxy.Port);
        }

        return store;
    }

    public override string Keep() => schema.Keep();

    public override Task WhileAwayAsync(Func<Task> during, CancellationToken cancellation) => proxy!.WhileDownAsync(during);

    public override async ValueTask DisposeAsync()
    {
        await (proxy?.DisposeAsync() ?? default);
        await schema.DisposeAsync();
        await base.DisposeAsync();
    }

    private static EndPoint ServerOf(NpgsqlConnectionStringBuilder settings) => settings switch
    {
        { Host: ['/', ..] folder } => new UnixDomainSocketEndPoint(Path.Combine(folder, $".s.PGSQL.{settings.Port}")),
        { Host: { } host, SslMode: not SslMode.VerifyFull } when Uri.CheckHostName(host) != UriHostNameType.Unknown =>
            new DnsEndPoint(host, settings.Port),
        _ => throw new BadInputException("The database fault puts a proxy in front of PostgreSQL, so --postgres must name one host, "
            + "with its port in Port, and an SSL Mode other than VerifyFull. Change that, or leave database out of --faults."),
    };
}
