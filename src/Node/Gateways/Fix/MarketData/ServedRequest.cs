using Halftick.Node.Access.Accounts;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Gateways.Feeds;

namespace Halftick.Node.Gateways.Fix;

/// <summary>A Market Data Request that has been taken: what it is counted against, and its reading of the feed.</summary>
internal sealed class ServedRequest(MarketDataRequest request, Account.Subscription? counted, MemoryLease lease, FeedSource source)
    : IDisposable
{
    private readonly CancellationTokenSource ended = new();

    public MarketDataRequest Request => request;

    public Account.Subscription? Counted => counted;

    public MemoryLease Lease => lease;

    public Dictionary<Symbol, (Instrument Instrument, TopOfBook Book)> Books { get; } =
        request.Instruments.ToDictionary(each => each.Symbol, each => (each, new TopOfBook(request)));

    public int SnapshotsLeft { get; set; } = request.Instruments.Count;

    public bool IsEnded { get; private set; }

    public Exception? Failure { get; private set; }

    /// <param name="fallDue">Is given each symbol that has a message to send, or null after a <see cref="Failure"/>.</param>
    public void Start(Action<Instrument?> fallDue)
    {
        var stop = ended.Token;
        _ = Task.Run(() => FollowAsync(fallDue, stop), CancellationToken.None);
    }

    public void Dispose()
    {
        IsEnded = true;
        _ = ended.CancelAsync();
        counted?.Dispose();
        lease.Dispose();
    }

    private async Task FollowAsync(Action<Instrument?> fallDue, CancellationToken stop)
    {
        try
        {
            using var subscription = new Subscription(source, stop);
            foreach (var symbol in Books.Keys)
                subscription.Add(symbol, after: null);
            for (; ; await subscription.WaitAsync())
            {
                while (subscription.TryRead(out var next))
                {
                    var (instrument, book) = Books[next.Symbol];
                    if ((request.Subscribes || next.Published is SharedImage) && book.Follow(next.Published))
                        fallDue(instrument);
                }
            }
        }
        catch (Exception error)
        {
            Failure = error;
            if (!stop.IsCancellationRequested)
                fallDue(null);
        }
    }
}
