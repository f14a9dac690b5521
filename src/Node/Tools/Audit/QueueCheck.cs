using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Audit;

/// <summary>
/// Section 3: a trade is at its maker's executable price, and no order that the taker could have had stood ahead of that maker. The
/// comments speak of a buy. A take leaves the other bids alone, so they are still those at its arrival.
/// </summary>
internal sealed class QueueCheck(Match match, AuditedBook book, Listing listing)
{
    private readonly Side resting = match.Resting;
    private readonly Price locking = book[match.Side].Quote(least: 1, except: match.Taker).Price;

    /// <summary>Rule 10.10: only a Super Aggressive order gives up its place to be routed, when the away offer reaches it.</summary>
    public static void OfLeaving(AuditedOrder order, Price away)
    {
        var price = order.Position.Displayed.Exists ? order.Position.Displayed : order.Position.Ranked;
        var wrong = !order.Terms.Has(Instructions.SuperAggressive) ? "it is not Super Aggressive"
            : order.Venue != order.Terms.Venue ? "it was posted away"
            : !order.Side.Reaches(price, away) ? $"no other venue locks its price of {price}"
            : null;
        if (wrong is not null)
            throw new FindingException(AuditCheck.Queue, $"{order} leaves {order.Venue} for the router, although {wrong}");
    }

    public void Of(AuditedOrder maker)
    {
        var turn = maker.NextTurn;
        var executable = maker.Position.Ranked.Exists ? Executable(maker.Position.Ranked, AuditedSide.KindOf(maker)) : Price.None;
        if (executable != match.Price)
            throw Fails(executable.Exists ? $"but {maker}'s executable price was {executable}" : $"but {maker} had no price to trade at");
        if (match.Trade.Quantity > turn.Shares)
            throw Fails($"but only {turn.Shares} of {maker}'s shares had that place in the queue");
        if (match.Trade.MakerClass != turn.Class)
            throw Fails($"and records {maker}'s shares as {match.Trade.MakerClass.Word()} when their class was {turn.Class.Word()}");

        foreach (var kind in AuditedSide.Kinds)
        {
            var mayTake = !kind.HasFlag(RestingKind.Rpi) || (match.IsRetail && book.Profile.Rpi);
            if (mayTake && book[resting][kind].Count > 0 && FirstAhead(kind, turn) is { } ahead)
                throw Fails($"ahead of {ahead}, which was ranked at {ahead.Position.Ranked} and came first in the queue");
        }
    }

    // An executable price is never better than the ranked price, so the search ends at the trade's price.
    private AuditedOrder? FirstAhead(RestingKind kind, Turn taken)
    {
        var takenRanked = taken.Order.Position.Ranked;
        foreach (var (ranked, turns) in book[resting][kind])
        {
            if (resting.IsBetter(match.Price, ranked))
                break;

            // 3.1c: a taker passes over an order that is locked below $1.00, but never goes beyond a price that it displays.
            var price = Executable(ranked, kind);
            if (!price.Exists)
            {
                if (!kind.HasFlag(RestingKind.Hidden) && resting.IsBetter(turns.Min.Order.Position.Displayed, match.Price))
                    return turns.Min.Order;
                continue;
            }

            var lead = (price == match.Price ? resting.Lead(ranked, takenRanked) : resting.Lead(price, match.Price)).Units;
            if (lead >= 0 && RetailProgramAllows(price, kind) && FirstTakeable(turns, before: lead == 0 ? taken : null) is { } order)
                return order;
        }

        return null;
    }

    // 4.4: an order whose minimum is more than the taker has left is passed over.
    private AuditedOrder? FirstTakeable(SortedSet<Turn> turns, Turn? before)
    {
        foreach (var turn in turns)
        {
            if (before?.CompareTo(turn) <= 0)
                break;
            if (match.Wanted >= Quantity.Min(turn.Order.Terms.Minimum, turn.Order.Leaves))
                return turn.Order;
        }

        return null;
    }

    // 9.2, 9.3.
    private bool RetailProgramAllows(Price price, RestingKind kind) => kind.HasFlag(RestingKind.Rpi)
        ? match.Improves(price, by: Listing.RpiStep)
        : match.Taker.Terms.Retail != Retail.Type1 || match.Improves(price, by: Price.Lowest);

    // 3.1: none when the order cannot trade.
    private Price Executable(Price ranked, RestingKind kind)
    {
        var price = match.Trade.Nbbo.IsCrossed ? ranked : resting.Cap(ranked, match.Trade.Away[match.Side]);
        if (kind.HasFlag(RestingKind.Minimum))
            price = resting.Cap(price, book[match.Side].BestHidden(except: match.Taker));
        if (!resting.Reaches(price, locking))
            return price;
        if (locking.IsSubDollar)
            return book.Profile.SubDollarPostOnly ? resting.Worsen(locking, Price.Lowest) : Price.None;

        var halfTickBehind = resting.Worsen(locking, listing.Tick / 2);
        return halfTickBehind.IsSubDollar ? Price.OneDollar - Price.Lowest : halfTickBehind;
    }

    private FindingException Fails(string how) => match.Fails(AuditCheck.Queue, how);
}
