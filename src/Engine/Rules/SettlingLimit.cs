namespace Halftick.Engine.Rules;

/// <summary>
/// Stops books that would never come to rest. Settling may rightly take very many passes while orders trade, and shares run out. Without a
/// trade or a cancel, displayed prices only tighten, so each order moves a few times at most.
/// </summary>
internal sealed class SettlingLimit(MarketState market)
{
    private const int LeastPasses = 1_000, PassesForEachOrder = 16;

    private long passes;
    private int eventsSeen;

    public void Start() => (passes, eventsSeen) = (0, market.Events.Count);

    /// <exception cref="InvalidOperationException">Orders keep moving although no shares leave the books.</exception>
    public void CountPass()
    {
        if (++passes < LeastPasses + ((long)PassesForEachOrder * market.Orders.Count))
            return;
        if (!HaveSharesLeft())
            throw new InvalidOperationException($"The books have not settled in {passes} passes without a trade. This is a bug.");
        Start();
    }

    private bool HaveSharesLeft()
    {
        var events = market.Events;
        for (var index = eventsSeen; index < events.Count; index++)
        {
            if (events.Is<Traded>(index) || events.Is<OrderCancelled>(index) || events.Is<OrderDecremented>(index))
                return true;
        }

        return false;
    }
}
