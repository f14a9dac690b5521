using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.MarketData;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>The shares at each price, the protected quotes and the NBBO, worked out from public updates alone.</summary>
internal sealed class PublicMarket
{
    private readonly OrderedDictionary<Venue, Place> places = [];
    private readonly List<VenueQuote> changed = [];
    private Quantity lot;

    public PublicMarket(Image image)
    {
        lot = image.Listing.RoundLot;
        foreach (var exchange in Venue.Exchanges)
            (At(exchange).HasBook, At(exchange).Outage) = (true, image.Exchanges[(int)exchange].Outage);
        foreach (var venue in image.OutsideBooks)
            At(venue).HasBook = true;
        foreach (var venue in image.OutsideOutages)
            At(venue).Outage = true;
        foreach (var order in image.Orders)
            Change(order, order.Price, order.Quantity.Shares);
        foreach (var (venue, quote) in image.Quotes)
            At(venue).Others = quote;
        Requote(only: default);
    }

    public Quote Nbbo { get; private set; }

    public ConsolidatedQuotes Quotes => new(places.Select(place => new VenueQuote(place.Key, place.Value.Protected)));

    /// <summary>The four exchanges, and the outside venues that had displayed an order as of the image.</summary>
    public IEnumerable<Venue> Books => places.Where(place => place.Value.HasBook).Select(place => place.Key);

    /// <summary>Users' orders, best price first.</summary>
    public IEnumerable<DisplayedLevel> Depth(Venue venue, Side side) => places[venue].Depth(side);

    /// <summary>Gives the levels and the protected quotes that the update changed, as they now are.</summary>
    public (DisplayedLevel[] Levels, VenueQuote[] Quotes) Apply(Update update)
    {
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
            case Quoted(var venue, var quote): At(venue).Others = quote; break;
            case QuoteTrade trade: At(trade.Venue).Others = trade.Quote; break;
            case OutageSet(var venue, var outage): At(venue).Outage = outage; break;
            case ListingSet(var listing): lot = listing.RoundLot; break;
            case Added or Modified or Reduced or Deleted or Executed or HiddenTrade or HaltSet or Closed or RliSet: break;
            default: throw new UnknownEventException(update);
        }

        Requote(update.Source);
        return (levels, [.. changed]);
    }

    private Place At(Venue venue) => places.TryGetValue(venue, out var place) ? place : places[venue] = new Place();

    private DisplayedLevel Change(Displayed order, Price price, long by) => At(order.Venue).Change(order.Side, price, by);

    private void Requote(Venue only)
    {
        changed.Clear();
        foreach (var (venue, place) in places)
        {
            if ((!only.Exists || venue == only) && place.Requote(lot))
                changed.Add(new VenueQuote(venue, place.Protected));
        }

        Nbbo = changed.Count > 0 ? Quotes.Nbbo : Nbbo;
    }

    private sealed class Place
    {
        private readonly SortedDictionary<long, long>[] ladders = [[], []];

        public bool HasBook { get; set; }

        public bool Outage { get; set; }

        /// <summary>An outside venue's quote, which is its other traders.</summary>
        public Quote Others { get; set; }

        public Quote Protected { get; private set; }

        public IEnumerable<DisplayedLevel> Depth(Side side) =>
            ladders[(int)side].Select(level => new DisplayedLevel(new Price(Math.Abs(level.Key)), level.Value));

        public DisplayedLevel Change(Side side, Price price, long by)
        {
            var (ladder, rank) = (ladders[(int)side], side == Side.Buy ? -price.Units : price.Units);
            var shares = ladder[rank] = ladder.GetValueOrDefault(rank) + by;
            if (shares == 0)
                ladder.Remove(rank);
            return new DisplayedLevel(price, shares);
        }

        /// <summary>True if its protected quote has changed.</summary>
        public bool Requote(Quantity lot)
        {
            var before = Protected;
            Protected = Outage ? default : new Quote(Best(Side.Buy, lot), Best(Side.Sell, lot));
            return Protected != before;
        }

        // Rule 1.3: the best price at which the shares at that price or better make a round lot. An outside quote always does.
        private QuoteSide Best(Side side, Quantity lot)
        {
            var (others, shares) = (Others[side], 0L);
            foreach (var level in Depth(side))
            {
                if (others.Price.Exists && side.Best(others.Price, level.Price) != level.Price)
                    break;
                if ((shares += level.Shares) >= lot.Shares && level.Price != others.Price)
                    return new QuoteSide(level.Price, int.CreateSaturating(shares));
            }

            return others.Price.Exists ? others with { Size = int.CreateSaturating(shares + others.Size.Shares) } : default;
        }
    }
}
