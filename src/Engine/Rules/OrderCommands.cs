using System.Runtime.CompilerServices;
using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>Sections 2 and 8: what a trader can ask for. New, cancel and replace.</summary>
internal sealed class OrderCommands(MarketState market, Entering entering, Settling settling)
{
    private static Price LeastCollar => new(5_000);

    // The JIT inlines only so much into one method. Starting afresh here, it spends that on the rules below rather than on the caller.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Enter(in NewOrder command)
    {
        ref readonly var terms = ref command.TermsInPlace;
        if (market.Rejects(Validation.OfNewOrder(market, command), command.Id) || (terms.Outside.Exists && UsesUpRejection(command)))
            return;

        var order = market.Accept(command.Id, terms, terms.IsMarket ? Collar(terms.Side) : Price.None);
        if (order.Terms.IsMarket)
            market.Cancel(order, CancelCause.NoNbbo);
        else
            entering.Enter(order, mayRoute: true);
    }

    public void Cancel(OrderId id, CancelCause cause)
    {
        if (Find(id) is not { } order)
            return;

        // 8.5: a cancel that waited out an outage would race the first order after it.
        // 10.5: a routed order's shares are elsewhere, so the cancel waits for them.
        if (cause is not (CancelCause.Requested or CancelCause.Disconnected or CancelCause.ReplaceRejected))
            market.Rejects(Fault.UnknownInstruction, id);
        else if (BookOf(order).InOutage && cause == CancelCause.Requested)
            market.Rejects(Fault.Unavailable, id);
        else if (order.Status == OrderStatus.Routing)
            market.Routes.Record(order, new CancelDeferred(id, order.Exchange, cause));
        else
            CancelAndSettle(order, cause);
    }

    // 8.2.
    public void Replace(in ReplaceOrder command)
    {
        if (Find(command.Id) is not { } order)
            return;

        var limit = command.Limit.Exists ? command.Limit : order.Terms.Limit;
        var leaves = command.Quantity - order.Filled;
        var keepsPlace = limit == order.Terms.Limit && leaves <= order.Leaves;
        var (exchange, outside) = keepsPlace ? (order.Exchange, order.OutsideName) : (order.Terms.Exchange, order.Terms.Outside);
        if (market.Rejects(FaultOfReplace(order, outside.Exists ? BookOf(order) : market[exchange], command), command.Id))
            return;

        if (leaves <= 0)
        {
            CancelAndSettle(order, CancelCause.ReplacedToNothing);
            return;
        }

        var show = command.Show == order.Terms.Show ? 0 : command.Show;
        market.Record(
            order, new OrderReplaced(order.Id, exchange, command.Quantity, limit, leaves, keepsPlace) { Show = show, Outside = outside });
        if (keepsPlace)
            SettleAfter(order);
        else
            entering.Enter(order, mayRoute: true);
    }

    // 12.6.
    private bool UsesUpRejection(in NewOrder command)
    {
        var venue = command.Terms.Outside;
        if (!market.Rejects(market.Routes.ConductOf(venue).RejectNext > 0 ? Fault.VenueRejects : Fault.None, command.Id))
            return false;
        market.Routes.UseUpRejection(venue);
        return true;
    }

    private Book BookOf(Order order) => order.Outside?.Book ?? market[order.Exchange];

    // 2.2: the NBO plus the greater of $0.50 and 5%.
    private Price Collar(Side side)
    {
        var national = market.National(side.Opposite());
        var allowance = national / 20 > LeastCollar ? national / 20 : LeastCollar;
        return national.Exists
            ? new Price(Math.Clamp(side.Improve(national, allowance).Units, Price.Lowest.Units, Price.Highest.Units))
            : Price.None;
    }

    // 8.1.
    private Order? Find(OrderId id)
    {
        var order = market.Orders.Find(id);
        if (order is null)
            market.Rejects(id.Value > 0 && id.Value <= market.LastOrder.Value ? Fault.TooLate : Fault.UnknownOrder, id);
        return order;
    }

    private Fault FaultOfReplace(Order order, Book next, in ReplaceOrder command) =>
        market.Halted ? Fault.Halted
        : BookOf(order).InOutage || next.InOutage ? Fault.Unavailable
        : order.Status == OrderStatus.Routing ? Fault.BeingRouted
        : command.Quantity < 0 || command.Quantity > Quantity.Largest ? Fault.QuantityOutOfRange
        : Validation.OfLimit(command.Limit, order.IsRpi, market.Listing) is not Fault.None and var ofLimit ? ofLimit
        : command.Show != 0 && Validation.MayRestOutside(order.Terms) ? Fault.NotAtOutsideVenue
        : Validation.OfShow(command.Show, order.Terms.IsHidden, market.Listing);

    private void CancelAndSettle(Order order, CancelCause cause)
    {
        market.Cancel(order, cause);
        SettleAfter(order);
    }

    private void SettleAfter(Order order)
    {
        if (order.Outside is null)
            settling.Settle(market[order.Exchange]);
        else
            settling.SettleAll();
    }
}
