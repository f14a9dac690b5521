using Halftick.Node.Cluster.Storage;
using Halftick.Node.Tools.Bench;

namespace Halftick.Node.Tests.Cluster.Storage;

public class BackupTests
{
    [Fact]
    public async Task The_manuals_backup_of_a_folder_that_is_trading_passes_the_audit_and_trades()
    {
        using var folder = new ScratchFolder();
        var restored = Directory.CreateDirectory(folder.File("restored")).FullName;
        await using var node = await TestNode.StartAsync();
        await node.Http.PlaceAsync("ABC", "before", "buy", "10.00");
        await using (var traders = new SteadyTraders([node.Url], symbols: 4))
        {
            await traders.AllTradeAsync(default);
            await using var source = SqliteDatabase.Existing(node.Options.DataFolder);
            await using var connection = await source.OpenAsync(default);
            await connection.ExecuteAsync("VACUUM INTO @p0", default, Path.Combine(restored, SqliteDatabase.FileName));
            Assert.Equal(0, await traders.FinishAsync(default));
        }

        Assert.Equal(0, (await CommandRun.Of(["audit", "--data", restored])).Status);
        await using var second = await TestNode.StartAsync(options => options with { DataFolder = restored });
        Assert.Equal("filled", (await second.Http.PlaceAsync("ABC", "after", "sell", "10.00")).Fields("status"));
    }
}
