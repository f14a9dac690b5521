using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Binary;

namespace Halftick.EndToEnd.Tests.Upgrades;

/// <summary>What a database says of its format, and what it holds.</summary>
/// <param name="Latest">The latest that any row of the journal is in.</param>
internal readonly record struct StoredFormats(long Recorded, int Latest)
{
    public static async Task<StoredFormats> OfAsync(Database database)
    {
        await using var connection = await database.OpenAsync(default);
        var rows = await connection.ListAsync(
            "SELECT DISTINCT substr(message, 1, 1) FROM journal", row => FormatVersion.Of(row.GetFieldValue<byte[]>(0)), default);
        return new StoredFormats(await connection.NumberAsync(Database.FormatSql, default), rows.Max());
    }
}
