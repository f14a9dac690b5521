using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Api;

/// <summary>Between an order's JSON and its terms, both ways. Whether the terms make sense together is the engine's to judge.</summary>
internal static class OrderTranslation
{
    public static PlaceRequest ToRequest(OrderCommand order)
    {
        RefuseWhatIsNotModelled(order);
        if (order.Ioc == true && order.Fok == true)
            throw RefusalException.Invalid("An order cannot be both ioc and fok: drop one.");
        if (order.Market == true && order.Price is not null)
            throw RefusalException.Invalid("A market order has no price: drop price, or market.");
        if (order is { Price: null, Market: not true, Peg: null or Peg.None })
            throw RefusalException.Invalid("The order has no price: give one, or a peg, or \"market\": true.");

        // Of several faults, a bad route is the one to be named.
        if (order.Route is { } route)
            _ = RouteText.Parse(route);

        var venue = order.Venue is null ? Exchange.Edgx : Fields.Venue(order.Venue);
        var terms = new OrderTerms(
            venue.Exchange ?? default, order.Side, Fields.Shares("quantity", order.Quantity)!.Value, Fields.Price("price", order.Price))
        {
            Outside = venue.Outside,
        };
        foreach (var (row, value) in order.Given.All)
            terms = row.Set(terms, value);
        return new PlaceRequest(Fields.OrderId(order.Id), terms, order.User is null ? null : Fields.Name("user", order.User));
    }

    public static OrderCommand ToCommand(string id, in OrderTerms terms, string? user) => new()
    {
        Id = id,
        Venue = terms.Venue.Name(),
        Side = terms.Side,
        Quantity = terms.Quantity.Shares,
        Price = terms.Limit.OrNull(),
        Market = OrNull(terms.IsMarket),
        Given = GivenInstructions.Of(terms),
        User = user,
    };

    /// <summary>Null for the default value, so that JSON leaves the field out.</summary>
    public static T? OrNull<T>(T value)
        where T : struct => EqualityComparer<T>.Default.Equals(value, default) ? null : value;

    private static void RefuseWhatIsNotModelled(OrderCommand order)
    {
        foreach (var (row, value) in order.Given.All)
        {
            if (row.NotModelledAs is { } asked && value is not false)
                throw NotModelled(asked);
        }

        if (order is { Peg: not (null or Peg.None), Hidden: false })
            throw NotModelled("Displayed pegs");
    }

    private static RefusalException NotModelled(string asked) =>
        new(RejectReason.Unsupported, $"{asked} are not modelled: send the order without that instruction.");
}
