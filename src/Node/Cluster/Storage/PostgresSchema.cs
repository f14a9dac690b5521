using System.Data.Common;
using Npgsql;

namespace Halftick.Node.Cluster.Storage;

/// <summary>A schema of one run's own, so that its nodes neither see nor disturb a market in the same database.</summary>
internal sealed class PostgresSchema(string connection, string name) : IAsyncDisposable
{
    private readonly PostgresDatabase database = new(connection);
    private bool mustDrop;

    public string ConnectionString => $"{new NpgsqlConnectionStringBuilder(database.ConnectionString) { SearchPath = name }}";

    /// <summary>It is dropped on disposal, unless it is kept.</summary>
    public async Task CreateAsync()
    {
        await ExecuteAsync($"CREATE SCHEMA {name}");
        mustDrop = true;
    }

    /// <summary>Leaves it in place, and says where that is.</summary>
    public string Keep()
    {
        mustDrop = false;
        return $"the schema {name} of {database.Description}";
    }

    public async ValueTask DisposeAsync()
    {
        if (mustDrop)
            await ExecuteAsync($"DROP SCHEMA {name} CASCADE");
        await database.DisposeAsync();
    }

    private async Task ExecuteAsync(string sql)
    {
        try
        {
            await using var open = await database.OpenAsync(CancellationToken.None);
            await open.ExecuteAsync(sql, CancellationToken.None);
        }
        catch (Exception error) when (error is DbException || database.IsTemporary(error))
        {
            throw database.Unusable(error);
        }
    }
}
