namespace Halftick.Node.Trading.Journal;

/// <summary>An order as its owner knows it. An id is unique within an account and a symbol.</summary>
internal readonly record struct OrderName(string Account, string Id);

/// <summary>Marks the commands of a submission that carried a request id, so that a repeat of it is recognised.</summary>
/// <param name="Fingerprint">A hash of the commands, which tells a repeat from other commands under the same id.</param>
internal sealed record Receipt(string Account, string RequestId, long Fingerprint);

/// <summary>A copy of the symbol took over. Writing this fences off any older copy.</summary>
/// <param name="Node">The address of the node that runs the new copy.</param>
internal sealed record SymbolStarted(string Node) : IMarketEvent;

/// <summary>One event in a symbol's journal, with all that is needed to show it without reading any other.</summary>
/// <param name="Number">Counts from 1, without gaps.</param>
/// <param name="Command">The number of the first event of the command that caused this one, prompt routing included.</param>
/// <param name="Order">The order that the event is about, or a trade's taker.</param>
/// <param name="Other">A trade's maker, or the resting order that a taker declined.</param>
internal sealed record JournalEntry(
    long Number,
    long Command,
    Timestamp Time,
    IMarketEvent Event,
    OrderName? Order = null,
    OrderName? Other = null)
{
    /// <summary>On the first event of a command that had a request id.</summary>
    public Receipt? Receipt { get; init; }

    /// <summary>What the books looked like, where that explains the event.</summary>
    public EntryRemark? Remark { get; init; }

    /// <summary>With <see cref="Receipt"/>: the command's place in its submission.</summary>
    public int ReceiptIndex { get; init; }

    /// <summary>On <see cref="OrderAccepted"/> and <see cref="OrderSent"/>: the sender's name for the order's user.</summary>
    public string? User { get; init; }

    /// <summary>Those of <see cref="Order"/>, if it has any.</summary>
    public OrderLabels? Labels { get; init; }

    public OrderLabels? OtherLabels { get; init; }

    /// <summary>On the first event of a request that has been in flight: the number of its <see cref="RequestSent"/>.</summary>
    public long Lands { get; init; }

    /// <summary>How long its report takes to reach the owner of <see cref="Order"/>.</summary>
    public int ReportMs { get; init; }

    public int OtherReportMs { get; init; }
}
