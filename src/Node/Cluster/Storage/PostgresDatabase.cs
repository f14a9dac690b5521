using System.Data.Common;
using System.Net.Sockets;
using Halftick.Node.Formats.Text;
using Npgsql;

namespace Halftick.Node.Cluster.Storage;

/// <summary>A PostgreSQL database, which the nodes of a cluster share.</summary>
internal sealed class PostgresDatabase : Database
{
    // "HALFTICK" in ASCII, which keeps this advisory lock apart from other programs' locks.
    private const long SchemaLock = 0x48414C465449434B;
    private const string IdleInTransaction = "25P03";

    private readonly NpgsqlConnectionStringBuilder settings;

    /// <param name="connection">Npgsql's <c>Host=...;Database=...</c>, or a <c>postgres://</c> URL.</param>
    public PostgresDatabase(string connection)
    {
        try
        {
            settings = Uri.TryCreate(connection, UriKind.Absolute, out var url) && url.Scheme is "postgres" or "postgresql"
                ? FromUrl(url)
                : new(connection);
            ArgumentException.ThrowIfNullOrEmpty(settings.Host);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The text may hold a password, so it is not repeated.
            throw new BadInputException(
                "--postgres is not a connection string: write it like 'Host=localhost;Database=halftick;Username=me;Password=...'.");
        }

        // An acknowledgement must mean that the write is on disk, whatever the server's default. And a frozen node's open transaction
        // would block its successor's insert for as long as the freeze lasts.
        settings.Options = $"-c synchronous_commit=on -c idle_in_transaction_session_timeout=3000 {settings.Options}".TrimEnd();
        Default("Application Name", "halftick");
        Default("Maximum Pool Size", 16);
        Default("No Reset On Close", true);
        Default("Timeout", 5);
        Default("GSS Encryption Mode", GssEncryptionMode.Disable);
        ConnectionString = settings.ToString();
    }

    public override string ProviderName => LinqToDB.ProviderName.PostgreSQL15;

    public override string ConnectionString { get; }

    public override string Description =>
        $"the PostgreSQL database {settings.Database ?? settings.Username} at {settings.Host}:{settings.Port}";

    protected override string IdentityColumn => "BIGINT GENERATED ALWAYS AS IDENTITY";

    protected override string BlobColumn => "BYTEA";

    protected override string CountTablesSql => "SELECT count(*) FROM pg_tables WHERE schemaname = current_schema() AND tablename = @p0";

    protected override string CountFencesSql => """
        SELECT count(*) FROM pg_indexes WHERE schemaname = current_schema() AND tablename = 'journal'
        AND indexdef LIKE 'CREATE UNIQUE INDEX % (persistence_id, sequence_number)'
        """;

    // A pooled connection would keep the lock after it was closed. The keepalives free the lock of a machine that has vanished.
    public override async Task<Roster> OpenRosterAsync(CancellationToken cancellation)
    {
        var own = new NpgsqlConnectionStringBuilder(ConnectionString) { Pooling = false, CommandTimeout = 5, CancellationTimeout = -1 };
        own.Options += " -c tcp_keepalives_idle=5 -c tcp_keepalives_interval=1 -c tcp_keepalives_count=5";
        return new PostgresRoster(await OpenAsync(new NpgsqlConnection(own.ToString()), cancellation));
    }

    // Npgsql does not count the timeout that we ask for, which a node on a starved machine can meet while it starts.
    public override bool IsTemporary(Exception error) => error is NpgsqlException { IsTransient: true }
        or PostgresException { SqlState: IdleInTransaction } or SocketException or TimeoutException;

    public override async ValueTask DisposeAsync()
    {
        await using var connection = new NpgsqlConnection(ConnectionString);
        NpgsqlConnection.ClearPool(connection);
    }

    protected override DbConnection CreateConnection() => new NpgsqlConnection(ConnectionString);

    protected override Task BeginExclusiveAsync(DbConnection connection, CancellationToken cancellation) =>
        connection.ExecuteAsync($"BEGIN; SELECT pg_advisory_xact_lock({SchemaLock})", cancellation);

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var user = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = url.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(url.AbsolutePath[1..]) : null,
            Username = user[0] == "" ? null : user[0],
            Password = user.ElementAtOrDefault(1),
        };
        foreach (var (key, value) in Microsoft.AspNetCore.WebUtilities.QueryHelpers.ParseQuery(url.Query))
            settings[key] = key == "sslmode" ? value.ToString().Replace("-", "", StringComparison.Ordinal) : value.ToString();
        return settings;
    }

    private void Default(string key, object value)
    {
        if (!settings.ShouldSerialize(key))
            settings[key] = value;
    }
}
