using Halftick.Node.Api;
using Halftick.Node.Gateways.Feeds;

namespace Halftick.Node.Gateways.Http;

/// <summary>A symbol's public market data: a snapshot, and over a WebSocket the updates that follow it.</summary>
internal sealed class FeedEndpoints(FeedSource source, WebSocketSender sockets)
{
    public void Map(RouteGroupBuilder symbol) => symbol.MapGet("feed", ReadAsync).Produces<FeedSnapshotView>().Allow(Audience.Accounts)
        .WithTags("Market").WithName("readFeed").WithSummary("Read the public books, quotes and latest trades")
        .WithDescription("Open this route as a WebSocket to get the same snapshot and then numbered updates, one in each text message.")
        .WithQuery<long>("after", "For a WebSocket: the number of the last update that you have, to go on without a snapshot.")
        .WithQuery<bool>("orders", "List each book's displayed orders in the snapshot.");

    private async Task<IResult> ReadAsync(string symbol, HttpContext http)
    {
        var (name, withOrders) = (Parameters.Symbol(symbol), http.Switch("orders"));
        long? after = http.Number("after", 0, long.MaxValue - 1, otherwise: -1) is >= 0 and var number ? number : null;
        if (!http.WebSockets.IsWebSocketRequest)
            return TypedResults.Ok(JsonFeed.Snapshot(name, await source.ReadAsync(name, http.Lease(), http.RequestAborted), withOrders));

        await sockets.StreamAsync(http, cancellation => JsonFeed.FollowAsync(source, name, after, withOrders, cancellation));
        return TypedResults.Empty;
    }
}
