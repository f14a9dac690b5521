using System.Data.Common;
using Halftick.Node.Formats.Text;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Cluster.Storage;

internal sealed record StoredFault(Venue Venue, VenueFault Kind, DateTimeOffset Since);

/// <summary>The faults in force, as the database has them. The table is made when it is missing.</summary>
internal sealed class FaultTable(Database database)
{
    /// <summary>The format that first has it. A node of an earlier one would trade on as if there were no fault.</summary>
    public const int Since = 2;

    private const string Name = "halftick_faults";
    private const string Columns = "venue VARCHAR(8) PRIMARY KEY, kind VARCHAR(32) NOT NULL, since BIGINT NOT NULL";

    private static readonly long LatestMs = DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();

    public static Task CreateAsync(DbConnection connection, CancellationToken cancellation) =>
        connection.CreateTableAsync(Name, Columns, cancellation);

    public async Task<List<StoredFault>> ReadAsync(DbConnection connection, CancellationToken cancellation) =>
        !await database.HasTableAsync(connection, Name, cancellation) ? [] :
        [
            .. (await connection.ListAsync($"SELECT venue, kind, since FROM {Name}", FaultIn, cancellation))
                .OfType<StoredFault>().OrderBy(fault => $"{fault.Venue}", StringComparer.Ordinal),
        ];

    /// <summary>A fault that is in force already keeps its time.</summary>
    public async Task PutAsync(StoredFault fault, CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        if (!await database.HasTableAsync(connection, Name, cancellation))
            await CreateAsync(connection, cancellation);
        await connection.ExecuteAsync(
            $"INSERT INTO {Name} VALUES (@p0, @p1, @p2) ON CONFLICT (venue) DO UPDATE SET kind = @p1, since = @p2 WHERE {Name}.kind <> @p1",
            cancellation, $"{fault.Venue}", fault.Kind.Word(), fault.Since.ToUnixTimeMilliseconds());
    }

    /// <summary>False if the database cannot have had a fault.</summary>
    public async Task<bool> RemoveAsync(Venue venue, CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        if (await connection.NumberAsync(Database.FormatSql, cancellation) < Since
            || !await database.HasTableAsync(connection, Name, cancellation))
        {
            return false;
        }

        await connection.ExecuteAsync($"DELETE FROM {Name} WHERE venue = @p0", cancellation, $"{venue}");
        return true;
    }

    // A row that was edited by hand must not keep the node from trading.
    private static StoredFault? FaultIn(DbDataReader row) =>
        Venue.TryParse(row.GetString(0), out var venue) && Words.TryParse(row.GetString(1), out VenueFault kind)
            ? new(venue, kind, DateTimeOffset.FromUnixTimeMilliseconds(Math.Clamp(row.GetInt64(2), 0, LatestMs)))
            : null;
}
