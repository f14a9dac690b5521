using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.MarketData;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>The shares at each price, and the NBBO, worked out from public updates alone.</summary>
internal sealed class PublicMarket
{
    private readonly Dictionary<(Exchange, Side), SortedDictionary<long, long>> ladders = [];
    private readonly Dictionary<Venue, Quote> quotes = [];
    private readonly List<VenueQuote> changed = [];
    private readonly bool[] outages;
    private Quantity lot;

    public PublicMarket(Image image)
    {
        (lot, outages) = (image.Listing.RoundLot, [.. image.Exchanges.Select(status => status.Outage)]);
        foreach (var exchange in Venue.Exchanges)
            (ladders[(exchange, Side.Buy)], ladders[(exchange, Side.Sell)]) = ([], []);
        foreach (var order in image.Orders)
            Change(order, order.Price, order.Quantity.Shares);
        foreach (var (venue, quote) in image.Quotes)
            quotes[venue] = quote;
        Requote(Venue.Exchanges);
        Nbbo = Quotes.Nbbo;
    }

    public Quote Nbbo { get; private set; }

    public ConsolidatedQuotes Quotes => new(quotes.Select(quote => new VenueQuote(quote.Key, quote.Value)));

    /// <summary>Best price first.</summary>
    public IEnumerable<DisplayedLevel> Depth(Exchange exchange, Side side) =>
        ladders[(exchange, side)].Select(level => new DisplayedLevel(new Price(Math.Abs(level.Key)), level.Value));

    /// <summary>Gives the levels and the protected quotes that the update changed, as they now are.</summary>
    public (DisplayedLevel[] Levels, VenueQuote[] Quotes) Apply(Update update)
    {
        changed.Clear();
        DisplayedLevel[] levels = update switch
        {
            Added(var order) => [Change(order, order.Price, order.Quantity.Shares)],
            Modified(var order, var to) => [Change(order, order.Price, -order.Quantity.Shares), Change(order, to, order.Quantity.Shares)],
            Reduced(var order, var by) => [Change(order, order.Price, -by.Shares)],
            Deleted(var order) => [Change(order, order.Price, -order.Quantity.Shares)],
            Executed(var order, _, var quantity, _) => [Change(order, order.Price, -quantity.Shares)],
            _ => [],
        };
        switch (update)
        {
            case Quoted(var venue, var quote): Set(venue, quote); break;
            case RoutedTrade routed: Set(routed.Venue, routed.Quote); break;
            case OutageSet(var exchange, var outage): outages[(int)exchange] = outage; break;
            case ListingSet(var listing): lot = listing.RoundLot; break;
            case Added or Modified or Reduced or Deleted or Executed or HiddenTrade or HaltSet or Closed or RliSet: break;
            default: throw new UnknownEventException(update);
        }

        Requote(update is OrderUpdate { Order.Exchange: var only } ? [only] : Venue.Exchanges);
        Nbbo = changed.Count > 0 ? Quotes.Nbbo : Nbbo;
        return (levels, [.. changed]);
    }

    private DisplayedLevel Change(Displayed order, Price price, long by)
    {
        var (ladder, rank) = (ladders[(order.Exchange, order.Side)], order.Side == Side.Buy ? -price.Units : price.Units);
        var shares = ladder[rank] = ladder.GetValueOrDefault(rank) + by;
        if (shares == 0)
            ladder.Remove(rank);
        return new DisplayedLevel(price, shares);
    }

    private void Requote(IReadOnlyList<Exchange> exchanges)
    {
        foreach (var exchange in exchanges)
            Set(exchange, outages[(int)exchange] ? default : new Quote(Protected(exchange, Side.Buy), Protected(exchange, Side.Sell)));
    }

    private void Set(Venue venue, Quote quote)
    {
        if (quotes.GetValueOrDefault(venue) != quote)
            changed.Add(new VenueQuote(venue, quotes[venue] = quote));
    }

    // Rule 1.3: the best price at which the shares at that price or better make a round lot.
    private QuoteSide Protected(Exchange exchange, Side side)
    {
        long shares = 0;
        foreach (var level in Depth(exchange, side))
        {
            if ((shares += level.Shares) >= lot.Shares)
                return new QuoteSide(level.Price, int.CreateSaturating(shares));
        }

        return default;
    }
}
