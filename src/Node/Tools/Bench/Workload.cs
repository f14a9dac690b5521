namespace Halftick.Node.Tools.Bench;

internal enum Operation : byte
{
    DayOrder,
    IocOrder,
    Cancel,
}

/// <param name="Id">Orders count from 1. A cancel has its order's id, side and price, and no shares.</param>
internal readonly record struct WorkloadMessage(Operation Operation, Side Side, int Id, int Cents, int Shares);

/// <summary>What a workload trades. Every correct price-time book gives the same.</summary>
/// <param name="Checksum">The sum, over all trades, of the price in cents times the shares.</param>
internal readonly record struct TradeTotals(long Trades, long Shares, long Checksum)
{
    public TradeTotals With(long cents, int shares) => new(Trades + 1, Shares + shares, Checksum + (cents * shares));

    public override string ToString() => FormattableString.Invariant($"{Trades:N0} trades, {Shares:N0} shares, checksum {Checksum:N0}");
}

/// <summary>Orders and cancels for one book, held in memory so that a benchmark times no reading.</summary>
internal sealed class Workload(IEnumerable<WorkloadMessage> messages)
{
    public const int MostMessages = 20_000_000;

    /// <summary>Blocks grow without copying, and the loop over one is called often enough for the JIT to optimise it in full.</summary>
    public IReadOnlyList<WorkloadMessage[]> Blocks { get; } = [.. messages.Chunk(4096)];

    public int Count => Blocks.Sum(block => block.Length);

    public IEnumerable<WorkloadMessage> Messages => Blocks.SelectMany(block => block);
}
