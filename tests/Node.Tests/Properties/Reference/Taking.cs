namespace Halftick.Node.Tests.Properties.Reference;

/// <summary>An order, or a child of one, as it arrives at a book to take.</summary>
internal sealed record Arrival(Ticket Order, Venue Book, Price Working, Quantity Shares, TakerRole Role, bool IsIso, bool IsRetail);

/// <summary>Sections 3 and 4: the queue that one taker sees, and what it takes from it.</summary>
internal sealed class Taking(Floor floor, Arrival taker)
{
    private readonly BidOffer away = floor.Away(taker.Book);
    private readonly BidOffer nbbo = floor.Nbbo;
    private readonly ExchangeProfile profile = floor.Profiles[taker.Book];
    private readonly OrderTerms terms = taker.Order.Terms;
    private readonly Side side = taker.Order.Side;
    private readonly Side contra = taker.Order.Contra;

    /// <summary>A child that self-trade prevention cancels defers a cancel of its parent.</summary>
    public void Take()
    {
        var (steps, filled) = Plan();
        var sum = terms.TimeInForce == TimeInForce.Fok ? taker.Shares
            : terms.Has(Instructions.MinimumEach) ? 0
            : Quantity.Min(terms.Minimum, taker.Shares);
        if (filled >= sum)
            steps.ForEach(step => step());
    }

    /// <summary>5.4: the price of the first order that it could take but for its own Post Only or minimum.</summary>
    public Price FirstWithinReach() => Queue()
        .Where(place => !IsPassedOver(place, Quantity.Min(place.Shares, taker.Shares), place.Order.Leaves))
        .Select(place => place.Price)
        .FirstOrDefault();

    private (List<Action> Steps, Quantity Filled) Plan()
    {
        List<Action> steps = [];
        var (left, filled) = (taker.Shares, new Quantity(0));
        var leaves = floor.Orders.ToDictionary(order => order, order => order.Leaves);
        foreach (var place in Queue())
        {
            var maker = place.Order;
            var fill = Quantity.Min(left, Quantity.Min(place.Shares, leaves[maker]));
            if (fill == 0 || IsPassedOver(place, fill, leaves[maker]))
                continue;
            if (PostOnlyDeclines(place.Price) || (terms.Has(Instructions.MinimumEach) && fill < Quantity.Min(terms.Minimum, left)))
                break;

            if (terms.SelfTrade == SelfTradePrevention.None || maker.Terms.SelfTrade == SelfTradePrevention.None
                || terms.User != maker.Terms.User)
            {
                steps.Add(() => Trade(place, fill));
                (left, filled, leaves[maker]) = (left - fill, filled + fill, leaves[maker] - fill);
                continue;
            }

            var (takerLeft, makerLeft) = (left, leaves[maker]);
            var (takerLoses, makerLoses) = SelfTradeLosses(takerLeft, makerLeft, maker);
            steps.Add(() => Prevent(maker, makerLoses, makerLeft, place.Price));
            steps.Add(() => Prevent(taker.Order, takerLoses, takerLeft, place.Price));
            (left, leaves[maker]) = (left - takerLoses, makerLeft - makerLoses);
        }

        return (steps, filled);
    }

    // 3.2, 4.1.
    private List<Place> Queue()
    {
        var places = floor.Resting(taker.Book, contra).Where(order => side.Reaches(taker.Working, order.Ranked)).SelectMany(PlacesOf)
            .ToList();
        var bound = Floor.Best(contra, [
            taker.Working,
            taker.IsIso ? Price.None : floor.Away(taker.Book, contra, taker.Role == TakerRole.Moved ? [] : taker.Order.Failed),
            .. places.Where(place => !place.Price.Exists).Select(place => place.Order.Displayed)]);
        return [.. places.Where(place => side.Reaches(bound, place.Price) && IsOpenToTaker(place))
            .OrderBy(place => Floor.Key(contra, place.Price)).ThenBy(place => Floor.Key(contra, place.Order.Ranked))
            .ThenBy(place => place.Class).ThenBy(place => place.Order.Time)];
    }

    private IEnumerable<Place> PlacesOf(Ticket order)
    {
        var (price, pricing, reference) = Executable(order);
        var first = order.Terms.IsHidden || order.IsSlid ? order.Leaves : order.Showing;
        var reserve = order.HasPriority ? PriorityClass.RetailPriorityReserve : PriorityClass.Reserve;
        Place[] both = [new(order, order.Class, first, price, pricing, reference),
            new(order, reserve, order.Leaves - first, price, pricing, reference)];
        return both.Where(place => place.Shares > 0);
    }

    // 3.1. No price means that the order cannot trade.
    private (Price, TradePricing, Price) Executable(Ticket order)
    {
        var (price, pricing, reference) = (order.Ranked, TradePricing.Ranked, Price.None);
        if (!nbbo.IsCrossed && contra.Crosses(price, away[side]))
            (price, pricing, reference) = (away[side], TradePricing.AwayQuote, order.Ranked);

        var hidden = Floor.Best(side, floor.Resting(taker.Book, side)
            .Where(other => other != taker.Order && other.Terms.IsHidden && other.Terms.Minimum == 0 && !other.IsRpi)
            .Select(other => other.Ranked));
        if (order.Terms.Minimum > 0 && contra.Crosses(price, hidden))
            (price, pricing, reference) = (hidden, TradePricing.HiddenContra, order.Ranked);

        var locking = floor.OwnDisplayed(taker.Book, side, except: taker.Order);
        if (!contra.Reaches(price, locking))
            return (price, pricing, reference);
        if (locking.IsSubDollar && !profile.SubDollarPostOnly)
            return default;
        return locking.IsSubDollar || (contra == Side.Buy && locking == Price.OneDollar)
            ? (contra.Worsen(locking, new Price(1)), TradePricing.OneTick, locking)
            : (contra.Worsen(locking, floor.Listing.Tick / 2), TradePricing.HalfTick, locking);
    }

    // 9.2, 9.3.
    private bool IsOpenToTaker(Place place)
    {
        var improvement = nbbo[contra].Exists && !place.Price.IsSubDollar ? contra.Lead(place.Price, nbbo[contra]).Units : 0;
        return place.Order.IsRpi ? taker.IsRetail && profile.Rpi && improvement >= 10 : terms.Retail != Retail.Type1 || improvement > 0;
    }

    // 4.4.
    private static bool IsPassedOver(Place place, Quantity fill, Quantity leaves) => fill < Quantity.Min(place.Order.Terms.Minimum, leaves);

    // 4.2, 4.3.
    private bool PostOnlyDeclines(Price price)
    {
        if (!taker.Order.IsPostOnly || (price.IsSubDollar && !profile.SubDollarPostOnly))
            return false;
        var cost = price.IsSubDollar
            ? TakerFee(profile, price, 1).Dollars + profile.SubDollarAddRebate.Dollars
            : profile.TopFee.Dollars + profile.TopRebate.Dollars;
        return side.Lead(taker.Working, price).Dollars < cost || (terms.Peg is Peg.Mid or Peg.MidInside && price == taker.Working);
    }

    // 4.5.
    private (Quantity Taker, Quantity Maker) SelfTradeLosses(Quantity takerLeft, Quantity makerLeft, Ticket maker) => terms.SelfTrade switch
    {
        SelfTradePrevention.Newest => (takerLeft, 0),
        SelfTradePrevention.Oldest => (0, makerLeft),
        SelfTradePrevention.Smallest => (takerLeft <= makerLeft ? takerLeft : 0, makerLeft <= takerLeft ? makerLeft : 0),
        SelfTradePrevention.Decrement when takerLeft > makerLeft => (makerLeft, makerLeft),
        SelfTradePrevention.Decrement when maker.Terms.SelfTrade == SelfTradePrevention.Decrement => (takerLeft, takerLeft),
        _ => (takerLeft, makerLeft),
    };

    private void Prevent(Ticket order, Quantity loses, Quantity of, Price price)
    {
        if (loses == of && order == taker.Order && taker.Role == TakerRole.Child)
        {
            floor.DeferCancel(order, CancelCause.SelfTrade);
        }
        else if (loses == of)
        {
            floor.Cancel(order, CancelCause.SelfTrade, price);
        }
        else if (loses > 0)
        {
            order.Terms = order.Terms with { Quantity = order.Terms.Quantity - loses };
            order.Leaves -= loses;
            order.Showing = Quantity.Min(order.Showing, order.Leaves);
            floor.Events.Add(new OrderDecremented(order.Id, order.Book, loses, order.Leaves));
        }
    }

    private void Trade(Place place, Quantity shares)
    {
        var (maker, price) = (place.Order, place.Price);
        var exemption = !side.Crosses(price, away[contra]) ? TradeThroughExemption.None
            : taker.IsIso ? TradeThroughExemption.IntermarketSweep
            : TradeThroughExemption.FailedVenue;
        floor.Events.Add(new Traded(
            taker.Order.Id, maker.Id, taker.Book, side, shares, price, taker.Role, place.Pricing, place.Reference, place.Class, maker.IsRpi,
            TakerFee(profile, price, shares), MakerFee(profile, price, shares), away, nbbo, exemption));

        if (place.Class < PriorityClass.RetailPriorityReserve)
            maker.Showing -= Quantity.Min(maker.Showing, shares);
        floor.Fill(maker, shares);
        floor.Fill(taker.Order, shares, isChild: taker.Role == TakerRole.Child);
    }

    // Section 11.
    public static Money TakerFee(ExchangeProfile profile, Price price, Quantity shares) => Money.FromDollars(
        shares.Shares * (price.IsSubDollar ? price.Dollars * profile.SubDollarRemoveFeePpm / 1_000_000 : profile.RemoveFee.Dollars));

    public static Money MakerFee(ExchangeProfile profile, Price price, Quantity shares) =>
        Money.FromDollars(-shares.Shares * (price.IsSubDollar ? profile.SubDollarAddRebate : profile.AddRebate).Dollars);

    private sealed record Place(Ticket Order, PriorityClass Class, Quantity Shares, Price Price, TradePricing Pricing, Price Reference);
}
