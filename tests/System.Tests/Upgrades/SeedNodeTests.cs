using Halftick.EndToEnd.Tests.Clustering;
using Halftick.Node.Cluster.Storage;
using Npgsql;

namespace Halftick.EndToEnd.Tests.Upgrades;

/// <summary>Where the addresses in the database cannot help, and the seed list must.</summary>
public class SeedNodeTests(PostgresServer postgres) : IClassFixture<PostgresServer>
{
    // As a rollback of the chart has it: the members are known by their addresses, and the seed list has their names.
    [SkippableFact]
    public async Task A_node_of_the_first_release_joins_a_member_by_its_alias()
    {
        await using var cluster = new TestCluster(await postgres.NewDatabaseAsync());
        var (member, released) = (cluster.Members[0], cluster.Members[1]);
        var alias = member.Address.Replace("127.0.0.1", "localhost", StringComparison.Ordinal);
        released.Program = await OtherBuilds.ReleasedAsync(OtherBuilds.FirstRelease);

        await StartAsync(member, [alias, released.Address], "--cluster-alias", alias);
        await StartAsync(released, [alias, released.Address]);

        Assert.Equivalent(new[] { member.Address, released.Address }, (await released.ViewAsync()).Members.Select(one => one.Address));
        await member.StopAsync();
        await Eventually.True(async () => (await released.ViewAsync()).Members is [{ Status: "up" }]);
    }

    [SkippableFact]
    public async Task Nodes_that_may_not_make_a_table_say_so_and_join_by_the_seed_list()
    {
        var connection = await postgres.NewDatabaseAsync();
        await using (var database = new PostgresDatabase(connection))
        {
            await database.PrepareAsync(default);
            await using var owner = await database.OpenAsync(default);
            await owner.ExecuteAsync(
                "CREATE ROLE trader LOGIN; REVOKE CREATE ON SCHEMA public FROM PUBLIC; GRANT ALL ON ALL TABLES IN SCHEMA public TO trader",
                default);
        }

        await using var cluster = new TestCluster($"{new NpgsqlConnectionStringBuilder(connection) { Username = "trader" }}");
        await cluster.StartAsync(cluster.Members[0], cluster.Members[1]);

        Assert.Equal(2, (await cluster.Members[0].ViewAsync()).Members.Count);
        Assert.Contains("Cannot use the table halftick_addresses", cluster.Members[0].Process.Log, StringComparison.Ordinal);
    }

    private static async Task StartAsync(Member member, string[] seeds, params string[] flags)
    {
        member.Start(seeds, flags);
        await member.Process.Ready.WaitAsync(Eventually.Deadline);
    }
}
