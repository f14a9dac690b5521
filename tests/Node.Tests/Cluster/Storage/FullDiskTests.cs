using System.Data.Common;
using Halftick.Node.Cluster.Storage;
using Microsoft.Data.Sqlite;

namespace Halftick.Node.Tests.Cluster.Storage;

public class FullDiskTests
{
    [Fact]
    public async Task A_full_disk_acknowledges_nothing_and_the_node_trades_again_when_there_is_room()
    {
        await using var node = await TestNode.StartAsync();
        await node.Http.PlaceAsync("ABC", "before", "buy", "10.00");
        var orders = Enumerable.Range(1, 400).Select(id => $$"""{"command":"order","id":"{{id}}","side":"buy","quantity":1,"price":9}""");
        var batch = $$"""{"newOrdersOnly":true,"commands":[{{string.Join(',', orders)}}]}""";

        await FillAsync(node.Running.Database);
        var refusal = await node.Http.CallAsync("POST /v1/symbols/ABC/commands", batch);
        Assert.Matches(
            "^503 outcome-unknown ABC could not write its journal: .*disk is full", refusal.Fields("status", "reason", "detail"));
        await node.UntilReadyAsync(false);
        Assert.Matches("^the disk of the data folder .* is full$", node.Running.Database.Status.Trouble);

        await using (var pooled = new SqliteConnection(node.Running.Database.ConnectionString))
            SqliteConnection.ClearPool(pooled);
        await node.UntilReadyAsync();
        await Eventually.True(async () => (await node.Http.CallAsync("GET /v1/symbols/ABC/books/EDGX")).Status == 200);
        Assert.Equal(["before"], (await node.Http.CallAsync("GET /v1/symbols/ABC/books/EDGX?hidden")).Each("orders", "id"));
        var answer = await node.Http.CallAsync("POST /v1/symbols/ABC/commands", batch);
        Assert.Equal(Enumerable.Repeat("true", 400), answer.Each("results", "accepted"));
    }

    [Fact]
    public void A_disk_that_fills_is_warned_of_each_time_that_its_room_halves_and_again_after_it_has_been_cleared()
    {
        var free = 0L;
        var disk = new DiskSpace("data", () => (free << 20, 4_000L << 20));

        long[] megabytes = [900, 400, 399, 398, 200, 199, 150, 0, 0, 500, 399, 800, 399];

        Assert.Equal([399, 199, 0, 399], megabytes.Where(IsWarnedAt));
        free = 5;
        Assert.Equal("The disk of the data folder data has 5 MiB free, of 4000. Trading stops when it is full", disk.TakeWarning());

        bool IsWarnedAt(long room)
        {
            free = room;
            return disk.TakeWarning() is not null;
        }
    }

    // SQLite fails at a page limit just as on a full disk. The limit is a connection's, so the pool gets more than the node will use.
    private static async Task FillAsync(Database database)
    {
        List<DbConnection> connections = [];
        while (connections.Count < 16)
        {
            connections.Add(await database.OpenAsync(default));
            await connections[^1].ExecuteAsync("PRAGMA max_page_count = 1", default);
        }

        connections.ForEach(connection => connection.Dispose());
    }
}
