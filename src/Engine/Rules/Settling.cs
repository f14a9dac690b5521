using System.Runtime.CompilerServices;
using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>
/// Section 7: after anything changes, each book repeats <see cref="Repricing"/> until all are at rest. Nothing here is a rule but the order
/// of the venues. The rest only spares a book that cannot have anything to do: it has no order that can move, or has seen no quote move.
/// </summary>
internal sealed class Settling(MarketState market, Taking taking, Repricing repricing, OutsideTaking outside)
{
    private readonly SettlingLimit limit = new(market);

    // When the books last settled, none had an order that could move. Only the book of a later command can have gained one.
    private bool wasAllRegular;

    /// <summary>
    /// Settles the book where something happened, and then all four in turn, since each one's quote is the others' away quote.
    /// </summary>
    public void Settle(Book first)
    {
        if (taking.Depleted.Count > 0)
            repricing.Reload();
        if (!wasAllRegular || HasIrregularOrders(first))
            SettleIrregular(first);
    }

    /// <summary>Settles every book that has seen a quote or a setting change, and <paramref name="first"/> before the others.</summary>
    public void SettleAll(Book? first = null)
    {
        limit.Start();
        if (market.Outside.Resting > 0)
            outside.MatchQuotes();
        if (first is not null)
            SettleBook(first);

        // Only a pass that moves an order can leave a book with a move to answer, so the limit on passes bounds the inner loop too.
        do
        {
            while (market.Quotes.HasMoves)
            {
                foreach (var book in market.Books)
                    SettleBook(book);
            }
        }
        while (market.Outside.Resting > 0 && outside.MatchDark());

        // The midpoint can come to an order at an outside venue.
        wasAllRegular = market.Outside.Resting == 0 || !market.Outside.HasDark;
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
        while (market.Quotes.TakeMove(book.Exchange) && MayReprice(book) && repricing.MoveAndTake(book))
        {
            limit.CountPass();

            // A display may have come and gone within the pass, so any move counts as a change for this book.
            market.Quotes.AssumeMove(book.Exchange);
        }
    }

    private bool MayReprice(Book book) => !market.Halted && !book.InOutage && HasIrregularOrders(book);
}
