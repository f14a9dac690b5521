using Halftick.Node.Formats.Text;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Api;

/// <summary>Between an order's JSON and its terms, both ways. Whether the terms make sense together is the engine's to judge.</summary>
internal static class OrderTranslation
{
    private const string To = "to:", Post = "post:";

    public static PlaceRequest ToRequest(OrderCommand order)
    {
        RefuseWhatIsNotModelled(order);
        if (order.Ioc == true && order.Fok == true)
            throw RefusalException.Invalid("An order cannot be both ioc and fok: drop one.");
        if (order.Market == true && order.Price is not null)
            throw RefusalException.Invalid("A market order has no price: drop price, or market.");
        if (order is { Price: null, Market: not true, Peg: null or Peg.None })
            throw RefusalException.Invalid("The order has no price: give one, or a peg, or \"market\": true.");

        var (route, destination) = Route(order.Route);
        var exchange = order.Venue is null ? Exchange.Edgx : Fields.Exchange(order.Venue);
        var terms = new OrderTerms(
            exchange, order.Side, Fields.Shares("quantity", order.Quantity)!.Value, Fields.Price("price", order.Price))
        {
            TimeInForce = order.Fok == true ? TimeInForce.Fok : order.Ioc == true ? TimeInForce.Ioc : TimeInForce.Day,
            Instructions = If(order.Hidden, Instructions.Hidden) | If(order.PostOnly, Instructions.PostOnly)
                | If(order.Iso, Instructions.Iso) | If(order.MinEach, Instructions.MinimumEach)
                | If(order.NoLock, Instructions.NoLock) | If(order.Multiple, Instructions.Multiple)
                | If(order.Rpi, Instructions.Rpi) | If(order.RetailPriority, Instructions.RetailPriority)
                | If(order.NoRetailMark, Instructions.NoRetailMark),
            Show = Fields.Shares("show", order.Show) ?? 0,
            Minimum = Fields.Shares("min", order.Min) ?? 0,
            Peg = order.Peg ?? Peg.None,
            Offset = Fields.Offset("offset", order.Offset ?? 0),
            Slide = order.Slide ?? Slide.Display,
            SelfTrade = order.Stp ?? SelfTradePrevention.None,
            Route = route,
            Destination = destination,
            Retail = (Retail)(Fields.Number("retail", order.Retail, 1, 2) ?? 0),
            Capacity = order.Capacity ?? Capacity.Agency,
            Attribution = order.Attribution ?? Attribution.None,
        };
        return new PlaceRequest(Fields.OrderId(order.Id), terms, order.User is null ? null : Fields.Name("user", order.User));
    }

    public static OrderCommand ToCommand(string id, in OrderTerms terms, string? user) => new()
    {
        Id = id,
        Venue = terms.Exchange.Name(),
        Side = terms.Side,
        Quantity = terms.Quantity.Shares,
        Price = terms.Limit.OrNull(),
        Market = OrNull(terms.IsMarket),
        Ioc = OrNull(terms.TimeInForce == TimeInForce.Ioc),
        Fok = OrNull(terms.TimeInForce == TimeInForce.Fok),
        Hidden = OrNull(terms.Has(Instructions.Hidden)),
        PostOnly = OrNull(terms.Has(Instructions.PostOnly)),
        Iso = OrNull(terms.Has(Instructions.Iso)),
        Show = OrNull(terms.Show.Shares),
        Min = OrNull(terms.Minimum.Shares),
        MinEach = OrNull(terms.Has(Instructions.MinimumEach)),
        Peg = OrNull(terms.Peg),
        Offset = terms.Offset.OrNull(),
        NoLock = OrNull(terms.Has(Instructions.NoLock)),
        Slide = OrNull(terms.Slide),
        Multiple = OrNull(terms.Has(Instructions.Multiple)),
        User = user,
        Stp = OrNull(terms.SelfTrade),
        Route = terms.Route switch
        {
            RouteStrategy.BookOnly => null,
            RouteStrategy.Directed => To + terms.Destination,
            RouteStrategy.PostAway => Post + terms.Destination,
            var other => other.Word(),
        },
        Rpi = OrNull(terms.Has(Instructions.Rpi)),
        Retail = OrNull((long)terms.Retail),
        RetailPriority = OrNull(terms.Has(Instructions.RetailPriority)),
        NoRetailMark = OrNull(terms.Has(Instructions.NoRetailMark)),
        Capacity = terms.Capacity,
        Attribution = OrNull(terms.Attribution),
    };

    /// <summary>Null for the default value, so that JSON leaves the field out.</summary>
    public static T? OrNull<T>(T value)
        where T : struct => EqualityComparer<T>.Default.Equals(value, default) ? null : value;

    private static Instructions If(bool? given, Instructions instruction) => given == true ? instruction : Instructions.None;

    private static (RouteStrategy, Venue) Route(string? route) => route?.ToLowerInvariant() switch
    {
        null => (RouteStrategy.BookOnly, default),
        "best" => (RouteStrategy.Best, default),
        "sweep" => (RouteStrategy.Sweep, default),
        var word when word.StartsWith(To, StringComparison.Ordinal) => (RouteStrategy.Directed, Fields.Venue(route[To.Length..])),
        var word when word.StartsWith(Post, StringComparison.Ordinal) => (RouteStrategy.PostAway, Fields.Venue(route[Post.Length..])),
        _ => throw RefusalException.Invalid($"The route {Words.Quoted(route)} must be best, sweep, to:VENUE or post:VENUE."),
    };

    private static void RefuseWhatIsNotModelled(OrderCommand order)
    {
        var asked = order switch
        {
            { Stop: not null } => "Stop orders",
            { Discretion: not null } => "Discretionary orders",
            { Auction: true } => "Auctions",
            { NonDisplayedSwap: true } => "Non-Displayed Swap orders",
            { SuperAggressive: true } => "Super Aggressive orders",
            { Peg: not (null or Peg.None), Hidden: false } => "Displayed pegs",
            _ => null,
        };
        if (asked is not null)
            throw new RefusalException(RejectReason.Unsupported, $"{asked} are not modelled: send the order without that instruction.");
    }
}
