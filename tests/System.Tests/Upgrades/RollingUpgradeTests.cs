using Halftick.EndToEnd.Tests.Clustering;
using Halftick.Node.Api;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Chaos;
using Xunit.Abstractions;

namespace Halftick.EndToEnd.Tests.Upgrades;

/// <summary>A released cluster is replaced by this build while the failover exercise's clients trade on it, over HTTP and FIX.</summary>
public class RollingUpgradeTests(PostgresServer postgres, ITestOutputHelper output) : IClassFixture<PostgresServer>
{
    private const int OrdersInEachStage = 200;

    [SkippableTheory]
    [InlineData(OtherBuilds.FirstRelease, 1)]
    public async Task Nothing_is_lost_or_doubled_as_the_nodes_are_replaced_one_at_a_time(string release, int format)
    {
        var connection = await postgres.NewDatabaseAsync();
        var released = await OtherBuilds.ReleasedAsync(release);
        await using var database = new PostgresDatabase(connection);
        await using var cluster = new TestCluster(connection);
        foreach (var member in cluster.Members)
            member.Program = released;
        await cluster.StartAsync([.. cluster.Members]);

        using var end = new CancellationTokenSource();
        var exercise = new Exercise(
            new ChaosOptions
            {
                Urls = [.. cluster.Members.Select(member => member.Url)],
                FixAddresses = [.. cluster.Members.Select(member => new HostPort("127.0.0.1", member.FixPort))],
                Faults = [],
                Rate = 100,
                Until = end.Token,
            },
            output.WriteLine);
        var running = exercise.RunAsync(default);
        try
        {
            await TradeAsync();

            // The first goes forward and back, so that the release must carry on from what this build has stored.
            var first = cluster.Members[0];
            await ReplaceAsync(first, program: null);
            var deep = await LeaveOnlyASnapshotAsync(first, database);
            await ReplaceAsync(first, released);
            Assert.Equal(10_000, (await first.Market.BookAsync(deep, Exchange.Edgx, hidden: true, 10_000, default))!.Orders!.Count);

            foreach (var member in cluster.Members)
            {
                Assert.InRange((await StoredFormats.OfAsync(database)).Recorded, 1, format);
                Assert.InRange((await StoredFormats.OfAsync(database)).Latest, 1, format);
                await ReplaceAsync(member, program: null);
            }
        }
        finally
        {
            await end.CancelAsync();
            await ((Task)running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }

        var report = await running;
        output.WriteLine($"{report.Acknowledged} orders acknowledged, {report.Trades} trades, {report.Fix}");
        Assert.True(report.Passed, string.Join('\n', report.Findings));
        Assert.Equal((0, 0, 0), (report.Lost, report.Duplicated, report.Violations));
        Assert.True(report is { Trades: > 0, Fix.Fills: > 0 } && report.Fix.Logons > report.Fix.Sessions, $"{report.Fix}");

        async Task TradeAsync()
        {
            var enough = (exercise.Tally?.Acknowledged ?? 0) + OrdersInEachStage;
            await Eventually.True(() => running.IsCompleted || exercise.Tally?.Acknowledged >= enough);
        }

        async Task ReplaceAsync(Member member, string? program)
        {
            await member.StopAsync();
            member.Program = program;
            await cluster.StartAsync(member);
            await Eventually.True(async () =>
                (await member.ViewAsync()).Members is [{ Symbols: [_, ..] }, { Symbols: [_, ..] }, { Symbols: [_, ..] }]);
            await TradeAsync();
        }
    }

    // Recovery would hide a snapshot that it could not read by replaying the journal, so the journal's second row is spoilt.
    private static async Task<Symbol> LeaveOnlyASnapshotAsync(Member host, Database database)
    {
        var symbols = Enumerable.Range(0, 20).Select(number => Symbol.Parse($"DEEP{number}")).ToList();
        foreach (var symbol in symbols)
            await host.SendAsync(symbol, new ResumeCommand());
        string? name = null;
        await Eventually.True(async () => (name = (await host.ViewAsync()).Members.Single(member => member.Address == host.Address)
            .Symbols.FirstOrDefault(each => each.StartsWith("DEEP", StringComparison.Ordinal))) is not null);

        var deep = Symbol.Parse(name!);
        var orders = Enumerable.Range(0, 10_000)
            .Select(id => $$"""{"command":"order","id":"{{id}}","side":"buy","quantity":1,"price":9}""");
        Assert.Equal(200, (await host.Http.RunAsync(name!, orders)).Status);

        await using var connection = await database.OpenAsync(default);
        var id = JournalReader.PersistenceIdOf(deep);
        await Eventually.True(async () =>
        {
            await host.Http.RunAsync(name!, """{"command":"resume"}""");
            return await connection.NumberAsync("SELECT count(*) FROM snapshot WHERE persistence_id = @p0", default, id) > 0;
        });
        await connection.ExecuteAsync(
            "UPDATE journal SET message = substr(message, 1, 8) WHERE persistence_id = @p0 AND sequence_number = 2", default, id);
        return deep;
    }
}
