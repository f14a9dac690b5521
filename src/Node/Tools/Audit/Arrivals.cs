namespace Halftick.Node.Tools.Audit;

/// <summary>
/// Rule 4.1: a taker is held to the NBBO at its arrival, which its own trades then change. No event marks an arrival, but a take is an
/// unbroken run of one taker's trades and of what self-trade prevention did on the way.
/// </summary>
internal sealed class Arrivals(AuditedMarket market)
{
    // The NBBO before each step of self-trade prevention since the last trade, or the last event that was no part of a take.
    private readonly List<BidOffer> beforePrevention = [];

    // An outside venue's quote has no id, so its venue and side tell it from the next.
    private (OrderId, Venue, Side) taker;
    private BidOffer nbbo;

    /// <summary>Must see every event, before the model does.</summary>
    public void Notice(IMarketEvent fact)
    {
        if (fact is OrderDecremented or OrderCancelled { Cause: CancelCause.SelfTrade })
        {
            beforePrevention.Add(market.Nbbo);
        }
        else if (fact is not (Traded or TakeDeclined))
        {
            taker = default;
            beforePrevention.Clear();
        }
    }

    public BidOffer NbboOf(in Traded trade)
    {
        if ((trade.Order, trade.Venue, trade.Side) != taker)
        {
            // A child or an order that moved takes straight after another order, and a step of self-trade prevention does not name its
            // taker. So it may have arrived before any of those steps, or after them all.
            beforePrevention.Add(market.Nbbo);
            nbbo = trade.Role != TakerRole.Incoming && beforePrevention.Contains(trade.Nbbo) ? trade.Nbbo : beforePrevention[0];
            taker = (trade.Order, trade.Venue, trade.Side);
        }

        beforePrevention.Clear();
        return nbbo;
    }
}
