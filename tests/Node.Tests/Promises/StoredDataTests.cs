using Halftick.Node.Api;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Tests.Gateways.Fix;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using static Halftick.Node.Tests.Promises.FrozenFormat;

namespace Halftick.Node.Tests.Promises;

/// <summary>Every release must open the database of each format up to its own, each in a folder of <c>tests/promises</c>.</summary>
public sealed class StoredDataTests : IDisposable
{
    // By format. A new kind of event needs a new format, whose story tells of it.
    private static readonly Dictionary<int, int> KindsOfEvent = new() { [1] = 29, [2] = 39 };

    private readonly ScratchFolder scratch = new();

    public static TheoryData<int> Formats => [.. Enumerable.Range(1, Newest)];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_newest_format_has_a_folder_with_every_kind_of_event()
    {
        var (newest, draft) = (Of(Newest), Promise.PathOf("next-story.json"));
        if (Promise.IsUpdating && !newest.Exists && File.Exists(draft))
        {
            await newest.FreezeAsync(File.ReadAllText(draft));
            File.Delete(draft);
        }

        Assert.True(newest.Exists, $"""
            Format {Newest} has no folder in tests/promises. Copy the last format's story.json to next-story.json there, add
            commands that store all that is new and leave the same orders open, and run this test with UPDATE_PROMISES=1.
            """);
        Assert.Equal(EventFormat.Events.Types.Count, Assert.Contains(Newest, KindsOfEvent));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public Task Every_kind_of_event_and_the_snapshot_read_as_they_were_written(int format) => ReadsAsWrittenAsync(Of(format));

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task A_node_trades_on_from_it(int format)
    {
        await using var node = await TestNode.StartAsync(options => options with { DataFolder = Of(format).CopyTo(scratch) });

        Assert.All(await TellAsync(node, Of(format).Story), result => Assert.True(result.Repeated));
        var results = (await node.Market.SendAsync(
            Abc,
            new CommandBatch([new ReleaseCommand(), Order("SWEEP", Side.Sell, 300) with { Iso = true }]) { Events = true },
            default)).Results;

        Assert.Equal([("HELD", "REFUSED")], TradesOf(results[0]));
        Assert.Equal([("SWEEP", "FIRST"), ("SWEEP", "SECOND"), ("SWEEP", "THIRD")], TradesOf(results[1]));
        Assert.Equal(OrderStatus.Cancelled, (await node.Market.OrderAsync(Abc, "HELD", default))?.Status);
        Assert.Equal(10.03m, (await node.Market.OrderAsync(Abc, "PEG", default))?.Ranked);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task A_fix_session_carries_on_from_it(int format)
    {
        await using var node = await TestNode.StartAsync(options => options with { DataFolder = Of(format).CopyTo(scratch) });
        using var client = new FixPeer(node, "CLIENT1") { NextNumber = 3 };

        (await client.LogOnAsync()).Has("34=3");
        await client.SendAsync("35=2|7=2|16=2");
        await client.ExpectAsync("35=8|34=2|43=Y|11=KEPT|150=0");
        await client.SendAsync("35=F|11=GONE|41=KEPT");
        await client.ExpectAsync("35=8|11=GONE|41=KEPT|150=4");
    }

    [Fact]
    public async Task A_format_is_frozen_once_and_never_again()
    {
        var format = new FrozenFormat(Newest, scratch.File("format"));
        await format.FreezeAsync(Of(Newest).Story);

        await Assert.ThrowsAsync<Xunit.Sdk.FalseException>(() => format.FreezeAsync("{}"));

        Assert.Equal(Of(Newest).Story, format.Story);
        await ReadsAsWrittenAsync(format);
    }

    private static IEnumerable<(string?, string?)> TradesOf(CommandResult result) =>
        result.Events!.Where(view => view.Event == EventKind.Trade).Select(view => (view.Taker, view.Maker));

    private async Task ReadsAsWrittenAsync(FrozenFormat format)
    {
        var data = format.CopyTo(scratch);
        await using var database = SqliteDatabase.Existing(data);
        await using var connection = await database.OpenAsync(default);
        var entries = await new JournalReader(database).RowsAsync(Abc, 0, default).SelectMany(row => row.Entries()).ToListAsync();
        var snapshot = DeskSnapshot.FromBytes(Assert.Single(await connection.ListAsync(
            "SELECT snapshot FROM snapshot WHERE persistence_id = 'symbol-ABC'", row => row.GetFieldValue<byte[]>(0), default)));
        var kinds = entries.Select(entry => entry.Event).Concat(snapshot.Market).DistinctBy(fact => fact.GetType());

        Assert.Equal(format.Number, await connection.NumberAsync("SELECT max(version) FROM halftick_format", default));
        Assert.Equal(KindsOfEvent[format.Number], kinds.Count());
        Assert.InRange(snapshot.LastNumber, 1, entries.Count - 1);
        Assert.Equal(0, (await CommandRun.Of(["audit", "--data", data])).Status);
        if (KeptEvents.Differences(format.Events, await ReadEventsAsync(data)).ToList() is [_, ..] differences)
            Assert.Fail($"Format {format.Number} no longer reads as its events.jsonl says:\n  {string.Join("\n  ", differences)}");
    }
}
