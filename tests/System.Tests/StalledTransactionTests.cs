using Halftick.Node.Cluster.Storage;
using Npgsql;

namespace Halftick.EndToEnd.Tests;

public class StalledTransactionTests(PostgresServer postgres) : IClassFixture<PostgresServer>
{
    [SkippableFact]
    public async Task A_transaction_that_the_server_ends_for_stalling_is_worth_trying_again()
    {
        await using var database = new PostgresDatabase(await postgres.NewDatabaseAsync());
        await using var watcher = await database.OpenAsync(default);
        await using var stalled = (NpgsqlConnection)await database.OpenAsync(default);
        await stalled.ExecuteAsync("SET idle_in_transaction_session_timeout = 1; BEGIN", default);
        var count = $"SELECT count(*) FROM pg_stat_activity WHERE pid = {stalled.ProcessID}";
        await Eventually.True(async () => await watcher.NumberAsync(count, default) == 0);

        var error = await Assert.ThrowsAnyAsync<NpgsqlException>(() => stalled.ExecuteAsync("SELECT 1", default));
        Assert.True(database.IsTemporary(error), error.Message);
    }
}
