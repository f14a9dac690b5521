namespace Halftick.Node.Tests.Properties.Reference;

/// <summary>Section 12: the outside venues.</summary>
internal static class Outside
{
    // 12.2, 12.3, 12.6.
    public static void EnterOutside(this Floor floor, Ticket order)
    {
        var (side, limit, isIoc) = (order.Side, order.Terms.Limit, order.Terms.TimeInForce == TimeInForce.Ioc);
        var isShort = floor.TakeOutside(new(order, order.At, limit, order.Leaves, TakerRole.Incoming, order.IsIso, IsRetail: false));
        if (order.Leaves == 0)
            return;

        var away = floor.Away(order.At, order.Contra, []);
        var locksAway = side.Crosses(limit, away) || (limit == away && !order.Terms.IsHidden);
        var own = floor.Queue(order.At, order.Contra).Select(other => other.Ranked).Append(floor.QuoteOf(order.At)[order.Contra].Price);
        if (isIoc)
            floor.Cancel(order, isShort ? CancelCause.IocShortFilled : CancelCause.Ioc);
        else if (locksAway && !order.IsIso && !isShort)
            floor.Cancel(order, CancelCause.OutsideWouldLockAway, away);
        else if (isShort || own.Any(price => side.Reaches(limit, price)))
            floor.Cancel(order, CancelCause.OutsideWouldLockOwn);
        else
            floor.Rest(order, new Spot(limit, order.Terms.IsHidden ? Price.None : limit,
                locksAway ? PositionCause.IsoAtLimit : PositionCause.AtLimit, locksAway ? away : Price.None));
    }

    /// <summary>12.2 and 12.6. True if the venue's <c>fill-at-most</c> kept the taker from shares that it could have had.</summary>
    public static bool TakeOutside(this Floor floor, Arrival taker)
    {
        var (side, contra, seen) = (taker.Order.Side, taker.Order.Contra, floor.SeenFrom(taker.Book));
        var quote = floor.QuoteOf(taker.Book)[contra];
        Lot[] all =
        [
            new(quote.Price, quote.Size, TradePricing.OutsideQuote),
            floor.DarkLot(taker.Book, contra),
            .. floor.Queue(taker.Book, contra).Select(order => !seen.Nbbo.IsCrossed && contra.Crosses(order.Ranked, seen.Away[side])
                ? new Lot(seen.Away[side], order.Leaves, TradePricing.AwayQuote, order)
                : new Lot(order.Ranked, order.Leaves, TradePricing.Ranked, order)),
        ];

        // The sort is stable, so at one price they stay in the order above.
        var lots = all.Where(lot => side.Reaches(taker.Working, lot.Price) && (taker.IsIso || !side.Crosses(lot.Price, seen.Away[contra])))
            .OrderBy(lot => Floor.Key(contra, lot.Price)).ToList();
        var owed = Quantity.Min(taker.Shares, lots.Sum(lot => lot.Shares.Shares));
        var most = floor.Conduct.GetValueOrDefault(taker.Book).FillAtMost;
        var left = most > 0 ? Quantity.Min(owed, most) : owed;
        foreach (var lot in lots.TakeWhile(_ => left > 0))
        {
            var shares = Quantity.Min(left, lot.Shares);
            floor.Trade(taker, lot, shares, seen);
            left -= shares;
        }

        return most > 0 && most < owed;
    }

    /// <summary>12.6: whether <c>reject-next</c> has the venue reject what has just come, which uses one up.</summary>
    public static bool RejectsNext(this Floor floor, Venue venue)
    {
        var conduct = floor.Conduct.GetValueOrDefault(venue);
        if (conduct.RejectNext > 0)
            floor.Conduct[venue] = conduct with { RejectNext = conduct.RejectNext - 1 };
        return conduct.RejectNext > 0;
    }

    /// <summary>The same for a user's order. No child's return then records the count, so an event of its own does.</summary>
    public static bool RejectsNextOrder(this Floor floor, Venue venue)
    {
        var rejects = floor.RejectsNext(venue);
        if (rejects)
            floor.Events.Add(new ConductChanged(venue, floor.Conduct[venue]));
        return rejects;
    }

    // 12.4.
    public static void LetQuotesTake(this Floor floor)
    {
        foreach (var (venue, side) in floor.OpenSides())
        {
            var (quote, seen) = (floor.QuoteOf(venue)[side], floor.SeenFrom(venue));
            var left = quote.Size;
            var reached = floor.Queue(venue, side.Opposite()).Where(order => side.Reaches(quote.Price, order.Ranked));
            foreach (var maker in reached.TakeWhile(_ => left > 0))
            {
                var (price, shares) = (maker.Ranked, Quantity.Min(left, maker.Leaves));
                var isThrough = side.Crosses(price, seen.Away[maker.Side]) || maker.Side.Crosses(price, seen.Away[side]);
                floor.Events.Add(new Traded(
                    OrderId.None, maker.Id, venue, side, shares, price, TakerRole.OutsideQuote, TradePricing.Ranked, Price.None,
                    maker.Class, MakerIsRpi: false, default, Taking.MakerFee(floor.ProfileOf(venue), price, shares), seen.Away, seen.Nbbo,
                    isThrough ? TradeThroughExemption.OutsideQuote : TradeThroughExemption.None));
                floor.Fill(maker, shares);
                left -= shares;
            }

            if (left == quote.Size)
                continue;
            floor.Quotes[venue] = floor.QuoteOf(venue).With(side, floor.RoundLotOrEmpty(quote with { Size = left }));
            if (left > 0 && left < floor.Listing.RoundLot)
                floor.Events.Add(new QuoteChanged(venue, floor.Quotes[venue]));
        }
    }

    // 12.5.
    public static void MakeOneDarkTrade(this Floor floor)
    {
        foreach (var (venue, side) in floor.OpenSides())
        {
            var lot = floor.DarkLot(venue, side.Opposite());
            if (floor.Queue(venue, side).Find(order => side.Reaches(order.Ranked, lot.Price)) is not { } order)
                continue;
            var taker = new Arrival(order, venue, order.Ranked, order.Leaves, TakerRole.Moved, IsIso: false, IsRetail: false);
            floor.Trade(taker, lot, Quantity.Min(order.Leaves, lot.Shares), floor.SeenFrom(venue));
            return;
        }
    }

    /// <summary>12.2: users' orders, by price and time.</summary>
    public static List<Ticket> Queue(this Floor floor, Venue venue, Side side) =>
        [.. floor.Resting(venue, side).OrderBy(order => Floor.Key(side, order.Ranked)).ThenBy(order => order.Time)];

    // 12.5, 6.1.
    public static Price DarkPrice(this Floor floor, Side side)
    {
        var nbbo = floor.Nbbo;
        var middle = (nbbo.Bid + nbbo.Offer).Units / 2m;
        return nbbo.Bid.Exists && nbbo.Offer.Exists && !nbbo.IsCrossed
            ? new Price((long)(side == Side.Buy ? Math.Floor(middle) : Math.Ceiling(middle)))
            : Price.None;
    }

    private static Lot DarkLot(this Floor floor, Venue venue, Side side)
    {
        var shares = floor.Dark.GetValueOrDefault(venue)[side];
        return new(shares > 0 ? floor.DarkPrice(side) : Price.None, shares, TradePricing.DarkMidpoint);
    }

    private static IEnumerable<(Venue, Side)> OpenSides(this Floor floor) =>
        floor.OutsideVenues.Where(floor.IsOpen).SelectMany(venue => new[] { (venue, Side.Buy), (venue, Side.Sell) });

    private static Seen SeenFrom(this Floor floor, Venue venue) => new(floor.Away(venue), floor.Nbbo);

    private static void Trade(this Floor floor, Arrival taker, Lot lot, Quantity shares, Seen seen)
    {
        var (order, venue, maker, isDark) = (taker.Order, taker.Book, lot.Order, lot.Pricing == TradePricing.DarkMidpoint);
        floor.Events.Add(new Traded(
            order.Id, maker?.Id ?? OrderId.None, venue, order.Side, shares, lot.Price, taker.Role, lot.Pricing,
            lot.Pricing == TradePricing.AwayQuote ? maker!.Ranked : Price.None,
            maker?.Class ?? (isDark ? PriorityClass.Midpoint : PriorityClass.Displayed), MakerIsRpi: false,
            Taking.TakerFee(floor.ProfileOf(order.At), lot.Price, shares),
            maker is null ? default : Taking.MakerFee(floor.ProfileOf(venue), lot.Price, shares), seen.Away, seen.Nbbo,
            order.Side.Crosses(lot.Price, seen.Away[order.Contra]) ? TradeThroughExemption.IntermarketSweep : TradeThroughExemption.None));

        floor.Fill(order, shares, isChild: taker.Role == TakerRole.Child);
        if (maker is not null)
            floor.Fill(maker, shares);
        else if (isDark)
            floor.Dark[venue] = floor.Dark[venue].With(order.Contra, lot.Shares - shares);
        else
            floor.Quotes[venue] = floor.Quotes[venue].With(order.Contra, floor.RoundLotOrEmpty(new(lot.Price, lot.Shares - shares)));
    }

    /// <summary>The quotes at a taker's arrival.</summary>
    private sealed record Seen(BidOffer Away, BidOffer Nbbo);

    /// <summary>Shares that a taker can have: a quote, dark shares or a user's order. With no price, there are none.</summary>
    private sealed record Lot(Price Price, Quantity Shares, TradePricing Pricing, Ticket? Order = null);
}
