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

    public DatabaseStatus Status { get; } = new();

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

    public Task<DbConnection> OpenAsync(CancellationToken cancellation) => OpenAsync(CreateConnection(), cancellation);

    /// <summary>Adds what this driver needs to the options that Akka.Persistence.Sql opens its connections with.</summary>
    public virtual DataOptions Adapt(DataOptions options) => options;

    public abstract Task<Roster> OpenRosterAsync(CancellationToken cancellation);

    /// <summary>Creates the schema if the database is new, and checks it. Nodes that start together take turns.</summary>
    public async Task PrepareAsync(CancellationToken cancellation)
    {
        await using var connection = await OpenAsync(cancellation);
        await BeginExclusiveAsync(connection, cancellation);
        var isNew = !await HasSchemaAsync(connection, cancellation);
        await connection.ExecuteAsync(isNew ? Schema + "COMMIT" : "COMMIT", cancellation);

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

    /// <summary>Raises the database's format to at least this one, and gives what it then is.</summary>
    public async Task<int> RaiseFormatAsync(int format)
    {
        await using var connection = await OpenAsync(CancellationToken.None);
        await connection.ExecuteAsync("UPDATE halftick_format SET version = @p0 WHERE version < @p0", CancellationToken.None, format);
        return (int)await connection.NumberAsync(FormatSql, CancellationToken.None);
    }

    /// <summary>Whether an error may pass by itself, as when the server is down or starting.</summary>
    public abstract bool IsTemporary(Exception error);

    public BadInputException Unusable(Exception error) => new($"Cannot use {Description}: {error.Message.ReplaceLineEndings(" ")}", error);

    public abstract ValueTask DisposeAsync();

    protected static async Task<DbConnection> OpenAsync(DbConnection connection, CancellationToken cancellation)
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

    private async Task<bool> HasSchemaAsync(DbConnection connection, CancellationToken cancellation) =>
        await connection.NumberAsync(CountTablesSql, cancellation, "halftick_format") > 0;

    private async Task CheckFormatAsync(DbConnection connection, CancellationToken cancellation)
    {
        var version = await connection.NumberAsync(FormatSql, cancellation);
        if (version > FormatVersion.Newest)
            throw new BadInputException(
                $"A later release wrote {Description}: it is in format {version}, and this one reads up to {FormatVersion.Newest}. "
                + "Upgrade Halftick.");
    }
}
