using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Binary;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Tests.Gateways.Fix;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tests.Promises;

/// <summary>
/// A storage format's folder: a database, the story that was told to make it, and its events as they read then. It is written once, by the
/// release that brings the format in.
/// </summary>
internal sealed record FrozenFormat(int Number, string Folder)
{
    public const int Newest = FormatVersion.Newest;

    public static readonly Symbol Abc = Symbol.Parse("ABC");

    private const string StoryFile = "story.json", EventsFile = "events.jsonl";

    public bool Exists => Directory.Exists(Folder);

    public string Story => File.ReadAllText(PathOf(StoryFile));

    public string Events => this == Of(1) ? KeptEvents.InReleasedNames(EventsAsKept) : EventsAsKept;

    private string EventsAsKept => File.ReadAllText(PathOf(EventsFile));

    public static FrozenFormat Of(int number) => new(number, Promise.PathOf($"format-{number}"));

    public static OrderCommand Order(string id, Side side, int quantity) =>
        new() { Id = id, Venue = "BYX", Side = side, Quantity = quantity, Price = 9.95m };

    public static async Task<string> ReadEventsAsync(string data) =>
        (await CommandRun.Of(["export", "events", "--data", data, "--json"])).Out.ReplaceLineEndings("\n");

    public static async Task<IReadOnlyList<CommandResult>> TellAsync(TestNode node, string story)
    {
        using var body = new StringContent(story, null, "application/json");
        body.Headers.Add("Idempotency-Key", "story");
        using var response = await node.Http.PostAsync("v1/symbols/ABC/commands", body);
        var json = await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
        return JsonSerializer.Deserialize(json, ApiJson.Default.BatchResult)!.Results;
    }

    /// <summary>Gives a data folder with a copy of the database. Even to open the original could change it.</summary>
    public string CopyTo(ScratchFolder scratch)
    {
        File.Copy(PathOf(SqliteDatabase.FileName), scratch.File(SqliteDatabase.FileName));
        return scratch.File("");
    }

    /// <summary>Makes the folder, with today's product.</summary>
    public async Task FreezeAsync(string story)
    {
        Assert.False(Exists, $"Format {Number} is frozen, and is never written again.");
        using var scratch = new ScratchFolder();
        await WriteDatabaseAsync(story, scratch.File(SqliteDatabase.FileName));

        Directory.CreateDirectory(Folder);
        File.Copy(scratch.File(SqliteDatabase.FileName), PathOf(SqliteDatabase.FileName));
        File.WriteAllText(PathOf(StoryFile), story);
        File.WriteAllText(PathOf(EventsFile), await ReadEventsAsync(scratch.File("")));
    }

    private static async Task WriteDatabaseAsync(string story, string path)
    {
        var ports = new FixPorts(new Dictionary<SessionName, (FixPort, string?)>
        {
            [new SessionName("CLIENT1", Exchange.Edgx)] = (new FixPort { CancelOnDisconnect = false }, null),
        });
        await using var node = await TestNode.StartAsync(options =>
            options with { Symbols = new() { EventsBetweenSnapshots = 45 }, Fix = new FixSettings { Ports = ports } });
        await TellAsync(node, story);

        // A fault is no command of a symbol, so the story cannot tell of it.
        foreach (var kind in new VenueFault?[] { VenueFault.Rejecting, VenueFault.Silent, VenueFault.StaleFeed, null })
            await node.Market.SetFaultAsync(Exchange.Edga, kind, default);
        await node.Market.SendAsync(Abc, new CommandBatch([Order("THIRD", Side.Buy, 100)]), default);
        using var client = new FixPeer(node, "CLIENT1");
        await client.LogOnAsync();
        await client.SendAsync("35=D|11=KEPT|55=ABC|54=1|38=100|40=2|44=9.00");
        await client.ExpectAsync("35=8|11=KEPT|150=0");

        // The story delays EDGX's feed, and nothing follows that order to release its update.
        await Eventually.True(async () =>
            (await node.Http.CallAsync("GET /v1/symbols/ABC/events?limit=1000")).Each("events", "event") is [.., "feed-released"]);
        await using var connection = await node.Running.Database.OpenAsync(default);
        await Eventually.True(async () => await connection.NumberAsync("SELECT count(*) FROM snapshot", default) > 0);
        await connection.ExecuteAsync("VACUUM INTO @p0", default, path);
    }

    private string PathOf(string name) => Path.Combine(Folder, name);
}
