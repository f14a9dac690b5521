using Halftick.Node.Api;

namespace Halftick.Node.Tools.Replay;

/// <summary>One message of a market data file, as what to send to the market.</summary>
/// <param name="Time">When it happened. Only the gaps between messages matter.</param>
/// <param name="Symbol">The default for a skipped message that is about no symbol of the replay.</param>
/// <param name="Command">Null for a message that is skipped.</param>
/// <param name="Execution">For an execution, the trade that the tape shows.</param>
internal readonly record struct ReplayStep(int Line, TimeSpan Time, Symbol Symbol, ApiCommand? Command, TapeTrade? Execution = null)
{
    /// <summary>It is one more command of the message before.</summary>
    public bool Continues { get; init; }
}

/// <param name="Maker">The id under which the resting order was sent.</param>
internal sealed record TapeTrade(string Maker, int Shares, decimal Price);
