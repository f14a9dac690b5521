using Halftick.Node.Cluster.Storage;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Tests.Cluster.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Halftick.Node.Tests.Gateways.Fix;

/// <summary>A node of its own with the usual ports, whose FIX clock moves only when the test says.</summary>
public sealed class RecoveryTests : IAsyncLifetime
{
    private const string Order = "55=ABC|54=1|38=100|40=2|44=10.01";

    private readonly FakeTimeProvider clock = new(DateTimeOffset.UtcNow);
    private TestNode node = null!;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await node.DisposeAsync();

    [Fact]
    public async Task After_the_loss_of_its_node_a_client_that_is_back_in_time_keeps_its_orders_and_one_that_is_not_loses_them()
    {
        await StartAsync(new FixSettings());
        using FixPeer back = new(node, "CLIENT1", "BATS"), gone = new(node, "CLIENT4", "BYXX"), damaged = new(node, "CLIENT2", "EDGA");
        foreach (var peer in new[] { back, gone, damaged })
        {
            await peer.LogOnAsync();
            await peer.SendAsync($"35=D|11=A|{Order}");
            await peer.ExpectAsync("150=0");
        }

        node.Errors.Expect("Row 2 of the journal of the FIX session CLIENT2-EDGA cannot be read");
        node.Errors.Expect("Row 1 of the journal of BAD cannot be read");
        await ExecuteAsync("UPDATE journal SET message = x'00' WHERE persistence_id = 'fix-CLIENT2-EDGA' AND sequence_number = 2");
        await node.Http.PlaceAsync("BAD", "A", "buy", "1");
        await ExecuteAsync("UPDATE journal SET message = x'00' WHERE persistence_id = 'symbol-BAD'");
        await node.StopAsync();
        await back.ExpectClosedAsync();
        await node.InitializeAsync();

        // A logon that its client gives up on does not end the wait.
        await back.LogOnAsync();
        await back.HangUpAsync();

        // An order that the client numbered, and the node never read.
        back.NextNumber++;
        (await back.LogOnAsync()).Has("34=4");
        await back.ExpectAsync("35=2|7=4");
        await back.WriteAsync(back.Frame($"35=D|43=Y|122={FixText.Now}|11=B|{Order}", 4));
        await back.ExpectAsync("150=0|11=B");
        await back.SendAsync($"35=D|11=C|{Order.Replace("ABC", "BAD")}");
        await back.ExpectAsync("150=8|11=C|58=Y: Row 1 of the journal of BAD cannot be read*");
        Assert.Equal(["100"], await BidsAsync("BYX"));

        await Eventually.True(async () =>
        {
            clock.Advance(TimeSpan.FromSeconds(new FixPort().NodeLossGraceSeconds));
            return await BidsAsync("BYX") is [];
        });
        Assert.Equal(["200"], await BidsAsync("BZX"));

        await (await damaged.ConnectAsync()).SendAsync("35=A|98=0|108=30");
        await damaged.ExpectClosedAsync();
        Assert.StartsWith("Row 2 of the journal of the FIX session CLIENT2-EDGA cannot be read", await damaged.ReadAsync("damage"));
        Assert.Equal(1, (await Scrape.Of(node))["halftick_fix_sessions_damaged"]);
    }

    // The machine's own time of day hardly moves in this test.
    [Fact]
    public async Task A_silent_client_gets_a_heartbeat_then_a_test_request_and_is_then_dropped_by_elapsed_time()
    {
        await StartAsync(new FixSettings());
        using var peer = new FixPeer(node, "CLIENT1");
        (await peer.LogOnAsync(heartbeatSeconds: 1_000)).Has("108=1000");

        clock.Advance(TimeSpan.FromSeconds(1_000));
        await peer.ExpectAsync("35=0");
        clock.Advance(TimeSpan.FromSeconds(200));
        await peer.ExpectAsync("35=1|112=TEST");
        await peer.ExpectNothingAsync();
        clock.Advance(TimeSpan.FromSeconds(2_399));
        await peer.ExpectAsync("35=1|112=TEST");
        clock.Advance(TimeSpan.FromSeconds(1));

        await peer.ExpectClosedAsync();
    }

    [Fact]
    public async Task An_order_goes_nowhere_until_it_is_durable_and_is_asked_for_again_if_it_never_is()
    {
        await StartAsync(new FixSettings { FactsBetweenSnapshots = 3 });
        using var peer = new FixPeer(node, "CLIENT3");
        await peer.LogOnAsync();
        await ExecuteAsync("""
            CREATE TRIGGER refuse BEFORE INSERT ON journal WHEN NEW.persistence_id LIKE 'fix-%' BEGIN SELECT RAISE(ABORT, 'full'); END
            """);

        await peer.SendAsync($"35=D|11=A|{Order}");
        await peer.ExpectClosedAsync();
        Assert.Equal(404, (await node.Http.CallAsync("GET /v1/symbols/ABC/events")).Status);

        await ExecuteAsync("DROP TRIGGER refuse");
        await Eventually.True(async () => await peer.ReadAsync("nextInbound") == "2");
        await peer.LogOnAsync();
        await peer.ExpectAsync("35=2|7=2");
        await peer.WriteAsync(peer.Frame($"35=D|43=Y|122={FixText.Now}|11=A|{Order}", 2));
        await peer.ExpectAsync("150=0|11=A");

        // From here on, only a snapshot can recover it.
        await Eventually.True(async () => await ExecuteAsync("SELECT count(*) FROM snapshot WHERE persistence_id LIKE 'fix-%'") > 0);
        await ExecuteAsync("UPDATE journal SET message = x'00' WHERE persistence_id LIKE 'fix-%' AND sequence_number = 1");

        // Now the symbol carries an order out, and the session fails before it can store the report.
        await ExecuteAsync("""
            CREATE TRIGGER refuse BEFORE INSERT ON journal WHEN NEW.persistence_id LIKE 'fix-%' AND instr(NEW.message, CAST('11=B' AS BLOB))
            BEGIN SELECT RAISE(ABORT, 'full'); END
            """);
        await peer.SendAsync($"35=D|11=B|{Order}");
        await peer.ExpectClosedAsync();
        await Eventually.True(async () => await BidsAsync("EDGX") is ["200"]);
        await ExecuteAsync("DROP TRIGGER refuse");
        await Eventually.True(async () => await peer.ReadAsync("nextOutbound") == "6");

        await peer.LogOnAsync();
        await peer.SendAsync("35=2|7=5|16=0");
        await peer.ExpectAllAsync("34=5|150=0|11=B|43=Y", "35=4");
        await peer.ExpectNothingAsync();
        Assert.Equal(["200"], await BidsAsync("EDGX"));
    }

    private async Task StartAsync(FixSettings settings) =>
        node = await TestNode.StartAsync(options => options with { Fix = settings with { Clock = clock } });

    private async Task<List<string>> BidsAsync(string venue) =>
        (await node.Http.CallAsync($"GET /v1/symbols/ABC/books/{venue}")).Each("bids", "quantity");

    private async Task<long> ExecuteAsync(string sql)
    {
        await using var connection = await node.Running.Services.GetRequiredService<Database>().OpenAsync(default);
        return await connection.NumberAsync(sql, default);
    }
}
