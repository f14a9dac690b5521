using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>
/// Remarks on a trade that goes ahead of an order which plain price and time would have put first: at most one on each side. It decides
/// nothing. The comments speak of a buy.
/// </summary>
internal static class Overtaking
{
    // Past this many orders of a queue it looks only at the first of each class, so that a deep queue costs no more than a short one.
    private const int MostLookedAt = 8;

    /// <summary>Call it just before the trade is recorded.</summary>
    public static void Remark(MarketState market, in Taker taker, in Turn turn, in ExecutablePrices prices)
    {
        var blank = new Remark(market.Events.Count, default, taker.Side);
        if (FirstBidAt(taker, turn.Price) is { } bid)
            market.Remarks!.Add(blank with { Kind = WhyItWaits(bid, turn.Order), Order = bid.Id, Price = bid.Ranked });

        var (offers, withRpi) = (taker.Book[taker.Side.Opposite()], taker.IsRetail && taker.Book.Profile.Rpi);
        (Order Order, RemarkKind Kind)? first = null;
        foreach (var queue in (ReadOnlySpan<RestingQueue>)[offers.Lit, offers.Dark, offers.WithMinimum, offers.Rpi, offers.RpiWithMinimum])
        {
            if (FirstOvertaken(queue, turn, prices, withRpi) is { } found && first?.Order.QueueKey.IsBefore(found.Order.QueueKey) != true)
                first = found;
        }

        if (first is var (offer, kind))
        {
            market.Remarks!.Add(blank with
            {
                Kind = kind,
                Order = offer.Id,
                Class = ClassLeft(offer),
                Price = offer.Ranked,
                Reference = prices.Of(offer).Price,
            });
        }
    }

    // Bids behind a taker that has moved may have moved too, and are yet to have their turn.
    private static Order? FirstBidAt(in Taker taker, Price price)
    {
        var bids = taker.Book[taker.Side];
        if (bids.Irregular == 0)
            return null;

        var first = taker.Role == TakerRole.Moved ? taker.Order : null;
        foreach (var queue in (ReadOnlySpan<RestingQueue>)[bids.Lit, bids.Dark, bids.WithMinimum, bids.Rpi, bids.RpiWithMinimum])
        {
            if (queue.First is { } head && taker.Side.Reaches(head.Ranked, price) && first?.QueueKey.IsBefore(head.QueueKey) != true)
                first = head;
        }

        return first == taker.Order ? null : first;
    }

    // The later of the two to come or move is the one that would have taken the other.
    private static RemarkKind WhyItWaits(Order bid, Order maker)
    {
        var later = maker.Time > bid.Time ? maker : bid;
        return bid.IsRpi ? RemarkKind.AheadOfRpi
            : maker.IsRpi ? RemarkKind.AheadOfResting
            : maker.Minimum > bid.Leaves ? RemarkKind.AheadOfLockedByMinimum
            : bid.Minimum > maker.Leaves ? RemarkKind.AheadOfMinimum
            : !later.Terms.Has(Instructions.PostOnly) ? RemarkKind.AheadOfResting
            : later == maker ? RemarkKind.AheadOfLockedByPostOnly
            : RemarkKind.AheadOfPostOnly;
    }

    private static (Order Order, RemarkKind Kind)? FirstOvertaken(
        RestingQueue queue, in Turn turn, in ExecutablePrices prices, bool withRpi)
    {
        var (maker, looks) = (turn.Order, 0);
        for (var offer = queue.First; offer is not null && !prices.Resting.IsBetter(maker.Ranked, offer.Ranked);)
        {
            var seemsFirst = offer.Ranked != maker.Ranked || Order.ById(offer, maker) < 0;
            if (seemsFirst && WhyItIsBehind(offer, turn, prices, withRpi) is { } kind)
                return (offer, kind);
            offer = ++looks < MostLookedAt ? queue.After(offer, Quantity.Largest)
                : queue is Ladder ? offer.Level!.LastOf(offer.Class)!.Next
                : null;
        }

        return null;
    }

    // Null for an offer that the taker has passed over, which an event of its own has explained.
    private static RemarkKind? WhyItIsBehind(Order offer, in Turn turn, in ExecutablePrices prices, bool withRpi)
    {
        var (executable, priority) = (prices.Of(offer), ClassLeft(offer));
        return offer.IsRpi && !withRpi ? RemarkKind.BeforeRpi
            : !executable.Price.Exists ? null
            : prices.Resting.IsBetter(turn.Price, executable.Price)
                ? (executable.IsLocked ? RemarkKind.BeforeLocked : RemarkKind.BeforeRaised)
            : executable.Price != turn.Price || offer.KeyIn(priority).IsBefore(turn.Order.KeyIn(turn.Class)) ? null
            : priority == turn.Class ? RemarkKind.BeforeNewTime
            : RemarkKind.BeforeLowerClass;
    }

    private static PriorityClass ClassLeft(Order order) =>
        !order.Class.IsDisplayed() || order.Showing > 0 ? order.Class
        : order.Class == PriorityClass.RetailPriority ? PriorityClass.RetailPriorityReserve
        : PriorityClass.Reserve;
}
