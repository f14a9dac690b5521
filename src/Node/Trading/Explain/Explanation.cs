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
        if (entry.Event is not IOrderEvent fact)
            return MarketSentences.Of(entry.Event);

        var name = entry.Order?.Id ?? $"Order {fact.Order}";
        return fact switch
        {
            CommandRejected e => RejectionSentences.Of(entry.Order?.Id, e.Fault),
            OrderAccepted e => OrderSentences.Of(new Subject(name, e.Terms.Side), e),
            OrderPlaced e => PositionSentences.Of(new Subject(name, e.Side), e),
            OrderRepriced e => PositionSentences.Of(new Subject(name, e.Side), e),
            OrderReloaded e => OrderSentences.Of(name, e),
            OrderReplaced e => OrderSentences.Of(name, e),
            OrderDecremented e => OrderSentences.Of(name, e),
            OrderCancelled e => OrderSentences.Of(new Subject(name, e.Side), e),
            Traded e => TradeSentences.Of(new Subject(name, e.Side), entry.Other?.Id ?? $"order {e.Maker}", e),
            TakeDeclined e => DeclineSentences.Of(new Subject(name, e.Side), entry.Other?.Id ?? $"order {e.Resting}", e),
            RouteRequested e => RoutingSentences.Of(new Subject(name, e.Side), e),
            ChildSent e => RoutingSentences.Of(new Subject(name, e.Side), e),
            ChildReturned e => RoutingSentences.Of(name, e),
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
