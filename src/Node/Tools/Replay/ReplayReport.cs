using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Replay;

/// <summary>What a replay did, counted as it goes.</summary>
internal sealed class ReplayReport
{
    private readonly SortedDictionary<RejectReason, Rejection> rejections = [];
    private readonly HashSet<Symbol> symbols = [];
    private TimeSpan lastTime = TimeSpan.MinValue;

    public IEnumerable<string> Symbols => symbols.Select(symbol => symbol.ToString()).Order(StringComparer.Ordinal);

    public long Messages { get; private set; }

    /// <summary>The messages that were sent as an outside venue's quote.</summary>
    public long Quotes { get; private set; }

    public long Trades { get; private set; }

    public long Shares { get; private set; }

    /// <summary>The executions of displayed orders that were replayed.</summary>
    public long Executions { get; private set; }

    /// <summary>Those that made exactly one trade, with the order, size and price on the tape.</summary>
    public long ExecutionsMatched { get; private set; }

    public long Skipped { get; private set; }

    /// <summary>Messages with an earlier time than the one before. They are played in the file's order.</summary>
    public long OutOfOrder { get; private set; }

    public long Rejected => rejections.Values.Sum(rejection => rejection.Count);

    public IEnumerable<Rejection> Rejections => rejections.Values;

    /// <summary>How often an order was taken off the book because the tape quoted or traded through it.</summary>
    public long SetAside { get; set; }

    /// <summary>How a quote file's sizes were read: "lots", "shares", or "mixed" if its dates called for both.</summary>
    public string? SizeUnit => File.SizeUnits.Count switch { 0 => null, 1 => File.SizeUnits.Min.Word(), _ => "mixed" };

    /// <summary>The quoted sizes that were larger than our market takes, and were sent as its largest.</summary>
    public long? SizesCut => SizeUnit is null ? null : File.SizesCut;

    public CaptureReport? Capture => File.Capture;

    public IReadOnlyList<string> Notes => File.Sentences;

    /// <summary>For the file's reader to fill in.</summary>
    internal FileNotes File { get; } = new();

    public void CountMessage(ReplayStep step, bool isPlayed)
    {
        if (step.Continues)
            return;
        Messages++;
        if (step.Symbol != default)
            symbols.Add(step.Symbol);
        Quotes += step.Command is null ? 0 : 1;
        Executions += isPlayed && step.Message?.Action == TapeAction.Execute ? 1 : 0;
        Skipped += isPlayed ? 0 : 1;
        OutOfOrder += step.Time < lastTime ? 1 : 0;
        lastTime = step.Time;
    }

    public void CountResult(TapeCommand sent, CommandResult result, List<EventView> trades)
    {
        if (result is { Accepted: false, Reason: { } reason }
            && !(sent.IsTidying && reason is RejectReason.TooLate or RejectReason.UnknownOrder))
        {
            var rejection = rejections.GetValueOrDefault(reason) ?? new Rejection(reason, Count: 0, sent.Line, result.Detail);
            rejections[reason] = rejection with { Count = rejection.Count + 1 };
        }

        Trades += trades.Count;
        Shares += trades.Sum(trade => (long)trade.Quantity.GetValueOrDefault());
        if (sent.Execution is { } tape && trades is [var only]
            && only.Maker == tape.Maker && only.Quantity == tape.Shares && only.Price == tape.Order.Price)
        {
            ExecutionsMatched++;
        }
    }
}

/// <summary>The commands that the market rejected for one reason, and what it said of the first.</summary>
internal sealed record Rejection(RejectReason Reason, long Count, int FirstLine, string? Detail);
