using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Tests.Gateways.Fix;
using Halftick.Node.Trading;

namespace Halftick.Node.Tests.Promises;

/// <summary>
/// <c>format-1/halftick.db</c> was written by the first release, and every later one must open it. It is never written again: a new format
/// gets a folder of its own beside it.
/// </summary>
public sealed class StoredDataTests : IAsyncLifetime, IDisposable
{
    private const int KindsOfEvent = 29;

    private static readonly Symbol Abc = Symbol.Parse("ABC");
    private static readonly string Kept = Promise.PathOf($"format-1/{SqliteDatabase.FileName}");

    private readonly ScratchFolder scratch = new();

    private string Data => scratch.File("");

    public async Task InitializeAsync()
    {
        if (Promise.IsUpdating && !File.Exists(Kept))
            await WriteAsync();
        File.Copy(Kept, scratch.File(SqliteDatabase.FileName));
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Every_kind_of_event_and_the_snapshot_read_as_they_were_written()
    {
        await using var database = SqliteDatabase.Existing(Data);
        await using var connection = await database.OpenAsync(default);
        var entries = await new JournalReader(database).RowsAsync(Abc, 0, default).SelectMany(row => row.Entries()).ToListAsync();
        var snapshot = DeskSnapshot.FromBytes(Assert.Single(await connection.ListAsync(
            "SELECT snapshot FROM snapshot WHERE persistence_id = 'symbol-ABC'", row => row.GetFieldValue<byte[]>(0), default)));

        Assert.Equal(KindsOfEvent, entries.Select(entry => entry.Event).Concat(snapshot.Market).DistinctBy(fact => fact.GetType()).Count());
        Assert.InRange(snapshot.LastNumber, 1, entries.Count - 1);
        Assert.Equal(0, (await CommandRun.Of(["audit", "--data", Data])).Status);
        Promise.Holds("format-1/events.jsonl", InKeptNames((await CommandRun.Of(["export", "events", "--data", Data, "--json"])).Out));
    }

    [Fact]
    public async Task A_node_trades_on_from_it()
    {
        await using var node = await TestNode.StartAsync(options => options with { DataFolder = Data });

        Assert.All(await TellStoryAsync(node), result => Assert.True(result.Repeated));
        var results = (await node.Market.SendAsync(
            Abc,
            new CommandBatch([new ReleaseCommand(), Order("SWEEP", Side.Sell, 300) with { Iso = true }]) { Events = true },
            default)).Results;

        Assert.Equal([("HELD", "REFUSED")], TradesOf(results[0]));
        Assert.Equal([("SWEEP", "FIRST"), ("SWEEP", "SECOND"), ("SWEEP", "THIRD")], TradesOf(results[1]));
        Assert.Equal(OrderStatus.Cancelled, (await node.Market.OrderAsync(Abc, "HELD", default))?.Status);
        Assert.Equal(10.03m, (await node.Market.OrderAsync(Abc, "PEG", default))?.Ranked);
    }

    [Fact]
    public async Task A_fix_session_carries_on_from_it()
    {
        await using var node = await TestNode.StartAsync(options => options with { DataFolder = Data });
        using var client = new FixPeer(node, "CLIENT1") { NextNumber = 3 };

        (await client.LogOnAsync()).Has("34=3");
        await client.SendAsync("35=2|7=2|16=2");
        await client.ExpectAsync("35=8|34=2|43=Y|11=KEPT|150=0");
        await client.SendAsync("35=F|11=GONE|41=KEPT");
        await client.ExpectAsync("35=8|11=GONE|41=KEPT|150=4");
    }

    // The events kept beside the database spell three fields otherwise than the API does.
    private static string InKeptNames(string events) => events
        .Replace("\"commandNumber\":", "\"command\":").Replace("\"filled\":", "\"quantity\":").Replace("\"unfilled\":", "\"leaves\":");

    private static IEnumerable<(string?, string?)> TradesOf(CommandResult result) =>
        result.Events!.Where(view => view.Event == EventKind.Trade).Select(view => (view.Taker, view.Maker));

    private static OrderCommand Order(string id, Side side, int quantity) =>
        new() { Id = id, Venue = "BYX", Side = side, Quantity = quantity, Price = 9.95m };

    private static async Task<IReadOnlyList<CommandResult>> TellStoryAsync(TestNode node)
    {
        using var story = new StringContent(File.ReadAllText(Promise.PathOf("format-1/story.json")), null, "application/json");
        story.Headers.Add("Idempotency-Key", "story");
        using var response = await node.Http.PostAsync("v1/symbols/ABC/commands", story);
        var json = await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
        return JsonSerializer.Deserialize(json, ApiJson.Default.BatchResult)!.Results;
    }

    private static async Task WriteAsync()
    {
        var ports = new FixPorts(new Dictionary<SessionName, (FixPort, string?)>
        {
            [new SessionName("CLIENT1", Exchange.Edgx)] = (new FixPort { CancelOnDisconnect = false }, null),
        });
        await using var node = await TestNode.StartAsync(options =>
            options with { Symbols = new() { EventsBetweenSnapshots = 45 }, Fix = new FixSettings { Ports = ports } });
        await TellStoryAsync(node);
        await node.Market.SendAsync(Abc, new CommandBatch([Order("THIRD", Side.Buy, 100)]), default);
        using var client = new FixPeer(node, "CLIENT1");
        await client.LogOnAsync();
        await client.SendAsync("35=D|11=KEPT|55=ABC|54=1|38=100|40=2|44=9.00");
        await client.ExpectAsync("35=8|11=KEPT|150=0");

        await using var connection = await node.Running.Database.OpenAsync(default);
        await Eventually.True(async () => await connection.NumberAsync("SELECT count(*) FROM snapshot", default) > 0);
        await connection.ExecuteAsync("VACUUM INTO @p0", default, Kept);
    }
}
