using Halftick.Node.Formats.Text;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tools.Audit;

/// <summary>
/// Checks one symbol's journal, from its first entry on, against a model of its own that shares no code with the matcher. It keeps only
/// the live orders. It stops at the first violation, since the model means nothing after that.
/// </summary>
internal sealed class SymbolAudit
{
    private readonly AuditedMarket market = new();
    private readonly ShareLedger ledger;
    private readonly Arrivals arrivals;

    public SymbolAudit(Symbol symbol) => (Symbol, ledger, arrivals) = (symbol, new ShareLedger(market), new Arrivals(market));

    public Symbol Symbol { get; }

    /// <summary>How many entries have passed.</summary>
    public long Events { get; private set; }

    public long Orders { get; private set; }

    public long Trades { get; private set; }

    public long Shares { get; private set; }

    /// <summary>Null while all is well.</summary>
    public Violation? Violation { get; private set; }

    public void Read(JournalRow row)
    {
        try
        {
            foreach (var entry in row.Entries())
                Read(entry);
        }
        catch (InvalidDataException error)
        {
            Report(Events + 1, AuditCheck.Readable, $"the row that should hold it cannot be read, because {error.Message}");
        }
    }

    public void Read(JournalEntry entry)
    {
        if (entry.Number != Events + 1)
            Report(Events + 1, AuditCheck.Numbering, $"the journal has event {entry.Number} in its place");
        if (entry.Command == entry.Number)
            Finish();
        if (Violation is not null)
            return;

        try
        {
            Follow(entry);
            Events++;
        }
        catch (FindingException finding)
        {
            Report(entry.Number, finding.Check, finding.Message);
        }
    }

    /// <summary>Checks that the last command left no order unaccounted for. Call it at the end, or after any whole command.</summary>
    public Violation? Finish()
    {
        if (ledger.Unsettled is { } order)
            Report(Events, AuditCheck.Shares, $"{order.Leaves} shares of {order} are never placed, routed or cancelled");
        return Violation;
    }

    private void Report(long number, AuditCheck check, string detail) =>
        Violation ??= new Violation(Symbol, number, check, Words.Printable(detail));

    private void Follow(JournalEntry entry)
    {
        arrivals.Notice(entry.Event);
        switch (entry.Event)
        {
            case Traded trade: Check(trade, entry); break;
            case OrderAccepted accepted: ledger.Open(accepted, entry.Order); Orders++; break;
            case CommandRejected or TakeDeclined: break;
            case IOrderEvent fact: Check(fact, ledger.Find(fact.Order, entry.Order)); break;
            default: market.Follow(entry.Event); break;
        }
    }

    private void Check(IOrderEvent fact, AuditedOrder order)
    {
        if (fact is RouteRequested { Cause: HandoffCause.SuperAggressive } && order.Status == OrderStatus.Resting)
            QueueCheck.OfLeaving(order, market.Away(order.Venue)[order.Side.Opposite()]);
        ledger.Follow(fact, order);
        if (fact is ChildSent child)
        {
            LimitCheck.OfChild(order, child);
            TradeThroughCheck.OfChild(market, order, child);
        }
        else if (fact is OrderPlaced or OrderRepriced or OrderReloaded)
        {
            LimitCheck.OfPosition(order);
            if (market[order.Venue].IsOutside)
                OutsideCheck.OfPlacing(market, order);
            else if (market[order.Venue].Displayed is var shown && (shown.IsLocked || shown.IsCrossed))
                throw new FindingException(AuditCheck.LockedMarket, $"{order} makes {order.Venue} display {shown}");
        }
    }

    private void Check(in Traded trade, JournalEntry entry)
    {
        var match = ledger.MatchOf(trade, entry.Order, entry.Other);
        if (market.Halted)
            throw match.Fails(AuditCheck.Halt, "while the symbol was halted");
        if (match.Book.InOutage)
            throw match.Fails(AuditCheck.Halt, "while that book was in an outage");
        if (match is { Book.IsRejecting: true, Child: not null })
            throw match.Fails(AuditCheck.Halt, "while that venue was rejecting child orders");

        LimitCheck.OfTrade(match);
        TradeThroughCheck.OfTrade(market, match, arrivals.NbboOf(trade));
        RpiCheck.OfTrade(match);
        if (match.Book.IsOutside)
            OutsideCheck.OfTrade(match, market.Listing.RoundLot);
        else
            new QueueCheck(match, match.Book, market.Listing).Of(match.Maker!);

        ledger.Fill(match);
        Trades++;
        Shares += trade.Quantity.Shares;
    }
}
