using System.Runtime.CompilerServices;
using Halftick.Engine.Rules;
using static Halftick.Engine.Tests.Trader;

namespace Halftick.Engine.Tests;

/// <summary>The engine's checks on itself. Each test does behind its back what a bug would, and sees the check fail.</summary>
public sealed class SelfCheckTests
{
    private readonly Market market = new();

    public SelfCheckTests() => market.Do(NyseQuote(10.00m, 10.10m));

    private MarketState State => StateOf(market);

    [Fact]
    public void Books_that_would_never_settle_stop_with_an_error()
    {
        market.Send(Buy(100, 10.08m).With(Instructions.Hidden));
        State.Orders[Id(1)].Position = new Position(P(10.05m), Price.None, Price.None);

        AssertFails("The books have not settled in 1016 passes", () => market.Do(NyseQuote(10.00m, 10.05m)));
    }

    [Fact]
    public void Settling_may_take_any_number_of_passes_while_shares_trade()
    {
        var limit = new SettlingLimit(State);
        limit.Start();

        for (var pass = 0; pass < 5_000; pass++)
        {
            State.Note(default(Traded));
            limit.CountPass();
        }

        AssertFails("The books have not settled", () => Array.ForEach(new int[1_000], _ => limit.CountPass()));
    }

    [Fact]
    public void A_trade_through_is_excused_only_by_the_venues_that_have_failed_the_order()
    {
        market.Do(new SetQuote(Venue.Parse("ARCA"), new Quote(default, new(P(10.12m), 100))));
        market.Send(Buy(100, 9m));
        var (order, book) = (State.Orders[Id(1)], State[Exchange.Edgx]);
        TradeThroughExemption At(Taker taker, decimal price) => Exemptions.For(State, taker, P(price), Prices(10.00m, 10.10m));
        var incoming = Taker.Incoming(order, book, P(11m));

        AssertFails("through the away quote of 10.00 x 10.10, with no exception", () => At(incoming, 10.11m));
        (order.Route = new()).FailedVenues.Add(Nyse);

        Assert.Equal(TradeThroughExemption.FailedVenue, At(incoming, 10.12m));
        AssertFails("with no exception", () => At(incoming, 10.13m));
        AssertFails("with no exception", () => At(Taker.Moved(order, book), 10.11m));
        AssertFails("with no exception", () => Exemptions.AtOutsideVenue(Id(1), Side.Buy, isIso: false, P(10.11m), Prices(10.00m, 10.10m)));
    }

#if DEBUG
    [Theory]
    [InlineData("filled", "order 1 has shares that do not add up")]
    [InlineData("limit", "order 1 is ranked beyond its limit")]
    [InlineData("time", "order 1 is out of turn in its queue")]
    [InlineData("status", "order 3 has an event that does not fit its state")]
    public void A_debug_build_finds_an_order_that_has_gone_wrong(string field, string found)
    {
        market.Send(Buy(300, 10.02m));
        market.Send(Buy(300, 10.02m));
        var order = State.Orders[Id(1)];
        switch (field)
        {
            case "filled": order.Filled = 1; break;
            case "limit": order.Terms = order.Terms with { Limit = P(10.01m) }; break;
            case "time": order.Time = 99; break;
            default: order.Status = OrderStatus.Incoming; break;
        }

        AssertFails($"An invariant is broken: {found}", () => market.Send(Sell(100, 10.02m)));
    }

    [Theory]
    [InlineData("status", "was neither placed, routed nor cancelled")]
    [InlineData("route", "must await either the router or its children")]
    [InlineData("showing", "is displayed with no shares")]
    public void A_debug_build_finds_an_order_that_a_command_left_unfinished(string field, string found)
    {
        market.Send(Buy(300, 10.02m));
        var (order, invariants) = (State.Orders[Id(1)], new Invariants(State));
        invariants.BeforeEvent(isAllowed: true, order);
        invariants.AfterCommand();
        switch (field)
        {
            case "status": order.Status = OrderStatus.Incoming; break;
            case "route": (order.Status, order.Route) = (OrderStatus.Routing, new()); break;
            default: order.Showing = 0; break;
        }

        AssertFails($"An invariant is broken: order 1 {found}", () => invariants.AfterCommand());
    }

    [Fact]
    public void A_debug_build_finds_a_book_that_displays_a_locked_market()
    {
        market.Send(Buy(100, 10.02m));
        market.Apply(new OrderAccepted(Id(2), Sell(100, 10.02m), Price.None));
        market.Apply(new OrderPlaced(
            Id(2), Exchange.Edgx, Side.Sell, new(P(10.02m), P(10.02m), default), 100, 100, default, default, default));

        AssertFails("EDGX displays a locked or crossed market", () => market.Do(new SetHold(true)));
    }
#endif

    [Fact]
    public void An_event_that_cannot_follow_is_refused_and_changes_nothing()
    {
        var events = market.Send(Buy(300, 10.02m));
        var before = market.Snapshot();
        IMarketEvent[] strays =
        [
            .. events,
            new OrderReloaded(Id(2), Exchange.Edgx, 100),
            new OrderReloaded(Id(1), Exchange.Edgx, 301),
            new OrderCancelled(Id(1), Exchange.Edgx, Side.Buy, 299, CancelCause.Requested, Price.None),
            new ChildReturned(Id(1), Child: 1, Nyse, 0, 300, ChildOutcome.Executed),
            new CancelDeferred(Id(1), Exchange.Edgx, CancelCause.Requested),
            default(Traded) with { Order = Id(1), Venue = Nyse, Quantity = 101 },
            new ListingChanged(default),
        ];

        Assert.All(strays, stray => Assert.Throws<EventMismatchException>(() => market.Apply(stray)));
        Assert.Equal(before, market.Snapshot());
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "state")]
    private static extern ref MarketState StateOf(Market market);

    private static void AssertFails(string message, Action act) =>
        Assert.Contains(message, Assert.Throws<InvalidOperationException>(act).Message, StringComparison.Ordinal);
}
