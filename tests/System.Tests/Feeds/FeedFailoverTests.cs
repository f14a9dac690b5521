using Halftick.EndToEnd.Tests.Clustering;
using Halftick.Node.Api;
using Halftick.Node.Tools.Flow;
using Halftick.Node.Trading.MarketData;

namespace Halftick.EndToEnd.Tests.Feeds;

public class FeedFailoverTests(PostgresServer postgres) : IClassFixture<PostgresServer>
{
    private static readonly Symbol Abc = Symbol.Parse("ABC");

    [SkippableFact]
    public async Task Every_subscriber_rebuilds_the_public_books_whenever_it_joined_and_whichever_node_died()
    {
        await using var cluster = new TestCluster(await postgres.NewDatabaseAsync());
        await cluster.StartAsync([.. cluster.Members]);
        var flow = new OrderFlow(seed: 7);
        await cluster.Members[0].SendAsync(Abc, [.. flow.Opening(), new LatencyCommand("EDGX", FeedMs: 20)]);
        var doomed = await cluster.HostOf(Abc);
        var (survivor, third) = (cluster.Other(doomed), cluster.Running.Last(member => member != doomed));
        var (stayed, moved, late) = (new JsonBooks(), new JsonBooks(), new JsonBooks());
        using var staying = await FeedSocket.ConnectAsync(survivor.Url, "ABC");
        using var leaving = await FeedSocket.ConnectAsync(doomed.Url, "ABC");
        using var stayingPitch = await PitchClient.ConnectAsync(survivor.Feed, "EDGX");
        var heard = await staying.ReadToAsync(0, stayed);
        var heardOnTwoNodes = await leaving.ReadToAsync(0, moved);

        // Far enough for snapshots, and for the start of the feed to have left the window. One client is behind when its node dies.
        while (stayed.Number < 2 * FeedMemory.Window)
            heard.AddRange(await staying.ReadToAsync(await TradeAsync(), stayed));
        heardOnTwoNodes.AddRange(await leaving.ReadToAsync(stayed.Number - 2_000, moved));

        // BZX's updates are still waiting when the symbol's node dies, and when the others join.
        await survivor.SendAsync(Abc, new LatencyCommand("BZX", FeedMs: 60_000));
        await TradeAsync();
        await doomed.Process.KillAsync();
        await Eventually.True(async () => (await survivor.Http.CallAsync("GET /v1/symbols/ABC/nbbo")).Status == 200);
        await TradeAsync();
        using var resumed = await FeedSocket.ConnectAsync(third.Url, "ABC", after: moved.Number);
        using var joined = await FeedSocket.ConnectAsync(third.Url, "ABC", after: 1);
        using var latePitch = await PitchClient.ConnectAsync(third.Feed, "EDGX ABC");
        await TradeAsync();
        await survivor.SendAsync(Abc, new LatencyCommand("BZX", FeedMs: 0), new LatencyCommand("EDGX", FeedMs: 0));
        await survivor.SendAsync(Abc, new HaltCommand());

        var last = await LastAsync();
        heard.AddRange(await staying.ReadToAsync(last, stayed));
        heardOnTwoNodes.AddRange(await resumed.ReadToAsync(last, moved));
        Assert.Equal("snapshot", (await joined.ReadToAsync(last, late))[0].Fields("type"));
        Assert.Equal(heard.Select(message => $"{message}"), heardOnTwoNodes.Select(message => $"{message}"));
        var depth = await ShownOrder.DepthAsync(survivor.Http, "ABC");
        var nbbo = (await survivor.Http.CallAsync("GET /v1/symbols/ABC/nbbo")).Fields("bid", "bidSize", "offer", "offerSize");
        Assert.All([stayed, moved, late], books => Assert.Equal((depth, nbbo, 1), (books.Depth, books.Nbbo, books.Snapshots)));
        Assert.Equal(stayed.Orders, late.Orders);
        foreach (var client in new[] { stayingPitch, latePitch })
        {
            await client.ReadUntilAsync(books => books.Log is [.., "31 ABC H"]);
            Assert.Equal(await ShownOrder.DepthAsync(survivor.Http, "ABC", "EDGX"), ShownOrder.Depth(client.Books.Orders("ABC")));
        }

        Assert.NotEmpty(latePitch.Books.Ids);
        Assert.Equal(stayingPitch.Books.Ids, latePitch.Books.Ids);

        async Task<long> TradeAsync()
        {
            await survivor.SendAsync(Abc, [.. Enumerable.Range(0, 2_000).Select(_ => flow.Next())]);
            return await LastAsync();
        }

        async Task<long> LastAsync() => (await survivor.Http.CallAsync("GET /v1/symbols/ABC/feed")).Json.GetProperty("number").GetInt64();
    }
}
