using Halftick.Node.Formats.Text;
using Halftick.Node.Trading.Explain;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Api;

/// <summary>Journal entries as the API shows them.</summary>
internal static class EventViews
{
    public static EventView ToView(this JournalEntry entry, string symbol, bool explain)
    {
        var view = new EventView
        {
            Event = KindOf(entry.Event),
            Symbol = symbol,
            Number = entry.Number,
            CommandNumber = entry.Command,
            Time = entry.Time.ToDateTimeOffset(),
            Order = entry.Event is Traded ? null : entry.Order?.Id,
            Account = entry.Order?.Account,
            Maker = entry.Other?.Id,
            MakerAccount = entry.Other?.Account,
            Session = entry.Order is { } order ? entry.Labels?.SessionOf(order) : null,
            ClOrdId = entry.Labels?.ClOrdId,
            FirstClOrdId = entry.Labels?.FirstClOrdId,
            MakerSession = entry.Other is { } other ? entry.OtherLabels?.SessionOf(other) : null,
            MakerClOrdId = entry.OtherLabels?.ClOrdId,
            MakerFirstClOrdId = entry.OtherLabels?.FirstClOrdId,
            Lands = OrderTranslation.OrNull(entry.Lands),
            Explanation = explain ? Explanation.Of(entry) : null,
        };
        if (entry.Event is IOrderEvent)
            DescribeOrder(view, entry);
        else if (entry.Event is RequestSent sent)
            DescribeRequest(view, sent, entry.User);
        else
            DescribeMarket(view, entry.Event);
        return view;
    }

    private static EventKind KindOf(IMarketEvent fact) => fact switch
    {
        OrderAccepted => EventKind.Accepted,
        CommandRejected => EventKind.Rejected,
        OrderPlaced e => e.Position.Ranked.Exists ? EventKind.Placed : EventKind.Suspended,
        OrderRepriced e => e.Position.Ranked.Exists ? EventKind.Repriced : EventKind.Suspended,
        OrderReloaded => EventKind.Reloaded,
        OrderReplaced => EventKind.Replaced,
        OrderDecremented => EventKind.Decremented,
        OrderCancelled => EventKind.Cancelled,
        Traded => EventKind.Trade,
        TakeDeclined => EventKind.Declined,
        RouteRequested => EventKind.Routing,
        ChildSent => EventKind.ChildSent,
        ChildReturned => EventKind.ChildReturned,
        OrderReturned => EventKind.Returned,
        PostedAway => EventKind.PostedAway,
        CancelDeferred => EventKind.CancelDeferred,
        QuoteChanged => EventKind.Quote,
        HaltChanged e => e.Halted ? EventKind.Halt : EventKind.Resume,
        MarketClosed => EventKind.Close,
        OutageChanged e => e.Outage ? EventKind.Outage : EventKind.Restore,
        HoldChanged e => e.Held ? EventKind.Hold : EventKind.Release,
        DarkChanged or RejectingChanged => EventKind.Settings,
        VenueHoldChanged e => e.Held ? EventKind.Hold : EventKind.Release,
        RequestSent => EventKind.Sent,
        ListingChanged or ProfileChanged or ConductChanged or LatencyChanged => EventKind.Settings,
        FeedReleased => EventKind.FeedReleased,
        RetailLiquidityChanged => EventKind.Rli,
        SymbolStarted => EventKind.Started,
        VenueFaultChanged => EventKind.Fault,
        _ => throw new UnknownEventException(fact),
    };

    private static void DescribeOrder(EventView v, JournalEntry entry)
    {
        switch (entry.Event)
        {
            case OrderAccepted e:
                v.At(e.Terms.Venue, e.Terms.Side).For(e.Terms.Quantity, e.Terms.Limit).Reference = e.Collar.OrNull();
                v.Terms = OrderTranslation.ToCommand(v.Order!, e.Terms, entry.User);
                break;
            case CommandRejected e:
                (v.Because(e.Fault).Reason, v.Detail) = (e.Fault.Reason().Word(), e.Fault.Advice());
                break;
            case OrderPlaced e:
                v.At(e.Venue, e.Side).RankedAt(e.Position).Because(e.Cause, e.Reference).Under(e.Nbbo);
                (v.Leaves, v.Showing) = (e.Leaves.Shares, e.Showing.Shares);
                break;
            case OrderRepriced e:
                v.At(e.Exchange, e.Side).RankedAt(e.Position).Because(e.Cause, e.Reference).Under(e.Nbbo);
                break;
            case OrderReloaded e:
                v.At(e.Exchange).Showing = e.Showing.Shares;
                break;
            case OrderReplaced e:
                (v.At(e.Venue).For(e.Quantity, e.Limit).Leaves, v.Cause) =
                    (e.Leaves.Shares, e.KeepsPlace ? "keeps-place" : "loses-place");
                v.Show = OrderTranslation.OrNull(e.Show.Shares);
                break;
            case OrderDecremented e:
                (v.At(e.Exchange).For(e.Quantity).Leaves, v.Reason) = (e.Leaves.Shares, CancelReason.SelfTrade.Word());
                break;
            case OrderCancelled e:
                v.At(e.Venue, e.Side).For(e.Quantity).Because(e.Cause, e.Reference).Reason = e.Cause.Reason().Word();
                break;
            case Traded e:
                v.At(e.Venue, e.Side).For(e.Quantity, e.Price).Because(e.Pricing, e.Reference).Under(e.Nbbo);
                (v.Taker, v.Maker) = (e.Order.Exists ? entry.Order?.Id : v.Venue, v.Maker ?? v.Venue);
                (v.TakerFee, v.MakerFee) = (e.TakerFee.Dollars, e.MakerFee.Dollars);
                (v.Exemption, v.Rpi) = (OrderTranslation.OrNull(e.Exemption), OrderTranslation.OrNull(e.MakerIsRpi));
                break;
            case TakeDeclined e:
                v.At(e.Exchange, e.Side).For(e.Quantity, e.Price).Because(e.Cause, e.Reference).Quantity =
                    OrderTranslation.OrNull(e.Quantity.Shares);
                break;
            case RouteRequested e:
                v.At(e.Exchange, e.Side).For(e.Quantity).Reference = e.Away.OrNull();
                v.Cause = OrderTranslation.OrNull(e.Cause)?.Word();
                break;
            case ChildSent e:
                (v.At(e.Venue, e.Side).For(e.Quantity, e.Price).Child, v.Retail) = (e.Child, OrderTranslation.OrNull(e.IsRetail));
                break;
            case ChildReturned e:
                (v.At(e.Venue).Because(e.Outcome).Child, v.Filled, v.Unfilled) = (e.Child, e.Filled.Shares, e.Unfilled.Shares);
                break;
            case OrderReturned e:
                v.At(e.Exchange).Because(e.Cause).Leaves = e.Leaves.Shares;
                break;
            case PostedAway e:
                v.At(e.Venue).Leaves = e.Leaves.Shares;
                break;
            case CancelDeferred e:
                v.At(e.Exchange).Because(e.Cause).Reason = e.Cause.Reason().Word();
                break;
            default: throw new UnknownEventException(entry.Event);
        }
    }

    private static void DescribeRequest(EventView v, RequestSent sent, string? user)
    {
        (v.At(sent.Venue).Due, v.Cause) = (sent.Due.ToDateTimeOffset(), sent.IsHeld ? "held" : "delayed");
        switch (sent)
        {
            case OrderSent e:
                v.At(e.Venue, e.Terms.Side).For(e.Terms.Quantity, e.Terms.Limit);
                v.Terms = OrderTranslation.ToCommand(v.Order!, e.Terms, user);
                break;
            case CancelSent:
                v.Terms = new CancelCommand(v.Order!);
                break;
            case ReplaceSent e:
                v.Terms = new ReplaceCommand(v.Order!, e.Quantity?.Shares, e.Limit.OrNull(), OrderTranslation.OrNull(e.Show.Shares));
                break;
            default: throw new UnknownEventException(sent);
        }
    }

    private static void DescribeMarket(EventView v, IMarketEvent fact)
    {
        switch (fact)
        {
            case QuoteChanged e:
                (v.At(e.Venue).Under(e.Quote.Prices).BidSize, v.OfferSize) = (e.Quote.Bid.Size.Shares, e.Quote.Offer.Size.Shares);
                break;
            case OutageChanged e:
                v.At(e.Venue);
                break;
            case DarkChanged e:
                v.At(e.Venue).Terms = new DarkCommand(e.Venue.Name(), e.Shares.Buy.Shares, e.Shares.Sell.Shares);
                break;
            case RejectingChanged e:
                v.At(e.Venue).Cause = e.Rejecting ? "rejecting" : "accepting";
                break;
            case ListingChanged e:
                v.Terms = new SymbolCommand(e.Listing.Tick.Dollars, e.Listing.RoundLot.Shares);
                break;
            case ProfileChanged e:
                v.At(e.Venue).Terms = SettingsOf(e.Venue, e.Profile);
                break;
            case ConductChanged e:
                v.At(e.Venue).Terms = new RoutingCommand(
                    e.Venue.ToString(), e.Conduct.DelayMs, e.Conduct.RejectNext, e.Conduct.FillAtMost.Shares);
                break;
            case FeedReleased e: v.At(e.Venue); break;
            case LatencyChanged { Latency: var delays } e:
                v.At(e.Venue).Terms =
                    new LatencyCommand(e.Venue.ToString(), delays.OrdersMs, delays.ReportsMs, delays.FeedMs, delays.JitterMs);
                break;
            case VenueHoldChanged e:
                v.At(e.Venue).Because(e.Reason);
                break;
            case VenueFaultChanged e:
                v.At(e.Venue).Cause = e.Kind?.Word() ?? "off";
                break;
            case RetailLiquidityChanged e:
                v.At(e.Exchange).Rli = e.Sides;
                break;
            case SymbolStarted e:
                v.Detail = e.Node;
                break;
            case HaltChanged or MarketClosed or HoldChanged: break;
            default: throw new UnknownEventException(fact);
        }
    }

    private static VenueCommand SettingsOf(Venue venue, in ExchangeProfile profile) => new(venue.Name())
    {
        RemoveFee = profile.RemoveFee.Dollars,
        AddRebate = profile.AddRebate.Dollars,
        TopFee = profile.TopFee.Dollars,
        TopRebate = profile.TopRebate.Dollars,
        SubdollarRemoveFeePercent = profile.SubDollarRemoveFeePpm / 10_000m,
        SubdollarAddRebate = profile.SubDollarAddRebate.Dollars,
        SubdollarPostOnly = profile.SubDollarPostOnly,
        Rpi = profile.Rpi,
    };

    private static EventView At(this EventView view, Venue venue, Side? side = null)
    {
        (view.Venue, view.Side) = (venue.Name(), side);
        return view;
    }

    private static EventView For(this EventView view, Quantity quantity, Price price = default)
    {
        (view.Quantity, view.Price) = (quantity.Shares, price.OrNull());
        return view;
    }

    private static EventView RankedAt(this EventView view, Position position)
    {
        (view.Ranked, view.Displayed) = (position.Ranked.OrNull(), position.Displayed.OrNull());
        return view;
    }

    private static EventView Because<TCause>(this EventView view, TCause cause, Price reference = default)
        where TCause : struct, Enum
    {
        (view.Cause, view.Reference) = (cause.Word(), reference.OrNull());
        return view;
    }

    private static EventView Under(this EventView view, BidOffer quote)
    {
        (view.Bid, view.Offer) = (quote.Bid.OrNull(), quote.Offer.OrNull());
        return view;
    }
}
