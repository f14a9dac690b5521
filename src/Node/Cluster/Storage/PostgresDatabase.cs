using System.Data.Common;
using System.Net.Sockets;
using System.Security.Cryptography;
using Npgsql;

namespace Halftick.Node.Cluster.Storage;

/// <summary>A PostgreSQL database, which the nodes of a cluster share.</summary>
internal sealed class PostgresDatabase : Database
{
    // "HALFTICK" in ASCII, which keeps this advisory lock apart from other programs' locks.
    private const long SchemaLock = 0x48414C465449434B;
    private const string IdleInTransaction = "25P03", Gap = "HT001";

    // The plan is kept for the session, and one made while the journal was small would otherwise scan it.
    private const string GapGuard = $"""
        CREATE OR REPLACE FUNCTION journal_no_gap() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT SET enable_seqscan = off
        AS $$ BEGIN
            IF NOT EXISTS (SELECT FROM journal WHERE persistence_id = NEW.persistence_id AND sequence_number = NEW.sequence_number - 1) THEN
                RAISE '{GapMessage}' USING ERRCODE = '{Gap}';
            END IF;
            RETURN NULL;
        END $$;
        CREATE TRIGGER journal_no_gap AFTER INSERT ON journal FOR EACH ROW WHEN (NEW.sequence_number > 1) EXECUTE FUNCTION journal_no_gap()
        """;

    // It takes the journal's lock, and waits for the log and the standby as a row would.
    private const string Probe = """
        BEGIN ISOLATION LEVEL READ COMMITTED;
        INSERT INTO journal (deleted) SELECT false WHERE false;
        UPDATE halftick_cluster SET generation = generation;
        COMMIT
        """;

    private const string ProbeForRoom = """
        BEGIN;
        INSERT INTO journal (deleted, persistence_id, sequence_number, created, message) VALUES (false, 'probe', 1, 0, @p0);
        ROLLBACK
        """;

    private readonly PostgresSettings settings;
    private readonly PrimaryFollower follower;

    /// <param name="connection">Npgsql's <c>Host=...;Database=...</c>, or a <c>postgres://</c> URL.</param>
    /// <param name="onlyReads">A standby will do.</param>
    public PostgresDatabase(string connection, bool onlyReads = false)
    {
        settings = new PostgresSettings(connection);
        follower = new PrimaryFollower(settings, Status, onlyReads ? null : Health);
    }

    public override string ProviderName => LinqToDB.ProviderName.PostgreSQL15;

    public override string ConnectionString => settings.ConnectionString;

    public override string Description => settings.Description;

    public override string StallCause => follower.Current is { AwaitsStandby: true } link
        ? link.NoStandby
        : $"{Description} does not finish a write: it is locked, or too slow";

    protected override string IdentityColumn => "BIGINT GENERATED ALWAYS AS IDENTITY";

    protected override string BlobColumn => "BYTEA";

    protected override string CountTablesSql => "SELECT count(*) FROM pg_tables WHERE schemaname = current_schema() AND tablename = @p0";

    protected override string CountFencesSql => """
        SELECT count(*) FROM pg_indexes WHERE schemaname = current_schema() AND tablename = 'journal'
        AND indexdef LIKE 'CREATE UNIQUE INDEX % (persistence_id, sequence_number)'
        """;

    // Npgsql does not count the timeout that we ask for, which a node on a starved machine can meet while it starts. PgBouncer reports a
    // server that is away as a violation of the protocol, as it does a wrong password, which only its text tells apart.
    public static bool MayPass(Exception error) => error switch
    {
        PostgresException { SqlState: PostgresErrorCodes.ProtocolViolation, MessageText: var text } =>
            !Array.Exists(["auth", "no such", "unsupported", "not allowed"], word => text.Contains(word, StringComparison.Ordinal)),
        PostgresException { SqlState: IdleInTransaction or PostgresErrorCodes.ReadOnlySqlTransaction } => true,
        _ => error is DbException { IsTransient: true } or SocketException or TimeoutException,
    };

    public override async Task<DbConnection> OpenAsync(CancellationToken cancellation)
    {
        var link = await follower.LinkAsync(cancellation);
        return await OpenAsync(link, link.CreateConnection, cancellation);
    }

    // A pooled connection would keep the lock after it was closed.
    public override async Task<Roster> OpenRosterAsync(CancellationToken cancellation)
    {
        var link = await follower.LinkAsync(cancellation);
        return new PostgresRoster(await OpenAsync(link, link.CreateOwnConnection, cancellation)) { Lost = link.Lost };
    }

    public override async Task ProbeAsync(bool forRoom, CancellationToken cancellation)
    {
        var link = await follower.LinkAsync(cancellation);
        if (forRoom)
            await link.ProbeAsync(ProbeForRoom, RandomNumberGenerator.GetBytes(RoomBytes));
        await link.ProbeAsync(Probe);
    }

    public override bool IsTemporary(Exception error) => MayPass(error);

    public override ValueTask DisposeAsync() => follower.DisposeAsync();

    protected override DbConnection CreateConnection() =>
        follower.Current?.CreateConnection() ?? throw new DatabaseException(Status.Trouble ?? $"there is no connection to {Description}");

    protected override bool IsGap(Exception error) => error is PostgresException { SqlState: Gap };

    protected override bool IsFull(Exception error) => error is PostgresException { SqlState: PostgresErrorCodes.DiskFull };

    protected override Task BeginExclusiveAsync(DbConnection connection, CancellationToken cancellation) =>
        connection.ExecuteAsync($"BEGIN; SELECT pg_advisory_xact_lock({SchemaLock})", cancellation);

    protected override async Task GuardAsync(DbConnection connection, CancellationToken cancellation)
    {
        if (follower.Current is { SyncsToDisk: false })
            Warn($"The server of {Description} has fsync off, so a crash of its machine can lose what was acknowledged");

        const string CountGuards = "SELECT count(*) FROM pg_trigger WHERE tgrelid = 'journal'::regclass AND tgname = 'journal_no_gap'";
        if (await connection.NumberAsync(CountGuards, cancellation) > 0)
            return;

        // Every write of the running nodes waits behind this lock, so it is not waited for long.
        await connection.ExecuteAsync("SAVEPOINT guard; SET LOCAL lock_timeout = 2000", cancellation);
        try
        {
            await connection.ExecuteAsync(GapGuard, cancellation);
        }
        catch (PostgresException error)
            when (error.SqlState is PostgresErrorCodes.InsufficientPrivilege or PostgresErrorCodes.LockNotAvailable)
        {
            await connection.ExecuteAsync("ROLLBACK TO guard", cancellation);
            Warn($"The journal in {Description} lacks the trigger that refuses a row after a gap, and this node could not add it "
                + $"({error.MessageText}). Each node tries as it starts: start one as the tables' owner");
        }
    }

    private async Task<DbConnection> OpenAsync(PostgresLink link, Func<DbConnection> create, CancellationToken cancellation)
    {
        try
        {
            return await link.OpenAsync(create(), cancellation);
        }
        catch (ObjectDisposedException error)
        {
            throw new DatabaseException($"the connection to {Description} was lost", cause: error);
        }
    }
}
