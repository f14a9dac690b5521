using System.Data.Common;
using System.Diagnostics;
using System.Net.Sockets;
using Halftick.Node.Formats.Text;
using Npgsql;

namespace Halftick.Node.Cluster.Storage;

/// <summary>
/// This process's connections to one run of one server. A connection that reaches any other is never used, and ends the link. They all end
/// with it, whether or not the server answers.
/// </summary>
internal sealed class PostgresLink : IAsyncDisposable
{
    private const int MostSecondsToOpen = 5;
    private static readonly TimeSpan SlowProbe = TimeSpan.FromSeconds(1);

    private readonly PostgresSettings settings;
    private readonly DatabaseHealth? health;
    private readonly NpgsqlDataSource pooled, unpooled, patient;
    private readonly List<Socket> sockets = [];
    private readonly TaskCompletionSource<string> lost = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private NpgsqlConnection? line, prober;
    private PostgresSession? session;
    private long probeBegan;

    /// <param name="health">Null for a link that only reads, which any server will do for.</param>
    private PostgresLink(PostgresSettings settings, HostPort host, DatabaseHealth? health)
    {
        (this.settings, Host, this.health) = (settings, host, health);
        var one = settings.For(host);
        var timeout = one.Timeout;

        // The journal opens its connections itself, one at a time, so an opening that hangs would outlast the link and hold up the next.
        one.Timeout = timeout is > 0 and < MostSecondsToOpen ? timeout : MostSecondsToOpen;
        pooled = SourceOf(one);
        (one.Pooling, one.Timeout, one.CommandTimeout, one.CancellationTimeout) = (false, timeout, 5, -1);
        unpooled = SourceOf(one);
        one.CommandTimeout = 0;
        patient = SourceOf(one);
    }

    public HostPort Host { get; }

    public PostgresSession Session => session!;

    /// <summary>Rises with each promotion. It is read only where there are hosts to choose among, since some clouds refuse it.</summary>
    public long Timeline { get; private set; }

    public bool SyncsToDisk { get; private set; }

    /// <summary>Gives the cause, when the link has ended.</summary>
    public Task<string> Lost => lost.Task;

    public bool IsStalled => Volatile.Read(ref probeBegan) is not 0 and var began && Stopwatch.GetElapsedTime(began) > SlowProbe;

    /// <summary>While it is stalled: a commit is waiting for a standby.</summary>
    public bool AwaitsStandby { get; private set; }

    public string NoStandby => $"no synchronous standby of {settings.Description} confirms its writes";

    public static async Task<PostgresLink> ConnectAsync(
        PostgresSettings settings, HostPort host, DatabaseHealth? health, CancellationToken cancellation)
    {
        var link = new PostgresLink(settings, host, health);
        try
        {
            // Its own connections have no timeout, and a pooler accepts a client before it has a server for it.
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            patience.CancelAfter(settings.Timeout * 2);
            await using var abandon = patience.Token.Register(() => link.Lose("it does not answer"));
            await link.MeetAsync(cancellation);
            return link;
        }
        catch (Exception error)
        {
            var isAbandoned = link.Lost.IsCompleted;
            await link.DisposeAsync();
            if (isAbandoned)
                throw new DatabaseException(await link.Lost, cause: error);
            throw;
        }
    }

    /// <summary>From the pool, and not yet open.</summary>
    public NpgsqlConnection CreateConnection() => Watched(pooled.CreateConnection());

    /// <summary>One whose session ends when it is closed.</summary>
    public NpgsqlConnection CreateOwnConnection() => Watched(unpooled.CreateConnection());

    /// <summary>Opens one of its connections. A frozen server accepts it and says nothing, so the wait ends with the link.</summary>
    public async Task<DbConnection> OpenAsync(DbConnection connection, CancellationToken cancellation)
    {
        var opening = Database.OpenAsync(connection, cancellation);
        if (opening.IsCompleted || await Task.WhenAny(opening, Lost) == opening)
            return await opening;
        _ = DiscardAsync();
        throw new DatabaseException($"the connection to {settings.Description} was lost ({await Lost})");

        async Task DiscardAsync()
        {
            await ((Task)opening).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await connection.DisposeAsync();
        }
    }

    /// <summary>Ends the link unless the server is still what it was. It waits for the answer as long as the link lasts.</summary>
    public async Task BeatAsync()
    {
        try
        {
            var (was, now) = (Session, await PostgresSession.OfAsync(line!));
            if (health is not null)
                Check(now);
            if (now.Backend != was.Backend && health is not null)
                throw SharedSessions();
            if (now.Journal != was.Journal && was.Journal != 0)
                throw new DatabaseException("its journal has been replaced");
            session = now;
            AwaitsStandby = IsStalled && await line!.NumberAsync(
                "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'SyncRep'", CancellationToken.None) > 0;
        }
        catch (Exception error)
        {
            Lose(Database.ClauseOf(error));
        }
    }

    /// <summary>
    /// Runs a probe, one at a time, with no timeout. A server goes on waiting for its standby after the client has left, so giving up and
    /// trying again would use up its connections.
    /// </summary>
    public async Task ProbeAsync(string sql, params object[] values)
    {
        Volatile.Write(ref probeBegan, Stopwatch.GetTimestamp());
        var connection = Interlocked.Exchange(ref prober, null);
        try
        {
            connection ??= await OpenPatientAsync(CancellationToken.None);
            await connection.ExecuteAsync(sql, CancellationToken.None, values);
            if (!Lost.IsCompleted)
                (prober, connection) = (connection, null);
        }
        finally
        {
            Volatile.Write(ref probeBegan, 0);
            await (connection?.DisposeAsync() ?? default);
        }
    }

    /// <summary>Fails every command that is waiting, and every later one.</summary>
    public void Lose(string cause)
    {
        lock (sockets)
        {
            lost.TrySetResult(cause);
            sockets.ForEach(Shut);
            sockets.Clear();
        }
    }

    /// <summary>Call it when no beat is under way, or after <see cref="Lose"/> has ended one.</summary>
    public async ValueTask DisposeAsync()
    {
        // Idle connections say goodbye first, or the server would log each as a fault. A probe that is under way closes its own.
        pooled.Clear();
        await (line?.DisposeAsync() ?? default);
        await (Interlocked.Exchange(ref prober, null)?.DisposeAsync() ?? default);
        Lose("it was closed");
        foreach (var source in new[] { pooled, unpooled, patient })
            await source.DisposeAsync();
    }

    private static DatabaseException SharedSessions() => new(
        "a pooler passes its sessions from client to client, so a node's lock and settings would not last: use pool_mode = session",
        isTransient: false);

    private static void Shut(Socket socket)
    {
        try
        {
            socket.Shutdown(SocketShutdown.Both);
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // It has ended already.
        }
    }

    private static void Check(PostgresSession session)
    {
        if (session.IsReadOnly)
            throw new DatabaseException(session.IsStandby ? "it is a read-only standby" : "it is read-only");
        if (!session.IsDurable)
            throw SharedSessions();
    }

    private NpgsqlDataSource SourceOf(NpgsqlConnectionStringBuilder one) => new NpgsqlDataSourceBuilder(one.ToString())
        .ConfigureTypeLoading(types => types.EnableTypeLoading(false))
        .UsePhysicalConnectionInitializer(connection => BeginAsync(connection).GetAwaiter().GetResult(), BeginAsync)
        .Build();

    private async Task BeginAsync(NpgsqlConnection connection)
    {
        lock (sockets)
        {
            if (Lost.IsCompleted)
                throw new DatabaseException($"the connection was given up ({Lost.Result})");
            sockets.RemoveAll(socket => socket.SafeHandle.IsClosed);
            sockets.Add(PostgresSession.SocketOf(connection));
        }

        var reached = await PostgresSession.BeginAsync(connection, settings.SearchPath);
        session ??= reached;
        if (health is null)
            return;
        if (reached.Server != session.Server)
        {
            Lose("another server has taken its place");
            throw new DatabaseException(Lost.Result);
        }

        Check(reached);
    }

    private async Task MeetAsync(CancellationToken cancellation)
    {
        line = await OpenPatientAsync(cancellation);
        if (health is null)
            return;

        // A pooler gives its clients process numbers of its own.
        if (line.ProcessID != Session.Backend)
            await CheckPoolerAsync(cancellation);
        SyncsToDisk = await line.NumberAsync("SELECT current_setting('fsync')::boolean::int", CancellationToken.None) == 1;
        if (settings.Hosts.Count > 1)
        {
            Timeline = await line.NumberAsync(
                "SELECT ('x' || left(pg_walfile_name(pg_current_wal_lsn()), 8))::bit(32)::bigint", CancellationToken.None);
        }
    }

    // In transaction mode, two clients that take turns either share a process of the server's or move between several.
    private async Task CheckPoolerAsync(CancellationToken cancellation)
    {
        prober = await OpenPatientAsync(cancellation);
        var second = (await PostgresSession.OfAsync(prober)).Backend;
        for (var turn = 0; turn < 3; turn++)
        {
            if (second == Session.Backend
                || (await PostgresSession.OfAsync(line!)).Backend != Session.Backend
                || (await PostgresSession.OfAsync(prober)).Backend != second)
                throw SharedSessions();
        }
    }

    private async Task<NpgsqlConnection> OpenPatientAsync(CancellationToken cancellation)
    {
        var connection = Watched(patient.CreateConnection());
        await OpenAsync(connection, cancellation);
        return connection;
    }

    // When its wait for a standby is cancelled, by a timeout or by anyone, a commit reports success. The warning's text may be translated.
    private NpgsqlConnection Watched(NpgsqlConnection connection)
    {
        connection.Notice += (_, heard) =>
        {
            if (heard.Notice.Routine == "SyncRepWaitForLSN")
                health?.NoteUnconfirmed(NoStandby);
        };
        return connection;
    }
}
