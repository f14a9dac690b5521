using Halftick.Node.Api;

namespace Halftick.Node.Tools.Flow;

/// <summary>
/// One symbol's synthetic makers, takers, midpoint, routing and retail traders on all four exchanges, around a moving price. It never looks
/// at the answers, so a seed always gives the same commands, and some of its cancels and replaces come too late, as a real trader's do.
/// </summary>
internal sealed class OrderFlow
{
    /// <summary>Past this many orders that may be resting, the oldest is cancelled, which bounds the books.</summary>
    public const int MostWorking = 200;

    // The newest orders may still be on their way, and a cancel that overtook one would leave it on the book for good.
    private const int TooNewToChange = 16;

    private static readonly string[] OutsideVenues = ["NYSE", "NASDAQ", "IEX"];
    private static readonly int[] Sizes = [37, 100, 100, 100, 100, 200, 200, 300, 500];

    private readonly Dice dice;
    private readonly PriceWalk walk;
    private readonly string idPrefix;
    private readonly List<OrderCommand> working = [];
    private readonly Queue<string> staleQuotes = [];
    private long orders;

    /// <param name="price">Where to start; by default the seed chooses, from $20 to $200.</param>
    public OrderFlow(ulong seed, decimal? price = null, string idPrefix = "O")
    {
        (dice, this.idPrefix) = (new Dice(seed), idPrefix);
        var drawn = dice.Between(2_000, 20_000) * 0.01m;
        walk = new PriceWalk(price ?? drawn);
    }

    /// <summary>A quote from each outside venue, and so many makers' orders, none of which trades.</summary>
    public IReadOnlyList<ApiCommand> Books(int makers) =>
        [.. OutsideVenues.Select(QuoteOf), .. Enumerable.Range(0, makers).Select(_ => Maker())];

    /// <summary>The quotes, and delays that keep some child orders in flight.</summary>
    public IReadOnlyList<ApiCommand> Opening() =>
        [.. Books(makers: 0), new RoutingCommand("NYSE", DelayMs: 20), new RoutingCommand("NASDAQ", DelayMs: 5)];

    public ApiCommand Next() => staleQuotes.TryDequeue(out var venue) ? QuoteOf(venue)
        : working.Count > MostWorking ? Cancel(0)
        : dice.Below(100) switch
        {
            < 5 => MovePrice(),
            < 8 => QuoteOf(dice.OneOf(OutsideVenues)),
            < 16 when working.Count > TooNewToChange => Cancel(dice.Below(working.Count - TooNewToChange)),
            < 21 when working.Count > TooNewToChange => Replace(working[dice.Below(working.Count - TooNewToChange)]),
            < 58 => Maker(),
            < 61 => Working(Order(-2, 1) with { PostOnly = true }),
            < 64 => Working(Order(-4, 0) with { Quantity = 1_000, Show = 100 }),
            < 69 => Working(Order(-4, 0) with { Hidden = true }),
            < 76 => Working(Order(0, 10) with { Peg = dice.OneOf(Peg.Mid, Peg.Mid, Peg.MidInside, Peg.Primary, Peg.Market) }),
            < 79 when !walk.IsSubDollar => Working(PriceImprovement()),
            < 84 => Retail(),
            < 93 => Order(1, 2) with { Ioc = true },
            < 97 => Order(1, 3) with { Ioc = true, Route = dice.OneOf("best", "sweep", "to:" + dice.OneOf(OutsideVenues)) },
            _ => Working(Order(1, 1) with { Route = dice.OneOf("best", "sweep", "post:" + AnExchange()) }),
        };

    private OrderCommand Maker() => Working(Order(-dice.Between(2, 11), 0));

    // A sweep clears the old price first. Otherwise the new quotes would cross what rests there.
    private OrderCommand MovePrice()
    {
        var side = walk.Step(dice);
        foreach (var venue in OutsideVenues)
            staleQuotes.Enqueue(venue);
        return Order(side, 0, 0) with { Quantity = 10_000, Ioc = true, Route = "sweep" };
    }

    private QuoteCommand QuoteOf(string venue) =>
        new(venue, LimitFor(Side.Buy, -2, 0), LimitFor(Side.Sell, -2, 0), 100 * dice.Between(1, 10), 100 * dice.Between(1, 10));

    private OrderCommand PriceImprovement()
    {
        var order = Order(2, 10);
        var offset = order.Side == Side.Buy ? 0.002m : -0.002m;
        return order with { Venue = Exchange.Edgx.Name(), Rpi = true, Peg = Peg.Primary, Offset = offset };
    }

    private OrderCommand Retail()
    {
        var order = Order(1, 2) with { Venue = Exchange.Edgx.Name(), Quantity = dice.Between(1, 150) };
        return dice.Below(3) switch
        {
            0 when !walk.IsSubDollar => order with { Retail = 1, Ioc = true },
            1 => Working(order with { Price = LimitFor(order.Side, -2, 0), Retail = 2, RetailPriority = true }),
            _ => order with { Retail = 2, Ioc = true, Route = "best" },
        };
    }

    private OrderCommand Order(int leastTicks, int mostTicks) => Order(dice.OneOf(Side.Buy, Side.Sell), leastTicks, mostTicks);

    private OrderCommand Order(Side side, int leastTicks, int mostTicks) => new()
    {
        Id = $"{idPrefix}{++orders}",
        Venue = AnExchange(),
        Side = side,
        Quantity = dice.OneOf(Sizes),
        Price = LimitFor(side, leastTicks, mostTicks),
    };

    private decimal LimitFor(Side side, int leastTicks, int mostTicks) => walk.Limit(side, dice.Between(leastTicks, mostTicks));

    private string AnExchange() => dice.OneOf(Venue.Exchanges).Name();

    private OrderCommand Working(OrderCommand order)
    {
        working.Add(order);
        return order;
    }

    private CancelCommand Cancel(int index)
    {
        var cancel = new CancelCommand(working[index].Id);
        working.RemoveAt(index);
        return cancel;
    }

    private ReplaceCommand Replace(OrderCommand order) => dice.Below(2) == 0
        ? new ReplaceCommand(order.Id, Quantity: dice.OneOf(Sizes))
        : new ReplaceCommand(order.Id, Price: LimitFor(order.Side, -4, 0));
}
