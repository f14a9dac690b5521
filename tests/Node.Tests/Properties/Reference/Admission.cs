using static Halftick.Engine.Instructions;

namespace Halftick.Node.Tests.Properties.Reference;

/// <summary>What is rejected: 1.1, 1.2, 2.3, 8.1, 8.3, 8.4, 8.6, section 9, 10.4 and 12.1.</summary>
internal static class Admission
{
    public static Fault Check(this Floor floor, NewOrder order)
    {
        var t = order.Terms;
        var (routes, rests, pegged) =
            (t.Route != RouteStrategy.BookOnly, t.TimeInForce == TimeInForce.Day && !t.IsMarket, t.Peg != Peg.None);
        var offset = t.Side == Side.Buy ? t.Offset.Units : -t.Offset.Units;
        return First(
            (floor.Halted, Fault.Halted),
            (!floor.Knows(t.Venue), Fault.UnknownVenue),
            (floor.Outages.Contains(t.Venue), Fault.Unavailable),
            (floor.Rejecting.Contains(t.Venue), Fault.VenueRejects),
            (order.Id.Value <= floor.LastOrder, Fault.DuplicateId),
            (t.Outside.Exists && !IsPlainLimitOrder(t), Fault.NotAtOutsideVenue),
            ((t.Has(Rpi | RetailPriority) || t.Retail == Retail.Type1) && !floor.Profiles[t.Exchange].Rpi, Fault.NoRetailProgram),
            (t.IsRetail && !order.FromRetailMember, Fault.NotRetailMember),
            (t.Quantity < 1 || t.Quantity > 999_999, Fault.QuantityOutOfRange),
            (t.Has(PostOnly) && !rests, Fault.PostOnlyMustRest),
            (t.Has(Iso) && (pegged || t.IsMarket), Fault.IsoNeedsLimit),
            (t.Minimum > 0 && !t.IsHidden && rests, Fault.MinimumNeedsHidden),
            (t.Show > 0 && t.IsHidden, Fault.ShowOnHidden),
            (t.Show > 0 && t.Show < floor.Listing.RoundLot, Fault.ShowOutOfRange),
            (t.Offset.Exists && t.Peg is not (Peg.Primary or Peg.Market), Fault.OffsetNeedsPeg),
            (!routes && t.Has(SuperAggressive), Fault.SuperAggressiveNeedsRoute),
            (routes && t.Has(Iso) && t.Route != RouteStrategy.Directed, Fault.RouteConflict),
            (routes && (t.Has(PostOnly) || t.TimeInForce == TimeInForce.Fok || t.Minimum > 0 || pegged), Fault.RouteConflict),
            (t.Route == RouteStrategy.PostAway && !floor.Knows(t.Destination), Fault.Destination),
            (t.Route == RouteStrategy.PostAway && !rests, Fault.PostAwayMustRest),
            (t.Show > 0 && RestsOutside(t), Fault.NotAtOutsideVenue),
            (t.Retail == Retail.Type1 && (rests || t.TimeInForce == TimeInForce.Fok || routes || t.Has(RetailPriority)),
                Fault.Type1MustBeIoc),
            (t.Has(Rpi) && (routes || !rests || t.Has(Iso) || t.IsRetail || t.Peg == Peg.Market), Fault.RpiConflict),
            (t.Has(Rpi) && t.Peg == Peg.Primary && (offset <= 0 || offset % 10 != 0), Fault.RpiOffset),
            (t.Has(Rpi) && (IsBelowDollar(t.Limit) || IsBelowDollar(floor.Nbbo.Offer)), Fault.RpiBelowDollar),
            (floor.IsOffTick(t), Fault.OffTick));
    }

    public static Fault CheckCancel(this Floor floor, OrderId id, Ticket? order) => order is null
        ? id.Exists && id.Value <= floor.LastOrder ? Fault.TooLate : Fault.UnknownOrder
        : First((floor.Outages.Contains(order.At), Fault.Unavailable));

    public static Fault Check(this Floor floor, ReplaceOrder replace, Ticket? order) => order is null
        ? floor.CheckCancel(replace.Id, order)
        : First(
            (floor.Halted, Fault.Halted),
            (floor.Outages.Contains(order.At), Fault.Unavailable),
            (floor.Outages.Contains(order.Terms.Venue) && !replace.KeepsPlaceOf(order), Fault.Unavailable),
            (!order.OnBook, Fault.BeingRouted),
            (replace.Quantity < 0 || replace.Quantity > 999_999, Fault.QuantityOutOfRange),
            (floor.IsOffTick(order.Terms with { Limit = replace.Limit }), Fault.OffTick),
            (order.IsRpi && IsBelowDollar(replace.Limit), Fault.RpiBelowDollar),
            (replace.Show != 0 && RestsOutside(order.Terms), Fault.NotAtOutsideVenue),
            (replace.Show != 0 && order.Terms.IsHidden, Fault.ShowOnHidden),
            (replace.Show != 0 && (replace.Show < floor.Listing.RoundLot || replace.Show > 999_999), Fault.ShowOutOfRange));

    // 8.2.
    public static bool KeepsPlaceOf(this ReplaceOrder replace, Ticket order) =>
        (!replace.Limit.Exists || replace.Limit == order.Terms.Limit) && replace.Quantity <= order.Terms.Quantity;

    private static bool IsPlainLimitOrder(OrderTerms t) => t.Limit.Exists && t.TimeInForce != TimeInForce.Fok && !t.Has(~(Hidden | Iso))
        && t is { Peg: Peg.None, Route: RouteStrategy.BookOnly, SelfTrade: SelfTradePrevention.None, Show.Shares: 0, Minimum.Shares: 0 }
        && (t.Slide, t.Retail, t.Attribution, t.Offset) == default;

    private static bool RestsOutside(OrderTerms t) => (t.Route == RouteStrategy.PostAway ? t.Destination : t.Venue).Exchange is null;

    private static bool IsOffTick(this Floor floor, OrderTerms terms) =>
        !terms.Limit.IsSubDollar && terms.Limit.Units % (terms.Has(Rpi) ? 10 : floor.Listing.Tick.Units) != 0;

    private static bool IsBelowDollar(Price price) => price.Exists && price.IsSubDollar;

    private static Fault First(params (bool Broken, Fault Fault)[] rules) => rules.FirstOrDefault(rule => rule.Broken).Fault;
}
