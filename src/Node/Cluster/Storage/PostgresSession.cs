using System.Net.Sockets;
using System.Runtime.CompilerServices;
using Npgsql;

namespace Halftick.Node.Cluster.Storage;

/// <summary>What a connection has reached, and the settings that it works under, as the server tells them.</summary>
/// <param name="Server">Differs for another server or database, and after a restart.</param>
/// <param name="Journal">The table's own number, which a restore changes. Zero before there is one.</param>
/// <param name="Backend">The server's process.</param>
internal sealed record PostgresSession(string Server, long Journal, int Backend, bool IsStandby, bool IsReadOnly, bool IsDurable)
{
    // These are statements, because a pooler refuses or drops the options that a client sends as it connects. An acknowledgement must mean
    // that the write is on disk, here and on a synchronous standby, and the only sign that it is not on the standby is a warning. A frozen
    // node's open transaction would block its successor's insert. The TCP timers free the lock of a machine that has vanished: keepalives
    // while the line is idle, and the user timeout while an answer is on its way.
    private const string Configure = """
        SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') <> 'remote_apply';
        SET client_min_messages = warning;
        SELECT set_config(name, wanted, false) FROM pg_settings JOIN (VALUES
            ('idle_in_transaction_session_timeout', '3000'), ('tcp_user_timeout', '8000'),
            ('tcp_keepalives_idle', '5'), ('tcp_keepalives_interval', '1'), ('tcp_keepalives_count', '5'))
        AS ours (name, wanted) USING (name)
        WHERE source <> 'client';
        SELECT set_config('search_path', @p0, false) WHERE @p0 <> ''
        """;

    private const string Describe = """
        SELECT concat(extract(epoch FROM pg_postmaster_start_time()), ' ', oid), coalesce(to_regclass('journal')::oid::bigint, 0),
            pg_backend_pid(), pg_is_in_recovery(), current_setting('transaction_read_only') = 'on',
            current_setting('synchronous_commit') IN ('on', 'remote_apply') AND current_setting('client_min_messages') <> 'error'
        FROM pg_database WHERE datname = current_database()
        """;

    private const string Connector = "Npgsql.Internal.NpgsqlConnector, Npgsql";

    public static async Task<PostgresSession> BeginAsync(NpgsqlConnection connection, string? searchPath)
    {
        await connection.ExecuteAsync(Configure, CancellationToken.None, searchPath ?? "");
        return await OfAsync(connection);
    }

    public static async Task<PostgresSession> OfAsync(NpgsqlConnection connection) => (await connection.ListAsync(
        Describe,
        row => new PostgresSession(
            row.GetString(0), row.GetInt64(1), row.GetInt32(2), row.GetBoolean(3), row.GetBoolean(4), row.GetBoolean(5)),
        CancellationToken.None)).Single();

    /// <summary>
    /// An open connection's socket. Npgsql has no public way to give up on a command: its cancellation waits for the server's help, which
    /// a frozen server never gives.
    /// </summary>
    public static Socket SocketOf(NpgsqlConnection connection) => SocketField(ConnectorOf(connection));

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_Connector")]
    [return: UnsafeAccessorType(Connector)]
    private static extern object ConnectorOf(NpgsqlConnection connection);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_socket")]
    private static extern ref Socket SocketField([UnsafeAccessorType(Connector)] object connector);
}
