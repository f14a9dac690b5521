using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Trading.Orders;

/// <summary>A symbol's orders by their owners' names for them: all that are live, and the latest to finish.</summary>
internal sealed class OrderDirectory(Market market, int finishedKept)
{
    /// <summary>A live order in the market, at a price of its own; in this directory; and in the feed and its two earlier copies.</summary>
    public const int OrderBytes = 720;

    private readonly OrderTable<OpenOrder> openById = new();
    private readonly Dictionary<OrderName, OrderId> openByName = [];
    private readonly Dictionary<string, AccountOrders> openByAccount = [];
    private readonly FinishedOrders finished = new(finishedKept);
    private long pointedBytes;
    private int mostOpen;

    public int Count => openById.Count + finished.Count;

    public long Bytes => ((long)openById.Count * OrderBytes) + pointedBytes + finished.Bytes;

    /// <summary>No table shrinks: each keeps the places of finished orders for later ones.</summary>
    public long SpareBytes => (long)(mostOpen - openById.Count) * OrderBytes;

    public bool IsOpen(OrderName name) => openByName.ContainsKey(name);

    public long ForgottenThrough => finished.ForgottenThrough;

    public bool HasRoomFor(Caller caller) =>
        openById.Count < caller.MostOpenOrders || OrdersOf(caller.Account).Count < caller.MostOpenOrders;

    /// <summary>Nothing, unless the order is live.</summary>
    public (OrderName? Name, OrderLabels? Labels) Identify(OrderId id)
    {
        ref readonly var order = ref openById.Read(id);
        return Unsafe.IsNullRef(in order) ? (null, null) : (order.Name, order.Labels);
    }

    /// <summary>The venue that the order was sent to; none if the name is unused or forgotten.</summary>
    public Venue HomeOf(OrderName name) => openByName.TryGetValue(name, out var id) ? openById.Read(id).Home
        : finished.Find(name) is { } order ? order.Sent.Venue
        : default;

    /// <summary>The engine's id for a name; none if the name is unused or forgotten.</summary>
    public OrderId IdOf(OrderName name) => openByName.TryGetValue(name, out var id) ? id : finished.Find(name)?.State.Id ?? OrderId.None;

    public OrderRecord? Find(OrderName name) =>
        openByName.TryGetValue(name, out var id) ? openById.Read(id).ToRecord(market.Find(id)) : finished.Find(name);

    /// <summary>An account's orders that were accepted before an event, newest first.</summary>
    public OrderSearch Newest(string account, Statuses statuses, long beforeEvent, int limit, string? clOrdId)
    {
        var stoppedAt = 0L;
        var open = statuses.HasAny(Statuses.Open)
            ? OrdersOf(account).Newest(beforeEvent, limit, IsWanted, out stoppedAt)
            : [];
        var found = open.Select(id => openById.Read(id).ToRecord(market.Find(id)))
            .Concat(finished.Newest(account, statuses, afterEvent: stoppedAt, beforeEvent, limit, clOrdId));
        return new OrderSearch([.. found.OrderByDescending(order => order.FirstEvent).Take(limit)], stoppedAt);

        bool IsWanted(OrderId id) =>
            (clOrdId is null || openById.Read(id).Labels?.HasClOrdId(clOrdId) == true) && statuses.Has(market.Find(id)!.Value.Status);
    }

    /// <summary>Whether an entry from the journal can be followed: a new order needs a name that no live order has.</summary>
    public bool Allows(JournalEntry entry) =>
        entry.Event is not OrderAccepted || (entry.Order is { } name && !openByName.ContainsKey(name));

    public void Follow(JournalEntry entry)
    {
        switch (entry.Event)
        {
            case OrderAccepted accepted:
                Open(new OpenOrder(entry.Order!.Value, accepted.Order, accepted.Terms, entry.User, entry.Number) { Labels = entry.Labels });
                break;
            case Traded { Maker.Exists: true } trade:
                Follow(trade.Order, entry);
                Follow(trade.Maker, entry);
                break;
            case IOrderEvent { Order: var id }:
                Follow(id, entry);
                break;
        }
    }

    /// <summary>Copies what a snapshot needs. The copy can be written on any thread.</summary>
    public (IReadOnlyCollection<OpenOrder> Open, ArraySegment<byte>[] Finished) Capture() => (openById.Copy(), finished.Capture());

    public void Restore(IReadOnlyCollection<OpenOrder> open, IEnumerable<ArraySegment<byte>> finishedRecords)
    {
        openByName.EnsureCapacity(open.Count);
        foreach (var order in open)
        {
            if (!order.AgreesWith(market.Find(order.Id)) || openById.Contains(order.Id) || openByName.ContainsKey(order.Name))
                throw new InvalidDataException($"its two records of order {order.Id} differ");
            Open(order);
        }

        if (open.Count != market.LiveOrderCount)
            throw new InvalidDataException("it has orders without names");
        foreach (var orders in openByAccount.Values)
            orders.Sort();
        foreach (var record in finishedRecords)
            finished.Add(record);
    }

    private AccountOrders OrdersOf(string account) =>
        CollectionsMarshal.GetValueRefOrAddDefault(openByAccount, account, out _) ??= new AccountOrders(openById.Contains);

    private void Open(in OpenOrder order)
    {
        openById.Add(order);
        openByName.Add(order.Name, order.Id);
        OrdersOf(order.Name.Account).Add(order.Id, order.FirstEvent);
        (mostOpen, pointedBytes) = (Math.Max(mostOpen, openById.Count), pointedBytes + order.Bytes);
    }

    private void Follow(OrderId id, JournalEntry entry)
    {
        // A rejection may name an order that is done, or that never was.
        ref var order = ref openById.Edit(id);
        if (Unsafe.IsNullRef(ref order))
            return;

        pointedBytes -= order.Bytes;
        order.Follow(entry);
        if (!order.IsDone)
        {
            pointedBytes += order.Bytes;
            return;
        }

        finished.Add(order.ToRecord(live: null));
        var name = order.Name;
        openByName.Remove(name);
        openById.Remove(id);
        OrdersOf(name.Account).CountFinished();
    }
}
