using System.Collections.Concurrent;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Tools.Processes;
using QuickFix;

namespace Halftick.EndToEnd.Tests;

/// <summary><c>kill -9</c> while orders are in flight over HTTP and FIX: some delayed on their way to BZX, and some held for BYX.</summary>
public sealed class InFlightCrashTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly HttpClient http = new() { BaseAddress = new Uri($"http://127.0.0.1:{NodeProcess.FreePort()}") };
    private readonly HostPort fix = new("127.0.0.1", NodeProcess.FreePort());
    private readonly ConcurrentQueue<Message> reports = new();

    public void Dispose()
    {
        http.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task Each_is_carried_out_once_or_not_at_all_and_a_retry_doubles_none()
    {
        await using var first = await StartAsync();
        await http.RunAsync(
            "ABC", """{"command":"latency","venue":"BZX","ordersMs":2000,"reportsMs":300,"jitterMs":100}""",
            """{"command":"hold","venue":"BYX"}""");
        using FixClient bzx = NewClient(Exchange.Bzx), byx = NewClient(Exchange.Byx);
        await Eventually.True(() => bzx.Logons + byx.Logons == 2);

        // Orders keep setting out until the node is dead, so at the kill some have landed, some are in flight and some are not yet stored.
        var (ids, placed) = (new List<string>(), new List<Task>());
        using var dead = new CancellationTokenSource();
        var sending = Task.Run(async () =>
        {
            for (; !dead.IsCancellationRequested && ids.Count < 2_000; await Task.Delay(20))
            {
                ids.Add($"{ids.Count}");
                placed.AddRange(PlaceAsync("BZX", ids[^1]), PlaceAsync("BYX", ids[^1]));
                bzx.Send(Order($"BZX-{ids[^1]}"));
                byx.Send(Order($"BYX-{ids[^1]}"));
            }
        });
        await Eventually.True(() => reports.Count >= 5);
        await first.KillAsync();
        await dead.CancelAsync();
        await sending;
        await Task.WhenAll(placed).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);

        // What was stored lands with no help from its sender.
        await using var second = await StartAsync();
        Assert.Contains(await EventsAsync(), fact => fact is { Kind: "sent", Venue: "BYX" });
        Assert.DoesNotContain(await EventsAsync(), fact => fact is { Kind: "accepted", Venue: "BYX" });
        await http.RunAsync("ABC", """{"command":"release","venue":"BYX"}""");
        await Eventually.True(() => reports.Count >= 2 * ids.Count);
        await Eventually.True(async () => (await EventsAsync()).Sum(fact => fact.Kind == "sent" ? 1 : fact.Lands == "-" ? 0 : -1) == 0);

        var retries = await Task.WhenAll(ids.SelectMany(id => new[] { PlaceAsync("BZX", id), PlaceAsync("BYX", id) }));
        var events = await EventsAsync();
        var restart = events.FindLastIndex(fact => fact.Kind == "started");
        Assert.All(retries, answer => Assert.InRange(answer.Status, 200, 201));
        Assert.DoesNotContain(events, fact => fact.Kind is "rejected" or "cancelled");
        foreach (var venue in new[] { "BZX", "BYX" })
        {
            var accepted = events.FindAll(fact => fact.Kind == "accepted" && fact.Venue == venue);
            var expected = ids.ConvertAll(id => $"{venue}-{id}");
            Assert.Equal(expected.Order(), accepted.Where(fact => fact.ClOrdId == "-").Select(fact => fact.Order).Order());
            Assert.Equal(expected, accepted.Select(fact => fact.ClOrdId).Where(id => id != "-"));
            Assert.Equal(expected, reports.Select(report => report.GetString(Tag.ClOrdId)).Where(expected.Contains));
        }

        Assert.All(reports, report => Assert.Equal(Status.New, report.GetString(Tag.ExecType)));
        Assert.Contains(events[restart..], fact => events[..restart].Exists(sent => sent.Number == fact.Lands));
        Assert.Equal(0, (await CommandRun.Of(["audit", "--data", folder.File("data")])).Status);
    }

    private static Message Order(string id) => FixClient.Request(MsgType.NewOrder, id)
        .With(Tag.Symbol, "ABC").With(Tag.Side, "1").With(Tag.OrderQty, 100).With(Tag.OrdType, "2").With(Tag.Price, 10);

    private FixClient NewClient(Exchange exchange) =>
        new(new SessionName("CLIENT1", exchange), [fix], reports.Enqueue, heartbeatSeconds: 30);

    private Task<HttpAnswer> PlaceAsync(string venue, string id) =>
        http.PlaceAsync("ABC", $"{venue}-{id}", "buy", "10.00", $",\"venue\":\"{venue}\"");

    private async Task<NodeProcess> StartAsync()
    {
        // The client may take any time to come back, and its orders must still be there.
        var ports = folder.File("ports.json", """{"ports":[{"senderCompId":"CLIENT1","cancelOnDisconnect":false}]}""");
        var node = new NodeProcess(
            ["--http", http.BaseAddress!.Authority, "--fix", $"{fix}", "--fix-ports", ports, "--data", folder.File("data")]);
        await node.Ready.WaitAsync(Eventually.Deadline);
        return node;
    }

    private async Task<List<Fact>> EventsAsync()
    {
        List<Fact> events = [];
        while (await http.CallAsync($"GET /v1/symbols/ABC/events?after={events.Count}&limit=10000") is var page
            && page.Each("events", "number", "event", "venue", "order", "clOrdId", "lands") is [_, ..] more)
        {
            events.AddRange(more.Select(text => text.Split(' ')).Select(f => new Fact(f[0], f[1], f[2], f[3], f[4], f[5])));
        }

        return events;
    }

    private sealed record Fact(string Number, string Kind, string Venue, string Order, string ClOrdId, string Lands);
}
