using Halftick.Node.Api;
using Microsoft.Data.Sqlite;
using static Halftick.Node.Tests.Tools.Audit.Journals;

namespace Halftick.Node.Tests.Tools.Audit;

/// <summary>A node's data folder after a little trading in two symbols, for the commands that read one. Tests damage a copy.</summary>
public sealed class StoredJournal : IAsyncLifetime
{
    internal const string Formula = "=1+1,\"é\"";

    private TestNode node = null!;

    public string Folder => node.Options.DataFolder;

    internal static async Task TradeAsync(TestNode node)
    {
        foreach (var command in new ApiCommand[] { Sell("S", 300, 10.05m), Buy(Formula, 100, 10.05m), Buy("-7", 50, 10.05m) })
            await node.Market.SendAsync(Abc, new CommandBatch([command]), default);
        await node.Market.SendAsync(
            Symbol.Parse("XYZ"), new CommandBatch([Nyse(1m, 2m), Buy("B", 100, 2m) with { Route = "best" }]), default);
    }

    public async Task InitializeAsync()
    {
        node = await TestNode.StartAsync();
        await TradeAsync(node);
    }

    public Task DisposeAsync() => node.DisposeAsync().AsTask();

    /// <summary>Copies the database into <paramref name="scratch"/>, changes the copy, and gives its folder.</summary>
    internal string Damaged(ScratchFolder scratch, string sql)
    {
        var copy = scratch.File("halftick.db");
        using SqliteConnection from = new($"Data Source={Path.Combine(Folder, "halftick.db")};Pooling=false");
        using SqliteConnection to = new($"Data Source={copy};Pooling=false");
        from.Open();
        to.Open();
        from.BackupDatabase(to);
        using var change = new SqliteCommand(sql, to);
        Assert.NotEqual(0, change.ExecuteNonQuery());
        return Path.GetDirectoryName(copy)!;
    }
}
