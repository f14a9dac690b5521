using System.Runtime.CompilerServices;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Trading.MarketData;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>
/// A symbol's public updates, on any node. The symbol gives the node a copy of its publisher's state, which then follows the journal for
/// all of the node's subscribers. So a slow one holds nothing in the symbol, and a failover changes nothing that it sees.
/// </summary>
internal sealed class FeedSource(Gateway gateway, EventHistory history, MemoryBudget memory)
{
    /// <summary>A subscriber's buffers, and the updates on their way to it.</summary>
    public const int SubscriberBytes = 128 << 10;

    // What a subscriber takes for each of its symbols.
    private const int ReaderBytes = 2 << 10;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private readonly Dictionary<Symbol, (SymbolFeeds Feeds, int Readers)> followed = [];

    /// <param name="lease">Counts the image, and a view of it.</param>
    public async Task<Image> ReadAsync(Symbol symbol, MemoryLease lease, CancellationToken cancellation)
    {
        var start = await lease.FitAsync(
            () => gateway.ReadFeedAsync(symbol, after: null, cancellation), read => OrdersIn(read) * SharedImage.OrderBytes, cancellation);
        return PublisherState.FromBytes(start.State.Value).ToImage();
    }

    /// <summary>A <see cref="SharedImage"/>, and then every update after it, for ever. A symbol that does not exist yet is empty.</summary>
    /// <param name="after">The last update that the subscriber has. If the feed goes on from there, the image is empty.</param>
    /// <exception cref="NoMemoryException">There is no room for the subscriber, or for all that it has fallen behind by.</exception>
    public async IAsyncEnumerable<Published> FollowAsync(
        Symbol symbol, long? after, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var lease = memory.Open(MemoryUse.Subscribers);
        await lease.NeedAsync(ReaderBytes, cancellation);
        var (feeds, reader) = (Count(symbol, readers: 1), new FeedReader());
        SharedImage? image = null;
        try
        {
            yield return image = await JoinAsync(symbol, feeds, reader, after, cancellation) is { } entry
                ? await feeds.ImageAsync(reader, entry, cancellation)
                : new SharedImage(new PublisherState().ToImage() with { Number = after!.Value, Resumes = true });
            feeds.Release(image);
            image = null;
            while (true)
            {
                foreach (var update in await feeds.ReadAsync(reader, cancellation))
                    yield return update;
            }
        }
        finally
        {
            if (image is not null)
                feeds.Release(image);
            feeds.Leave(reader);
            Count(symbol, readers: -1);
        }
    }

    private static long OrdersIn(FeedStart start) => PublisherState.OrdersIn(start.State.Value);

    private static async Task<T> PatientlyAsync<T>(Func<Task<T>> ask, Func<T> ifUnknown, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return await ask();
            }
            catch (SymbolException error) when (error.Declined.Error is SymbolError.UnknownSymbol)
            {
                return ifUnknown();
            }
            catch (SymbolException error) when (error.Declined.Error is not SymbolError.Damaged)
            {
                await Task.Delay(Pause, cancellation);
            }
        }
    }

    private SymbolFeeds Count(Symbol symbol, int readers)
    {
        lock (followed)
        {
            var (feeds, before) = followed.GetValueOrDefault(symbol);
            feeds ??= new SymbolFeeds(memory, (entry, ended) => history.FollowAsync(symbol, entry, ended));
            followed[symbol] = (feeds, before + readers);
            if (before + readers == 0)
                followed.Remove(symbol);
            return feeds;
        }
    }

    // Gives the entry that the reader's image must include, which is all that was durable when it came; null if it resumes.
    private async Task<long?> JoinAsync(Symbol symbol, SymbolFeeds feeds, FeedReader reader, long? after, CancellationToken cancellation)
    {
        await feeds.Starting.WaitAsync(cancellation);
        var lease = memory.Open(MemoryUse.Subscribers);
        try
        {
            if (after is { } last && feeds.TryResume(reader, last))
                return null;
            if (after is null && feeds.Count > 0 && await DurableAsync() is var durable && feeds.TryJoin(reader, durable))
                return durable;

            var start = await lease.FitAsync(StartAsync, read => SharedFeed.BytesOf(OrdersIn(read), updates: 0), cancellation);
            var state = PublisherState.FromBytes(start.State.Value);
            var entry = state.LastEntry;
            if (start.Resumes || !feeds.TryJoin(reader, entry))
            {
                feeds.Start(reader, start.Resumes ? after : null, state, lease);
                lease = null;
            }

            return start.Resumes ? null : entry;
        }
        finally
        {
            lease?.Dispose();
            feeds.Starting.Release();
        }

        Task<FeedStart> StartAsync() =>
            PatientlyAsync(() => gateway.ReadFeedAsync(symbol, after, cancellation), () => new FeedMemory().StartFor(after), cancellation);

        Task<long> DurableAsync() => PatientlyAsync(() => gateway.LastDurableAsync(symbol, cancellation), () => 0, cancellation);
    }
}
