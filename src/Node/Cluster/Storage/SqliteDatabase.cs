using System.Data.Common;
using Halftick.Node.Formats.Text;
using LinqToDB;
using Microsoft.Data.Sqlite;

namespace Halftick.Node.Cluster.Storage;

/// <summary>A data folder with one SQLite file in it. In WAL mode, with SQLite's default of a sync at every commit.</summary>
internal sealed class SqliteDatabase : Database
{
    public const string FileName = "halftick.db";
    private const int Busy = 5, InputOutput = 10, Full = 13, CannotOpen = 14, RaisedByTrigger = 1811;

    private const string GapGuard = $"""
        CREATE TRIGGER IF NOT EXISTS journal_no_gap BEFORE INSERT ON journal WHEN NEW.sequence_number > 1
        AND NOT EXISTS (SELECT 1 FROM journal WHERE persistence_id = NEW.persistence_id AND sequence_number = NEW.sequence_number - 1)
        BEGIN SELECT RAISE(ABORT, '{GapMessage}'); END
        """;

    // Only a commit reaches the disk.
    private const string ProbeForRoom = """
        INSERT OR REPLACE INTO snapshot (persistence_id, sequence_number, created, snapshot) VALUES ('probe', 0, 0, zeroblob(@p0));
        DELETE FROM snapshot WHERE persistence_id = 'probe'
        """;

    private readonly FileStream? claim;
    private readonly DiskSpace disk;
    private long? schemaVersion;

    private SqliteDatabase(string folder, SqliteOpenMode mode, FileStream? claim)
    {
        Folder = folder;
        (this.claim, disk) = (claim, new DiskSpace(folder));
        ConnectionString =
            new SqliteConnectionStringBuilder { DataSource = Path.Combine(folder, FileName), Mode = mode, DefaultTimeout = 30 }.ToString();
    }

    public string Folder { get; }

    public override string ProviderName => LinqToDB.ProviderName.SQLiteMS;

    public override string ConnectionString { get; }

    public override string Description => $"the data folder {Folder}";

    public override string StallCause => $"another process holds the write lock of {Description}, or its disk does not answer";

    protected override string IdentityColumn => "INTEGER PRIMARY KEY";

    protected override string BlobColumn => "BLOB";

    protected override string CountTablesSql => "SELECT count(*) FROM sqlite_schema WHERE type = 'table' AND name = @p0";

    protected override string CountFencesSql => """
        SELECT count(*) FROM pragma_index_list('journal') AS key WHERE key."unique" AND NOT key.partial
        AND (SELECT group_concat(name) FROM pragma_index_info(key.name)) = 'persistence_id,sequence_number'
        """;

    /// <summary>Opens a node's folder, creating it if need be. A lone node has it to itself; the nodes of a cluster share it.</summary>
    public static SqliteDatabase Claim(string folder, bool alone)
    {
        try
        {
            folder = Directory.CreateDirectory(folder).FullName;
            File.Create(Path.Combine(folder, $"probe-{Guid.NewGuid():N}"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var advice = new DiskSpace(folder).IsFull ? "its disk is full. Make room on it" : "give --data a folder that you can write to";
            throw new BadInputException($"Cannot write to the data folder '{folder}': {advice}.", error);
        }

        try
        {
            var share = alone ? FileShare.None : FileShare.ReadWrite;
            var claim = File.Open(Path.Combine(folder, "lock"), FileMode.OpenOrCreate, FileAccess.Read, share);
            return new SqliteDatabase(folder, SqliteOpenMode.ReadWriteCreate, claim);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                $"The data folder {folder} is held by another node: stop that node, or give --data another folder.", error);
        }
    }

    /// <summary>Opens a folder to read, whether or not a node is using it.</summary>
    public static SqliteDatabase Existing(string folder) => File.Exists(Path.Combine(folder, FileName))
        ? new SqliteDatabase(Path.GetFullPath(folder), SqliteOpenMode.ReadOnly, claim: null)
        : throw new BadInputException($"There is no Halftick journal in the folder '{folder}': give --data the folder of a node.");

    public override async Task<Roster> OpenRosterAsync(CancellationToken cancellation) =>
        new SqliteRoster(await OpenAsync(cancellation), Folder);

    // The driver is synchronous: yielding before each write lets the journal gather other symbols' rows into the next one. And it sleeps
    // 150 ms whenever another connection is writing, as one is during a snapshot, where SQLite's own wait starts at 1 ms.
    public override DataOptions Adapt(DataOptions options) => options
        .UseBeforeConnectionOpened(static _ => { }, static async (_, _) => await Task.Yield())
        .UseAfterConnectionOpened(static connection => SQLitePCL.raw.sqlite3_busy_timeout(((SqliteConnection)connection).Handle, 1000));

    public override async Task ProbeAsync(bool forRoom, CancellationToken cancellation)
    {
        await using var connection = (SqliteConnection)await OpenAsync(cancellation);
        if (forRoom || disk.IsFull)
            await connection.ExecuteAsync(ProbeForRoom, cancellation, RoomBytes);

        // Waiters do not queue, so among busy writers the lock may never be had. Their commits show as well that it is not stuck.
        var commits = await connection.NumberAsync("PRAGMA data_version", cancellation);
        while (!TryLock(connection) && await connection.NumberAsync("PRAGMA data_version", cancellation) == commits)
            await Task.Delay(TimeSpan.FromMilliseconds(50), cancellation);

        // A restore into the open file changes this.
        var version = await connection.NumberAsync("PRAGMA schema_version", cancellation);
        if (version != (schemaVersion ?? version))
            Status.BeginEpoch();
        schemaVersion = version;
    }

    public override IEnumerable<string> TakeWarnings() => disk.TakeWarning() is { } warning ? [warning] : [];

    public override bool IsTemporary(Exception error) =>
        error is SqliteException { SqliteErrorCode: Busy } or DatabaseException { IsTransient: true };

    public override async ValueTask DisposeAsync()
    {
        await using (var connection = new SqliteConnection(ConnectionString))
            SqliteConnection.ClearPool(connection);
        claim?.Dispose();
    }

    protected override DbConnection CreateConnection() => new SqliteConnection(ConnectionString);

    protected override Task BeginExclusiveAsync(DbConnection connection, CancellationToken cancellation) =>
        connection.ExecuteAsync("PRAGMA journal_mode = WAL; BEGIN IMMEDIATE", cancellation);

    protected override async Task GuardAsync(DbConnection connection, CancellationToken cancellation)
    {
        await connection.ExecuteAsync(GapGuard, cancellation);

        // Made later, it would pass for a restore, which disconnects every FIX session.
        await FaultTable.CreateAsync(connection, cancellation);
    }

    protected override bool IsGap(Exception error) => error is SqliteException { SqliteExtendedErrorCode: RaisedByTrigger };

    // SQLite says that the disk is full only when it is the database or its log that cannot grow.
    protected override bool IsFull(Exception error) => error is SqliteException { SqliteErrorCode: Full }
        || (error is SqliteException { SqliteErrorCode: InputOutput or CannotOpen } && disk.IsFull);

    // The driver's own commands would wait for the lock, and hold a thread meanwhile.
    private static bool TryLock(SqliteConnection connection)
    {
        var result = SQLitePCL.raw.sqlite3_exec(connection.Handle, "BEGIN IMMEDIATE; COMMIT");
        if ((result & 0xFF) == Busy)
            return false;
        SqliteException.ThrowExceptionForRC(result, connection.Handle);
        return true;
    }
}
