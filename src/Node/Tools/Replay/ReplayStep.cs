using Halftick.Node.Api;

namespace Halftick.Node.Tools.Replay;

/// <summary>One message of a market data file. With neither a quote nor a message about an order, it is skipped.</summary>
/// <param name="Line">In a capture, the frame.</param>
/// <param name="Time">When it happened. Only the gaps between messages matter.</param>
/// <param name="Symbol">The default for a message that names no symbol of the replay.</param>
/// <param name="Command">An outside venue's quote.</param>
internal readonly record struct ReplayStep(int Line, TimeSpan Time, Symbol Symbol = default, QuoteCommand? Command = null)
{
    public TapeMessage? Message { get; init; }

    /// <summary>The message's place in the file, where a line holds several.</summary>
    public long? Ordinal { get; init; }

    /// <summary>It is a further effect of the message before, and is not counted.</summary>
    public bool Continues { get; init; }
}
