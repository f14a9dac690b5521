using System.Runtime.CompilerServices;
using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>
/// Rule 2.4: an incoming order takes; what is left is routed if it may be, else cancelled if it may not rest, else placed.
/// </summary>
internal sealed class Entering(MarketState market, Taking taking, Placing placing, Settling settling, OutsideEntering outside)
{
    /// <summary>Enters the order at its venue, and settles.</summary>
    public void Enter(Order order, bool mayRoute)
    {
        if (order.Outside is { } venue)
        {
            outside.Enter(order, venue);
            return;
        }

        var book = market[order.Exchange];
        if (order.IsPeg)
            EnterPeg(order, book);
        else
            EnterLimit(order, book, mayRoute && order.Terms.Route != RouteStrategy.BookOnly);
        settling.Settle(book);

        if (order.Status == OrderStatus.Incoming)
            PostAway(order);
    }

    private static bool RestsAway(Order order) => order.Terms.Route == RouteStrategy.PostAway && order.Terms.Destination != order.Exchange;

    private void EnterPeg(Order order, Book book)
    {
        var (formula, away) = (PegFormula.Of(order.Terms), market.Away(book));
        var nbbo = market.Nbbo(book, away);
        var pegged = Pegging.Price(formula, order.Side, nbbo, away, market.Listing).Within(order.Side, order.Terms.Limit);

        // A group learns its price by settling. Until it has, a quote change would visit every peg that has joined it.
        if (!book[order.Side].Pegs.Has(formula))
            market.Quotes.AssumeMove(book.Exchange);
        var since = market.Events.Count;
        if (!pegged.IsSuspended)
            Take(order, book, pegged.Price);
        if (order.IsDone)
            return;

        if (market.Remarks is not null && !pegged.IsSuspended)
            RemarkOnRest(order, book, pegged.Price, since);
        else if (market.Remarks is not null && order.Terms.IsImmediate)
            Obstacles.OfSuspension(market, order.Side, pegged.Cause);
        if (!CancelledIfImmediate(order))
            placing.PlacePeg(order, book, pegged, nbbo);
    }

    private void EnterLimit(Order order, Book book, bool mayRoute)
    {
        // 10.3, 11.10(a)(4): a directed order bypasses the book.
        if (mayRoute && order.Terms.Route == RouteStrategy.Directed)
        {
            market.Routes.HandOver(order, Price.None);
            return;
        }

        var since = market.Events.Count;
        Take(order, book, order.Terms.Limit);
        if (order.IsDone)
            return;

        if (mayRoute && market.Away(book, order.Side.Opposite()) is var away && order.Side.Reaches(order.Terms.Limit, away))
        {
            market.Routes.HandOver(order, away);
            return;
        }

        if (mayRoute && SeeksHidden(order))
        {
            market.Routes.HandOver(order, Price.None, HandoffCause.SeeksHidden);
            return;
        }

        if (market.Remarks is not null && !RestsAway(order))
            RemarkOnRest(order, book, order.Terms.Limit, since);
        if (!CancelledIfImmediate(order) && !RestsAway(order))
            placing.PlaceLimit(order, book);
    }

    private void Take(Order order, Book book, Price working)
    {
        if (book[order.Side.Opposite()].MayTradeAt(working) && !order.IsRpi)
            taking.TakeIncoming(order, book, working);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RemarkOnRest(Order order, Book book, Price working, int since) =>
        Obstacles.OnBook(market, Taker.Incoming(order, book, working), since);

    private bool CancelledIfImmediate(Order order)
    {
        if (order.Terms.IsImmediate)
            market.Cancel(order, order.Terms.TimeInForce == TimeInForce.Fok ? CancelCause.Fok : CancelCause.Ioc);
        return order.IsDone;
    }

    // 10.8: hidden offers lie between the NBB and the NBO, so these options have somewhere to try whenever they bid above the NBB.
    private bool SeeksHidden(Order order) => order.Terms.Route is RouteStrategy.Rout or RouteStrategy.Rouz or RouteStrategy.Allb
        && market.National(order.Side) is var national && order.Side.Best(national, order.Terms.Limit) != national;

    // 10.4, 11.6(e)(2): it stays one order, and is Book Only where it goes.
    private void PostAway(Order order)
    {
        var destination = order.Terms.Destination;
        var isShut = market.FindBook(destination) is { InOutage: true } or { IsRejecting: true };
        if (isShut || market.Routes.ConductOf(destination).RejectNext > 0)
        {
            if (!isShut)
                market.Routes.UseUpRejection(destination);
            market.Cancel(order, CancelCause.Unavailable);
            return;
        }

        market.Routes.Record(
            order,
            new PostedAway(order.Id, order.Exchange, destination.Exchange ?? order.Exchange, order.Leaves) { Outside = destination.Outside });
        Enter(order, mayRoute: false);
    }
}
