using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;
using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// Turns a symbol's events into reports. Answers come from the events too, by their receipts, so a client sees its fills and its
/// answers in the order in which the market made them.
/// </summary>
internal sealed class Reporting(SessionLedger ledger, Action<Message> send, TimeProvider clock)
{
    private const int Repriced = 3, ChangedByBroker = 4, Decremented = 5;

    private readonly Cancelling cancelling = new(ledger, send, clock);

    /// <summary>Is told when the reports that follow are due at the client, and then null when those are over.</summary>
    public Action<(Timestamp Made, int DelayMs)?>? Delay { get; init; }

    /// <summary>Whether <see cref="Follow"/> may need an entry. Any thread may call it.</summary>
    public bool Concerns(JournalEntry entry) => entry.Event switch
    {
        IOrderEvent or RequestSent => NumberOf(entry.Order) != 0 || NumberOf(entry.Other) != 0,
        OutageChanged changed => !changed.Outage,
        QuoteChanged or HaltChanged or MarketClosed or RetailLiquidityChanged or HoldChanged => false,
        VenueFaultChanged => false,
        ListingChanged or ProfileChanged or ConductChanged or SymbolStarted or LatencyChanged or FeedReleased => false,
        DarkChanged or RejectingChanged => false,
        VenueHoldChanged => false,
        _ => throw new UnknownEventException(entry.Event),
    };

    /// <param name="entries">The next of those that concern the session, in whole commands.</param>
    public void Follow(Symbol symbol, IReadOnlyList<JournalEntry> entries)
    {
        for (var index = 0; index < entries.Count; index++)
        {
            var entry = entries[index];
            var (about, request) = (new OrderEvent(symbol, entry), TakeRequest(symbol, entry));
            Delay?.Invoke(DelayMsOf(entry) is > 0 and var delayMs ? (entry.Time, delayMs) : null);
            switch (entry.Event, Accepted(entry.Order))
            {
                case (CommandRejected rejected, _) when request is not null: Reject(request, Reason.Of(rejected.Fault), about); break;
                case (OrderAccepted, _) when request is not null: Acknowledge(request, about, PlaceAfter(entries, index)); break;
                case (OrderReplaced replaced, { } order): Replace(order, replaced, request, about, PlaceAfter(entries, index)); break;
                case (OrderCancelled cancelled, { } order): Cancel(order, cancelled.Cause, request, about); break;
                case (CancelDeferred, { } order) when request?.ClOrdId is { } id: Defer(order, id, about); break;
                case (OrderPlaced placed, { } order): Move(order, placed.Position, about); break;
                case (OrderRepriced repriced, { } order): Move(order, repriced.Position, about); break;
                case (OrderDecremented less, { } order):
                    Restate(order with { Total = order.Total - less.Quantity }, Decremented, about);
                    break;
                case (OutageChanged, _): cancelling.Resume(symbol); break;
                case (Traded trade, var taker):
                    Fill(taker, trade, about);
                    Fill(Accepted(entry.Other), trade, about with { IsMaker = true });
                    break;

                // Not this session's request, or not an order that it has open.
                case (CommandRejected or OrderAccepted or OrderReplaced or OrderCancelled or CancelDeferred, _): break;
                case (OrderPlaced or OrderRepriced or OrderDecremented, _): break;

                // FIX has no report for these.
                case (OrderReloaded or TakeDeclined or RequestSent, _): break;
                case (RouteRequested or ChildSent or ChildReturned or OrderReturned or PostedAway, _): break;
                default: throw new UnknownEventException(entry.Event);
            }
        }

        Delay?.Invoke(null);
    }

    /// <summary>Rejects the oldest requests, which their symbol will never carry out.</summary>
    public void RejectWaiting(SymbolQueue queue, Reason reason, int count)
    {
        for (; count > 0 && queue.Oldest is { } request; count--)
        {
            ledger.Record(new Answered(queue.Symbol));
            Reject(request, reason, about: null);
        }
    }

    // An order that rests at once has its prices in its acknowledgement, and needs no restatement.
    private static Position? PlaceAfter(IReadOnlyList<JournalEntry> entries, int index)
    {
        var opening = entries[index];
        for (index++; index < entries.Count && entries[index] is var next && next.Command == opening.Command; index++)
        {
            if (next.Order == opening.Order && next.Event is not TakeDeclined)
                return next.Event is OrderPlaced placed ? placed.Position : null;
        }

        return null;
    }

    private static FixOrder At(FixOrder order, Position? position) => position is { } known
        ? order with { Ranked = known.Ranked, Displayed = known.Displayed }
        : order with { Ranked = order.Limit, Displayed = order.IsHidden ? Price.None : order.Limit };

    private long NumberOf(OrderName? name) => name is { } named ? ledger.NumberOf(named.Id) : 0;

    private FixOrder? Accepted(OrderName? name) =>
        name?.Account == ledger.Port.Account && ledger.Orders.GetValueOrDefault(NumberOf(name)) is { IsAccepted: true } order
            ? order
            : null;

    private int DelayMsOf(JournalEntry entry) => entry is { ReportMs: 0, OtherReportMs: 0 } ? 0
        : NumberOf(entry.Order) != 0 ? entry.ReportMs
        : entry.OtherReportMs;

    private Pending? TakeRequest(Symbol symbol, JournalEntry entry)
    {
        if (entry.Lands != 0)
        {
            var landed = ledger.Symbols[symbol].InFlight.GetValueOrDefault(entry.Lands);
            if (landed is not null)
                ledger.Record(new Landed(symbol, entry.Lands));
            return landed;
        }

        if (entry.Receipt is not { } receipt || ledger.Symbols[symbol] is not { Head: { } head } queue
            || entry.ReceiptIndex != queue.Answered || receipt.RequestId != ledger.RequestIdOf(head)
            || receipt.Fingerprint != head.Fingerprint)
        {
            return null;
        }

        var request = queue.Oldest;
        ledger.Record(entry.Event is RequestSent ? new SetOut(symbol, entry.Number) : new Answered(symbol));
        return request;
    }

    private Message Report(string execType, FixOrder order, OrderEvent? about) => Reports.Execution(
        execType, about?.ExecId ?? ledger.IdOf(order.Number), ledger.IdOf(order.Number), order, about?.Time ?? clock.GetUtcNow());

    private void Acknowledge(Pending request, OrderEvent about, Position? position)
    {
        var order = At(ledger.Orders[request.Order] with { IsAccepted = true }, position);
        ledger.Record(order);
        var report = Report(Status.New, order, about);
        send(position is null ? report : report.WithPosition(order));
    }

    private void Reject(Pending request, Reason reason, OrderEvent? about)
    {
        var order = ledger.Orders.GetValueOrDefault(request.Order);
        if (request.Request is PlaceRequest)
        {
            send(Report(Status.Rejected, order!, about).Rejecting(reason));
            End(order!, Status.Rejected);
            return;
        }

        if (request.ClOrdId is { } id)
            send(cancelling.Rejection(request.Request is ReplaceRequest, id, request.OrigClOrdId, request.Order, reason));
        if (order is not null && request.ClOrdId is null)
            cancelling.Refused(order);
        else if (order is not null && request.CancelsIfRejected)
            cancelling.Cancel(order with { CancelOrigin = CancelOrigin.FailedReplace });
    }

    private void Replace(FixOrder order, in OrderReplaced replaced, Pending? request, OrderEvent about, Position? position)
    {
        var changed = order with { ClOrdId = request?.ClOrdId ?? order.ClOrdId, Total = replaced.Quantity, Limit = replaced.Limit };
        changed = (request?.Changes ?? []).Aggregate(changed, (sofar, change) => sofar.With(change));
        changed = replaced.KeepsPlace ? changed : At(changed, position);
        if (request is null)
        {
            Restate(changed, ChangedByBroker, about);
            return;
        }

        ledger.Record(new ClOrdIdClosed(order.ClOrdId, order.Number, Status.Replaced));
        ledger.Record(changed);
        var report = Report(Status.Replaced, changed, about).With(Tag.OrigClOrdId, order.ClOrdId);
        send(position is null ? report : report.WithPosition(changed));
    }

    private void Cancel(FixOrder order, CancelCause cause, Pending? request, OrderEvent about)
    {
        var id = request?.ClOrdId ?? order.CancelId;
        if (id is not null)
        {
            var report = Report(Status.Cancelled, order with { ClOrdId = id }, about);
            send(report.With(Tag.OrigClOrdId, order.ClOrdId).Saying(Reason.Of(cause.Reason())));
        }
        else if (cause.Reason() != CancelReason.User)
        {
            send(Report(Status.Cancelled, order, about).Saying(Reason.Of(cause.Reason())));
        }
        else if (ledger.MassCancels.GetValueOrDefault(order.MassCancel)?.ReportsEach != false)
        {
            send(Report(Status.Cancelled, order, about).Saying(Cancelling.ReasonOf(order.CancelOrigin)));
        }

        if (id is not null)
            ledger.Record(new ClOrdIdClosed(id, order.Number, Status.Replaced));
        End(order, Status.Cancelled);
    }

    // 10.5: the order's shares are at other venues, and what comes back will be cancelled.
    private void Defer(FixOrder order, string id, OrderEvent about)
    {
        if (order.CancelId is not null)
        {
            send(cancelling.Rejection(ofReplace: false, id, original: null, order.Number, Reason.CancelPending));
            return;
        }

        ledger.Record(order = order with { CancelId = id });
        send(Report(Status.PendingCancel, order with { ClOrdId = id }, about).With(Tag.OrigClOrdId, order.ClOrdId));
    }

    private void Move(FixOrder order, Position position, OrderEvent about)
    {
        var hasMoved = (position.Ranked, position.Displayed) != (order.Ranked, order.Displayed);
        if (hasMoved && (order.Peg == Peg.None || ledger.Port.PegRestatements))
            Restate(At(order, position), Repriced, about);
    }

    private void Restate(FixOrder order, int reason, OrderEvent about)
    {
        ledger.Record(order);
        var report = Report(Status.Restated, order, about).With(Tag.ExecRestatementReason, reason);
        send(reason == Repriced ? report.WithPosition(order) : report);
    }

    private void Fill(FixOrder? order, in Traded trade, OrderEvent about)
    {
        if (order is null)
            return;

        order =
            order with { Filled = order.Filled + trade.Quantity, Notional = order.Notional + (trade.Price.Units * trade.Quantity.Shares) };
        send(Report(order.Leaves > 0 ? Status.PartlyFilled : Status.Filled, order, about).WithFill(order, trade, about.IsMaker));
        if (order.Leaves > 0)
        {
            ledger.Record(order);
            return;
        }

        End(order, Status.Filled);
        if (order.CancelId is { } id)
            send(cancelling.Rejection(ofReplace: false, id, original: null, order.Number, Reason.TooLate));
    }

    private void End(FixOrder order, string status)
    {
        ledger.Record(new ClOrdIdClosed(order.ClOrdId, order.Number, status)
        {
            Totals = new OrderTotals(order.Symbol, order.Side, order.Total, order.Limit, order.Filled, order.Notional),
        });
        cancelling.Ended(order, wasCancelled: status == Status.Cancelled);
    }

    /// <summary>An event as one of its orders sees it. Its ExecID is its number in its symbol, so it is unique and cannot change.</summary>
    private readonly record struct OrderEvent(Symbol Symbol, JournalEntry Entry, bool IsMaker = false)
    {
        public string ExecId => $"{Symbol}-{Entry.Number}{(IsMaker ? "M" : "")}";

        public DateTimeOffset Time => Entry.Time.ToDateTimeOffset();
    }
}
