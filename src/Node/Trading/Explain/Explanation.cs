using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading.Explain;

/// <summary>
/// Says what an event means and which rule caused it, from the entry alone. The sentences read as they would for a buy:
/// <see cref="Subject"/> turns each word round for a sell.
/// </summary>
internal static class Explanation
{
    public static string Of(JournalEntry entry)
    {
        if (entry.Event is ILineEvent line)
            return LineSentences.Of(line, entry);
        if (entry.Event is not IOrderEvent fact)
            return MarketSentences.Of(entry.Event);

        var (name, remark) = (entry.Order?.Id ?? $"Order {fact.Order}", entry.Remark);
        return fact switch
        {
            CommandRejected e => RejectionSentences.Of(entry.Order?.Id, e.Fault),
            OrderAccepted e => OrderSentences.Of(new Subject(name, e.Terms.Side), e),
            OrderPlaced { Cause: PositionCause.LockedByPostOnly } e when ObstacleSentences.BlamesMinimum(remark) =>
                Of(entry with { Event = e with { Cause = PositionCause.LockedByMinimum } }),
            OrderCancelled { Cause: CancelCause.HiddenPostOnly } e when ObstacleSentences.BlamesMinimum(remark) =>
                Of(entry with { Event = e with { Cause = CancelCause.HiddenMinimum } }),
            OrderPlaced { Outside.Exists: true } e => OutsideSentences.Of(new Subject(name, e.Side), e),
            OrderPlaced e => PositionSentences.Of(new Subject(name, e.Side), e).WithObstacles(e.Exchange, remark),
            OrderRepriced e => PositionSentences.Of(new Subject(name, e.Side), e).WithObstacles(e.Exchange, remark),
            OrderReloaded e => OrderSentences.Of(name, e),
            OrderReplaced e => OrderSentences.Of(name, e),
            OrderDecremented e => OrderSentences.Of(name, e),
            OrderCancelled e => OrderSentences.Of(new Subject(name, e.Side), e).WithObstacles(e.Venue, remark),
            Traded e => TradeSentences.Of(new Subject(name, e.Side), entry.Other?.Id ?? $"order {e.Maker}", e, remark),
            TakeDeclined e => DeclineSentences.Of(new Subject(name, e.Side), entry.Other?.Id ?? $"order {e.Resting}", e),
            RouteRequested e => RoutingSentences.Of(new Subject(name, e.Side), e),
            ChildSent e => RoutingSentences.Of(new Subject(name, e.Side), e),
            ChildReturned e => RoutingSentences.Of(name, e, remark),
            OrderReturned e => RoutingSentences.Of(name, e),
            PostedAway e => RoutingSentences.Of(name, e),
            CancelDeferred e => RoutingSentences.Of(name, e),
            _ => throw new UnknownEventException(fact),
        };
    }

    /// <summary>"1 share", "100 shares".</summary>
    public static string Counted(this Quantity quantity) => quantity == 1 ? "1 share" : $"{quantity} shares";

    public static ArgumentOutOfRangeException Unknown(object cause) => new(nameof(cause), cause, "There is no sentence for this.");
}
