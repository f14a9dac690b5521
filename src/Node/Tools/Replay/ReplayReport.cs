using Halftick.Node.Api;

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

    public void CountMessage(ReplayStep step)
    {
        if (step.Continues)
            return;
        Messages++;
        if (step.Symbol != default)
            symbols.Add(step.Symbol);
        Quotes += step.Command is QuoteCommand ? 1 : 0;
        Skipped += step.Command is null ? 1 : 0;
        OutOfOrder += step.Time < lastTime ? 1 : 0;
        lastTime = step.Time;
    }

    public void CountResult(ReplayStep step, CommandResult result)
    {
        if (result is { Accepted: false, Reason: { } reason })
        {
            var rejection = rejections.GetValueOrDefault(reason) ?? new Rejection(reason, Count: 0, step.Line, result.Detail);
            rejections[reason] = rejection with { Count = rejection.Count + 1 };
        }

        var trades = (result.Events ?? []).Where(happened => happened.Event == EventKind.Trade).ToList();
        Trades += trades.Count;
        Shares += trades.Sum(trade => (long)trade.Quantity.GetValueOrDefault());
        if (step.Execution is not { } tape)
            return;
        Executions++;
        if (trades is [var only] && only.Maker == tape.Maker && only.Quantity == tape.Shares && only.Price == tape.Price)
            ExecutionsMatched++;
    }
}

/// <summary>The commands that the market rejected for one reason, and what it said of the first.</summary>
internal sealed record Rejection(RejectReason Reason, long Count, int FirstLine, string? Detail);
