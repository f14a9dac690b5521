using Halftick.Node.Tests.Cluster.Metrics;
using Halftick.Node.Tests.Gateways.Fix;
using Halftick.Node.Tools.Bench;
using Halftick.Node.Tools.Processes;
using Microsoft.Extensions.Logging;

namespace Halftick.Node.Tests.Cluster.Storage;

/// <summary>A node trades while real PostgreSQL servers fail under it.</summary>
public class PostgresFailoverTests
{
    [SkippableTheory]
    [InlineData("killed")]
    [InlineData("frozen")]
    public async Task Nothing_is_lost_or_doubled_when_the_standby_takes_over_from_a_primary_that_is(string fate)
    {
        await using var primary = await PostgresServer.NewAsync();
        await using var standby = await primary.AddStandbyAsync();
        await using var node = await StartAsync(PostgresProcess.ConnectionTo("postgres", primary, standby) + ";Timeout=1000");
        await using var traders = new SteadyTraders([node.Url], symbols: 6);
        await traders.AllTradeAsync(default);

        await (fate == "killed" ? primary.KillAsync() : Task.Run(primary.Freeze));
        await node.UntilReadyAsync(false);

        // A connection that is being opened must not wait for the old server as long as the timeout allows.
        var opening = node.Running.Database.OpenRosterAsync(default);
        await standby.PromoteAsync();
        await Eventually.True(() => opening.IsCompleted);
        await (opening.IsCompletedSuccessfully ? (await opening).DisposeAsync() : default);
        await node.UntilReadyAsync();
        await traders.AllTradeAsync(default);

        // It comes back as a second primary, which takes writes, and is the first of the hosts.
        await (fate == "killed" ? primary.StartAsync() : Task.Run(primary.Thaw));
        await primary.SetAsync("synchronous_standby_names", "");
        await standby.StopAsync();
        await node.UntilWarnedAsync("it is a former primary");
        await standby.StartAsync();
        await traders.AllTradeAsync(default);

        Assert.Equal(0, await traders.FinishAsync(default));
        Assert.Equal(0, (await CommandRun.Of(["audit", "--postgres", node.Options.Postgres!])).Status);
    }

    [SkippableTheory]
    [InlineData(";Command Timeout=1", false)]
    [InlineData(";Options=-c synchronous_commit=local -c client_min_messages=error", true)]
    public async Task An_absent_standby_acknowledges_nothing_though_the_commit_reports_success(string settings, bool operatorCancels)
    {
        const string Waiting = "FROM pg_stat_activity WHERE wait_event = 'SyncRep'";
        const string Rows = "SELECT count(*) FROM journal WHERE persistence_id = 'symbol-ABC'";
        await using var primary = await PostgresServer.NewAsync();
        await using var node = await StartAsync(PostgresProcess.ConnectionTo("postgres", primary) + settings);
        Assert.Equal(201, (await node.Http.PlaceAsync("ABC", "A", "buy", "10.00")).Status);
        var rows = await primary.NumberAsync(Rows);

        // The server takes the setting up a moment later, and the node's own probe is the first to wait.
        await primary.SetAsync("synchronous_standby_names", "*");
        await Eventually.True(async () => await primary.NumberAsync($"SELECT count(*) {Waiting}") > 0);
        var probe = await primary.NumberAsync($"SELECT pid {Waiting}");
        var order = node.Http.PlaceAsync("ABC", "B", "buy", "10.00");
        await Eventually.True(async () =>
        {
            if (operatorCancels)
                await primary.NumberAsync($"SELECT count(pg_cancel_backend(pid)) {Waiting} AND pid <> {probe}");
            return order.IsCompleted;
        });

        Assert.Matches("^503 .*no synchronous standby", (await order).Fields("status", "detail"));
        Assert.Equal(rows + 1, await primary.NumberAsync(Rows));
        await node.UntilReadyAsync(false);

        await using var standby = await primary.AddStandbyAsync();
        await node.UntilReadyAsync();
        await Eventually.True(async () => (await node.Http.PlaceAsync("ABC", "B", "buy", "10.00")).Status == 200);
        Assert.Equal(["A", "B"], (await node.Http.CallAsync("GET /v1/symbols/ABC/books/EDGX?hidden")).Each("orders", "id"));
    }

    [SkippableTheory]
    [InlineData("a standby that had fallen behind")]
    [InlineData("a backup at the same address")]
    public async Task A_lagging_copy_costs_only_what_it_lacked_and_says_so(string kind)
    {
        const string Order = "55=XYZ|54=1|38=100|40=2|44=10.01";
        await using var primary = await PostgresServer.NewAsync();
        await using var standby = kind.Contains("standby") ? await primary.AddStandbyAsync() : null;
        await using var node = await StartAsync(PostgresProcess.ConnectionTo("postgres", standby is null ? [primary] : [primary, standby]));
        using var peer = new FixPeer(node, "CLIENT1");
        await peer.LogOnAsync();
        await peer.SendAsync($"35=D|11=A|{Order}");
        await peer.ExpectAsync("34=2|150=0|11=A");
        await node.Http.PlaceAsync("ABC", "A", "buy", "10.00");
        await node.Http.PlaceAsync("CALM", "A", "buy", "10.00");

        await primary.SetAsync("synchronous_standby_names", "");
        await using var copy = standby ?? await primary.CopyAsync();
        await copy.StopAsync();
        Assert.Equal(201, (await node.Http.PlaceAsync("ABC", "B", "buy", "10.01")).Status);
        await peer.SendAsync($"35=D|11=B|{Order}");
        await peer.ExpectAsync("34=3|150=0|11=B");

        node.Errors.Expect("The database has lost the last 1 rows of ABC");
        node.Errors.Expect("rows of XYZ");
        node.Errors.Expect("rows of the FIX session CLIENT1-EDGX");
        await primary.KillAsync();
        copy.Port = standby?.Port ?? primary.Port;
        await copy.StartAsync();
        await (standby?.PromoteAsync() ?? Task.CompletedTask);
        await peer.ExpectClosedAsync();
        await node.UntilReadyAsync();

        Assert.Equal(404, (await node.Http.CallAsync("GET /v1/symbols/ABC/orders/B")).Status);
        Assert.Equal(201, (await node.Http.PlaceAsync("ABC", "C", "buy", "10.02")).Status);
        await Eventually.True(async () => await peer.ReadAsync("nextInbound", "nextOutbound") == "4 5");
        await peer.LogOnAsync();
        await peer.SendAsync("35=2|7=4|16=4");
        await peer.ExpectAsync("35=B|34=4|58=Your requests from MsgSeqNum 3 on, and our reports from 3 on, may have been undone.*");
        await peer.SendAsync($"35=D|11=C|{Order}");
        await peer.ExpectAsync("150=0|11=C");
        Assert.Equal(["200"], (await node.Http.CallAsync("GET /v1/symbols/XYZ/books/EDGX")).Each("bids", "quantity"));
        Assert.InRange((await Scrape.Of(node))["halftick_journal_rows_lost_total"], 3, 6);

        await node.StopAsync();
        await node.InitializeAsync();
        Assert.Equal(["C", "A"], (await node.Http.CallAsync("GET /v1/symbols/ABC/orders")).Each("orders", "id"));
        Assert.Equal(["A"], (await node.Http.CallAsync("GET /v1/symbols/CALM/orders")).Each("orders", "id"));
        Assert.Equal(0, (await CommandRun.Of(["audit", "--postgres", node.Options.Postgres!])).Status);
    }

    [SkippableFact]
    public async Task A_node_waits_on_a_standby_until_it_is_promoted_and_the_audit_reads_it_meanwhile()
    {
        await using var primary = await PostgresServer.NewAsync();
        await using var standby = await primary.AddStandbyAsync();
        await using (var first = await StartAsync(PostgresProcess.ConnectionTo("postgres", primary) + ";Target Session Attributes=primary"))
            await first.Http.PlaceAsync("ABC", "A", "buy", "10.00");
        await primary.StopAsync();
        var connection = $"postgres://halftick@127.0.0.1:{primary.Port},127.0.0.1:{standby.Port}/postgres?connect_timeout=5";

        await using var node = await TestNode.ListenAsync(options => options with { Postgres = connection, LogLevel = LogLevel.Warning });
        var joined = node.Running.JoinAsync(default);
        await node.UntilWarnedAsync($"127.0.0.1:{standby.Port}: it is a read-only standby");
        Assert.Equal(503, (await node.Http.CallAsync("GET /health/ready")).Status);
        Assert.Equal(0, (await CommandRun.Of(["audit", "--postgres", connection])).Status);

        await standby.PromoteAsync();
        await joined.WaitAsync(Eventually.Deadline);
        Assert.Equal("filled", (await node.Http.PlaceAsync("ABC", "B", "sell", "10.00")).Fields("status"));

        // As a cloud does when its disk is nearly full.
        await standby.SetAsync("default_transaction_read_only", "on");
        await node.UntilWarnedAsync("it is read-only");
        await node.UntilReadyAsync(false);
    }

    [SkippableFact]
    public async Task Restarts_during_recovery_replay_no_whole_journal_and_snapshots_go_on()
    {
        var symbols = Enumerable.Range(0, 24).Select(number => $"S{number}").ToList();
        await using var server = await PostgresServer.NewAsync();
        await using var node = await StartAsync(PostgresProcess.ConnectionTo("postgres", server));
        await Task.WhenAll(symbols.Select(symbol => node.Http.PlaceAsync(symbol, "A", "buy", "10.00")));
        await UntilAllSaveAsync();

        // A recovery that went without its snapshot would meet these rows, and log an error.
        await server.NumberAsync("UPDATE journal SET message = 'damaged' WHERE sequence_number = 1");
        List<Task> retrying = [];
        for (var restart = 0; restart < 3; restart++)
        {
            await server.StopAsync();
            await node.UntilReadyAsync(false);
            retrying.Add(NudgeAllAsync());
            await server.StartAsync();
            await node.UntilReadyAsync();
        }

        await Task.WhenAll(retrying);
        await UntilAllSaveAsync();
        foreach (var symbol in symbols)
            Assert.Equal("filled", (await node.Http.PlaceAsync(symbol, "B", "sell", "10.00")).Fields("status"));

        // A rejected cancel makes an event and leaves the book alone.
        Task NudgeAllAsync() => Task.WhenAll(symbols.Select(symbol => node.Http.CallAsync($"DELETE /v1/symbols/{symbol}/orders/unknown")));

        async Task UntilAllSaveAsync()
        {
            var rows = await server.NumberAsync("SELECT max(sequence_number) FROM journal");
            await Eventually.True(async () =>
            {
                await NudgeAllAsync();
                return await server.NumberAsync($"SELECT count(DISTINCT persistence_id) FROM snapshot WHERE sequence_number > {rows}")
                    == symbols.Count;
            });
        }
    }

    private static Task<TestNode> StartAsync(string connection) => TestNode.StartAsync(options => options with
    {
        Postgres = connection,
        Symbols = new() { EventsBetweenSnapshots = 8 },
        LogLevel = LogLevel.Warning,
    });
}
