using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Gateways.Http;

/// <summary>A symbol's numbered events: a page at a time, or live over a WebSocket.</summary>
internal sealed class EventEndpoints(EventHistory history, WebSocketSender sockets)
{
    private const int UsualPage = 1_000, LargestPage = 10_000;

    // Bounds the search for a trader's events among everyone else's.
    private const int MostPassedOver = 100_000;

    public void Map(RouteGroupBuilder symbol) => symbol.MapGet("events", ReadAsync).Produces<EventPage>().Allow(Audience.Accounts)
        .WithTags("Market").WithName("readEvents").WithSummary("Read a symbol's events")
        .WithDescription("All of them for an operator; for a trader, those of its own orders. "
            + "Open this route as a WebSocket to get the same events live, one in each text message.")
        .WithQuery<long>("after", "The number of the last event that you have. The default, 0, starts at the first.")
        .WithQuery<int>("limit", $"The most events in a page: {UsualPage:N0} by default, up to {LargestPage:N0}.")
        .WithQuery<bool>("explain", "Add a sentence that explains each event.");

    private async Task<IResult> ReadAsync(string symbol, HttpContext http)
    {
        var (name, after, explain) =
            (Parameters.Symbol(symbol), http.Number("after", 0, long.MaxValue - 1, otherwise: 0), http.Switch("explain"));
        var (caller, text) = (http.Caller(), name.ToString());
        if (!http.WebSockets.IsWebSocketRequest)
        {
            var limit = (int)http.Number("limit", 1, LargestPage, UsualPage);
            return TypedResults.Ok(await PageAsync(name, after, limit, Show, http.RequestAborted));
        }

        await sockets.StreamAsync(http, cancellation => history.FollowAsync(name, after, cancellation)
            .SelectMany(page => page.Entries.Select(Show).OfType<EventView>())
            .Select(shown => JsonSerializer.SerializeToUtf8Bytes(shown, ApiJson.Default.EventView)));
        return TypedResults.Empty;

        EventView? Show(JournalEntry entry) => entry.ShownTo(caller, text, explain);
    }

    private async Task<EventPage> PageAsync(
        Symbol symbol, long after, int limit, Func<JournalEntry, EventView?> show, CancellationToken cancellation)
    {
        List<EventView> events = [];
        var (next, last) = (after, 0L);
        await foreach (var page in history.ReadAsync(symbol, after, wait: false, cancellation))
        {
            last = page.LastDurable;
            foreach (var entry in page.Entries)
            {
                next = entry.Number;
                if (show(entry) is { } shown)
                    events.Add(shown);
                if (events.Count == limit || next - after - events.Count == MostPassedOver)
                    return new EventPage(events, next, last);
            }
        }

        return new EventPage(events, next, last);
    }
}
