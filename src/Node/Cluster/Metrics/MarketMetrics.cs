using System.Collections.Concurrent;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Cluster.Metrics;

/// <summary>Outside venues have the names that clients give them, so they share a label.</summary>
internal enum VenueLabel
{
    Bzx,
    Byx,
    Edga,
    Edgx,
    Outside,
}

internal enum SymbolState
{
    /// <summary>It is reading its journal, has not yet written to it, or has never had a command.</summary>
    Starting,
    Serving,
    Damaged,
}

/// <summary>What the symbols on one node have done.</summary>
internal sealed class MarketMetrics
{
    private readonly Counts<VenueLabel> orders;
    private readonly Counts<VenueLabel> trades;
    private readonly Counts<VenueLabel> shares;
    private readonly Counts<VenueLabel> routes;
    private readonly Counts<RejectReason> rejects;
    private readonly Count events;
    private readonly Count recoveries;
    private readonly ConcurrentDictionary<SymbolGauges, bool> symbols = [];

    public MarketMetrics(NodeMeter meter)
    {
        orders = meter.Counter<VenueLabel>("orders", "venue", "Orders accepted.");
        trades = meter.Counter<VenueLabel>("trades", "venue", "Trades.");
        shares = meter.Counter<VenueLabel>("traded.shares", "venue", "Shares traded.");
        routes = meter.Counter<VenueLabel>("routes", "venue", "Child orders routed, by destination.");
        rejects = meter.Counter<RejectReason>("rejects", "reason", "Commands that the rules rejected.");
        events = meter.Counter("events", "Events written to the journal.");
        recoveries = meter.Counter("recoveries", "Symbols that this node has recovered from the journal.");
        JournalFailures = meter.Counter("journal.failures", "Reads and writes of the journal that failed, and so stopped a symbol.");
        RowsLost = meter.Counter("journal.rows.lost", "Rows that the database had committed, and lacked after a failover or a restore.");
        Acknowledgements = meter.Histogram("ack.duration", "From a request's hand-over to the cluster until its durable answer.");
        JournalWrites = meter.Histogram("journal.write.duration", "From the start of a journal write until it is durable.");
        Recoveries = meter.Histogram("recovery.duration", "From a symbol's start on this node until it has read its journal.");
        meter.Gauge("backlog", "Requests and unwritten events that wait in this node's symbols.", () => Symbols.Sum(each => each.Backlog));
        meter.Gauge(
            "backlog.fullest.ratio",
            "The fullest symbol's backlog, as a share of that at which it answers busy.",
            () => Symbols.Select(each => (double)each.Backlog / each.MostBacklog).DefaultIfEmpty().Max());
        meter.Gauge<SymbolState>("symbols", "state", "Symbols on this node.", state => Symbols.Count(each => each.State == state));
    }

    /// <summary>For a symbol that runs outside any node.</summary>
    public static MarketMetrics Unread { get; } = new(new NodeMeter());

    public Count JournalFailures { get; }

    public Count RowsLost { get; }

    public int AwakeSymbols => symbols.Count;

    public Durations Acknowledgements { get; }

    public Durations JournalWrites { get; }

    public Durations Recoveries { get; }

    private ICollection<SymbolGauges> Symbols => symbols.Keys;

    /// <summary>Counts entries that have just become durable. Recovery writes none of them again, so nothing is counted twice.</summary>
    /// <param name="hasWoken">The symbol had only been asleep, which is no recovery.</param>
    public void CountWritten(List<JournalEntry> entries, bool hasWoken)
    {
        events.Add(entries.Count);
        foreach (var entry in entries)
        {
            switch (entry.Event)
            {
                case OrderAccepted order: orders[LabelOf(order.Terms.Venue)].Add(); break;
                case CommandRejected rejected: rejects[rejected.Fault.Reason()].Add(); break;
                case ChildSent child: routes[LabelOf(child.Venue)].Add(); break;
                case SymbolStarted when entry.Number > 1 && !hasWoken: recoveries.Add(); break;
                case Traded trade:
                    trades[LabelOf(trade.Venue)].Add();
                    shares[LabelOf(trade.Venue)].Add(trade.Quantity.Shares);
                    break;
            }
        }
    }

    public void Watch(SymbolGauges symbol) => symbols[symbol] = true;

    public void Forget(SymbolGauges symbol) => symbols.TryRemove(symbol, out _);

    private static VenueLabel LabelOf(Venue venue) => venue.Exchange switch
    {
        Exchange.Bzx => VenueLabel.Bzx,
        Exchange.Byx => VenueLabel.Byx,
        Exchange.Edga => VenueLabel.Edga,
        Exchange.Edgx => VenueLabel.Edgx,
        _ => VenueLabel.Outside,
    };
}

/// <summary>What a symbol's actor shows of itself. It writes, and a scrape reads whatever is there.</summary>
internal sealed class SymbolGauges(int mostBacklog)
{
    public int MostBacklog => mostBacklog;

    public int Backlog { get; set; }

    public SymbolState State { get; set; }
}
