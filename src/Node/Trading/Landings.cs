using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Orders;

namespace Halftick.Node.Trading;

/// <summary>
/// What came of the latest requests to land, for the senders who wait for them. It is in no snapshot: a sender who finds nothing here is
/// told that the outcome is unknown, and retries.
/// </summary>
internal sealed class Landings(Func<OrderName, OrderRecord?> findOrder)
{
    private const int MostKept = 2 * VenueLines.MostInFlight, LandingBytes = 800;

    private readonly Dictionary<long, Landing> bySent = [];
    private readonly Queue<long> oldestFirst = new();
    private Landing? latest;

    /// <summary>How many requests it has seen land.</summary>
    public long Total { get; private set; }

    public long Bytes => (long)bySent.Count * LandingBytes;

    /// <param name="sent">The number of the request's <see cref="RequestSent"/>.</param>
    /// <param name="name">Its order. After the database has lost rows, the number alone may be another request's.</param>
    public Outcome? OutcomeOf(long sent, OrderName name, Timestamp now)
    {
        if (bySent.GetValueOrDefault(sent) is not { } landing || landing.Name != name)
            return null;
        return new Outcome(landing.Fault, Repeated: false, landing.First, landing.Last, landing.Order ?? OrderOf(landing))
        {
            ReportMs = (int)Math.Clamp((landing.ReportDue.Microseconds - now.Microseconds + 999) / 1_000, 0, Latency.LongestMs),
        };
    }

    /// <param name="isNewOrder">The request that the entry lands, if any, is an order.</param>
    public void Follow(JournalEntry entry, bool isNewOrder)
    {
        if (entry.Lands == 0)
        {
            if (latest?.First == entry.Command)
                latest.Last = entry.Number;
            return;
        }

        var fault = entry.Event is CommandRejected rejected ? rejected.Fault : Fault.None;
        var reportDue = new Timestamp(entry.Time.Microseconds + (entry.ReportMs * 1_000L));
        bySent[entry.Lands] = latest = new Landing(entry.Order!.Value, isNewOrder, fault, entry.Number, reportDue) { Last = entry.Number };
        oldestFirst.Enqueue(entry.Lands);
        Total++;
        if (oldestFirst.Count > MostKept)
            bySent.Remove(oldestFirst.Dequeue());
    }

    /// <summary>Keeps the order as the latest landing has left it. Call it once that landing's routing is over.</summary>
    public void KeepOrder()
    {
        if (latest is not null)
            (latest.Order, latest) = (OrderOf(latest), null);
    }

    // The order that holds a duplicate's id is not the one that was sent.
    private OrderRecord? OrderOf(Landing landing) => landing.IsNewOrder && landing.Fault != Fault.None ? null : findOrder(landing.Name);

    private sealed record Landing(OrderName Name, bool IsNewOrder, Fault Fault, long First, Timestamp ReportDue)
    {
        public long Last { get; set; }

        public OrderRecord? Order { get; set; }
    }
}
