using Akka.Actor;
using Halftick.Node.Cluster.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Halftick.Node.Tests.Cluster.Storage;

public class WarmUpTests
{
    [Fact]
    public async Task It_reads_a_bounded_part_of_one_journal_writes_nothing_and_stops_at_damage()
    {
        await using var node = await TestNode.StartAsync();
        await using var connection = await node.Running.Database.OpenAsync(default);
        Assert.Equal(0, await WarmUpAsync());
        for (var number = 0; number <= WarmUp.MostRows; number++)
            await node.Http.PlaceAsync("ABC", $"B{number}", "buy", "10.00");
        var rows = await connection.NumberAsync("SELECT count(*) FROM journal", default);

        Assert.Equal(WarmUp.MostRows, await WarmUpAsync());
        Assert.Equal(rows, await connection.NumberAsync("SELECT count(*) FROM journal", default));

        await connection.ExecuteAsync("UPDATE journal SET message = substr(message, 1, 8) WHERE sequence_number = 5", default);
        Assert.Equal(4, await WarmUpAsync());

        Task<int> WarmUpAsync() =>
            WarmUp.RunAsync(node.Running.Services.GetRequiredService<ActorSystem>(), new JournalReader(node.Running.Database), default);
    }
}
