using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Trading.Journal;

/// <summary>Every event as it is stored, in journals and in snapshots.</summary>
internal static class EventFormat
{
    public static TaggedFormat<IMarketEvent> Events { get; } = new TaggedFormat<IMarketEvent>()
        .Add<SymbolStarted>(1, (w, e) => w.Put(e.Node), r => new(r.Text()))
        .Add<OrderAccepted>(2, (w, e) => w.Put(e.Order).Put(e.Terms).Put(e.Collar), r => new(r.OrderId(), r.Terms(), r.Price()))
        .Add<CommandRejected>(3, (w, e) => w.Put(e.Order).Member(e.Fault), r => new(r.OrderId(), r.Member<Fault>()))
        .Add<OrderPlaced>(
            4,
            (w, e) => w.Put(e.Order).Put(e.Exchange).Put(e.Side).Put(e.Position).Put(e.Leaves).Put(e.Showing)
                .Member(e.Cause).Put(e.Reference).Put(e.Nbbo),
            r => new(r.OrderId(), r.Exchange(), r.Side(), r.Position(), r.Quantity(), r.Quantity(),
                r.Member<PositionCause>(), r.Price(), r.BidOffer()))
        .Add<OrderRepriced>(
            5,
            (w, e) => w.Put(e.Order).Put(e.Exchange).Put(e.Side).Put(e.Position).Member(e.Cause).Put(e.Reference).Put(e.Nbbo),
            r => new(r.OrderId(), r.Exchange(), r.Side(), r.Position(), r.Member<PositionCause>(), r.Price(), r.BidOffer()))
        .Add<OrderReloaded>(6, (w, e) => w.Put(e.Order).Put(e.Exchange).Put(e.Showing), r => new(r.OrderId(), r.Exchange(), r.Quantity()))
        .Add<OrderReplaced>(
            7,
            (w, e) => w.Put(e.Order).Put(e.Exchange).Put(e.Quantity).Put(e.Limit).Put(e.Leaves).Put(e.KeepsPlace),
            r => new(r.OrderId(), r.Exchange(), r.Quantity(), r.Price(), r.Quantity(), r.Bool()))
        .Add<OrderDecremented>(
            8,
            (w, e) => w.Put(e.Order).Put(e.Exchange).Put(e.Quantity).Put(e.Leaves),
            r => new(r.OrderId(), r.Exchange(), r.Quantity(), r.Quantity()))
        .Add<OrderCancelled>(
            9,
            (w, e) => w.Put(e.Order).Put(e.Exchange).Put(e.Side).Put(e.Quantity).Member(e.Cause).Put(e.Reference),
            r => new(r.OrderId(), r.Exchange(), r.Side(), r.Quantity(), r.Member<CancelCause>(), r.Price()))
        .Add<Traded>(
            10,
            (w, e) => w.Put(e.Order).Put(e.Maker).Put(e.Venue).Put(e.Side).Put(e.Quantity).Put(e.Price)
                .Member(e.Role).Member(e.Pricing).Put(e.Reference).Member(e.MakerClass).Put(e.MakerIsRpi)
                .Put(e.TakerFee).Put(e.MakerFee).Put(e.Away).Put(e.Nbbo).Member(e.Exemption),
            r => new(
                r.OrderId(), r.OrderId(), r.Venue(), r.Side(), r.Quantity(), r.Price(),
                r.Member<TakerRole>(), r.Member<TradePricing>(), r.Price(), r.Member<PriorityClass>(), r.Bool(),
                r.Money(), r.Money(), r.BidOffer(), r.BidOffer(), r.Member<TradeThroughExemption>()))
        .Add<TakeDeclined>(
            11,
            (w, e) => w.Put(e.Order).Put(e.Resting).Put(e.Exchange).Put(e.Side).Member(e.Cause)
                .Put(e.Price).Put(e.Reference).Put(e.Quantity).Put(e.Cost),
            r => new(
                r.OrderId(), r.OrderId(), r.Exchange(), r.Side(), r.Member<DeclineCause>(), r.Price(), r.Price(), r.Quantity(), r.Money()))
        .Add<RouteRequested>(
            12,
            (w, e) => w.Put(e.Order).Put(e.Exchange).Put(e.Side).Put(e.Handoff).Put(e.Quantity).Put(e.Away),
            r => new(r.OrderId(), r.Exchange(), r.Side(), r.Long(), r.Quantity(), r.Price()))
        .Add<ChildSent>(
            13,
            (w, e) => w.Put(e.Order).Put(e.Exchange).Put(e.Side).Put(e.Child).Put(e.Venue).Put(e.Quantity).Put(e.Price)
                .Put(e.IsIso).Put(e.IsRetail).Put(e.Due.Microseconds),
            r => new(r.OrderId(), r.Exchange(), r.Side(), r.Long(), r.Venue(), r.Quantity(), r.Price(),
                r.Bool(), r.Bool(), new Timestamp(r.Long())))
        .Add<ChildReturned>(
            14,
            (w, e) => w.Put(e.Order).Put(e.Child).Put(e.Venue).Put(e.Filled).Put(e.Unfilled).Member(e.Outcome),
            r => new(r.OrderId(), r.Long(), r.Venue(), r.Quantity(), r.Quantity(), r.Member<ChildOutcome>()))
        .Add<OrderReturned>(
            15,
            (w, e) => w.Put(e.Order).Put(e.Exchange).Put(e.Leaves).Member(e.Cause),
            r => new(r.OrderId(), r.Exchange(), r.Quantity(), r.Member<ReturnCause>()))
        .Add<PostedAway>(
            16,
            (w, e) => w.Put(e.Order).Put(e.Exchange).Put(e.Destination).Put(e.Leaves),
            r => new(r.OrderId(), r.Exchange(), r.Exchange(), r.Quantity()))
        .Add<CancelDeferred>(
            17, (w, e) => w.Put(e.Order).Put(e.Exchange).Member(e.Cause), r => new(r.OrderId(), r.Exchange(), r.Member<CancelCause>()))
        .Add<HoldChanged>(18, (w, e) => w.Put(e.Held), r => new(r.Bool()))
        .Add<ConductChanged>(
            19,
            (w, e) => w.Put(e.Venue).Put(e.Conduct.DelayMs).Put(e.Conduct.RejectNext).Put(e.Conduct.FillAtMost),
            r => new(r.Venue(), new VenueConduct(r.Int(), r.Int(), r.Quantity())))
        .Add<QuoteChanged>(20, (w, e) => w.Put(e.Venue).Put(e.Quote), r => new(r.Venue(), r.Quote()))
        .Add<HaltChanged>(21, (w, e) => w.Put(e.Halted), r => new(r.Bool()))
        .Add<MarketClosed>(22, (_, _) => { }, _ => default)
        .Add<OutageChanged>(23, (w, e) => w.Put(e.Exchange).Put(e.Outage), r => new(r.Exchange(), r.Bool()))
        .Add<ListingChanged>(24, (w, e) => w.Put(e.Listing.Tick).Put(e.Listing.RoundLot), r => new(new Listing(r.Price(), r.Quantity())))
        .Add<ProfileChanged>(25, (w, e) => w.Put(e.Exchange).Put(e.Profile), r => new(r.Exchange(), r.Profile()))
        .Add<RetailLiquidityChanged>(26, (w, e) => w.Put(e.Exchange).Member(e.Sides), r => new(r.Exchange(), r.Member<RetailLiquidity>()))
        .Add<CountersRestored>(
            27,
            (w, e) => w.Put(e.LastOrder).Put(e.LastEntry).Put(e.LastHandoff).Put(e.LastChild),
            r => new(r.OrderId(), r.Long(), r.Long(), r.Long()))
        .Add<OrderRestored>(
            28, (w, e) => w.Put(e.State).Put(e.Entry).Put(e.Handoff).Put(e.Waves), r => new(r.LiveOrder(), r.Long(), r.Long(), r.Int()))
        .Add<FailureRestored>(29, (w, e) => w.Put(e.Order).Put(e.Venue), r => new(r.OrderId(), r.Venue()))
        .AddFeature<OrderReplaced>(30, since: 2, "show", e => e.Show != 0, (w, e) => w.Put(e.Show), (r, e) => e with { Show = r.Quantity() })
        .Add<LatencyChanged>(
            31,
            (w, e) => w.Put(e.Venue).Put(e.Latency.OrdersMs).Put(e.Latency.ReportsMs).Put(e.Latency.FeedMs).Put(e.Latency.JitterMs),
            r => new(r.Venue(), new Latency(r.Int(), r.Int(), r.Int(), r.Int())), since: 2)
        .Add<FeedReleased>(32, (w, e) => w.Put(e.Venue), r => new(r.Venue()), since: 2)
        .Add<DarkChanged>(33, (w, e) => w.Put(e.Venue).Put(e.Shares), r => new(r.Venue(), r.DarkShares()), since: 2)
        .Add<RejectingChanged>(34, (w, e) => w.Put(e.Venue).Put(e.Rejecting), r => new(r.Venue(), r.Bool()), since: 2)
        .Add<ProbeRestored>(35, (w, e) => w.Put(e.Order).Put(e.Venue), r => new(r.OrderId(), r.Venue()), since: 2)
        .AddFeature<RouteRequested>(
            36, since: 2, "route", e => e.Cause != HandoffCause.Routable,
            (w, e) => w.Member(e.Cause), (r, e) => e with { Cause = r.Member<HandoffCause>() })
        .AddOutside<OrderPlaced>(37, e => e.Outside, (e, venue) => e with { Outside = venue })
        .AddOutside<OrderReplaced>(38, e => e.Outside, (e, venue) => e with { Outside = venue })
        .AddOutside<OrderCancelled>(39, e => e.Outside, (e, venue) => e with { Outside = venue })
        .AddOutside<PostedAway>(40, e => e.Outside, (e, venue) => e with { Outside = venue })
        .AddOutside<OutageChanged>(41, e => e.Outside, (e, venue) => e with { Outside = venue })
        .AddOutside<ProfileChanged>(42, e => e.Outside, (e, venue) => e with { Outside = venue })
        .Add<VenueHoldChanged>(
            43, (w, e) => w.Put(e.Venue).Put(e.Held).Member(e.Reason), r => new(r.Venue(), r.Bool(), r.Member<HoldReason>()), since: 2)
        .Add<OrderSent>(
            44,
            (w, e) => Put(w, e).Put(e.Terms).Put(e.FromRetailMember).Put(e.MostOpenOrders).Put(e.TriesDark),
            r => new(r.Venue(), new Timestamp(r.Long()), r.Bool(), r.Terms(), r.Bool(), r.Int(), r.Bool()), since: 2)
        .Add<CancelSent>(
            45, (w, e) => Put(w, e).Member(e.Cause), r => new(r.Venue(), new Timestamp(r.Long()), r.Bool(), r.Member<CancelCause>()),
            since: 2)
        .Add<ReplaceSent>(
            46,
            (w, e) => Put(w, e).PutOptional(e.Quantity?.Shares).Put(e.Limit).Put(e.Show),
            r => new(r.Venue(), new Timestamp(r.Long()), r.Bool(), r.Bool() ? r.Quantity() : null, r.Price(), r.Quantity()), since: 2)
        .Add<VenueFaultChanged>(
            47,
            (w, e) => (e.Kind is { } kind ? w.Put(true).Member(kind) : w.Put(false)).Put(e.Venue).Put(e.OwnOutage),
            r => new(Kind: r.Bool() ? r.Member<VenueFault>() : null, Venue: r.Venue(), OwnOutage: r.Bool()), since: 2);

    private static ByteWriter Put(ByteWriter w, RequestSent e) => w.Put(e.Venue).Put(e.Due.Microseconds).Put(e.IsHeld);

    private static TaggedFormat<IMarketEvent> AddOutside<T>(
        this TaggedFormat<IMarketEvent> format, int tag, Func<T, Venue> get, Func<T, Venue, T> set)
        where T : IMarketEvent => format.AddFeature<T>(
            tag, since: 2, ValueFormat.OutsideVenue, e => get(e).Exists, (w, e) => w.Put(get(e)), (r, e) => set(e, r.Venue()));
}
