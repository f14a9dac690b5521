using System.Runtime.CompilerServices;
using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>Section 7: after anything changes, orders reload, move and take until every book is at rest.</summary>
internal sealed class Settling(MarketState market, Taking taking, Placing placing)
{
    private readonly PriorityQueue<Order, long> oldestFirst = new();
    private readonly PriorityQueue<Order, TreeKey> movedBids = new();
    private readonly PriorityQueue<Order, TreeKey> movedOffers = new();

    // When the books last settled, none had an order that could move. Only the book of a later command can have gained one.
    private bool wasAllRegular;

    /// <summary>
    /// Settles the book where something happened, and then all four in turn, since each one's quote is the others' away quote.
    /// </summary>
    public void Settle(Book first)
    {
        if (taking.Depleted.Count > 0)
            Reload();
        if (!wasAllRegular || HasIrregularOrders(first))
            SettleIrregular(first);
    }

    /// <summary>Settles every book that has seen a quote or a setting change, and <paramref name="first"/> before the others.</summary>
    public void SettleAll(Book? first = null)
    {
        if (first is not null)
            SettleBook(first);
        while (market.Quotes.HasMoves)
        {
            foreach (var book in market.Books)
                SettleBook(book);
        }

        wasAllRegular = true;
        foreach (var book in market.Books)
        {
            RetailLiquidityIdentifier.Update(market, book);
            wasAllRegular &= !HasIrregularOrders(book);
        }
    }

    private static bool HasIrregularOrders(Book book) => book.Bids.Irregular + book.Offers.Irregular > 0;

    // Orders move only when a quote does. While none could, nobody watched the quotes, and one may have moved and come back.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SettleIrregular(Book first)
    {
        if (wasAllRegular)
            market.Quotes.AssumeMove(first.Exchange);
        wasAllRegular = false;
        if (market.Quotes.HasMoves)
            SettleAll(first);
        else
            RetailLiquidityIdentifier.Update(market, first);
    }

    private void SettleBook(Book book)
    {
        while (market.Quotes.TakeMove(book.Exchange) && !market.Halted && !book.InOutage && HasIrregularOrders(book))
        {
            var (away, events) = (market.Away(book), market.Events.Count);
            MoveLimitOrders(book, away);
            MovePegs(book, away);
            if (market.Events.Count == events)
                return;

            // A display may have come and gone within these steps, so any move counts as a change for this book.
            market.Quotes.AssumeMove(book.Exchange);
            LetMovedOrdersTake(book);
            Reload();
        }
    }

    // Step 1.
    private void Reload()
    {
        while (taking.Depleted.TryDequeue(out var order, out _))
        {
            if (order.Status == OrderStatus.Resting && order.Showing < market.Listing.RoundLot && order.Reserve > 0)
                market.Record(order, new OrderReloaded(order.Id, order.Exchange, order.FullDisplay));
        }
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
