using Halftick.EndToEnd.Tests.Clustering;

namespace Halftick.EndToEnd.Tests.Fix;

public class QuickFixTests(QuickFixBuild build, PostgresServer postgres) : IClassFixture<QuickFixBuild>, IClassFixture<PostgresServer>
{
    [SkippableFact]
    public async Task An_independent_client_plays_the_filings_and_accepts_every_kind_of_report()
    {
        var program = await build.ProgramAsync();
        await using var node = await TestNode.StartAsync();
        using var client = new QuickFixClient(program, node.Running.FixAddress.Port);
        foreach (var symbol in new[] { "ABC", "HALF", "RPI", "ROUTE" })
            await node.Http.CallAsync($"PUT /v1/symbols/{symbol}/quotes/NYSE", """{"bid":10.00,"offer":10.05}""");

        await client.PlayAsync(
            await File.ReadAllTextAsync(Checkout.File("examples/fix/midpoint.txt")),
            "49=EDGA|150=0|11=U1|9690=10.025|9691=", "150=0|11=U2|9690=10.025", "150=0|11=U3",
            "150=2|11=U3|31=10.025|32=100|6=10.025|375=EDGA|9730=Rm", "150=2|11=U2|31=10.025|9730=Am");

        // 11.10(a)(4)(D): a displayed bid locks a hidden offer, which then trades half a tick above it.
        await client.PlayAsync(
            """
            BATS 35=D|11=H|55=HALF|54=2|38=100|40=2|44=10.02|9479=I
            BATS 35=D|11=L|55=HALF|54=1|38=100|40=2|44=10.02|9303=P
            BATS 35=D|11=T|55=HALF|54=1|38=100|40=2|44=10.03|59=3
            """,
            "49=BATS|150=0|11=H", "150=0|11=L|9691=10.02", "150=0|11=T",
            "150=2|11=T|31=10.025|375=BATS|9730=R", "150=2|11=H|31=10.025|9730=AI");

        // 11.21: only a retail order can take the improvement.
        await client.PlayAsync(
            """
            EDGX 35=D|11=I|55=RPI|54=1|38=100|40=2|44=10.003|9416=T
            EDGX 35=D|11=N|55=RPI|54=2|38=100|40=2|44=10.00|59=3|9303=B
            EDGX 35=D|11=R|55=RPI|54=2|38=100|40=2|44=10.00|59=3|9416=P
            """,
            "150=0|11=I|9690=10.003", "150=0|11=N", "150=4|11=N|14=0", "150=0|11=R", "150=2|11=R|31=10.003|9730=RE", "150=2|11=I|9730=AE");

        await client.PlayAsync("EDGA 35=D|11=S|55=ROUTE|54=2|38=100|40=2|44=10.03", "150=0|11=S");
        await node.Http.RunAsync("ROUTE", """{"command":"hold"}""");
        await client.PlayAsync("BYXX 35=D|11=B|55=ROUTE|54=1|38=300|40=2|44=10.05", "49=BYXX|150=0|151=300");
        await node.Http.RunAsync("ROUTE", """{"command":"release"}""");
        await Eventually.True(() => client.Messages.Count(message => message[55] == "ROUTE") == 5);
        Assert.Collection(
            client.Messages.Where(message => message[11] == "B").Skip(1),
            fill => fill.Has("150=1|31=10.03|375=EDGA|9730=X|14=100|151=200|6=10.03"),
            fill => fill.Has("150=1|31=10.05|375=NYSE|9730=X|14=200|151=100|6=10.04"));

        await client.PlayAsync("BYXX 35=G|11=C|41=B|38=400|44=10.04", "150=5|39=1|11=C|41=B|38=400|151=200");
        await client.PlayAsync("BYXX 35=D|11=D|55=ROUTE|54=1|38=100|40=3|44=10", "150=8|58=Z: Tag 40='3': Stop orders are not modelled.");
        await client.PlayAsync("BYXX 35=F|11=E|7700=AB|7695=all", "150=4|11=C", "150=M|7695=all|7696=1");
        await client.PlayAsync("BYXX 35=F|11=F|41=C", "35=9|102=0");
        await client.FinishAsync();
    }

    [SkippableFact]
    public async Task An_independent_client_sweeps_an_exchange_and_an_outside_venue_and_both_legs_always_fill()
    {
        const int Sweeps = 40;
        var program = await build.ProgramAsync();
        await using var node = await TestNode.StartAsync();
        using var client = new QuickFixClient(program, node.Running.FixAddress.Port);

        for (var sweep = 1; sweep <= Sweeps; sweep++)
        {
            await node.Http.RunAsync(
                "ABC", """{"command":"quote","venue":"NYSE","bid":10.00,"offer":10.04}""",
                $$"""{"command":"order","id":"S{{sweep}}","venue":"BZX","side":"sell","quantity":100,"price":10.03}""");
            string[] legs = [$"NYSE 35=D|11={sweep}|44=10.04", $"BATS 35=D|11={sweep}|44=10.03"];
            foreach (var leg in sweep % 2 == 0 ? legs : Enumerable.Reverse(legs))
                client.Send($"{leg}|55=ABC|54=1|38=100|40=2|59=3|18=f");
            await Eventually.True(() => client.Messages.Count >= 4 * sweep);
        }

        await client.FinishAsync();
        Assert.Equal(
            [("BATS 10.03", Sweeps), ("NYSE 10.04", Sweeps)],
            client.Messages.Where(report => report[150] == "2").CountBy(fill => $"{fill[49]} {fill[31]}")
                .Select(count => (count.Key, count.Value)).Order());
    }

    [SkippableFact]
    public async Task An_independent_client_accepts_every_kind_of_market_data()
    {
        var program = await build.ProgramAsync();
        await using var node = await TestNode.StartAsync();
        using var client = new QuickFixClient(program, node.Running.FixAddress.Port);
        await client.PlayAsync("BATS 35=V|262=E|263=0|264=1|269=0|55=ABC", "35=W|262=E|268=0");
        await node.Http.CallAsync("PUT /v1/symbols/ABC/quotes/NYSE", """{"bid":10.00,"offer":10.05}""");

        await client.PlayAsync(
            await File.ReadAllTextAsync(Checkout.File("examples/fix/quotes.txt")), "35=W|55=ABC|268=4|269=0|270=10.00|275=NBBO|276=D");
        await PlayAsync("""{"command":"order","id":"A","side":"buy","quantity":100,"price":10.01}""", "35=X|268=2|279=1|270=10.01");
        await PlayAsync("""{"command":"order","id":"B","side":"sell","quantity":100,"price":10.01}""", "35=X|268=3|279=1|270=10.00");
        await PlayAsync("""{"command":"halt"}""", "35=X|268=4|276=D B");
        await client.PlayAsync("BYXX 35=V|262=T|263=0|264=1|269=2|55=ABC|55=ABC", "35=W|268=1|269=2|270=10.01|271=100");
        await client.PlayAsync("BYXX 35=V|262=D|263=0|264=5|269=0|55=ABC", "35=Y|281=5");
        await client.FinishAsync();

        async Task PlayAsync(string command, string expected)
        {
            var before = client.Messages.Count;
            await node.Http.RunAsync("ABC", command);
            await Eventually.True(() => client.Messages.Count > before);
            client.Messages[before].Has(expected);
        }
    }

    [SkippableFact]
    public async Task Market_data_crosses_between_nodes_and_leaves_only_a_gap_when_its_sessions_node_is_killed()
    {
        var program = await build.ProgramAsync();
        await using var cluster = new TestCluster(await postgres.NewDatabaseAsync());
        await cluster.StartAsync([.. cluster.Members]);
        var (near, home) = (cluster.Members[0], cluster.Members[1]);
        await home.Http.CallAsync("PUT /v1/fix/sessions/CLIENT1-EDGX/delay", """{"delayMs":0}""");
        using var client = new QuickFixClient(program, near.FixPort);
        await FollowAsync("10.01", "10.02", "10.03");

        await home.Process.KillAsync();
        await Eventually.True(() => client.LogonsTo("EDGX") > 1);
        await FollowAsync("10.04", "10.05");

        await client.FinishAsync();
        Assert.DoesNotContain(client.Messages, message => message[43] == "Y");

        async Task FollowAsync(params string[] bids)
        {
            await client.PlayAsync($"EDGX 35=V|262={bids[0]}|263=1|264=1|265=1|269=0|55=ABC", "35=W");
            foreach (var bid in bids)
            {
                await Eventually.True(async () =>
                    (await near.Http.CallAsync("PUT /v1/symbols/ABC/quotes/NYSE", $$"""{"bid":{{bid}},"offer":11}""")).Status == 200);
                await Eventually.True(() => client.Messages[^1][270] == bid);
            }
        }
    }

    [SkippableTheory]
    [InlineData("the connection, the session and the symbol")]
    [InlineData("the connection alone")]
    public async Task Every_order_is_answered_once_and_every_fill_reported_once_through_kill_9_of(string lost)
    {
        const int Orders = 3_000;
        var program = await build.ProgramAsync();
        await using var cluster = new TestCluster(await postgres.NewDatabaseAsync());
        await cluster.StartAsync([.. cluster.Members]);
        await cluster.Members[0].Http.CallAsync("PUT /v1/symbols/ABC/quotes/NYSE", """{"bid":9.00,"offer":11.00}""");
        var host = await cluster.HostOf(Symbol.Parse("ABC"));
        var victim = lost.Contains("symbol") ? host : cluster.Other(host);
        var survivor = cluster.Other(victim);

        // A session starts on the node that first asks for it.
        var home = lost.Contains("session") ? victim : survivor;
        Assert.Equal(
            home.Address, (await home.Http.CallAsync("PUT /v1/fix/sessions/CLIENT1-EDGX/delay", """{"delayMs":0}""")).Fields("node"));
        using var client =
            new QuickFixClient(program, [.. cluster.Members.OrderBy(member => member != victim).Select(member => member.FixPort)]);
        await Eventually.True(() => client.LogonsTo("EDGX") == 1);

        // The kill comes with orders at every stage, and the client goes on sending through it.
        Stream(0, Orders / 3);
        await Eventually.True(() => client.Messages.Count > 0);
        Stream(Orders / 3, Orders / 3);
        await victim.Process.KillAsync();
        Stream(2 * Orders / 3, Orders / 3);
        await Eventually.True(() => client.Messages.Count >= 2 * Orders);
        await client.FinishAsync();

        var (reports, ids) = (client.Messages, Enumerable.Range(0, Orders).Select(number => $"{number}").ToList());
        Assert.True(client.LogonsTo("EDGX") > 1);
        Assert.Equal(2 * Orders, reports.DistinctBy(report => report[17]).Count());
        Assert.Equal(ids, reports.Where(report => report[150] == "0").Select(report => report[11]));
        Assert.Equal(ids.Order(), reports.Where(report => report[150] == "2").Select(report => report[11]).Order());
        Assert.Equal(2 * Orders, reports.Count);

        var events = (await survivor.Http.CallAsync("GET /v1/symbols/ABC/events?limit=10000")).Each("events", "event", "number");
        Assert.Equal(Orders, events.Count(fact => fact.StartsWith("accepted", StringComparison.Ordinal)));
        Assert.Equal(
            events.Where(fact => fact.StartsWith("trade", StringComparison.Ordinal)).Select(fact => fact.Replace("trade ", "ABC-")),
            reports.Where(report => report[9730] == "R").Select(report => report[17]));

        void Stream(int first, int count) => client.Send(string.Join('\n', Enumerable.Range(first, count)
            .Select(number => $"EDGX 35=D|11={number}|55=ABC|54={1 + (number % 2)}|38=100|40=2|44=10")));
    }

    [Fact]
    public async Task The_benchmark_counts_its_orders_and_shares_writes_among_them()
    {
        var run = await CommandRun.Of(["bench", "fix", "--count", "1999", "--warm-up", "0", "--symbols", "2", "--json"]);

        Assert.Equal("2000 4000", run.Json.Fields("orders", "reports"));
        Assert.True(run.Json.GetProperty("ordersPerWrite").GetDouble() > 1, run.Out);
    }
}
