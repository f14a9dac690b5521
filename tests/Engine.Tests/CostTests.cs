using System.Runtime.CompilerServices;
using Halftick.Engine.Books;
using static Halftick.Engine.Tests.Trader;

namespace Halftick.Engine.Tests;

/// <summary>
/// What a command costs, shown without a clock. To see whether resting orders are visited, a test alters them behind the book's back, so
/// that a visit would move them or trade with them. It then shows that the trap does spring.
/// </summary>
public sealed class CostTests
{
    private const int Parked = 1_000;

    private readonly Market market = new();

    public CostTests() => market.Do(NyseQuote(10.00m, 10.10m));

    [Fact]
    public void Plain_orders_allocate_nothing_once_the_pools_are_warm()
    {
        var trades = TradeForAWhile();
        var before = GC.GetAllocatedBytesForCurrentThread();
        trades += TradeForAWhile();

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal((2 * 500 * 2, 0), (trades, market.LiveOrderCount));
    }

    [Fact]
    public void A_quote_change_does_not_visit_pegs_that_are_parked_at_their_limits()
    {
        Park(Buy(100, 10.02m) with { Peg = Peg.Mid }, order => order.Position = order.Position with { Anchor = P(1m) });
        market.Send(Buy(100, 0) with { Peg = Peg.Mid });

        Assert.Single(market.Do(NyseQuote(10.02m, 10.10m)).OfType<OrderRepriced>());
        Assert.Single(market.Do(NyseQuote(10.00m, 10.06m)).OfType<OrderRepriced>());
        market.Do(new CancelOrder(Id(Parked + 1)));

        // The midpoint falls below their limit.
        Assert.Equal(Parked, market.Do(NyseQuote(10.00m, 10.02m)).OfType<OrderRepriced>().Count());
    }

    [Fact]
    public void Nor_does_the_first_quote_change_after_pegs_of_a_new_kind_have_parked()
    {
        market.Send(Buy(100, 9.00m) with { Peg = Peg.Mid });
        Park(Buy(100, 9.50m) with { Peg = Peg.Primary }, order => order.Position = order.Position with { Anchor = P(1m) }, spared: 1);

        Assert.Empty(market.Do(NyseQuote(10.02m, 10.10m)).OfType<OrderRepriced>());
        Assert.Equal(Parked, market.Do(NyseQuote(9.40m, 10.10m)).OfType<OrderRepriced>().Count());
    }

    [Fact]
    public void A_taker_that_is_not_retail_does_not_visit_rpi_orders()
    {
        Park(Buy(100, 10.05m).With(Instructions.Rpi), order => order.Terms = order.Terms with { Instructions = Instructions.Hidden });

        Assert.Empty(market.Send(Sell(50, 10.00m).Ioc()).OfType<Traded>());
        Assert.Single(market.Send(Sell(50, 10.00m).Ioc() with { Retail = Retail.Type2 }).OfType<Traded>());
    }

    [Fact]
    public void A_retail_taker_visits_one_rpi_order_of_those_that_do_not_improve()
    {
        Park(Buy(100, 10.00m).With(Instructions.Rpi), order => order.Terms = order.Terms with { Instructions = Instructions.Hidden },
            spared: 1);
        var retail = Sell(50, 10.00m).Ioc() with { Retail = Retail.Type2 };

        Assert.Empty(market.Send(retail).OfType<Traded>());
        market.Do(new CancelOrder(Id(1)));
        Assert.Single(market.Send(retail).OfType<Traded>());
    }

    [Fact]
    public void A_small_taker_visits_one_order_of_those_whose_minimum_it_cannot_meet()
    {
        var large = Buy(500, 10.05m).With(Instructions.Hidden) with { Minimum = 500 };
        Park(large, order => order.Terms = order.Terms with { Minimum = 1 }, spared: 1);
        market.Send(large with { Minimum = 50 });

        Assert.Equal(Id(Parked + 1), market.Send(Sell(50, 10.00m).Ioc()).OfType<Traded>().Single().Maker);
        market.Do(new CancelOrder(Id(1)));
        Assert.Equal(Id(2), market.Send(Sell(50, 10.00m).Ioc()).OfType<Traded>().Single().Maker);
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "state")]
    private static extern ref MarketState StateOf(Market market);

    private void Park(OrderTerms terms, Action<Order> trap, int spared = 0)
    {
        for (var count = 0; count < Parked; count++)
            market.Send(terms);
        for (var id = spared + 1; id <= Parked; id++)
            trap(StateOf(market).Orders[Id(id)]);
    }

    // Each round opens and closes price levels, and rests, replaces, fills and cancels orders.
    private int TradeForAWhile()
    {
        var trades = 0;
        for (var round = 0; round < 500; round++)
        {
            var (first, price, exchange) = (market.NextOrderId, 10.01m + (round % 7 * 0.01m), (Exchange)(round % 4));
            market.Execute(new NewOrder(first, Buy(300, price, exchange)));
            market.Execute(new NewOrder(market.NextOrderId, Buy(100, price, exchange)));
            market.Execute(new ReplaceOrder(first, 400));
            var events = market.Execute(new NewOrder(market.NextOrderId, Sell(250, price, exchange).Ioc()));
            for (var index = 0; index < events.Count; index++)
                trades += events.Is<Traded>(index) ? 1 : 0;
            market.Execute(new CancelOrder(first));
        }

        return trades;
    }
}
