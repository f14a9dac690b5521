using System.Data.Common;
using System.Globalization;

namespace Halftick.Node.Cluster.Storage;

/// <summary>One-line queries. Values go in as the parameters <c>@p0</c>, <c>@p1</c> and so on, never as text.</summary>
internal static class Sql
{
    public static async Task ExecuteAsync(this DbConnection connection, string sql, CancellationToken cancellation, params object[] values)
    {
        await using var command = connection.Command(sql, values);
        await command.ExecuteNonQueryAsync(cancellation);
    }

    /// <summary>Does nothing if the table is there.</summary>
    public static async Task CreateTableAsync(this DbConnection connection, string name, string columns, CancellationToken cancellation)
    {
        try
        {
            await connection.ExecuteAsync($"CREATE TABLE IF NOT EXISTS {name} ({columns})", cancellation);
        }
        catch (DbException error) when (error.SqlState is "23505" or "42P07" or "42710")
        {
            // In PostgreSQL, IF NOT EXISTS does not see a table that another node is making at the same moment.
        }
    }

    /// <summary>Zero when the query gives no row, or null.</summary>
    public static async Task<long> NumberAsync(
        this DbConnection connection, string sql, CancellationToken cancellation, params object[] values)
    {
        await using var command = connection.Command(sql, values);
        return await command.ExecuteScalarAsync(cancellation) is not (null or DBNull) and var value
            ? Convert.ToInt64(value, CultureInfo.InvariantCulture)
            : 0;
    }

    public static async Task<List<T>> ListAsync<T>(
        this DbConnection connection, string sql, Func<DbDataReader, T> read, CancellationToken cancellation, params object[] values)
    {
        await using var command = connection.Command(sql, values);
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        List<T> rows = [];
        while (await reader.ReadAsync(cancellation))
            rows.Add(read(reader));
        return rows;
    }

    private static DbCommand Command(this DbConnection connection, string sql, object[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        for (var index = 0; index < values.Length; index++)
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = ($"p{index}", values[index]);
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
