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

    /// <param name="request">An application message, in sequence.</param>
    public void Receive(Message request)
    {
        var type = request.Type();
        if (type is MsgType.Reject or MsgType.BusinessReject)
            return;
        if (type is not (MsgType.NewOrder or MsgType.Cancel or MsgType.Replace))
            send(Reports.Unsupported(request));
        else if (request.Find(Tag.ClOrdId) is not { } id || !Api.Fields.IsName(id))
            send(Reports.Malformed(request, Tag.ClOrdId, ClOrdIdRule(request.Find(Tag.ClOrdId))));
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
            ledger.Record(new FixOrder(
                number, symbol, id, side, terms.Quantity, terms.Limit, terms.Peg, terms.IsHidden, RequestTags.KeptOf(request)));
            ledger.Record(new Pending(symbol, number, place, id));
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
            ledger.Record(new Pending(order.Symbol, number, isReplace ? ReplaceOf(request, order) : CancelOf(request, order), id, original)
            {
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

        Matching(Tag.OrderId, ledger.IdOf(number));
        if (request.IsSetField(Tag.Symbol) && !order.Symbol.ToString().Equals(request.FullSymbol(), StringComparison.OrdinalIgnoreCase))
            throw request.Refuse(Tag.Symbol, $"The order has {order.Symbol}.");
        Matching(Tag.Side, order.Side);
        return order;

        void Matching(int tag, string value)
        {
            if (!value.Equals(request.Find(tag) ?? value, StringComparison.OrdinalIgnoreCase))
                throw request.Refuse(tag, $"The order has {value}.");
        }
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
        var replace = new ReplaceRequest(ledger.IdOf(order.Number), request.Shares(Tag.OrderQty, least: 0), request.Price(Tag.Price));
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
