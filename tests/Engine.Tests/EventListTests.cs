using static Halftick.Engine.Tests.Trader;

namespace Halftick.Engine.Tests;

/// <summary>Every event of a few stories, with the causes and prices that explanations and the audit read.</summary>
public sealed class EventListTests
{
    private readonly Market market = new();

    [Fact]
    public void A_trade_half_a_tick_behind_a_lock()
    {
        market.Do(NyseQuote(10.10m, 10.15m));
        market.Send(Buy(200, 10.11m).With(Instructions.Hidden));

        var postOnly = Sell(100, 10.11m).With(Instructions.PostOnly);
        Assert.Equal(
            [
                new OrderAccepted(Id(2), postOnly, Price.None),
                new TakeDeclined(Id(2), Id(1), Exchange.Edgx, Side.Sell, DeclineCause.PostOnly, P(10.11m), P(10.11m), 0, M(0.0061m)),
                new OrderPlaced(Id(2), Exchange.Edgx, Side.Sell, At(10.11m, 10.11m), 100, 100, PositionCause.AtLimit, Price.None, default),
            ],
            market.Send(postOnly));

        Assert.Equal(
            [
                new OrderAccepted(Id(3), Sell(100, 10.10m), Price.None),
                new Traded(
                    Id(3), Id(1), Exchange.Edgx, Side.Sell, 100, P(10.105m), TakerRole.Incoming, TradePricing.HalfTick, P(10.11m),
                    PriorityClass.Hidden, MakerIsRpi: false, M(0.30m), M(-0.16m),
                    Away: Prices(10.10m, 10.15m), Nbbo: Prices(10.10m, 10.11m), TradeThroughExemption.None),
            ],
            market.Send(Sell(100, 10.10m)));
    }

    [Fact]
    public void A_slid_order_is_displayed_when_the_offer_lifts_and_a_peg_follows_it()
    {
        market.Do(NyseQuote(10.00m, 10.05m));
        Assert.Equal(
            new OrderPlaced(Id(1), Exchange.Edgx, Side.Buy, At(10.05m, 10.04m, 10.05m), 100, 100, PositionCause.Slid, P(10.05m), default),
            market.Send(Buy(100, 10.07m))[^1]);
        market.Send(Sell(100, 0, Exchange.Bzx) with { Peg = Peg.Mid });

        var lift = NyseQuote(10.00m, 10.09m);
        Assert.Equal(
            [
                new QuoteChanged(Nyse, lift.Quote),
                new OrderRepriced(Id(2), Exchange.Bzx, Side.Sell, At(10.065m, 0, 10.065m), PositionCause.PeggedToMidpoint, default,
                    Prices(10.04m, 10.09m)),
                new OrderRepriced(Id(1), Exchange.Edgx, Side.Buy, At(10.05m, 10.05m), PositionCause.Unslid, P(10.09m), default),
                new OrderRepriced(
                    Id(2), Exchange.Bzx, Side.Sell, At(10.07m, 0, 10.07m), PositionCause.PeggedToMidpoint, default, Prices(10.05m, 10.09m)),
            ],
            market.Do(lift));
    }

    [Fact]
    public void A_reserve_order_trades_twice_and_reloads()
    {
        market.Send(Sell(500, 10m) with { Show = 100 });

        Traded Fill(int shares, PriorityClass of, decimal fee, decimal rebate) => new(
            Id(2), Id(1), Exchange.Edgx, Side.Buy, shares, P(10m), TakerRole.Incoming, TradePricing.Ranked, Price.None, of,
            MakerIsRpi: false, M(fee), M(-rebate), Away: default, Nbbo: Prices(0, 10m), TradeThroughExemption.None);
        Assert.Equal(
            [
                new OrderAccepted(Id(2), Buy(150, 10m), Price.None),
                Fill(100, PriorityClass.Displayed, 0.30m, 0.16m),
                Fill(50, PriorityClass.Reserve, 0.15m, 0.08m),
                new OrderReloaded(Id(1), Exchange.Edgx, 100),
            ],
            market.Send(Buy(150, 10m)));
    }

    [Fact]
    public void A_routed_order_goes_out_and_what_is_left_comes_home()
    {
        market.Do(NyseQuote(10.00m, 10.05m));
        var terms = Buy(300, 10.05m).Routed() with { Retail = Retail.Type2 };
        Assert.Equal(
            [new OrderAccepted(Id(1), terms, Price.None), new RouteRequested(Id(1), Exchange.Edgx, Side.Buy, Handoff: 1, 300, P(10.05m))],
            market.Send(terms));

        Assert.Equal(
            [
                new ChildSent(Id(1), Exchange.Edgx, Side.Buy, Child: 1, Nyse, 300, P(10.05m), IsIso: true, IsRetail: true, Due: default),
                new Traded(
                    Id(1), OrderId.None, Nyse, Side.Buy, 100, P(10.05m), TakerRole.Child, TradePricing.OutsideQuote, Price.None,
                    PriorityClass.Displayed, MakerIsRpi: false, M(0.30m), M(0), Away: default, Prices(10.00m, 10.05m),
                    TradeThroughExemption.None),
                new ChildReturned(Id(1), Child: 1, Nyse, Filled: 100, Unfilled: 200, ChildOutcome.Executed),
                new OrderReturned(Id(1), Exchange.Edgx, 200, ReturnCause.WaveDone),
                new OrderPlaced(Id(1), Exchange.Edgx, Side.Buy, At(10.05m, 10.05m), 200, 200, PositionCause.AtLimit, Price.None, default),
            ],
            market.Do(market.RouteTo(Nyse, 10.05m)));
    }

    [Fact]
    public void Decrement_cancels_the_smaller_order_and_shrinks_the_larger()
    {
        market.Send(Sell(300, 10m) with { SelfTrade = SelfTradePrevention.Decrement });
        var terms = Buy(100, 10m) with { SelfTrade = SelfTradePrevention.Decrement };
        Assert.Equal(
            [
                new OrderAccepted(Id(2), terms, Price.None),
                new OrderDecremented(Id(1), Exchange.Edgx, 100, Leaves: 200),
                new OrderCancelled(Id(2), Exchange.Edgx, Side.Buy, 100, CancelCause.SelfTrade, P(10m)),
            ],
            market.Send(terms));
    }

    [Fact]
    public void An_event_is_read_as_its_own_type_only()
    {
        var events = market.Execute(new SetHalted(true));

        Assert.True(events.Is<HaltChanged>(0) && events.Get<HaltChanged>(0).Halted);
        Assert.False(events.Is<HoldChanged>(0));
        Assert.Throws<InvalidCastException>(() => events.Get<HoldChanged>(0));
        Assert.Throws<ArgumentOutOfRangeException>(() => events[1]);
    }

    private static Position At(decimal ranked, decimal displayed, decimal anchor = 0) => new(P(ranked), P(displayed), P(anchor));
}
