using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading.MarketData;

/// <summary>An update that has been made, and has no number yet.</summary>
/// <param name="Made">Counts the symbol's updates in the order that they were made. Hidden orders do not move it.</param>
/// <param name="Since">For an update to a displayed order, the order's <see cref="Watched.Since"/> before it.</param>
internal sealed record Delayed(Update Update, long Made, long Since);

/// <summary>
/// The venues whose market data is late or stale, and the updates that wait for that. Each venue's leave in the order that they came.
/// They are due by the venue's latency as it now is, so to lower that lets them catch up.
/// </summary>
internal sealed class DelayedUpdates
{
    /// <summary>In all of a symbol's venues. Past this, the longest queue's oldest goes early.</summary>
    public const int MostWaiting = 50_000;

    /// <summary>The memory of one that waits.</summary>
    public const int UpdateBytes = 160;

    private readonly List<Line> lines = [];

    /// <summary>False for a symbol that has no delay and nothing waiting.</summary>
    public bool IsInUse => lines.Count > 0;

    public int Count { get; private set; }

    /// <summary>The update that is due first, if any is ever due.</summary>
    public (Venue Venue, Timestamp Due)? Next { get; private set; }

    /// <summary>Each venue's, oldest first.</summary>
    public IEnumerable<Delayed> All => lines.SelectMany(line => line.Waiting);

    public Venue Longest => lines.MaxBy(line => line.Waiting.Count)!.Venue;

    public void SetLatency(Venue venue, Latency latency) =>
        Change(venue, line => line.Latency = latency with { OrdersMs = 0, ReportsMs = 0 });

    public void SetStale(Venue venue, bool isStale) => Change(venue, line => line.IsStale = isStale);

    /// <summary>The quote that an outside venue will have when its updates have gone; null if they leave it as it is.</summary>
    public Quote? QuoteOf(Venue venue) => Find(venue)?.Quote;

    /// <summary>False if its venue has no delay, and nothing waiting.</summary>
    public bool TryAdd(Delayed delayed)
    {
        if (Find(delayed.Update.Source) is not { } line)
            return false;
        line.Waiting.Enqueue(delayed);
        line.Quote = delayed.Update switch { Quoted quoted => quoted.Quote, QuoteTrade trade => trade.Quote, _ => line.Quote };
        Count++;
        if (line.Waiting.Count == 1)
            Review();
        return true;
    }

    /// <summary>A venue's oldest.</summary>
    public Update Take(Venue venue)
    {
        var update = Find(venue)!.Waiting.Dequeue().Update;
        Count--;
        Review();
        return update;
    }

    /// <summary>Gives the way to write it as it is now, on any thread.</summary>
    public Action<ByteWriter> Capture()
    {
        var copies = lines.ConvertAll(line => (line.Venue, line.Latency, line.IsStale, Waiting: line.Waiting.ToArray()));
        return writer => writer.PutList(copies, static (w, line) => w
            .Put(line.Venue).Put(line.Latency.FeedMs).Put(line.Latency.JitterMs).Put(line.IsStale)
            .PutList(line.Waiting, static (w, each) =>
                UpdateFormat.Updates.Write(w.Put(each.Made).Put(each.Since).Put(each.Update.Time.Microseconds), each.Update)));
    }

    public void Read(ByteReader r)
    {
        for (var left = r.Count(); left > 0; left--)
        {
            var line = new Line(r.Venue()) { Latency = new Latency(0, 0, r.Int(), r.Int()), IsStale = r.Bool() };
            lines.Add(line.Venue.Exists && Find(line.Venue) is null ? line : throw Mismatch());
            for (var waiting = r.Count(); waiting > 0; waiting--)
            {
                var (made, since, time, update) = (r.Long(), r.Long(), new Timestamp(r.Long()), UpdateFormat.Updates.Read(r));
                if (update.Source != line.Venue || !TryAdd(new Delayed(update with { Time = time }, made, since)))
                    throw Mismatch();
            }
        }

        Review();

        static InvalidDataException Mismatch() => new("its feed has delayed updates that do not fit their venue");
    }

    private Line? Find(Venue venue)
    {
        foreach (var line in lines)
        {
            if (line.Venue == venue)
                return line;
        }

        return null;
    }

    private void Change(Venue venue, Action<Line> change)
    {
        if (Find(venue) is not { } line)
            lines.Add(line = new Line(venue));
        change(line);
        Review();
    }

    // Of two that are due together, the one that was made first goes first.
    private void Review()
    {
        lines.RemoveAll(line => line is { Waiting.Count: 0, IsStale: false } && !line.Latency.Delays(Leg.Feed));
        var first = (Due: long.MaxValue, Made: 0L);
        Next = null;
        foreach (var line in lines)
        {
            if (line.IsStale || !line.Waiting.TryPeek(out var oldest))
                continue;
            var due = oldest.Update.Time.AddMilliseconds(line.Latency.DelayMs(Leg.Feed, seed: oldest.Made));
            if ((due.Microseconds, oldest.Made).CompareTo(first) < 0)
                (first, Next) = ((due.Microseconds, oldest.Made), (line.Venue, due));
        }
    }

    private sealed class Line(Venue venue)
    {
        public Venue Venue => venue;

        public Latency Latency { get; set; }

        public bool IsStale { get; set; }

        public Queue<Delayed> Waiting { get; } = [];

        public Quote? Quote { get; set; }
    }
}
