using System.Data.Common;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Gateways.Feeds;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Gateways.Http;

/// <summary>A symbol's numbered events: a page at a time, or live over a WebSocket.</summary>
internal sealed class EventEndpoints(EventHistory history, WebSocketSender sockets, MemoryBudget memory)
{
    private const int UsualPage = 1_000, LargestPage = 10_000;

    // Bounds the search for a trader's events, or an order's, among all the others.
    private const int MostPassedOver = 100_000;

    public void Map(RouteGroupBuilder symbol) => symbol.MapGet("events", ReadAsync).Produces<EventPage>().Allow(Audience.Accounts)
        .WithTags("Market").WithName("readEvents").WithSummary("Read a symbol's events")
        .WithDescription("All of them for an operator; for a trader, those of its own orders. "
            + "Open this route as a WebSocket to get the same events live, one in each text message.")
        .WithQuery<long>("after", "The number of the last event that you have. The default, 0, starts at the first.")
        .WithQuery<int>("limit", $"The most events in a page: {UsualPage:N0} by default, up to {LargestPage:N0}.")
        .WithQuery<bool>("explain", "Add a sentence that explains each event.")
        .WithQuery<string>("order", "Only the events that name an order with this id, as their order, taker or maker.")
        .WithQuery<string>("clOrdId", "Only the events of an order whose first or latest ClOrdID is this.");

    // Ends at a page that does not fit, and only when it would: whoever waits for room must hold nothing meanwhile.
    private static async IAsyncEnumerable<EntryPage> FittingAsync(
        IAsyncEnumerable<EntryPage> pages, MemoryLease lease, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var wanted = 0L;
        await foreach (var page in pages)
        {
            if (!lease.TrySet(page.HeldBytes()))
            {
                wanted = page.HeldBytes();
                break;
            }

            yield return page;
        }

        lease.Set(0);
        await lease.NeedAsync(wanted, cancellation);
    }

    private async Task<IResult> ReadAsync(string symbol, HttpContext http)
    {
        var (name, after, explain) =
            (Parameters.Symbol(symbol), http.Number("after", 0, long.MaxValue - 1, otherwise: 0), http.Switch("explain"));
        var (caller, text, order, clOrdId) = (http.Caller(), name.ToString(), http.OrderId("order"), http.Text("clOrdId"));
        await (http.WebSockets.IsWebSocketRequest
            ? sockets.StreamAsync(http, cancellation => FollowAsync(name, after, Show, cancellation))
            : WritePageAsync(http, name, after, (int)http.Number("limit", 1, LargestPage, UsualPage), Show));
        return TypedResults.Empty;

        EventView? Show(JournalEntry entry) =>
            (order ?? clOrdId) is null || IsAskedFor(entry.Order, entry.Labels) || IsAskedFor(entry.Other, entry.OtherLabels)
                ? entry.ShownTo(caller, text, explain)
                : null;

        // A trader must not learn the id of the order that it traded with by guessing it.
        bool IsAskedFor(OrderName? named, OrderLabels? labels) => named is var (account, id) && id == (order ?? id)
            && (clOrdId is null || labels?.HasClOrdId(clOrdId) == true) && (caller.IsOperator || account == caller.Account);
    }

    private async IAsyncEnumerable<byte[]> FollowAsync(
        Symbol symbol, long after, Func<JournalEntry, EventView?> show, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var lease = memory.Open(MemoryUse.Subscribers, assuredBytes: FeedSource.SubscriberBytes);
        while (true)
        {
            await foreach (var page in FittingAsync(history.FollowAsync(symbol, after, cancellation), lease, cancellation))
            {
                foreach (var shown in page.Entries.Select(show).OfType<EventView>())
                    yield return JsonSerializer.SerializeToUtf8Bytes(shown, ApiJson.Default.EventView);
                after += page.Entries.Count;
            }
        }
    }

    private async Task WritePageAsync(HttpContext http, Symbol symbol, long after, int limit, Func<JournalEntry, EventView?> show)
    {
        using var writer = new EventPageWriter(http);
        var (next, last) = (after, (long?)null);
        try
        {
            while (!await TryFillAsync())
                continue;
        }
        catch (Exception error) when (http.Response.HasStarted
            && error is SymbolException or NoMemoryException or InvalidDataException or DbException or TimeoutException)
        {
            // It is too late for a problem document. The page ends early, and the request for the next one meets the error.
        }

        await writer.EndAsync(next, last!.Value);

        async Task<bool> TryFillAsync()
        {
            var pages = history.ReadAsync(symbol, next, wait: false, http.RequestAborted);
            await foreach (var page in FittingAsync(pages, http.Lease(), http.RequestAborted))
            {
                last = page.LastDurable;
                foreach (var entry in page.Entries)
                {
                    next = entry.Number;
                    if (show(entry) is { } shown)
                        await writer.AddAsync(shown);
                    if (writer.Count == limit || next - after - writer.Count == MostPassedOver)
                        return true;
                }
            }

            return next >= last;
        }
    }
}
