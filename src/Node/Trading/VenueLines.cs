using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading;

/// <summary>
/// The line between each venue and its users, in one symbol: its latency, its holds, and the requests in flight on it, which land in the
/// order sent. It follows the journal, so it survives a failover.
/// </summary>
internal sealed class VenueLines
{
    /// <summary>To one venue.</summary>
    public const int MostInFlight = 10_000;

    private const int RequestBytes = 900;

    // Only the lines that delay, hold or carry something.
    private readonly Dictionary<Venue, Line> lines = [];
    private readonly Dictionary<long, JournalEntry> inFlight = [];
    private readonly Dictionary<OrderName, JournalEntry> newOrders = [];

    public bool IsInUse => lines.Count > 0;

    /// <summary>How many requests are in flight.</summary>
    public int Count => inFlight.Count;

    /// <summary>Their entries, in no order.</summary>
    public IEnumerable<JournalEntry> InFlight => inFlight.Values;

    /// <summary>The venues whose lines are in use.</summary>
    public IEnumerable<Venue> Venues => lines.Keys;

    public long Bytes => (long)Count * RequestBytes;

    /// <summary>The request that lands first, of those that are not held.</summary>
    public JournalEntry? Next => Count == 0 ? null : lines.Values
        .Where(line => line.Holds.Count == 0 && line.Requests.Count > 0).Select(line => line.Requests.Peek())
        .MinBy(sent => (DueOf(sent).Microseconds, sent.Number));

    public Timestamp? NextLanding => Next is { } sent ? DueOf(sent) : null;

    public Latency LatencyOf(Venue venue) => (lines.GetValueOrDefault(venue)?.Setting?.Event as LatencyChanged)?.Latency ?? default;

    public bool IsHeld(Venue venue) => lines.GetValueOrDefault(venue)?.Holds.Count > 0;

    public bool IsHeld(Venue venue, HoldReason reason) => lines.GetValueOrDefault(venue)?.Holds.ContainsKey(reason) == true;

    public int CountTo(Venue venue) => lines.GetValueOrDefault(venue)?.Requests.Count ?? 0;

    /// <summary>The number of the oldest request in flight to the venue.</summary>
    public long? OldestTo(Venue venue) => CountTo(venue) > 0 ? lines[venue].Requests.Peek().Number : null;

    /// <summary>Whether a request that set out now would not land at once.</summary>
    public bool Delays(Venue venue) => IsHeld(venue) || CountTo(venue) > 0 || LatencyOf(venue).Delays(Leg.Orders);

    /// <summary>When a request would be due. It never overtakes one before it.</summary>
    public Timestamp DueAfter(Venue venue, Timestamp now, int delayMs) =>
        new(Math.Max(now.Microseconds + (delayMs * 1_000L), CountTo(venue) > 0 ? lines[venue].LastDue.Microseconds : 0));

    /// <summary>The entry of a request that is still in flight.</summary>
    public JournalEntry? Find(long number) => inFlight.GetValueOrDefault(number);

    /// <summary>The entry of the new order of this name that is in flight. There is never more than one.</summary>
    public JournalEntry? FindOrder(OrderName name) => newOrders.Count == 0 ? null : newOrders.GetValueOrDefault(name);

    /// <summary>Whether a stored entry can be followed.</summary>
    public bool Allows(JournalEntry entry) => entry.Event is RequestSent
        ? entry is { Lands: 0, Order: { } name } && Find(entry.Number) is null && (entry.Event is not OrderSent || FindOrder(name) is null)
        : entry.Lands == 0 || (Find(entry.Lands) is { Event: RequestSent sent } first
            && first.Order == entry.Order && OldestTo(sent.Venue) == entry.Lands);

    public void Follow(JournalEntry entry)
    {
        if (entry.Lands != 0)
            Land(inFlight[entry.Lands]);
        if (entry.Event is not ILineEvent fact)
            return;

        var line = lines.GetValueOrDefault(fact.Venue) ?? (lines[fact.Venue] = new Line());
        switch (fact)
        {
            case LatencyChanged e: line.Setting = e.Latency == default ? null : entry; break;
            case VenueHoldChanged { Held: true } e: line.Holds[e.Reason] = entry; break;
            case VenueHoldChanged e: line.Holds.Remove(e.Reason); break;
            case RequestSent e:
                line.Requests.Enqueue(inFlight[entry.Number] = entry);
                line.LastDue = e.Due;
                if (e is OrderSent)
                    newOrders.Add(entry.Order!.Value, entry);
                break;
            case FeedReleased or VenueFaultChanged: break;
            default: throw new UnknownEventException(fact);
        }

        DropIfUnused(fact.Venue);
    }

    /// <summary>The entries that are still in force, oldest first. Following them rebuilds it.</summary>
    public IEnumerable<JournalEntry> Capture() => lines.Values
        .SelectMany(line => line.Requests.Concat(line.Holds.Values).Append(line.Setting).OfType<JournalEntry>())
        .OrderBy(entry => entry.Number);

    private static Timestamp DueOf(JournalEntry sent) => ((RequestSent)sent.Event).Due;

    private void Land(JournalEntry sent)
    {
        var venue = ((RequestSent)sent.Event).Venue;
        inFlight.Remove(lines[venue].Requests.Dequeue().Number);
        if (sent.Event is OrderSent)
            newOrders.Remove(sent.Order!.Value);
        DropIfUnused(venue);
    }

    private void DropIfUnused(Venue venue)
    {
        if (lines[venue] is { Setting: null, Holds.Count: 0, Requests.Count: 0 })
            lines.Remove(venue);
    }

    private sealed class Line
    {
        public JournalEntry? Setting { get; set; }

        public Dictionary<HoldReason, JournalEntry> Holds { get; } = [];

        public Queue<JournalEntry> Requests { get; } = new();

        public Timestamp LastDue { get; set; }
    }
}
