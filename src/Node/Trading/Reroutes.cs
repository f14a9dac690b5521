using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading;

/// <summary>
/// The Super Aggressive orders that have left their books and are not back. The request that sent them out may wait for them.
/// It is not stored, so after a restart nothing waits for those that left before the last snapshot.
/// </summary>
internal sealed class Reroutes
{
    private readonly Dictionary<OrderId, long> leftAt = [];

    public bool AnySince(long number) => leftAt.Count > 0 && leftAt.Values.Any(left => left >= number);

    public void Follow(JournalEntry entry, Market market)
    {
        if (entry.Event is RouteRequested { Cause: HandoffCause.SuperAggressive } leaving)
            leftAt[leaving.Order] = entry.Number;
        else if (leftAt.Count > 0 && entry.Event is IOrderEvent fact && market.Find(fact.Order)?.Status != OrderStatus.Routing)
            leftAt.Remove(fact.Order);
    }
}
