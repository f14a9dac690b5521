using System.Runtime.CompilerServices;

namespace Halftick.Engine.Rules;

/// <summary>Rules 1.1, 1.2, 2.3 and 9: what an order may say. Each check gives the first fault that it finds, or none.</summary>
internal static class Validation
{
    private static readonly Instructions AllInstructions = Union(Enum.GetValues<Instructions>());

    public static Fault OfNewOrder(MarketState market, in NewOrder command)
    {
        ref readonly var terms = ref command.TermsInPlace;
        if (market.Halted)
            return Fault.Halted;
        var isPlain = terms.IsPlain;
        if (!isPlain && !IsWellFormed(terms))
            return Fault.UnknownInstruction;
        if (!isPlain && terms.Outside.Exists)
            return OfOutsideOrder(market, command);

        var book = market[terms.Exchange];
        if (book.InOutage | book.IsRejecting)
            return book.InOutage ? Fault.Unavailable : Fault.VenueRejects;
        if (command.Id.Value <= market.LastOrder.Value)
            return Fault.DuplicateId;
        if (!isPlain && OfEntitlement(terms, book.Profile, command.FromRetailMember) is not Fault.None and var refusal)
            return refusal;
        if (terms.Quantity < 1 || terms.Quantity > Quantity.Largest)
            return Fault.QuantityOutOfRange;

        return isPlain ? OfLimit(terms.Limit, isRpi: false, market.Listing)
            : OfInstructions(terms, market.Listing) is not Fault.None and var conflict ? conflict
            : OfRouting(market, terms) is not Fault.None and var routing ? routing
            : OfRetail(market, terms) is not Fault.None and var retail ? retail
            : OfLimit(terms.Limit, terms.Has(Instructions.Rpi), market.Listing);
    }

    public static Fault OfLimit(Price limit, bool isRpi, Listing listing)
    {
        if (!limit.Exists)
            return Fault.None;
        if (!limit.IsInRange)
            return Fault.PriceOutOfRange;
        if (isRpi)
            return limit.IsSubDollar ? Fault.RpiBelowDollar : limit.Units % Listing.RpiStep.Units != 0 ? Fault.OffTick : Fault.None;
        return listing.IsOnTick(limit) ? Fault.None : Fault.OffTick;
    }

    public static bool MayRestOutside(in OrderTerms terms) =>
        terms.Outside.Exists || (terms.Route == RouteStrategy.PostAway && terms.Destination.Exchange is null);

    // 12.1.
    private static Fault OfOutsideOrder(MarketState market, in NewOrder command)
    {
        var terms = command.Terms;
        var allowed = new OrderTerms(terms.Exchange, terms.Side, terms.Quantity, terms.Limit)
        {
            Outside = terms.Outside,
            TimeInForce = terms.TimeInForce == TimeInForce.Ioc ? TimeInForce.Ioc : TimeInForce.Day,
            Instructions = terms.Instructions & (Instructions.Hidden | Instructions.Iso),
            Capacity = terms.Capacity,
        };
        return !market.Knows(terms.Outside) ? Fault.UnknownVenue
            : market.FindBook(terms.Outside) is { InOutage: true } ? Fault.Unavailable
            : market.FindBook(terms.Outside) is { IsRejecting: true } ? Fault.VenueRejects
            : command.Id.Value <= market.LastOrder.Value ? Fault.DuplicateId
            : terms != allowed || terms.IsMarket ? Fault.NotAtOutsideVenue
            : terms.Quantity < 1 || terms.Quantity > Quantity.Largest ? Fault.QuantityOutOfRange
            : OfLimit(terms.Limit, isRpi: false, market.Listing);
    }

    private static bool IsWellFormed(in OrderTerms terms) => terms.Outside.Exchange is null
        && (terms.Instructions & ~AllInstructions) == 0 && Members<Exchange>.Has(terms.Exchange) && Members<Side>.Has(terms.Side)
        && Members<TimeInForce>.Has(terms.TimeInForce) && Members<Peg>.Has(terms.Peg) && Members<Slide>.Has(terms.Slide)
        && Members<SelfTradePrevention>.Has(terms.SelfTrade) && Members<RouteStrategy>.Has(terms.Route)
        && Members<Retail>.Has(terms.Retail) && Members<Capacity>.Has(terms.Capacity) && Members<Attribution>.Has(terms.Attribution);

    private static Instructions Union(Instructions[] each)
    {
        var all = Instructions.None;
        foreach (var instruction in each)
            all |= instruction;
        return all;
    }

    public static Fault OfShow(Quantity show, bool isHidden, Listing listing) =>
        show == 0 ? Fault.None
        : isHidden ? Fault.ShowOnHidden
        : show < listing.RoundLot || show > Quantity.Largest ? Fault.ShowOutOfRange
        : Fault.None;

    private static Fault OfEntitlement(in OrderTerms terms, in ExchangeProfile profile, bool fromRetailMember) =>
        !profile.Rpi && (terms.Has(Instructions.Rpi | Instructions.RetailPriority) || terms.Retail == Retail.Type1) ? Fault.NoRetailProgram
        : terms.IsRetail && !fromRetailMember ? Fault.NotRetailMember
        : Fault.None;

    private static bool MayRest(in OrderTerms terms) => !terms.IsImmediate && !terms.IsMarket;

    private static Fault OfInstructions(in OrderTerms terms, Listing listing)
    {
        if (terms.Has(Instructions.PostOnly) && !MayRest(terms))
            return Fault.PostOnlyMustRest;
        if (terms.Has(Instructions.Iso) && (terms.Peg != Peg.None || terms.IsMarket))
            return Fault.IsoNeedsLimit;
        if (terms.Minimum != 0 && (terms.Minimum < 0 || terms.Minimum > Quantity.Largest))
            return Fault.MinimumOutOfRange;
        if (terms.Minimum != 0 && !terms.IsHidden && MayRest(terms))
            return Fault.MinimumNeedsHidden;
        if (OfShow(terms.Show, terms.IsHidden, listing) is not Fault.None and var ofShow)
            return ofShow;
        if (terms.Offset.Exists && terms.Peg is not (Peg.Primary or Peg.Market))
            return Fault.OffsetNeedsPeg;
        return terms.Offset > Price.Highest || terms.Offset < Price.None - Price.Highest ? Fault.OffsetOutOfRange : Fault.None;
    }

    private static Fault OfRouting(MarketState market, in OrderTerms terms)
    {
        if (terms.Destination.Exists != (terms.Route is RouteStrategy.Directed or RouteStrategy.PostAway))
            return Fault.Destination;
        if (terms.Route == RouteStrategy.BookOnly)
            return terms.Has(Instructions.SuperAggressive) ? Fault.SuperAggressiveNeedsRoute : Fault.None;
        if (terms.Has(Instructions.PostOnly) || terms.TimeInForce == TimeInForce.Fok || terms.Minimum != 0 || terms.Peg != Peg.None
            || (terms.Has(Instructions.Iso) && terms.Route != RouteStrategy.Directed))
            return Fault.RouteConflict;
        if (terms.Route != RouteStrategy.PostAway)
            return Fault.None;
        return !market.Knows(terms.Destination) ? Fault.Destination
            : !MayRest(terms) ? Fault.PostAwayMustRest
            : terms.Show != 0 && MayRestOutside(terms) ? Fault.NotAtOutsideVenue
            : Fault.None;
    }

    private static Fault OfRetail(MarketState market, in OrderTerms terms)
    {
        if (!terms.IsRetail && (terms.Attribution == Attribution.Retail || terms.Has(Instructions.NoRetailMark)))
            return Fault.RetailOnly;
        if (terms.Retail == Retail.Type1)
        {
            var isIoc = terms.TimeInForce == TimeInForce.Ioc || (terms.IsMarket && terms.TimeInForce != TimeInForce.Fok);
            if (!isIoc || terms.Route != RouteStrategy.BookOnly || terms.Has(Instructions.RetailPriority))
                return Fault.Type1MustBeIoc;
        }

        return terms.Has(Instructions.Rpi) ? OfRpi(market, terms) : Fault.None;
    }

    // 11.21(a)(3).
    private static Fault OfRpi(MarketState market, in OrderTerms terms)
    {
        if (!MayRest(terms) || terms.Route != RouteStrategy.BookOnly || terms.Has(Instructions.Iso) || terms.IsRetail
            || terms.Peg == Peg.Market)
            return Fault.RpiConflict;
        if (terms.Peg == Peg.Primary && (!terms.Side.IsBetter(terms.Offset, Price.None) || terms.Offset.Units % Listing.RpiStep.Units != 0))
            return Fault.RpiOffset;
        return market.Nbbo().Offer is { Exists: true, IsSubDollar: true } ? Fault.RpiBelowDollar : Fault.None;
    }

    // Enum.IsDefined, without its call: the members of a stored enum are numbered from zero, with no gaps.
    private static class Members<T>
        where T : struct, Enum
    {
        private static readonly int Count = Enum.GetValues<T>().Length;

        public static bool Has(T value) => Unsafe.BitCast<T, byte>(value) < Count;
    }
}
