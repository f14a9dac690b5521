using System.Data.Common;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Cluster.Storage;

/// <summary>
/// Where each node has said that it can be dialled. A row outlives its node, so it counts only while that node's lock is held. The table
/// is no part of any format: it is made when it is missing, and a release that does not know it leaves it alone.
/// </summary>
internal sealed class AddressBook(Database database)
{
    /// <summary>A row without a lock may be a joiner's, so such rows are cleared only when most of them must be dead nodes'.</summary>
    public const int MostWithoutLock = 64;

    private const string Columns = "node BIGINT PRIMARY KEY, host VARCHAR(255) NOT NULL, port INTEGER NOT NULL";

    /// <summary>Writes nothing if the row is there.</summary>
    public async Task RecordAsync(int node, HostPort address, CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        try
        {
            if (await connection.NumberAsync("SELECT count(*) FROM halftick_addresses WHERE node = @p0", cancellation, (long)node) > 0)
                return;
        }
        catch (DbException error) when (!database.IsTemporary(error))
        {
            await connection.CreateTableAsync("halftick_addresses", Columns, cancellation);
        }

        await connection.ExecuteAsync(
            "INSERT INTO halftick_addresses VALUES (@p0, @p1, @p2) ON CONFLICT DO NOTHING",
            cancellation, (long)node, address.Host, address.Port);
    }

    /// <summary>The addresses of those nodes that have recorded one and have not been expelled.</summary>
    public async Task<List<HostPort>> FindAsync(IReadOnlySet<int> nodes, CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        var rows = await connection.ListAsync(
            "SELECT node, host, port FROM halftick_addresses WHERE node NOT IN (SELECT node FROM halftick_expelled) ORDER BY host, port",
            row => (Node: (int)row.GetInt64(0), Address: new HostPort(row.GetString(1), row.GetInt32(2))),
            cancellation);
        return [.. rows.Where(row => nodes.Contains(row.Node)).Select(row => row.Address).Distinct()];
    }

    /// <summary>Keeps the table small. A living node that loses its row to this records it again.</summary>
    public async Task PruneAsync(IReadOnlySet<int> present, CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        var absent = await connection.ListAsync("SELECT node FROM halftick_addresses", row => row.GetInt64(0), cancellation);
        absent.RemoveAll(node => present.Contains((int)node));
        foreach (var node in absent.Count > MostWithoutLock ? absent : [])
            await connection.ExecuteAsync("DELETE FROM halftick_addresses WHERE node = @p0", cancellation, node);
    }
}
