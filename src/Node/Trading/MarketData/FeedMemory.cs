using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading.MarketData;

/// <summary>Where a subscriber's own publisher starts, to go on from the journal.</summary>
/// <param name="State">A <see cref="PublisherState"/>.</param>
/// <param name="Resumes">It reaches the update that the subscriber asked to resume after.</param>
internal sealed record FeedStart(Lazy<byte[]> State, bool Resumes);

/// <summary>
/// What a symbol keeps for its feeds: its publisher's state now, and at two earlier moments from which subscribers can resume. Those are
/// chosen by public numbers alone, or how far back a feed goes would tell how busy the hidden orders are.
/// </summary>
internal sealed class FeedMemory
{
    /// <summary>A subscriber can resume from at least this many updates back.</summary>
    public const int Window = 10_000;

    private readonly int window;
    private readonly Publisher publisher;
    private (long Number, Lazy<byte[]> State) older = (0, new([])), newer = (0, new([]));
    private (int Older, int Newer) delayedInCopies;
    private long nextCopy;

    public FeedMemory(int window = Window) => (this.window, nextCopy, publisher) = (window, window, new Publisher(new PublisherState()));

    public FeedMemory(byte[] bytes, int window = Window)
    {
        var r = new ByteReader(bytes);
        (this.window, publisher) = (window, new Publisher(PublisherState.FromBytes(r.Block().ToArray())));
        (older, newer, nextCopy) = ((r.Long(), new(r.Block().ToArray())), (r.Long(), new(r.Block().ToArray())), r.Long());
    }

    /// <summary>The delayed update that is due first. Any entry of that time or later releases it.</summary>
    public (Venue Venue, Timestamp Due)? NextDelayed => publisher.State.Delayed.Next;

    /// <summary>The memory of its delayed updates, which the earlier states go on holding.</summary>
    public long DelayedBytes =>
        (long)(publisher.State.Delayed.Count + delayedInCopies.Older + delayedInCopies.Newer) * DelayedUpdates.UpdateBytes;

    public void Follow(JournalEntry entry)
    {
        publisher.Follow(entry);
        var state = publisher.State;
        if (state.Number < nextCopy)
            return;

        // A deep book is copied less often, so that the cost for each update stays small.
        (older, newer) = (newer, (state.Number, state.Capture()));
        delayedInCopies = (delayedInCopies.Newer, state.Delayed.Count);
        nextCopy = state.Number + Math.Max(window, 4L * state.Orders.Copy().Count(order => order.Shown.Quantity > 0));
    }

    /// <param name="after">The last update that the subscriber has; null for none.</param>
    public FeedStart StartFor(long? after) => after < publisher.State.Number && after >= older.Number
        ? new FeedStart(after >= newer.Number ? newer.State : older.State, Resumes: true)
        : new FeedStart(publisher.State.Capture(), Resumes: after == publisher.State.Number);

    /// <summary>Its bytes as of now, which any thread may read.</summary>
    public Lazy<byte[]> Capture()
    {
        var (latest, first, second, next) = (publisher.State.Capture(), older, newer, nextCopy);
        return new(() => new ByteWriter()
            .Put(latest.Value).Put(first.Number).Put(first.State.Value).Put(second.Number).Put(second.State.Value).Put(next)
            .Written.ToArray());
    }
}
