namespace Halftick.Node.Tools.Flow;

/// <summary>
/// A fair market one tick wide, on a random walk that is drawn back to where it began. It keeps to its own side of a dollar.
/// </summary>
internal sealed class PriceWalk
{
    /// <summary>Leaves room for orders that are priced away from the market.</summary>
    private const int MarginTicks = 20;

    private readonly decimal tick;
    private readonly long home, lowest, highest;
    private long bidTicks;
    private int lastStep;

    public PriceWalk(decimal start)
    {
        IsSubDollar = start < 1;
        (tick, lowest, highest) = IsSubDollar ? (0.0001m, MarginTicks, 10_000 - MarginTicks) : (0.01m, 100 + MarginTicks, long.MaxValue);
        bidTicks = home = Math.Clamp((long)(start / tick), lowest, highest);
    }

    public bool IsSubDollar { get; }

    /// <summary>So many ticks past the side's own best price: 0 joins it, 1 reaches the other side, and -1 is behind it.</summary>
    public decimal Limit(Side side, int ticks) => tick * (side == Side.Buy ? bidTicks + ticks : bidTicks + 1 - ticks);

    /// <summary>Moves a tick, more often than not the way that it last went, and gives the side that pushed it.</summary>
    public Side Step(Dice dice)
    {
        var percentUp = 50 + (15 * lastStep) - ((bidTicks - home) / 4);
        lastStep = bidTicks <= lowest || (bidTicks < highest && dice.Below(100) < percentUp) ? 1 : -1;
        bidTicks += lastStep;
        return lastStep > 0 ? Side.Buy : Side.Sell;
    }
}
