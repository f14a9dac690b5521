namespace Halftick.Engine;

/// <summary>Rebuilds a market from facts, without matching anything.</summary>
internal static class Recovery
{
    public static void Apply(this MarketState market, IMarketEvent fact)
    {
        if (!market.Allows(fact))
            throw new EventMismatchException(fact);

        var (orders, routes) = (market.Orders, market.Routes);
        switch (fact)
        {
            case OrderAccepted e: market.Accept(e.Order, e.Terms, e.Collar); break;
            case OrderPlaced e: market.Record(orders[e.Order], e); break;
            case OrderRepriced e: market.Record(orders[e.Order], e); break;
            case OrderReloaded e: market.Record(orders[e.Order], e); break;
            case OrderReplaced e: market.Record(orders[e.Order], e); break;
            case OrderDecremented e: market.Record(orders[e.Order], e); break;
            case OrderCancelled e: market.Record(orders[e.Order], e); break;
            case Traded { Role: TakerRole.OutsideQuote } e: market.RecordQuoteTaking(orders[e.Maker], e); break;
            case Traded e: market.Record(orders[e.Order], e.Maker.Exists ? orders[e.Maker] : null, e); break;
            case QuoteChanged e: market.Record(e); break;
            case DarkChanged e: market.Record(e); break;
            case RejectingChanged e: market.Record(e); break;
            case HaltChanged e: market.Record(e); break;
            case OutageChanged e: market.Record(e); break;
            case ListingChanged e: market.Record(e); break;
            case ProfileChanged e: market.Record(e); break;
            case RetailLiquidityChanged e: market.Record(e); break;
            case RouteRequested e: routes.Record(orders[e.Order], e); break;
            case ChildSent e: routes.Record(orders[e.Order], e); break;
            case ChildReturned e: routes.Record(orders[e.Order], e); break;
            case OrderReturned e: routes.Record(orders[e.Order], e); break;
            case PostedAway e: routes.Record(orders[e.Order], e); break;
            case CancelDeferred e: routes.Record(orders[e.Order], e); break;
            case HoldChanged e: routes.Record(e); break;
            case ConductChanged e: routes.Record(e); break;
            case CountersRestored e: market.Restore(e); routes.Restore(e); break;
            case OrderRestored { Waves: 0 } e: market.Restore(e.State, e.Entry); break;
            case OrderRestored e: routes.Restore(market.Restore(e.State, e.Entry), e); break;
            case FailureRestored e: (orders[e.Order].Route ??= new()).FailedVenues.Add(e.Venue); break;
            case ProbeRestored e: (orders[e.Order].Route ??= new()).ProbedVenues.Add(e.Venue); break;
            case CommandRejected or TakeDeclined or MarketClosed: break;
            default: throw NotOurs(fact);
        }
    }

    public static ArgumentException NotOurs(IMarketEvent fact) =>
        new($"{fact.GetType().Name} is not an event of the engine.", nameof(fact));
}
