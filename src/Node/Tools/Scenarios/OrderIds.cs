using Halftick.Node.Api;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>
/// The first spelling of each order id in a symbol, since the market tells A from a and a scenario does not. It follows each order's
/// shares so that, like the market, it keeps only the live orders and the latest to finish.
/// </summary>
internal sealed class OrderIds(int finishedKept = Desk.Memory)
{
    private const int NotAccepted = -1;

    private readonly Dictionary<string, (string Spelling, int Leaves)> orders = new(StringComparer.OrdinalIgnoreCase);
    private readonly Queue<string> oldestFinishedFirst = new();

    public int Count => orders.Count;

    public string Spelling(string id) => orders.TryGetValue(id, out var order) ? order.Spelling : id;

    /// <summary>The spelling for a new order, which holds for the commands sent with it although it has not been accepted yet.</summary>
    public string Introduce(string id) => orders.TryAdd(id, (id, NotAccepted)) ? id : Spelling(id);

    public void Rejected(string id)
    {
        if (orders.TryGetValue(id, out var order) && order.Leaves == NotAccepted)
            orders.Remove(id);
    }

    public void Follow(EventView fact)
    {
        switch (fact)
        {
            case { Event: EventKind.Accepted, Order: { } id, Quantity: { } quantity }:
                orders[id] = (id, quantity);
                break;
            case { Event: EventKind.Replaced or EventKind.Decremented, Order: { } id, Leaves: { } leaves }:
                Leave(id, leaves);
                break;
            case { Event: EventKind.Cancelled, Order: { } id }:
                Leave(id, 0);
                break;
            case { Event: EventKind.Trade, Quantity: { } quantity }:
                // A trader is not told the other side of a trade, and an outside venue is a side without an account.
                if (fact is { Taker: { } taker, Account: not null })
                    Leave(taker, orders.GetValueOrDefault(taker).Leaves - quantity);
                if (fact is { Maker: { } maker, MakerAccount: not null })
                    Leave(maker, orders.GetValueOrDefault(maker).Leaves - quantity);
                break;
            case { Event: EventKind.Rejected, Lands: not null, Order: { } id }:
                Rejected(id);
                break;
            case { Event: var kind } when !KeepsShares(kind):
                throw new UnknownEventException(kind);
        }
    }

    private static bool KeepsShares(EventKind kind) => kind
        is EventKind.Rejected or EventKind.Placed or EventKind.Repriced or EventKind.Suspended or EventKind.Reloaded or EventKind.Declined
        or EventKind.Routing or EventKind.ChildSent or EventKind.ChildReturned or EventKind.Returned or EventKind.PostedAway
        or EventKind.CancelDeferred or EventKind.Quote or EventKind.Halt or EventKind.Resume or EventKind.Close or EventKind.Outage
        or EventKind.Restore or EventKind.Hold or EventKind.Release or EventKind.Settings or EventKind.Rli or EventKind.Started
        or EventKind.FeedReleased or EventKind.Sent or EventKind.Fault;

    private void Leave(string id, int leaves)
    {
        if (!orders.TryGetValue(id, out var order) || order.Leaves == 0)
            return;

        orders[id] = (order.Spelling, leaves);
        if (leaves > 0)
            return;
        oldestFinishedFirst.Enqueue(order.Spelling);
        if (oldestFinishedFirst.Count <= finishedKept)
            return;

        // The market may have forgotten it first, and let a live order take its id.
        var oldest = oldestFinishedFirst.Dequeue();
        if (orders.GetValueOrDefault(oldest).Leaves == 0)
            orders.Remove(oldest);
    }
}
