using Halftick.Node.Cluster.Storage;

namespace Halftick.EndToEnd.Tests;

public class BenchNodeTests(PostgresServer postgres) : IClassFixture<PostgresServer>
{
    [Fact]
    public async Task The_node_benchmark_counts_what_was_answered_and_times_a_restart()
    {
        var run = await CommandRun.Of(
            "bench node --symbols 2 --count 2000 --batch 100 --resting 50 --warm-up 0 --restart --json".Split(' '));

        Assert.True(run.Status == 0, run.Error);
        Assert.Equal([2_000], run.Numbers("commands"));
        Assert.InRange(run.Numbers("rejected")[0], 0, 40);
        Assert.InRange(run.Json.GetProperty("journalBytesPerCommand").GetDouble(), 20, 100);
        Assert.True(run.Json.GetProperty("recoveredSeconds").GetDouble() >= run.Json.GetProperty("readySeconds").GetDouble());
    }

    [SkippableFact]
    public async Task The_database_benchmark_causes_each_fault_and_finds_every_order()
    {
        Prerequisite.Need(PostgresServer.Programs is not null && !OperatingSystem.IsWindows(), "PostgreSQL's server programs");

        var run = await CommandRun.Of("bench database --symbols 2 --rounds 1 --outage 0 --json".Split(' '));

        Assert.True(run.Status == 0, run.Error + run.Out);
        Assert.Equal(["killed", "frozen", "restarted"], run.Json.GetProperty("faults").EnumerateArray().Select(one => one.Fields("fault")));
        Assert.InRange(run.Numbers("acknowledged")[0], 3 * 2 * 4, long.MaxValue);
    }

    [SkippableFact]
    public async Task A_benchmark_leaves_nothing_in_postgres()
    {
        var connection = await postgres.NewDatabaseAsync();

        var run = await CommandRun.Of([.. "bench node --symbols 1 --count 10 --batch 10 --warm-up 0 --postgres".Split(' '), connection]);

        Assert.True(run.Status == 0, run.Error);
        await using var database = new PostgresDatabase(connection);
        await using var open = await database.OpenAsync(default);
        Assert.Equal(0, await open.NumberAsync("SELECT count(*) FROM pg_tables WHERE tablename = 'journal'", default));
        Assert.Equal(0, await open.NumberAsync("SELECT count(*) FROM pg_namespace WHERE nspname LIKE 'halftick%'", default));
    }
}
