using Halftick.Node.Cluster.Storage;
using Halftick.Node.Tests.Cluster.Metrics;
using Halftick.Node.Tests.Gateways.Fix;

namespace Halftick.Node.Tests.Cluster.Storage;

/// <summary>The test takes a running node's last rows away, and says that the database has changed, as a failover would.</summary>
public sealed class LostRowsTests : IAsyncLifetime
{
    private const string Order = "55=ABC|54=1|38=100|40=2|44=10.01";

    private TestNode node = null!;

    public async Task InitializeAsync() => node = await TestNode.StartAsync();

    public async Task DisposeAsync() => await node.DisposeAsync();

    [Fact]
    public async Task A_symbol_loses_only_what_the_copy_lacks_and_says_so()
    {
        await node.Http.PlaceAsync("ABC", "A", "buy", "10.00");
        await node.Http.PlaceAsync("XYZ", "A", "buy", "10.00");
        await CopyAsync();
        await node.Http.PlaceAsync("ABC", "B", "buy", "10.01");
        using FeedSocket abc = await SubscribeAsync("ABC"), xyz = await SubscribeAsync("XYZ");

        node.Errors.Expect("The database has lost the last 1 rows of ABC");
        await SwitchToCopyAsync();

        Assert.Equal(404, (await node.Http.CallAsync("GET /v1/symbols/ABC/orders/B")).Status);
        Assert.Equal(201, (await node.Http.PlaceAsync("ABC", "C", "buy", "10.02")).Status);
        Assert.Equal(1, (await Scrape.Of(node))["halftick_journal_rows_lost_total"]);
        await Eventually.True(async () => await abc.ReceiveAsync() is null);
        Assert.StartsWith("events-lost: the database has lost events of ABC", abc.CloseReason);

        // The other symbol was checked, and has not had to recover. Its subscriber goes on.
        await node.Http.PlaceAsync("XYZ", "B", "buy", "10.01");
        await Eventually.True(async () => (await xyz.ReceiveAsync())!.Value.Fields("type") != "heartbeat");
        Assert.Single((await node.Http.CallAsync("GET /v1/symbols/XYZ/events")).Each("events", "event"), "started");

        await node.StopAsync();
        await node.InitializeAsync();
        Assert.Equal(["C", "A"], (await node.Http.CallAsync("GET /v1/symbols/ABC/orders")).Each("orders", "id"));
    }

    [Fact]
    public async Task A_session_keeps_its_numbers_and_tells_its_client()
    {
        using var peer = new FixPeer(node, "CLIENT1");
        await peer.LogOnAsync();
        await peer.SendAsync($"35=D|11=A|{Order}");
        await peer.ExpectAsync("34=2|150=0|11=A");
        await CopyAsync();
        await peer.SendAsync($"35=D|11=B|{Order}");
        var lost = await peer.ExpectAsync("34=3|150=0|11=B");

        node.Errors.Expect("rows of the FIX session CLIENT1-EDGX");
        node.Errors.Expect("rows of ABC");
        await SwitchToCopyAsync();
        await peer.ExpectClosedAsync();

        await Eventually.True(async () => await peer.ReadAsync("nextInbound", "nextOutbound") == "4 5");
        (await peer.LogOnAsync()).Has("34=5");
        await peer.SendAsync("35=2|7=4|16=4");
        await peer.ExpectAsync("35=B|34=4|33=1|58=Your requests from MsgSeqNum 3 on, and our reports from 3 on, may have been undone.*");
        await peer.SendAsync($"35=D|11=C|{Order}");
        Assert.NotEqual(lost[37], (await peer.ExpectAsync("150=0|11=C"))[37]);
        Assert.Equal(["200"], (await node.Http.CallAsync("GET /v1/symbols/ABC/books/EDGX")).Each("bids", "quantity"));
    }

    private async Task<FeedSocket> SubscribeAsync(string symbol)
    {
        var socket = await FeedSocket.ConnectAsync(node.Url, symbol);
        await Eventually.True(async () => (await socket.ReceiveAsync())!.Value.Fields("type") == "heartbeat");
        return socket;
    }

    private Task CopyAsync() => ExecuteAsync("CREATE TABLE copied AS SELECT max(ordering) AS last FROM journal");

    private async Task SwitchToCopyAsync()
    {
        await ExecuteAsync("DELETE FROM journal WHERE ordering > (SELECT last FROM copied)");
        node.Running.Database.Status.BeginEpoch();
    }

    private async Task ExecuteAsync(string sql)
    {
        await using var connection = await node.Running.Database.OpenAsync(default);
        await connection.NumberAsync(sql, default);
    }
}
