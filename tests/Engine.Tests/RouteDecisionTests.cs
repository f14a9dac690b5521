using static Halftick.Engine.Tests.Trader;

namespace Halftick.Engine.Tests;

/// <summary>The market's side of the hand-off, with decisions that are late, repeated or wrong.</summary>
public sealed class RouteDecisionTests
{
    private readonly Market market = new();

    public RouteDecisionTests()
    {
        market.Send(Sell(1000, 10m, Exchange.Bzx) with { Show = 100 });
        market.Send(Buy(300, 10m).Routed());
    }

    private RouteDecision OneLot => market.RouteTo(Exchange.Bzx, 10m) with { Wave = [new ChildOrder(Exchange.Bzx, 100, P(10m))] };

    [Fact]
    public void A_decision_is_applied_once_although_its_order_is_back_at_the_router()
    {
        var decision = OneLot;
        Assert.Single(market.Do(decision).OfType<Traded>());

        Assert.Empty(market.Do(decision));
        Assert.Equal((2, 200), (market.NextRouteRequest!.Handoff, market.NextRouteRequest.Quantity.Shares));
    }

    [Fact]
    public void A_decision_is_applied_once_across_a_recovery_with_its_child_in_flight()
    {
        market.Do(new SetHold(true));
        var decision = OneLot;
        market.Do(decision);
        var recovered = new Market();
        market.Snapshot().ToList().ForEach(recovered.Apply);

        Assert.Empty(recovered.Do(decision));
        Assert.Empty(recovered.Do(decision with { Handoff = 0 }));
        Assert.Single(recovered.Do(new SetHold(false)).OfType<Traded>());
    }

    [Fact]
    public void A_decision_for_another_order_or_hand_off_is_ignored()
    {
        Assert.Empty(market.Do(OneLot with { Order = Id(1) }));
        Assert.Empty(market.Do(OneLot with { Order = Id(3) }));
        Assert.Empty(market.Do(OneLot with { Handoff = 2 }));
        Assert.True(market.AwaitsRouter);
    }

    [Fact]
    public void A_wave_beyond_the_orders_shares_or_price_is_refused_whole()
    {
        var (lot, before) = (OneLot.Wave[0], market.Snapshot());
        ChildOrder[][] waves =
            [[], [lot, lot with { Quantity = 201 }], [lot, lot with { Price = P(10.01m) }], [lot, lot with { Venue = default }]];

        Assert.All(waves, wave => Assert.Throws<ArgumentException>(() => market.Do(OneLot with { Wave = wave })));
        Assert.Equal(before, market.Snapshot());
    }

    [Fact]
    public void Cancel_ends_a_day_order_and_post_rests_it()
    {
        var post = new Market();
        market.Snapshot().ToList().ForEach(post.Apply);

        Assert.Equal(
            [
                new OrderReturned(Id(2), Exchange.Edgx, 300, ReturnCause.RouterCancelled),
                new OrderCancelled(Id(2), Exchange.Edgx, Side.Buy, 300, CancelCause.Ioc, Price.None),
            ],
            market.Do(OneLot with { Action = RouteAction.Cancel }));
        post.Do(post.RouteTo(Exchange.Bzx, 10m) with { Action = RouteAction.Post });

        Assert.Null(market.Find(Id(2)));
        Assert.Equal(new Position(Ranked: P(10m), Displayed: P(9.99m), Anchor: P(10m)), post.Find(Id(2))?.Position);
    }

    [Fact]
    public void Cancel_neither_trades_a_day_order_at_home_nor_posts_it_away()
    {
        market.Do(OneLot with { Action = RouteAction.Cancel });
        market.Send(Sell(100, 9.98m));
        market.Send(Buy(100, 10m) with { Route = RouteStrategy.Directed, Destination = Nyse });
        var directed = market.Do(market.RouteTo(Nyse, 10m) with { Action = RouteAction.Cancel });
        market.Send(Buy(100, 10m, Exchange.Byx) with { Route = RouteStrategy.PostAway, Destination = Exchange.Edga });
        var postAway = market.Do(market.RouteTo(Nyse, 10m) with { Action = RouteAction.Cancel });

        Assert.All([directed, postAway], events => Assert.Equal([typeof(OrderReturned), typeof(OrderCancelled)], events.Select(KindOf)));

        static Type KindOf(IMarketEvent fact) => fact.GetType();
    }

    [Fact]
    public void A_cancel_before_the_decision_cancels_what_comes_back()
    {
        Assert.Equal([new CancelDeferred(Id(2), Exchange.Edgx, CancelCause.Requested)], market.Do(new CancelOrder(Id(2))));
        Assert.Equal(new OrderCancelled(Id(2), Exchange.Edgx, Side.Buy, 200, CancelCause.Requested, Price.None), market.Do(OneLot)[^1]);
    }

    [Fact]
    public void A_delayed_child_lands_when_it_is_due_and_not_before()
    {
        market.Do(new SetConduct(Exchange.Bzx, new VenueConduct(DelayMs: 5, 0, 0)));
        market.Do(OneLot, new Timestamp(1_000));

        Assert.Equal(new Timestamp(6_000), market.NextLanding);
        Assert.Empty(market.Do(default(LandChildren), new Timestamp(5_999)));
        Assert.Single(market.Do(default(LandChildren), new Timestamp(6_000)).OfType<Traded>());
        Assert.Null(market.NextLanding);
    }
}
