using Halftick.Node.Api;
using Halftick.Node.Trading.Journal;

namespace Halftick.EndToEnd.Tests.Clustering;

public class FaultTests(PostgresServer postgres) : IClassFixture<PostgresServer>
{
    [SkippableFact]
    public async Task A_fault_holds_on_every_node_at_once_and_through_a_kill()
    {
        await using var cluster = new TestCluster(await postgres.NewDatabaseAsync());
        await cluster.StartAsync([.. cluster.Members]);
        var symbols = Enumerable.Range(0, 9).Select(number => Symbol.Parse($"S{number}")).ToList();
        foreach (var symbol in symbols)
            await cluster.Members[0].SendAsync(symbol, new QuoteCommand("NYSE", 9m, 11m));
        await Eventually.True(async () => (await cluster.Members[0].ViewAsync()).Members.All(member => member.Symbols.Count > 0));

        await cluster.Members[0].Market.SetFaultAsync(Exchange.Bzx, VenueFault.Down, default);
        await cluster.Members[1].Market.SetFaultAsync(Exchange.Byx, VenueFault.Silent, default);
        Assert.All(await SendEverywhereAsync("A", "BZX"), result => Assert.Equal(RejectReason.Unavailable, result.Reason));
        Assert.All(await SendEverywhereAsync("B", "BYX"), result => Assert.True(result.InFlight));

        // The first change may be made before the others have removed it, and it misses that change.
        var killed = await cluster.HostOf(symbols[0]);
        await killed.Process.KillAsync();
        await cluster.Other(killed).Market.SetFaultAsync(Venue.Parse("NYSE"), VenueFault.Rejecting, default);
        Assert.All(await SendEverywhereAsync("C", "BZX"), result => Assert.Equal(RejectReason.Unavailable, result.Reason));
        await cluster.StartAsync(killed);
        await Eventually.True(async () => (await killed.ViewAsync()).Members.All(member => member.Symbols.Count > 0));
        Assert.All(await SendEverywhereAsync("D", "NYSE"), result => Assert.Equal(RejectReason.Unavailable, result.Reason));
        Assert.Null(await killed.Market.OrderAsync(symbols[0], "B", default));

        await killed.Market.SetFaultAsync(Exchange.Bzx, kind: null, default);
        await killed.Market.SetFaultAsync(Exchange.Byx, kind: null, default);
        Assert.All(await SendEverywhereAsync("E", "BZX"), result => Assert.True(result.Accepted));
        foreach (var symbol in symbols)
        {
            var events = (await killed.Http.CallAsync($"GET /v1/symbols/{symbol}/events")).Each("events", "event", "order");
            Assert.Equal(["accepted B", "accepted E"], events.Where(each => each.StartsWith("accepted", StringComparison.Ordinal)));
        }

        // Each through another node. They do not wait for a venue that is held.
        Task<CommandResult[]> SendEverywhereAsync(string id, string venue) => Task.WhenAll(symbols.Select(async (symbol, index) =>
        {
            var order = new OrderCommand { Id = id, Venue = venue, Side = Side.Buy, Quantity = 100, Price = 10m };
            var through = cluster.Running.ElementAt(index % cluster.Running.Count());
            return (await through.Market.SendAsync(symbol, new CommandBatch([order]) { WaitForDelays = true }, default)).Results[0];
        }));
    }
}
