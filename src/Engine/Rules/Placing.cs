using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>Section 5: where what is left of an incoming order comes to rest, if it may. The comments speak of a buy.</summary>
internal sealed class Placing(MarketState market, Taking taking)
{
    public void PlaceLimit(Order order, Book book)
    {
        var limit = order.Terms.Limit;

        // 11.21(a)(3): an RPI order posts, whatever it meets.
        if (order.IsRpi)
            Rest(order, new Position(limit, Price.None, Price.None), PositionCause.AtLimit);
        else if (order.Terms.IsHidden)
            PlaceHidden(order, book, limit, market.Away(book, order.Side.Opposite()));
        else
            PlaceDisplayed(order, book, limit, market.Away(book, order.Side.Opposite()));
    }

    public void PlacePeg(Order order, Book book, PeggedPrice pegged, BidOffer nbbo) =>
        RestUnlessLocking(order, book, new Position(pegged.Price, Price.None, pegged.Price), pegged.Cause, pegged.Reference, nbbo);

    /// <summary>Rule 5.4 again, for a hidden order or peg that has moved and taken what it could.</summary>
    public void RankAfterMove(Order order, Book book)
    {
        var locking = taking.SelfInflictedLock(Taker.Moved(order, book));
        if (!locking.Exists || CancelledRatherThanLock(order, locking) || Locked(order, order.Position, locking) == order.Position)
            return;
        market.Record(order, new OrderRepriced(
            order.Id, order.Exchange, order.Side, Locked(order, order.Position, locking), LockCause(order), locking, default));
    }

    /// <summary>A hidden order ranked at the away offer. With multiple, it will follow that offer upward.</summary>
    public static Position HeldAt(Order order, Price away) =>
        new(away, Price.None, order.Terms.Has(Instructions.Multiple) ? away : Price.None);

    // A peg remembers its pegged price. A limit order that this rule ranks stops following the away offer.
    private static Position Locked(Order order, Position position, Price locking) =>
        new(locking, Price.None, order.IsPeg ? position.Anchor : Price.None);

    private static PositionCause LockCause(Order order) =>
        order.Terms.Has(Instructions.PostOnly) ? PositionCause.LockedByPostOnly : PositionCause.LockedByMinimum;

    private void PlaceDisplayed(Order order, Book book, Price limit, Price away)
    {
        var own = book[order.Side.Opposite()].BestDisplayed();
        if (order.Side.Reaches(limit, own) || order.Side.Reaches(limit, away))
            PlaceLocking(order, limit, own, away);
        else
            Rest(order, new Position(limit, limit, Price.None), PositionCause.AtLimit);
    }

    // At its limit it would lock or cross this book's displayed offer, or the away offer.
    private void PlaceLocking(Order order, Price limit, Price own, Price away)
    {
        var (side, slide, isIso) = (order.Side, order.Terms.Slide, order.IsIso);

        // 5.2, 11.10(a)(4)(C): a book never displays a locked market.
        if (side.Reaches(isIso ? limit : side.Cap(limit, away), own))
        {
            var isPostOnly = order.Terms.Has(Instructions.PostOnly);
            if (slide == Slide.Adjust)
                RestBehind(order, own, PositionCause.AdjustedBehindOwn);
            else
                market.Cancel(order, isPostOnly ? CancelCause.PostOnlyWouldLockOwn : CancelCause.WouldLockOwn, own);
        }
        else if (isIso)
        {
            Rest(order, new Position(limit, limit, Price.None), PositionCause.IsoAtLimit, away);
        }
        else if (slide == Slide.Off || (slide == Slide.LockOnly && limit != away))
        {
            market.Cancel(order, CancelCause.WouldLockAway, away);
        }
        else
        {
            // 5.1, 11.6(l)(1).
            RestBehind(order, away, slide == Slide.Adjust ? PositionCause.Adjusted : PositionCause.Slid);
        }
    }

    // 5.3, 11.6(e)(2)(B)(ii): a hidden order may lock the away offer, but not cross it.
    private void PlaceHidden(Order order, Book book, Price limit, Price away)
    {
        if (!order.Side.Crosses(limit, away))
            RestUnlessLocking(order, book, new Position(limit, Price.None, Price.None), PositionCause.AtLimit);
        else if (order.Terms.Slide is Slide.Off or Slide.LockOnly)
            market.Cancel(order, CancelCause.HiddenWouldCross, away);
        else
            RestUnlessLocking(order, book, HeldAt(order, away), PositionCause.HeldAtAway, away);
    }

    // 5.4, 11.6(e)(2)(B)(i): an order that its own instruction kept from taking is ranked at the price that it would have taken.
    private void RestUnlessLocking(
        Order order, Book book, Position position, PositionCause cause, Price reference = default, BidOffer nbbo = default)
    {
        var locking = order.IsRpi || !position.Ranked.Exists
            ? Price.None
            : taking.SelfInflictedLock(Taker.Incoming(order, book, position.Ranked));
        if (!locking.Exists)
            Rest(order, position, cause, reference, nbbo);
        else if (!CancelledRatherThanLock(order, locking))
            Rest(order, Locked(order, position, locking), LockCause(order), locking, nbbo);
    }

    private bool CancelledRatherThanLock(Order order, Price locking)
    {
        if (order.Terms.Slide == Slide.Off)
            market.Cancel(order, order.Terms.Has(Instructions.PostOnly) ? CancelCause.HiddenPostOnly : CancelCause.HiddenMinimum, locking);
        return order.IsDone;
    }

    private void RestBehind(Order order, Price offer, PositionCause cause)
    {
        var position = Sliding.Behind(order, offer, market.Listing);
        if (position.Displayed.IsInRange)
            Rest(order, position, cause, offer);
        else
            market.Cancel(order, CancelCause.NoPriceToDisplay, offer);
    }

    private void Rest(Order order, in Position position, PositionCause cause, Price reference = default, BidOffer nbbo = default)
    {
        var showing = position.Displayed.Exists ? order.FullDisplay : 0;
        market.Record(
            order, new OrderPlaced(order.Id, order.Exchange, order.Side, position, order.Leaves, showing, cause, reference, nbbo));
    }
}
