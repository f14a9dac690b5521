namespace Halftick.Router;

/// <summary>One step of a routing option. It gives the wave that it would send now, which is empty when it has nothing left to try.</summary>
public delegate IReadOnlyList<ChildOrder> RouteStep(RouteRequest request, ConsolidatedQuotes quotes);

/// <summary>The steps that Cboe's routing options are made of. The comments speak of a buy.</summary>
public static class RouteSteps
{
    /// <summary>10.1: ISOs to the venues that quote the best away offer.</summary>
    public static RouteStep Street { get; } = (request, quotes) => Filling(request, AtBestPrice(AwayOffers(request, quotes)));

    /// <summary>10.2: ISOs to every protected offer in reach. They are at several prices, so its home's is owed one too.</summary>
    public static RouteStep Sweep { get; } = (request, quotes) => Filling(request, Offers(request, quotes));

    /// <summary>10.3: the whole order to its destination.</summary>
    public static RouteStep Destination { get; } = (request, _) =>
        request.FailedVenues.Contains(request.Destination) ? [] : [new ChildOrder(request.Destination, request.Quantity, request.Working)];

    /// <summary>10.8: a probe to the next dark pool. It is priced at the midpoint, so that it leaves that venue's quote alone.</summary>
    public static RouteStep Dark { get; } = (request, quotes) =>
        quotes.Nbbo.Prices.Midpoint(request.Side.Opposite()) is var midpoint && request.Side.Reaches(request.Working, midpoint)
            ? ProbeOfNext(request, request.DarkVenues, midpoint)
            : [];

    /// <summary>10.9: ISOs to the other Cboe books, while they are among the venues that quote the best away offer.</summary>
    public static RouteStep CboeQuotes { get; } = (request, quotes) =>
        Filling(request, AtBestPrice(AwayOffers(request, quotes)).Where(offer => offer.Venue.Exchange is not null));

    /// <summary>10.9: a probe to the next Cboe book, for hidden shares and odd lots. It goes no higher than the away offer.</summary>
    public static RouteStep CboeHidden { get; } = (request, quotes) => ProbeOfNext(
        request,
        Venue.Exchanges.Except([request.Home, .. request.ExchangesInOutage]).Select(exchange => (Venue)exchange),
        AwayOffers(request, quotes) is [var best, ..] ? best.Price : request.Working);

    private static List<ChildOrder> AwayOffers(RouteRequest request, ConsolidatedQuotes quotes) =>
        Offers(request, quotes).FindAll(offer => offer.Venue != request.Home);

    // The protected offers within the working price, best first, and at one price in the routing order.
    private static List<ChildOrder> Offers(RouteRequest request, ConsolidatedQuotes quotes)
    {
        var contra = request.Side.Opposite();
        List<ChildOrder> offers = [];
        foreach (var (venue, quote) in quotes.Venues)
        {
            if (request.Side.Reaches(request.Working, quote[contra].Price) && !request.FailedVenues.Contains(venue))
                offers.Add(new ChildOrder(venue, quote[contra].Size, quote[contra].Price));
        }

        offers.Sort((a, b) => a.Price == b.Price ? ByRoutingOrder(a.Venue, b.Venue) : contra.IsBetter(a.Price, b.Price) ? -1 : 1);
        return offers;
    }

    private static List<ChildOrder> AtBestPrice(List<ChildOrder> offers) => offers.FindAll(offer => offer.Price == offers[0].Price);

    // Each child is for no more than its venue quotes, until the order's shares are used.
    private static List<ChildOrder> Filling(RouteRequest request, IEnumerable<ChildOrder> offers)
    {
        var left = request.Quantity;
        List<ChildOrder> wave = [];
        foreach (var offer in offers.TakeWhile(_ => left > 0))
        {
            wave.Add(offer with { Quantity = Quantity.Min(left, offer.Quantity) });
            left -= wave[^1].Quantity;
        }

        return wave;
    }

    // Nobody says how many shares are hidden, so each venue in turn is offered all that is left.
    private static ChildOrder[] ProbeOfNext(RouteRequest request, IEnumerable<Venue> venues, Price price) =>
    [
        .. venues.Except(request.ProbedVenues).Except(request.FailedVenues).Order(Comparer<Venue>.Create(ByRoutingOrder)).Take(1)
            .Select(venue => new ChildOrder(venue, request.Quantity, price) { IsProbe = true }),
    ];

    private static int ByRoutingOrder(Venue first, Venue second) => first == second ? 0 : first.IsRoutedBefore(second) ? -1 : 1;
}
