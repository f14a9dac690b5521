using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>Rules 12.2 to 12.5: who trades with whom at an outside venue. The comments speak of a buy.</summary>
internal sealed class OutsideTaking(MarketState market)
{
    /// <summary>An incoming order or a child takes the venue's quote, its dark shares and users' orders, best price first.</summary>
    /// <returns>Whether the venue filled less than it had.</returns>
    public bool Take(Order order, OutsideVenue venue, TakerRole role, Price working, Quantity shares, bool isIso)
    {
        var (side, view) = (order.Side, ViewFrom(venue));
        var (protectedOffer, most) = (view.Away[side.Opposite()], market.Routes.ConductOf(venue.Name).FillAtMost);
        var allowed = most > 0 ? most : shares;
        while (shares > 0 && BestOffer(venue, side.Opposite(), view) is var offer && side.Reaches(working, offer.Price))
        {
            // Reg NMS 611.
            if (!isIso && side.Crosses(offer.Price, protectedOffer))
                return false;

            var owed = Quantity.Min(shares, offer.Shares);
            var quantity = Quantity.Min(owed, allowed);
            if (quantity > 0)
                Trade(order, venue, role, offer, quantity, view, isIso);
            if (quantity < owed)
                return true;
            (shares, allowed) = (shares - quantity, allowed - quantity);
        }

        return false;
    }

    /// <summary>12.4: a quote that reaches users' orders takes them at their own prices, and 1.5 then governs what is left of it.</summary>
    public void MatchQuotes()
    {
        foreach (var venue in market.Outside.All)
        {
            if (MayTrade(venue) && (MatchQuote(venue, Side.Buy) | MatchQuote(venue, Side.Sell))
                && market.RoundLotsOf(venue.Quote) is var left && left != venue.Quote)
            {
                market.Record(new QuoteChanged(venue.Name, left));
            }
        }
    }

    /// <summary>12.5: makes the next trade of a resting order that the midpoint has come to. False if there is none.</summary>
    public bool MatchDark()
    {
        foreach (var venue in market.Outside.All)
        {
            if (venue.Dark != default && MayTrade(venue) && (MatchDark(venue, Side.Buy) || MatchDark(venue, Side.Sell)))
                return true;
        }

        return false;
    }

    private static Offer DarkOffer(OutsideVenue venue, Side side, BidOffer nbbo) =>
        venue.Dark[side] > 0 ? new Offer(nbbo.Midpoint(side), venue.Dark[side], TradePricing.DarkMidpoint) : default;

    // 3.1a: an offer below the away bid trades at that bid, unless the market is crossed.
    private static Offer OfferOf(Order? order, View view) => order is null ? default
        : !view.Nbbo.IsCrossed && order.Side.Crosses(order.Ranked, view.Away[order.Side.Opposite()])
            ? new Offer(view.Away[order.Side.Opposite()], order.Leaves, TradePricing.AwayQuote, order)
            : new Offer(order.Ranked, order.Leaves, TradePricing.Ranked, order);

    // 12.2: at one price the venue's own traders come first.
    private static Offer BestOffer(OutsideVenue venue, Side side, View view)
    {
        var quoted = new Offer(venue.Quote[side].Price, venue.Quote[side].Size, TradePricing.OutsideQuote);
        return Better(Better(quoted, DarkOffer(venue, side, view.Nbbo)), OfferOf(venue.First(side), view));

        Offer Better(in Offer earlier, in Offer later) => side.Best(earlier.Price, later.Price) == earlier.Price ? earlier : later;
    }

    private bool MayTrade(OutsideVenue venue) => !market.Halted && !venue.InOutage;

    private View ViewFrom(OutsideVenue venue) => new(market.Away(venue), market.Nbbo());

    private bool MatchQuote(OutsideVenue venue, Side side)
    {
        View? arrival = null;
        while (venue.Quote[side] is { Price.Exists: true } quoted && venue.First(side.Opposite()) is { } maker
            && side.Reaches(quoted.Price, maker.Ranked))
        {
            var (away, nbbo) = arrival ??= ViewFrom(venue);
            var (price, quantity) = (maker.Ranked, Quantity.Min(quoted.Size, maker.Leaves));
            var isThrough = Side.Buy.Crosses(price, away.Offer) || Side.Sell.Crosses(price, away.Bid);
            market.RecordQuoteTaking(maker, new Traded(
                OrderId.None, maker.Id, venue.Name, side, quantity, price, TakerRole.OutsideQuote, TradePricing.Ranked, Price.None,
                maker.Class, MakerIsRpi: false, TakerFee: default, venue.Book.Profile.MakerFee(price) * quantity, away, nbbo,
                isThrough ? TradeThroughExemption.OutsideQuote : TradeThroughExemption.None));
        }

        return arrival is not null;
    }

    private bool MatchDark(OutsideVenue venue, Side side)
    {
        if (venue.First(side) is not { } order)
            return false;
        var view = ViewFrom(venue);
        var offer = DarkOffer(venue, side.Opposite(), view.Nbbo);
        if (!side.Reaches(order.Ranked, offer.Price))
            return false;
        Trade(order, venue, TakerRole.Moved, offer, Quantity.Min(order.Leaves, offer.Shares), view, isIso: false);
        return true;
    }

    // 12.6: a child pays its home's fee, and any other order the venue's own.
    private void Trade(Order order, OutsideVenue venue, TakerRole role, in Offer offer, Quantity quantity, View view, bool isIso)
    {
        var (price, maker) = (offer.Price, offer.Order);
        var takerFee = (role == TakerRole.Child ? market[order.Exchange] : venue.Book).Profile.TakerFee(price);
        market.Record(order, maker, new Traded(
            order.Id, maker?.Id ?? OrderId.None, venue.Name, order.Side, quantity, price, role, offer.Pricing,
            offer.Pricing == TradePricing.AwayQuote ? maker!.Ranked : Price.None,
            maker?.Class ?? (offer.Pricing == TradePricing.DarkMidpoint ? PriorityClass.Midpoint : PriorityClass.Displayed),
            MakerIsRpi: false, takerFee * quantity, maker is null ? default : venue.Book.Profile.MakerFee(price) * quantity,
            view.Away, view.Nbbo, Exemptions.AtOutsideVenue(order.Id, order.Side, isIso, price, view.Away)));
    }

    /// <summary>The quotes when a taker arrived.</summary>
    private readonly record struct View(BidOffer Away, BidOffer Nbbo);

    /// <summary>Shares that a taker can have. The default is none.</summary>
    private readonly record struct Offer(Price Price, Quantity Shares, TradePricing Pricing, Order? Order = null);
}
