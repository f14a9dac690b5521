using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Processes;

namespace Halftick.Node.Tests.Cluster.Membership;

public class DiscoveryTests
{
    [Fact]
    public async Task A_joiner_finds_the_members_by_their_recorded_addresses_even_after_the_database_has_lost_them()
    {
        var (founder, joiner, nobody) = (Place(), Place(), Place());
        await using var first = await TestNode.StartAsync(options => options with { Cluster = founder, SeedNodes = [founder] });
        await first.Http.PlaceAsync("ABC", "B", "buy", "10.00");
        await using (var connection = await first.Running.Database.OpenAsync(default))
            await connection.ExecuteAsync("DELETE FROM halftick_addresses", default);

        await using var second = await TestNode.StartAsync(_ => first.Options with { Cluster = joiner, SeedNodes = [joiner, nobody] });

        Assert.Equal("filled", (await second.Http.PlaceAsync("ABC", "S", "sell", "10.00")).Fields("status"));
        Assert.Equal(2, (await first.Http.CallAsync("GET /v1/cluster")).Each("members", "address").Count);
    }

    [Fact]
    public async Task A_node_that_its_seed_list_names_by_its_alias_founds_a_cluster_under_its_own_address()
    {
        var (own, alias) = (Place(), new HostPort("node-0.invalid", 7000));

        await using var node = await TestNode.StartAsync(
            options => options with { Cluster = own, ClusterAlias = alias, SeedNodes = [alias] });

        Assert.Equal($"{own}", (await node.Http.CallAsync("GET /v1/cluster")).Fields("node"));
    }

    [Fact]
    public async Task The_address_book_gives_only_living_members_and_stays_small()
    {
        await using var node = await TestNode.StartAsync();
        var (database, living) = (node.Running.Database, new HashSet<int> { -1, 2, 3 });
        var book = new AddressBook(database);
        await book.RecordAsync(-1, new("::1", 1), default);
        await book.RecordAsync(2, new("frozen", 2), default);
        await using (var roster = await database.OpenRosterAsync(default))
            await roster.ExpelAsync(2, default);
        foreach (var dead in Enumerable.Range(100, AddressBook.MostWithoutLock))
            await book.RecordAsync(dead, new("dead", dead), default);

        Assert.Equal(2 + AddressBook.MostWithoutLock, await RowsAfterPruningAsync());
        await book.RecordAsync(99, new("dead", 99), default);
        Assert.Equal(2, await RowsAfterPruningAsync());

        async Task<long> RowsAfterPruningAsync()
        {
            await book.PruneAsync(living, default);
            Assert.Equal([new HostPort("::1", 1)], await book.FindAsync(living, default));
            await using var connection = await database.OpenAsync(default);
            return await connection.NumberAsync("SELECT count(*) FROM halftick_addresses", default);
        }
    }

    private static HostPort Place() => new("127.0.0.1", NodeProcess.FreePort());
}
