using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>Section 7's steps, once through, for one book. <see cref="Settling"/> decides which books need them, and how often.</summary>
internal sealed class Repricing(MarketState market, Taking taking, Placing placing, SuperAggression aggression)
{
    private readonly PriorityQueue<Order, long> oldestFirst = new();
    private readonly PriorityQueue<Order, TreeKey> movedBids = new();
    private readonly PriorityQueue<Order, TreeKey> movedOffers = new();

    /// <summary>Step 1, for the orders that have been traded against since the last call.</summary>
    public void Reload()
    {
        while (taking.Depleted.TryDequeue(out var order, out _))
        {
            if (order.Status == OrderStatus.Resting && order.Showing < market.Listing.RoundLot && order.Reserve > 0)
                market.Record(order, new OrderReloaded(order.Id, order.Exchange, order.FullDisplay));
        }
    }

    /// <summary>Steps 2 to 4, and step 1 for what they have traded. False when the book was already at rest.</summary>
    public bool MoveAndTake(Book book)
    {
        var (away, events) = (market.Away(book), market.Events.Count);
        if (market.HasSuperAggressive)
            aggression.RouteLocked(book, away);
        MoveLimitOrders(book, away);
        MovePegs(book, away);
        if (market.Events.Count == events)
            return false;

        if (market.Remarks is not null)
            Obstacles.AfterMoves(market, book, since: events);
        LetMovedOrdersTake(book);
        Reload();
        return true;
    }

    // Step 2. Within it this book's displayed prices only tighten, so no order is freed that was not free at its start.
    private void MoveLimitOrders(Book book, BidOffer away)
    {
        CollectLimitOrders(book, Side.Buy, away.Offer);
        CollectLimitOrders(book, Side.Sell, away.Bid);
        while (oldestFirst.TryDequeue(out var order, out _))
        {
            var contra = order.Side.Opposite();
            if (order.Position.Displayed.Exists)
            {
                if (Sliding.OfDisplayed(order, away[contra], book[contra].BestDisplayed(), market.Listing) is { } move)
                    Reprice(order, move);
            }
            else if (order.Terms.Slide == Slide.Off)
            {
                market.Cancel(order, CancelCause.HiddenWouldCross, away[contra]);
            }
            else
            {
                Reprice(order, Sliding.OfHidden(order, away[contra]));
            }
        }
    }

    private void CollectLimitOrders(Book book, Side side, Price away)
    {
        var orders = book[side];
        if (orders.Irregular == 0)
            return;
        Sliding.CollectOvertaken(orders, side, away, oldestFirst);
        if (!orders.AnchoredDisplayed.IsEmpty)
            orders.AnchoredDisplayed.CollectFreed(side.Cap(away, book[side.Opposite()].BestDisplayed()), oldestFirst);
        if (!orders.AnchoredHidden.IsEmpty)
            orders.AnchoredHidden.CollectFreed(away, oldestFirst);
    }

    // Step 3. Pegs are hidden, so the NBBO holds still while they move.
    private void MovePegs(Book book, BidOffer away)
    {
        if (book.Bids.Pegs.Count + book.Offers.Pegs.Count == 0)
            return;

        var nbbo = market.Nbbo(book, away);
        foreach (var side in (ReadOnlySpan<Side>)[Side.Buy, Side.Sell])
        {
            foreach (var group in book[side].Pegs.Groups)
            {
                if (!group.IsEmpty)
                    group.CollectMovers(Pegging.Price(group.Formula, side, nbbo, away, market.Listing), oldestFirst);
            }
        }

        while (oldestFirst.TryDequeue(out var peg, out _))
        {
            var pegged = Pegging.Price(PegFormula.Of(peg.Terms), peg.Side, nbbo, away, market.Listing).Within(peg.Side, peg.Terms.Limit);
            Reprice(peg, new Move(new Position(pegged.Price, Price.None, pegged.Price), pegged.Cause, pegged.Reference), nbbo);
        }
    }

    private void Reprice(Order order, in Move move, BidOffer nbbo = default)
    {
        market.Record(order, new OrderRepriced(order.Id, order.Exchange, order.Side, move.Position, move.Cause, move.Reference, nbbo));
        if (order.Status == OrderStatus.Resting && !order.IsRpi)
            (order.Side == Side.Buy ? movedBids : movedOffers).Enqueue(order, order.QueueKey);
    }

    // Step 4. When both sides move into each other, the later order is the taker, as it would have been on entry.
    private void LetMovedOrdersTake(Book book)
    {
        var offersFirst = movedBids.Count > 0 && movedOffers.Count > 0 && movedOffers.Peek().Entry > movedBids.Peek().Entry;
        LetTake(offersFirst ? movedOffers : movedBids, book);
        LetTake(offersFirst ? movedBids : movedOffers, book);
    }

    private void LetTake(PriorityQueue<Order, TreeKey> moved, Book book)
    {
        while (moved.TryDequeue(out var order, out _))
        {
            if (!order.IsDone && !order.Terms.Has(Instructions.PostOnly) && book[order.Side.Opposite()].MayTradeAt(order.Ranked))
                taking.Take(Taker.Moved(order, book));
            if (!order.IsDone && order.Terms.IsHidden)
                placing.RankAfterMove(order, book);
        }
    }
}
