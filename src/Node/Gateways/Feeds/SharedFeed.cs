using Halftick.Node.Cluster.Memory;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.MarketData;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>A subscriber's place in a symbol's updates.</summary>
internal sealed class FeedReader
{
    public SharedFeed? Feed { get; set; }

    /// <summary>The last update that it has taken; null until it has its image.</summary>
    public long? After { get; set; }

    /// <summary>Why it can have no more.</summary>
    public Exception? Failure { get; set; }
}

/// <summary>
/// One copy of a symbol's publisher, and the updates that some of its readers have yet to take. <see cref="SymbolFeeds"/> locks it.
/// </summary>
internal sealed class SharedFeed
{
    /// <summary>It follows the journal until its fastest reader has this many updates to take.</summary>
    public const int MostAhead = 1_024;

    /// <summary>For each order: its row in the publisher, and a price level of its own.</summary>
    public const int OrderBytes = 160;

    private const int OwnBytes = 16 << 10;

    private readonly Publisher publisher;
    private readonly PublicMarket market;
    private readonly List<Published> kept;
    private int mostOrders;

    /// <param name="kept">The last updates that led to this state.</param>
    public SharedFeed(PublisherState state, MemoryLease lease, List<Published> kept)
    {
        (Lease, this.kept, market) = (lease, kept, new PublicMarket(state.ToImage()));
        publisher = new Publisher(state, update => kept.Add(Published.In(market, update)));
    }

    public MemoryLease Lease { get; }

    public PublisherState State => publisher.State;

    public HashSet<FeedReader> Readers { get; } = [];

    /// <summary>Stops its following of the journal.</summary>
    public CancellationTokenSource Ended { get; } = new();

    /// <summary>Its latest image, while some subscriber is sending that.</summary>
    public SharedImage? Image { get; set; }

    public int KeptCount => kept.Count;

    /// <summary>What the page that it is following holds.</summary>
    public long PageBytes { get; set; }

    public long Bytes => BytesOf(mostOrders = Math.Max(mostOrders, State.Size), kept.Count) + PageBytes;

    public bool IsWanted => Readers.Any(reader => reader.After is not { } after || State.Number - after < MostAhead);

    private long Dropped => State.Number - kept.Count;

    public static long BytesOf(long orders, long updates) => OwnBytes + (orders * OrderBytes) + (updates * Published.Bytes);

    public bool CanGoOnFrom(long after) => after >= Dropped && after <= State.Number;

    public void Follow(JournalEntry entry) => publisher.Follow(entry);

    /// <summary>The first updates after one, if there are any yet.</summary>
    public List<Published> After(long after, int most) =>
        after >= State.Number ? [] : kept.GetRange((int)(after - Dropped), (int)Math.Min(most, State.Number - after));

    /// <summary>Lets go of the updates that every reader has taken.</summary>
    public void Trim()
    {
        var slowest = Math.Min(State.Number, Readers.Min(reader => reader.After) ?? long.MaxValue);
        kept.RemoveRange(0, (int)(slowest - Dropped));
        if (kept.Capacity > 4 * Math.Max(kept.Count, 64))
            kept.TrimExcess();
    }
}
