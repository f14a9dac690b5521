using System.Runtime.ExceptionServices;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.MarketData;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>
/// A node's feeds of one symbol. Subscribers that keep up share one. Those that fall far behind, or resume from further back, get another,
/// which follows the journal at their pace until they have caught up. So a slow subscriber never holds up a fast one.
/// </summary>
/// <param name="follow">Gives the symbol's events after one, for ever.</param>
internal sealed class SymbolFeeds(MemoryBudget memory, Func<long, CancellationToken, IAsyncEnumerable<EntryPage>> follow)
{
    /// <summary>How many updates a feed keeps for its slower readers.</summary>
    public const int MostBehind = 16_384;

    private const int UpdatesInRead = 128, EntriesInTurn = 256;

    private readonly Lock gate = new();
    private readonly List<SharedFeed> feeds = [];
    private TaskCompletionSource? published, taken;

    /// <summary>Subscribers start one at a time, so that each finds the feed that the one before it made.</summary>
    public SemaphoreSlim Starting { get; } = new(1);

    public int Count => feeds.Count;

    /// <summary>Puts a reader on a new feed.</summary>
    public void Start(FeedReader reader, long? after, PublisherState state, MemoryLease lease)
    {
        var feed = new SharedFeed(state, lease, kept: []);
        lock (gate)
        {
            Move(reader, feed);
            reader.After = after;
            Run(feed);
        }
    }

    /// <summary>Puts a reader on a feed that can go on from an update, if there is one.</summary>
    public bool TryResume(FeedReader reader, long after)
    {
        lock (gate)
        {
            if (feeds.Find(feed => feed.CanGoOnFrom(after)) is not { } found)
                return false;
            reader.After = after;
            Move(reader, found);
            return true;
        }
    }

    /// <summary>Puts a reader that needs an image on a feed that is near an entry, if there is one.</summary>
    public bool TryJoin(FeedReader reader, long entry)
    {
        lock (gate)
        {
            if (feeds.Find(feed => entry - feed.State.LastEntry < MostBehind) is not { } found)
                return false;
            Move(reader, found);
            return true;
        }
    }

    /// <summary>An image that includes an entry. The reader goes on from it, and must give it to <see cref="Release"/>.</summary>
    /// <exception cref="NoMemoryException">Other subscribers' images leave no room.</exception>
    public async Task<SharedImage> ImageAsync(FeedReader reader, long entry, CancellationToken cancellation)
    {
        var lease = memory.Open(MemoryUse.Subscribers);
        try
        {
            while (true)
            {
                Task wait;
                lock (gate)
                {
                    var feed = FeedOf(reader);
                    var bytes = (long)feed.State.Size * SharedImage.OrderBytes;
                    if (feed.State.LastEntry < entry)
                        wait = Next(ref published).WaitAsync(cancellation);
                    else if (feed.Image?.Image.Number == feed.State.Number || lease.Bytes > 0 || lease.TrySet(bytes))
                        return Take(feed, bytes);
                    else
                        wait = lease.NeedAsync(bytes, cancellation).AsTask();
                }

                await wait;
            }
        }
        catch
        {
            lease.Dispose();
            throw;
        }

        SharedImage Take(SharedFeed feed, long bytes)
        {
            reader.After = feed.State.Number;
            lease.Set(bytes);
            if (feed.Image is not { } image || image.Image.Number != feed.State.Number)
                return feed.Image = new SharedImage(feed.State.ToImage(), lease);
            lease.Dispose();
            image.Hold();
            return image;
        }
    }

    public void Release(SharedImage image)
    {
        lock (gate)
        {
            if (image.Release() && feeds.Find(feed => feed.Image == image) is { } maker)
                maker.Image = null;
        }
    }

    /// <summary>The reader's next updates: at least one.</summary>
    public async ValueTask<List<Published>> ReadAsync(FeedReader reader, CancellationToken cancellation)
    {
        while (true)
        {
            Task wait;
            lock (gate)
            {
                var after = reader.After!.Value;
                Rejoin(reader, after);
                if (FeedOf(reader).After(after, UpdatesInRead) is [_, ..] updates)
                {
                    reader.After += updates.Count;
                    Tell(ref taken);
                    return updates;
                }

                wait = Next(ref published);
            }

            await wait.WaitAsync(cancellation);
        }
    }

    public void Leave(FeedReader reader)
    {
        lock (gate)
            Move(reader, to: null);
    }

    private static Task Next(ref TaskCompletionSource? signal) => (signal ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    private static void Tell(ref TaskCompletionSource? signal) => Interlocked.Exchange(ref signal, null)?.SetResult();

    private static SharedFeed FeedOf(FeedReader reader)
    {
        if (reader.Failure is { } failure)
            ExceptionDispatchInfo.Throw(failure);
        return reader.Feed!;
    }

    // Only ever to an older feed, so that two cannot swap their readers.
    private void Rejoin(FeedReader reader, long after)
    {
        var own = FeedOf(reader);
        if (own != feeds[0] && feeds.TakeWhile(feed => feed != own)
            .FirstOrDefault(feed => feed.CanGoOnFrom(after) && feed.State.Number - after < SharedFeed.MostAhead) is { } older)
        {
            Move(reader, older);
        }
    }

    private void Move(FeedReader reader, SharedFeed? to)
    {
        if (reader.Feed is { } from && from.Readers.Remove(reader) && from.Readers.Count == 0)
        {
            feeds.Remove(from);
            from.Lease.Dispose();
            _ = from.Ended.CancelAsync();
        }

        (reader.Feed = to)?.Readers.Add(reader);
        Tell(ref taken);
    }

    private void Fail(IEnumerable<FeedReader> readers, Exception failure)
    {
        foreach (var reader in readers.ToList())
        {
            reader.Failure = failure;
            Move(reader, to: null);
        }

        Tell(ref published);
    }

    private void Run(SharedFeed feed)
    {
        feeds.Add(feed);
        _ = Task.Run(() => FollowAsync(feed, feed.Ended.Token));
    }

    private async Task FollowAsync(SharedFeed feed, CancellationToken ended)
    {
        try
        {
            await foreach (var page in follow(feed.State.LastEntry, ended))
            {
                feed.PageBytes = page.HeldBytes();
                for (var rest = page.Entries; Advance(feed, ref rest) is var wait && (wait is not null || rest.Count > 0);)
                    await (wait ?? Task.CompletedTask).WaitAsync(ended);
            }
        }
        catch (Exception error)
        {
            // What is wrong with the journal is wrong for every feed of it.
            lock (gate)
                Fail(feed.Readers.Count == 0 ? [] : feeds.SelectMany(each => each.Readers), error);
        }
    }

    // Follows some of the entries, or gives what to wait for first.
    private Task? Advance(SharedFeed feed, ref ArraySegment<JournalEntry> entries)
    {
        lock (gate)
        {
            // One entry can release many delayed updates.
            var (turn, most, before) = (0, feed.IsWanted ? Math.Min(entries.Count, EntriesInTurn) : 0, feed.State.Number);
            while (turn < most && feed.State.Number - before < SharedFeed.MostAhead / 2)
                feed.Follow(entries[turn++]);
            entries = entries[turn..];
            KeepInBounds(feed);

            // An idle page, too, wakes the readers of a second feed, to see if they can rejoin the first.
            if (turn > 0 || (feeds.Count > 1 && entries.Count == 0))
                Tell(ref published);
            return turn == 0 && entries.Count > 0 ? Next(ref taken) : null;
        }
    }

    private void KeepInBounds(SharedFeed feed)
    {
        feed.Trim();
        if (feed.KeptCount <= MostBehind && feed.Lease.TrySet(feed.Bytes))
            return;

        var behind = feed.Readers.Where(reader => feed.State.Number - reader.After > 2 * SharedFeed.MostAhead).ToList();
        if (behind.Count > 0)
            Split(feed, behind);
        feed.Trim();

        // A book that grows must not cost its subscribers their feed, unless the node is really running out.
        feed.Lease.Set(feed.Bytes);
        if (!memory.HasRoomInAll(0) && feed.Readers.Count > 0)
            Fail(feed.Readers, memory.Refuse(MemoryUse.Subscribers));
    }

    private void Split(SharedFeed feed, List<FeedReader> behind)
    {
        var lease = memory.Open(MemoryUse.Subscribers);
        var kept = feed.After(behind.Min(reader => reader.After!.Value), int.MaxValue);
        feed.Lease.Set(feed.Bytes - ((long)kept.Count * Published.Bytes));
        if (!lease.TrySet(SharedFeed.BytesOf(feed.State.Size, kept.Count)))
        {
            Fail(behind, memory.Refuse(MemoryUse.Subscribers));
            return;
        }

        var slower = new SharedFeed(PublisherState.FromBytes(feed.State.Capture().Value), lease, kept);
        behind.ForEach(reader => Move(reader, slower));
        Run(slower);
    }
}
