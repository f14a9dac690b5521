namespace Halftick.Router;

/// <summary>Section 10, the router's half: given a remainder and the protected quotes, says Route, Post or Cancel. Pure.</summary>
public static class RoutePlanner
{
    public static RouteDecision Decide(RouteRequest request, ConsolidatedQuotes quotes)
    {
        ArgumentNullException.ThrowIfNull(request);
        ArgumentNullException.ThrowIfNull(quotes);

        var wave = request.Strategy == RouteStrategy.Directed ? Directed(request) : ToProtectedQuotes(request, quotes);
        var action = wave.Count > 0 ? RouteAction.Route : request.IsIoc ? RouteAction.Cancel : RouteAction.Post;
        return new RouteDecision(request.Handoff, request.Order, action, wave);
    }

    // 10.3.
    private static List<ChildOrder> Directed(RouteRequest request) =>
        request.FailedVenues.Contains(request.Destination) ? [] : [new ChildOrder(request.Destination, request.Quantity, request.Working)];

    // 10.1, 10.2: each child is for no more than the venue quotes, best price first, and at one price in the routing order.
    private static List<ChildOrder> ToProtectedQuotes(RouteRequest request, ConsolidatedQuotes quotes)
    {
        var contra = request.Side.Opposite();
        var isSweep = request.Strategy == RouteStrategy.Sweep;
        List<ChildOrder> wave = [];
        for (var index = 0; index < quotes.Venues.Count; index++)
        {
            var (venue, quote) = quotes.Venues[index];

            // A sweep's children are ISOs at several prices, so it owes its home's protected quote a child like any other.
            var isWithinReach = request.Side.Reaches(request.Working, quote[contra].Price);
            if (isWithinReach && (isSweep || venue != request.Home) && !request.FailedVenues.Contains(venue))
                wave.Add(new ChildOrder(venue, quote[contra].Size, quote[contra].Price));
        }

        wave.Sort(contra == Side.Sell ? static (a, b) => Compare(Side.Sell, a, b) : static (a, b) => Compare(Side.Buy, a, b));

        var (left, sent) = (request.Quantity, 0);
        for (; sent < wave.Count && left > 0 && (isSweep || wave[sent].Price == wave[0].Price); sent++)
        {
            wave[sent] = wave[sent] with { Quantity = Quantity.Min(left, wave[sent].Quantity) };
            left -= wave[sent].Quantity;
        }

        wave.RemoveRange(sent, wave.Count - sent);
        return wave;
    }

    private static int Compare(Side quoted, ChildOrder first, ChildOrder second) =>
        first.Venue == second.Venue ? 0
        : (first.Price == second.Price ? first.Venue.IsRoutedBefore(second.Venue) : quoted.IsBetter(first.Price, second.Price)) ? -1
        : 1;
}
