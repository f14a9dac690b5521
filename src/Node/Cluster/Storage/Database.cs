using System.Collections.Concurrent;
using System.Data.Common;
using Halftick.Node.Formats.Binary;
using Halftick.Node.Formats.Text;
using LinqToDB;

namespace Halftick.Node.Cluster.Storage;

/// <summary>
/// The database that holds the journal and the snapshots. Akka.Persistence.Sql writes to it; this makes and checks its schema.
/// </summary>
internal abstract class Database : IAsyncDisposable
{
    /// <summary>Gives the latest format that has been used. A new database starts at the first, like any other.</summary>
    public const string FormatSql = "SELECT max(version) FROM halftick_format";

    protected const string GapMessage = "the journal lacks the row before this one, so the database has lost rows";

    /// <summary>How much a full disk must have room for, to count as no longer full.</summary>
    protected const int RoomBytes = 1024 * 1024;

    private readonly ConcurrentDictionary<string, bool> warnings = [];

    protected Database() => Health = new DatabaseHealth(Status);

    public DatabaseStatus Status { get; } = new();

    public DatabaseHealth Health { get; }

    /// <summary>A probe has written to it since this node started.</summary>
    public bool HasBeenProbed { get; set; }

    /// <summary>Why a probe that has not returned is waiting, as a clause for a user.</summary>
    public abstract string StallCause { get; }

    /// <summary>The name that Akka.Persistence.Sql knows its driver by.</summary>
    public abstract string ProviderName { get; }

    public abstract string ConnectionString { get; }

    /// <summary>How to name it to a user. It holds no secret.</summary>
    public abstract string Description { get; }

    /// <summary>The column type of a number that the database assigns to each row.</summary>
    protected abstract string IdentityColumn { get; }

    protected abstract string BlobColumn { get; }

    /// <summary>Counts the tables that have the name <c>@p0</c>.</summary>
    protected abstract string CountTablesSql { get; }

    /// <summary>Counts the journal's unique keys over exactly its persistence id and sequence number.</summary>
    protected abstract string CountFencesSql { get; }

    /// <summary>The root of an error, on one line and with no full stop.</summary>
    public static string ClauseOf(Exception error) => error.GetBaseException() switch
    {
        _ when error is DatabaseException => error.Message,
        EndOfStreamException => "the connection has closed",
        TimeoutException => "it does not answer",
        var root => root.Message.ReplaceLineEndings(" ").TrimEnd('.'),
    };

    public static async Task<DbConnection> OpenAsync(DbConnection connection, CancellationToken cancellation)
    {
        try
        {
            await connection.OpenAsync(cancellation);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    public virtual Task<DbConnection> OpenAsync(CancellationToken cancellation) => OpenAsync(CreateConnection(), cancellation);

    /// <summary>For Akka.Persistence.Sql to open. It fails at once while there is no server.</summary>
    public DbConnection CreateConnectionToWrite()
    {
        // The order matters: a connection to a new server exists only after its epoch has begun.
        var connection = CreateConnection();
        if (!Status.HasEarlierWrites)
            return connection;
        connection.Dispose();
        throw new DatabaseException(Status.Trouble ?? $"{Description} may have become another copy");
    }

    public void ThrowIfInTrouble()
    {
        if (Status.Trouble is { } trouble)
            throw new DatabaseException(trouble);
    }

    /// <summary>Returns when it has written as the journal does, leaving nothing behind.</summary>
    /// <param name="forRoom">It must write <see cref="RoomBytes"/>.</param>
    public abstract Task ProbeAsync(bool forRoom, CancellationToken cancellation);

    /// <summary>Acts on what a failed write says of the whole database. False if it says nothing.</summary>
    public bool NoteWriteFailure(Exception error)
    {
        if (error is AggregateException several)
            return several.InnerExceptions.Any(NoteWriteFailure);
        if (IsGap(error))
            Status.BeginEpoch();
        else if (IsFull(error))
            Health.NoteFailure($"the disk of {Description} is full", lacksRoom: true);
        else
            return error.InnerException is { } inner && NoteWriteFailure(inner);
        return true;
    }

    /// <summary>What an operator should know, and has not yet been told.</summary>
    public virtual IEnumerable<string> TakeWarnings() =>
        warnings.IsEmpty ? [] : warnings.Keys.Where(warning => warnings.TryRemove(warning, out _));

    /// <summary>Adds what this driver needs to the options that Akka.Persistence.Sql opens its connections with.</summary>
    public virtual DataOptions Adapt(DataOptions options) => options;

    public abstract Task<Roster> OpenRosterAsync(CancellationToken cancellation);

    /// <summary>Creates the schema if the database is new, and checks it. Nodes that start together take turns.</summary>
    public async Task PrepareAsync(CancellationToken cancellation)
    {
        await using var connection = await OpenAsync(cancellation);
        await BeginExclusiveAsync(connection, cancellation);
        if (!await HasSchemaAsync(connection, cancellation))
            await connection.ExecuteAsync(Schema, cancellation);
        var version = await connection.NumberAsync(FormatSql, cancellation);
        if (version <= FormatVersion.Newest)
            await GuardAsync(connection, cancellation);
        await connection.ExecuteAsync("COMMIT", cancellation);

        await CheckFormatAsync(connection, cancellation);
        if (await connection.NumberAsync(CountFencesSql, cancellation) == 0)
        {
            throw new BadInputException($"The journal in {Description} has lost the unique key that keeps two copies of a symbol from both "
                + $"trading: restore it with '{Fence}'.");
        }
    }

    /// <summary>Checks, without changing anything, that this release can read the database.</summary>
    public async Task CheckAsync(CancellationToken cancellation)
    {
        await using var connection = await OpenAsync(cancellation);
        if (!await HasSchemaAsync(connection, cancellation))
            throw new BadInputException($"There is no Halftick journal in {Description}.");
        await CheckFormatAsync(connection, cancellation);
    }

    public async Task<bool> HasTableAsync(DbConnection connection, string name, CancellationToken cancellation) =>
        await connection.NumberAsync(CountTablesSql, cancellation, name) > 0;

    /// <summary>Raises the database's format to at least this one, and gives what it then is.</summary>
    public async Task<int> RaiseFormatAsync(int format)
    {
        await using var connection = await OpenAsync(CancellationToken.None);
        await connection.ExecuteAsync("UPDATE halftick_format SET version = @p0 WHERE version < @p0", CancellationToken.None, format);
        return (int)await connection.NumberAsync(FormatSql, CancellationToken.None);
    }

    /// <summary>Whether an error may pass by itself, as when the server is down or starting.</summary>
    public abstract bool IsTemporary(Exception error);

    /// <summary>Whether an error is one that a database or its driver may give, lasting or not. Work that repeats outlives these.</summary>
    public bool IsFailure(Exception error) => error is DbException or IOException or InvalidOperationException || IsTemporary(error);

    public BadInputException Unusable(Exception error) => new(
        $"Cannot use {Description}: " + (IsFull(error) ? "its disk is full. Make room on it." : error.Message.ReplaceLineEndings(" ")),
        error);

    public abstract ValueTask DisposeAsync();

    protected void Warn(string warning) => warnings[warning] = true;

    /// <summary>The trigger of <see cref="GuardAsync"/> has refused a row.</summary>
    protected abstract bool IsGap(Exception error);

    protected abstract bool IsFull(Exception error);

    /// <summary>
    /// Adds the trigger that refuses a row unless the one before it exists, if it is missing. A writer whose rows the database has lost
    /// would otherwise leave a gap for good. It changes no stored byte, so it belongs to no format.
    /// </summary>
    protected abstract Task GuardAsync(DbConnection connection, CancellationToken cancellation);

    protected abstract DbConnection CreateConnection();

    /// <summary>Begins a transaction that no other node's <see cref="PrepareAsync"/> can overlap.</summary>
    protected abstract Task BeginExclusiveAsync(DbConnection connection, CancellationToken cancellation);

    private static string Fence => "CREATE UNIQUE INDEX journal_uq ON journal (persistence_id, sequence_number)";

    // The tables are the ones that Akka.Persistence.Sql expects, without the indexes that only its queries use. A symbol exists from its
    // first row, so the index of first rows is the registry of symbols.
    private string Schema => $"""
        CREATE TABLE journal (
            ordering {IdentityColumn}, deleted BOOLEAN NOT NULL, persistence_id VARCHAR(255) NOT NULL, sequence_number BIGINT NOT NULL,
            created BIGINT NOT NULL, tags VARCHAR(100), message {BlobColumn} NOT NULL, identifier INTEGER, manifest VARCHAR(500),
            writer_uuid VARCHAR(128));
        {Fence};
        CREATE INDEX journal_registry ON journal (persistence_id) WHERE sequence_number = 1;
        CREATE TABLE snapshot (
            persistence_id VARCHAR(255) NOT NULL, sequence_number BIGINT NOT NULL, created BIGINT NOT NULL, snapshot {BlobColumn},
            manifest VARCHAR(500), serializer_id INTEGER, PRIMARY KEY (persistence_id, sequence_number));
        CREATE TABLE halftick_format (version INTEGER NOT NULL);
        INSERT INTO halftick_format VALUES ({FormatVersion.First});
        {Roster.Schema}
        """;

    private Task<bool> HasSchemaAsync(DbConnection connection, CancellationToken cancellation) =>
        HasTableAsync(connection, "halftick_format", cancellation);

    private async Task CheckFormatAsync(DbConnection connection, CancellationToken cancellation)
    {
        var version = await connection.NumberAsync(FormatSql, cancellation);
        if (version > FormatVersion.Newest)
            throw new BadInputException(
                $"A later release wrote {Description}: it is in format {version}, and this one reads up to {FormatVersion.Newest}. "
                + "Upgrade Halftick.");
    }
}
