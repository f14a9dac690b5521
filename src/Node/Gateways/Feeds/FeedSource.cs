using System.Runtime.CompilerServices;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Trading.MarketData;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>
/// A symbol's public updates, on any node. The symbol gives each subscriber a copy of its publisher's state, which then follows the
/// journal at the subscriber's own pace. So a slow one holds nothing in the symbol, and a failover changes nothing that it sees.
/// </summary>
internal sealed class FeedSource(Gateway gateway, EventHistory history)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    public async Task<Image> ReadAsync(Symbol symbol, CancellationToken cancellation) =>
        PublisherState.FromBytes((await gateway.ReadFeedAsync(symbol, after: null, cancellation)).State.Value).ToImage();

    /// <summary>An <see cref="Image"/>, and then every update after it, for ever. A symbol that does not exist yet is empty.</summary>
    /// <param name="after">Asks for an image that is no later than this update.</param>
    public async IAsyncEnumerable<Update> FollowAsync(Symbol symbol, long? after, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var start = await StartAsync(symbol, after, cancellation);
        var updates = new Queue<Update>();
        var publisher = new Publisher(PublisherState.FromBytes(start.State.Value), updates.Enqueue);
        yield return publisher.State.ToImage() with { Resumes = start.Resumes };
        await foreach (var page in history.FollowAsync(symbol, publisher.State.LastEntry, cancellation))
        {
            foreach (var entry in page.Entries)
            {
                publisher.Follow(entry.Number, entry.Time, entry.Event);
                while (updates.TryDequeue(out var update))
                    yield return update;
            }
        }
    }

    private async Task<FeedStart> StartAsync(Symbol symbol, long? after, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return await gateway.ReadFeedAsync(symbol, after, cancellation);
            }
            catch (SymbolException error) when (error.Declined.Error is SymbolError.UnknownSymbol)
            {
                return new FeedMemory().StartFor(after);
            }
            catch (SymbolException error) when (error.Declined.Error is not SymbolError.Damaged)
            {
                await Task.Delay(Pause, cancellation);
            }
        }
    }
}
