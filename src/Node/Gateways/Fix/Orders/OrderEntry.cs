using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;
using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>A client's requests. Each is refused here, or queued in the ledger for its symbol, whose events then answer it.</summary>
/// <param name="throttle">Says why an order or replace is over a limit, if it is.</param>
internal sealed class OrderEntry(SessionLedger ledger, Action<Message> send, Func<Message, Symbol, Reason?> throttle, TimeProvider clock)
{
    public const int MostWaiting = 100_000;

    private readonly Cancelling cancelling = new(ledger, send, clock);

    /// <summary>Says why a request cannot be carried out yet, if it cannot.</summary>
    public Func<Request, string?>? RefusalOf { get; init; }

    /// <summary>Gives the MPID of the port's account, if it has been given one.</summary>
    public Func<Mpid?>? AccountMpid { get; init; }

    /// <param name="request">An application message, in sequence.</param>
    public void Receive(Message request)
    {
        var type = request.Type();
        if (type is MsgType.Reject or MsgType.BusinessReject)
            return;
        if (!RequestTags.Allowed.ContainsKey(type))
            send(Reports.BusinessReject(request, Reports.UnsupportedType, "Only the requests 35=D, F, G, H and V are modelled."));
        else if (request.Find(Tag.ClOrdId) is not { } id || !Api.Fields.IsName(id))
            send(Reports.Malformed(request, Tag.ClOrdId, ClOrdIdRule(request.Find(Tag.ClOrdId))));
        else if (type == MsgType.StatusRequest)
            send(OrderStatusRequests.Answer(ledger, request, id, clock.GetUtcNow()));
        else if (IsFromEarlierDay(request))
            send(Reports.Malformed(request, Tag.OrigSendingTime, "after the session's daily reset: an earlier request is not taken again"));
        else if (IsPossibleRepeat(request) && ledger.Ids.IsUsed(id))
            return;
        else if (type == MsgType.NewOrder)
            ReceiveOrder(request, id);
        else
            ReceiveChange(request, id, isReplace: type == MsgType.Replace);
    }

    // FIX 4.2's text is Latin-1, in which some bytes of UTF-8 are control characters.
    private static string ClOrdIdRule(string? given) => given?.Any(character => character > '\x7f') == true
        ? $"1 to {Api.Fields.LongestName} printable characters of ASCII or Latin-1, and this one seems to be UTF-8"
        : $"1 to {Api.Fields.LongestName} characters, none of them a control character";

    // The first copy has had its answer, or will.
    private static bool IsPossibleRepeat(Message request) => request.Header.Find(Tag.PossResend) == "Y";

    // A client that has missed the reset is asked for every number from 1, and could send the last day's orders again.
    private bool IsFromEarlierDay(Message request) =>
        ledger.RestartedForDay is { } start && request.Header.Find(Tag.PossDupFlag) == "Y"
        && FixFields.TimeIn(request.Header.Find(Tag.OrigSendingTime) ?? "") < start.UtcDateTime;

    private void ReceiveOrder(Message request, string id)
    {
        if (!request.IsSetField(Tag.Symbol))
        {
            send(Reports.Malformed(request, Tag.Symbol, "given"));
            return;
        }

        if (request.Find(Tag.Side) is not [>= '1' and <= '9'] side)
        {
            send(Reports.Malformed(request, Tag.Side, "1, 2, 5 or 6"));
            return;
        }

        var number = ledger.NextId();
        try
        {
            Check(request, id);
            var symbol = NewOrderTranslation.SymbolOf(request);
            var place = NewOrderTranslation.ToRequest(request, ledger.IdOf(number), ledger.Name, ledger.Port);
            CheckSupported(place);
            CheckLimits(request, symbol);
            var terms = place.Terms;
            var firm = terms.Attribution == Attribution.Firm
                ? NewOrderTranslation.FirmOf(request, ledger.Port, AccountMpid?.Invoke())
                : default;
            ledger.Record(new FixOrder(
                number, symbol, id, side, terms.Quantity, terms.Limit, terms.Peg, terms.IsHidden, RequestTags.KeptOf(request)));
            ledger.Record(new Pending(symbol, number, place with { Labels = new OrderLabels(id, Firm: firm) }, id));
        }
        catch (RequestRefusedException refused)
        {
            send(Reports.Rejection(request, ledger.IdOf(number), refused.Reason, clock.GetUtcNow()));
        }
    }

    private void ReceiveChange(Message request, string id, bool isReplace)
    {
        var original = request.Find(Tag.OrigClOrdId);
        var number = original is null ? ledger.NumberOf(request.Find(Tag.OrderId) ?? "") : ledger.Ids.OrderOf(original);
        FixOrder? order = null;
        try
        {
            if (!isReplace && request.IsSetField(Tag.MassCancelInst))
            {
                Check(request, id);
                cancelling.Begin(request, id);
                return;
            }

            order = OrderNamed(request, number, original);
            Check(request, id);
            OrderRequest change = isReplace ? ReplaceOf(request, order) : CancelOf(request, order);
            ledger.Record(new Pending(order.Symbol, number, change with { Labels = new OrderLabels(id) }, id, original)
            {
                Changes = isReplace ? RequestTags.ChangesOf(request) : [],
                CancelsIfRejected = CancelsIfRejected(request),
            });
        }
        catch (RequestRefusedException refused)
        {
            send(cancelling.Rejection(isReplace, id, original, number, refused.Reason).RoutedBack(request));

            // Our own cancels are not held to the backlog, so an order gets only one, however many of its replaces are refused.
            if (order is { CancelOrigin: not CancelOrigin.FailedReplace } && isReplace && CancelsIfRejected(request))
                cancelling.Cancel(order with { CancelOrigin = CancelOrigin.FailedReplace });
        }
    }

    private static bool CancelsIfRejected(Message replace) => replace.Find(Tag.CancelOrigOnReject) == "Y";

    // A client need not wait for an answer before it chains on a ClOrdID, so those of waiting requests count too.
    private FixOrder OrderNamed(Message request, long number, string? original)
    {
        if (!ledger.Orders.TryGetValue(number, out var order))
            throw new RequestRefusedException(ledger.Ids.EndingOf(number) is null ? Reason.UnknownOrder : Reason.TooLate);
        if (original is not null && !ledger.Ids.IsOpen(original))
            throw new RequestRefusedException(new Reason('O', $"Tag 41: the order has been replaced, and is now {order.ClOrdId}."));

        if (request.Find(Tag.OrderId)?.Equals(ledger.IdOf(number), StringComparison.OrdinalIgnoreCase) == false)
            throw request.Refuse(Tag.OrderId, $"The order has {ledger.IdOf(number)}.");
        if (request.IsSetField(Tag.Symbol) && !order.Symbol.ToString().Equals(request.FullSymbol(), StringComparison.OrdinalIgnoreCase))
            throw request.Refuse(Tag.Symbol, $"The order has {order.Symbol}.");

        // One kind of sale can become another.
        if (request.Find(Tag.Side) is { } side && (order.Side == "1" ? side != "1" : side is not ("2" or "5" or "6")))
            throw request.Refuse(Tag.Side, $"The order has {order.Side}.");
        return order;
    }

    private CancelRequest CancelOf(Message request, FixOrder order)
    {
        if (request.IsSetField(Tag.MassCancelId))
            throw request.Refuse(Tag.MassCancelId, "It goes only with tag 7700.");
        CheckBacklog(order.Symbol);
        return new CancelRequest(ledger.IdOf(order.Number));
    }

    private ReplaceRequest ReplaceOf(Message request, FixOrder order)
    {
        RequestTags.CheckUnchanged(request, order);
        if (request.Find(Tag.CancelOrigOnReject) is not (null or "Y" or "N"))
            throw request.Refuse(Tag.CancelOrigOnReject, "Use Y or N.");
        var replace = new ReplaceRequest(ledger.IdOf(order.Number), request.Shares(Tag.OrderQty, least: 0), request.Price(Tag.Price))
        {
            Show = request.Shares(Tag.MaxFloor, least: 0) ?? 0,
        };

        // Format 1 cannot change a MaxFloor, so while a node reads only that, the order still has its first. A replace may repeat it.
        if (request.Find(Tag.MaxFloor) == order.Find(Tag.MaxFloor) && RefusalOf?.Invoke(replace) is not null)
            replace = replace with { Show = 0 };
        CheckSupported(replace);
        CheckLimits(request, order.Symbol);
        return replace;
    }

    private void Check(Message request, string id)
    {
        if (ledger.Ids.IsUsed(id))
            throw new RequestRefusedException(Reason.Duplicate);
        RequestTags.Check(request);
    }

    private void CheckSupported(Request request)
    {
        if (RefusalOf?.Invoke(request) is { } sentence)
            throw new RequestRefusedException(Reason.Other(sentence));
    }

    private void CheckLimits(Message request, Symbol symbol)
    {
        CheckBacklog(symbol);
        if (throttle(request, symbol) is { } reason)
            throw new RequestRefusedException(reason);
    }

    private void CheckBacklog(Symbol symbol)
    {
        if (ledger.Symbols.GetValueOrDefault(symbol)?.Unsealed >= MostWaiting)
            throw new RequestRefusedException(
                new Reason('K', $"{MostWaiting:N0} requests are waiting for {symbol}: wait for their answers."));
    }
}
