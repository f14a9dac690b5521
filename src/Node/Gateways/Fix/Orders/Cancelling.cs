using Halftick.Node.Trading.Requests;
using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>The cancels that a session sends by itself: for a mass cancel, a disconnect or a failed replace.</summary>
internal sealed class Cancelling(SessionLedger ledger, Action<Message> send, TimeProvider clock)
{
    public static Reason ReasonOf(CancelOrigin origin) => origin switch
    {
        CancelOrigin.Disconnect => Reason.Of(CancelReason.Disconnect),
        CancelOrigin.MassCancel => new Reason('U', "Cancelled by a mass cancel."),
        CancelOrigin.FailedReplace => new Reason('U', "Cancelled because its replace was rejected."),
        _ => new Reason('A', "Cancelled through the HTTP API."),
    };

    public void Cancel(FixOrder order)
    {
        var cause = order.CancelOrigin switch
        {
            CancelOrigin.Disconnect => CancelCause.Disconnected,
            CancelOrigin.FailedReplace => CancelCause.ReplaceRejected,
            _ => CancelCause.Requested,
        };
        ledger.Record(order);
        ledger.Record(new Pending(order.Symbol, order.Number, new CancelRequest(ledger.IdOf(order.Number)) { Cause = cause }));
    }

    /// <summary>The client has gone.</summary>
    public void LogOff()
    {
        ledger.Record(new LoggedOff());
        foreach (var order in Orders(order => ledger.Port.CancelOnDisconnect && order.CancelOrigin != CancelOrigin.Disconnect))
            Cancel(order with { CancelOrigin = CancelOrigin.Disconnect });
    }

    /// <summary>Format 1 has no cancel that an outage lets through, so those that are still owed go again when it ends.</summary>
    public void Resume(Symbol symbol) => Orders(order => order.Symbol == symbol && order.CancelOrigin != CancelOrigin.None).ForEach(Cancel);

    /// <summary>Starts a mass cancel. Tags 55 and 54 narrow it.</summary>
    public void Begin(Message request, string id)
    {
        var style = request.Find(Tag.MassCancelInst) switch
        {
            // A third letter N says that there is no lockout.
            "A" => 'M',
            ['A', ('M' or 'S' or 'B') and var given, .. "" or "N"] => given,
            _ => throw request.Refuse(Tag.MassCancelInst, "Use AM (a report for each order), AS (one acknowledgement) or AB (both)."),
        };
        if (request.IsSetField(Tag.OrderId))
            throw request.Refuse(Tag.OrderId, "A mass cancel names no order.");

        Symbol? symbol = request.IsSetField(Tag.Symbol) ? NewOrderTranslation.SymbolOf(request) : null;
        bool? buys = request.IsSetField(Tag.Side) ? NewOrderTranslation.SideOf(request) == Side.Buy : null;
        var orders = Orders(order => order.Symbol == (symbol ?? order.Symbol) && (buys is null || buys == (order.Side == "1")));
        if (orders.Exists(order => order.MassCancel != 0))
            throw new RequestRefusedException(new Reason('P', "An earlier mass cancel has not finished with some of these orders."));

        var mass = new MassCancel(ledger.NextId(), id, request.Find(Tag.MassCancelId), style != 'S', style != 'M', orders.Count);
        ledger.Record(new ClOrdIdClosed(id, Order: 0, Status.Replaced));
        foreach (var order in orders)
            Cancel(order with { CancelOrigin = CancelOrigin.MassCancel, MassCancel = mass.Number });
        Advance(mass);
    }

    /// <summary>Tells an order's mass cancel, if it has one, that the order has ended.</summary>
    public void Ended(FixOrder order, bool wasCancelled)
    {
        if (ledger.MassCancels.TryGetValue(order.MassCancel, out var mass))
            Advance(mass with { Left = mass.Left - 1, Cancelled = mass.Cancelled + (wasCancelled ? 1 : 0) });
    }

    /// <summary>The market rejected one of our cancels of a live order. A mass cancel has a client to tell, so it gives up.</summary>
    public void Refused(FixOrder order)
    {
        if (!ledger.MassCancels.TryGetValue(order.MassCancel, out var mass))
            return;
        var origin = order.CancelOrigin == CancelOrigin.MassCancel ? CancelOrigin.None : order.CancelOrigin;
        ledger.Record(order with { MassCancel = 0, CancelOrigin = origin });
        Advance(mass with { Left = mass.Left - 1, Refused = mass.Refused + 1 });
    }

    /// <summary>The Cancel Reject for a client's cancel or replace, with the order's status as the client knows it.</summary>
    public Message Rejection(bool ofReplace, string id, string? original, long number, Reason reason)
    {
        var (current, status) = ledger.Orders.TryGetValue(number, out var order) ? (order.ClOrdId, order.Status)
            : ledger.Ids.EndingOf(number) is { } ending ? (ending.ClOrdId, ending.Status)
            : (null, Status.Rejected);
        return Reports.CancelReject(
            ofReplace, id, original ?? current, current is null ? Reports.NoOrder : ledger.IdOf(number), status, reason)
            .RoutedBack(tag => order?.Find(tag));
    }

    private List<FixOrder> Orders(Func<FixOrder, bool> wanted) => [.. ledger.Orders.Values.Where(wanted).OrderBy(order => order.Number)];

    private void Advance(MassCancel mass)
    {
        ledger.Record(mass);
        if (mass.Left > 0)
            return;
        if (mass.Refused > 0)
            Reject(new Reason('A', $"An outage kept {mass.Refused:N0} orders from being cancelled; {mass.Cancelled:N0} were."));
        else if (mass.Acknowledges)
            send(Reports.MassCancelled(mass, ledger.IdOf(mass.Number), clock.GetUtcNow()));
        else if (mass.Cancelled == 0)
            Reject(new Reason('O', "There was no order to cancel."));

        void Reject(Reason reason) => send(Rejection(ofReplace: false, mass.ClOrdId, original: null, number: 0, reason));
    }
}
