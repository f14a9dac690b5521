using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Trading.MarketData;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>An image, for all the subscribers that start at the same update. Its memory is counted until the last has sent it.</summary>
internal sealed class SharedImage(Image image, MemoryLease? lease = null) : Published(image, [], nbbo: null, [])
{
    /// <summary>For each order: its place in the image, and its JSON.</summary>
    public const int OrderBytes = 200;

    private readonly Lock gate = new();
    private readonly Dictionary<bool, byte[]> snapshots = [];
    private readonly Lazy<ConsolidatedQuotes> quotes = new(() => new PublicMarket(image).Quotes);
    private int holders = 1;

    public Image Image => image;

    public override Quote? Nbbo => quotes.Value.Nbbo;

    public override IReadOnlyList<VenueQuote> Quotes => quotes.Value.Venues;

    public byte[] Snapshot(Symbol symbol, bool withOrders)
    {
        lock (gate)
        {
            if (snapshots.TryGetValue(withOrders, out var made))
                return made;

            // Straight to an array, the serializer would leave buffers of the whole size in the shared pool.
            using var json = new MemoryStream();
            JsonSerializer.Serialize(json, JsonFeed.Snapshot(symbol, image, withOrders), ApiJson.Default.FeedSnapshotView);
            return snapshots[withOrders] = json.ToArray();
        }
    }

    /// <summary>Call it under the lock of the symbol's feeds, as also <see cref="Release"/>.</summary>
    public void Hold() => holders++;

    /// <summary>True for the last holder.</summary>
    public bool Release()
    {
        if (--holders == 0)
            lease?.Dispose();
        return holders == 0;
    }
}
