using System.Globalization;
using static Halftick.Engine.Tests.Trader;

namespace Halftick.Engine.Tests;

/// <summary>
/// Rule 10.7. NYSE is 0.01 from the middle with 100 shares, BZX 0.02 with 200, the order's home 0.03 with 100, and ARCA 0.04 with 100.
/// A wave is written as it would be for a buy, and is mirrored for a sell.
/// </summary>
public sealed class LawfulDecisionTests
{
    [Theory]
    [InlineData("NYSE 50 10.01")]
    [InlineData("BYX 100 10.01")]
    [InlineData("NYSE 100 10.01, BZX 50 10.02")]
    [InlineData("BZX 50 10.02, NYSE 60 10.01, NYSE 40 10.02")]
    [InlineData("NYSE 100 10.01, BZX 200 10.02, EDGX 100 10.03, ARCA 100 10.04")]
    [InlineData("NYSE 50 10.02")]
    public void A_wave_that_takes_every_better_quote_is_sent(string wave) => Assert.All(Enum.GetValues<Side>(), side =>
    {
        var market = Awaiting(side);

        Assert.Equal(wave.Split(',').Length, market.Do(Decision(market, wave)).OfType<ChildSent>().Count());
    });

    [Theory]
    [InlineData("BZX 200 10.02", "NYSE's protected quote of 100 at .*, to which the wave sends 0 shares")]
    [InlineData("NYSE 99 10.01, BZX 200 10.02", "NYSE's protected quote of 100 at .*, to which the wave sends 99 shares")]
    [InlineData("NYSE 100 10.00, BZX 200 10.02", "NYSE's protected quote of 100 at .*, to which the wave sends 0 shares")]
    [InlineData("NYSE 100 10.03", "BZX's protected quote of 200")]
    [InlineData("NYSE 100 10.01, BZX 200 10.02, ARCA 100 10.04", "EDGX's protected quote of 100")]
    [InlineData("NYSE 501 10.01", "its children are for 501 shares, and the order has 500 left")]
    [InlineData("NYSE 100 10.06", "is beyond the order's working price")]
    [InlineData("NYSE 0 10.01", "each child needs a venue, at least one share and a price")]
    public void Any_other_is_refused_with_the_reason(string wave, string why) => Assert.All(Enum.GetValues<Side>(), side =>
    {
        var market = Awaiting(side);

        AssertRefused(market, Decision(market, wave), why);
    });

    [Fact]
    public void A_venue_that_has_failed_the_order_or_is_in_an_outage_is_not_owed()
    {
        var market = Awaiting(Side.Buy);
        market.Do(new SetConduct(Nyse, new VenueConduct(0, RejectNext: 1, 0)));
        market.Do(Decision(market, "NYSE 100 10.01"));
        market.Do(new SetOutage(Exchange.Bzx, true));

        Assert.Equal(2, market.Do(Decision(market, "EDGX 100 10.03, ARCA 100 10.04")).OfType<Traded>().Count());
    }

    [Fact]
    public void A_directed_order_goes_only_where_it_is_directed_and_owes_no_quote()
    {
        var market = Awaiting(Side.Buy, terms => terms with { Route = RouteStrategy.Directed, Destination = Exchange.Bzx });

        AssertRefused(market, Decision(market, "NYSE 100 10.01"), "the order is directed to BZX, and a child goes to NYSE");
        Assert.False(market.Do(Decision(market, "BZX 500 10.05")).OfType<ChildSent>().Single().IsIso);
    }

    [Fact]
    public void An_ioc_cannot_be_posted_and_an_action_must_be_one_of_the_three()
    {
        var market = Awaiting(Side.Buy, terms => terms.Ioc());
        var decision = Decision(market, "NYSE 100 10.01");

        AssertRefused(market, decision with { Action = RouteAction.Post }, "an IOC or market order cannot be posted");
        AssertRefused(market, decision with { Action = (RouteAction)3 }, "its action is not Route, Post or Cancel");
        AssertRefused(market, decision with { Wave = null! }, "a wave needs at least one child");
        Assert.Equal(CancelCause.Ioc, ((OrderCancelled)market.Do(decision with { Action = RouteAction.Cancel })[^1]).Cause);
    }

    private static void AssertRefused(Market market, RouteDecision decision, string why)
    {
        var before = market.Snapshot();

        Assert.Matches(why, Assert.Throws<ArgumentException>(() => market.Do(decision)).Message);
        Assert.Equal(before, market.Snapshot());
        Assert.Equal(decision.Handoff, market.NextRouteRequest?.Handoff);
    }

    private static Price Mirrored(Side side, decimal price) => P(side == Side.Buy ? price : 20 - price);

    private static Market Awaiting(Side side, Func<OrderTerms, OrderTerms>? change = null)
    {
        var (market, contra) = (new Market(), side.Opposite());
        market.Do(new SetQuote(Nyse, default(Quote).With(contra, new(Mirrored(side, 10.01m), 100))));
        market.Do(new SetQuote(Venue.Parse("ARCA"), default(Quote).With(contra, new(Mirrored(side, 10.04m), 100))));
        market.Send(new OrderTerms(Exchange.Bzx, contra, 200, Mirrored(side, 10.02m)));
        market.Send(new OrderTerms(Exchange.Edgx, contra, 100, Mirrored(side, 10.03m)));
        var terms = new OrderTerms(Exchange.Edgx, side, 500, Mirrored(side, 10.05m)).Routed();
        market.Send(change?.Invoke(terms) ?? terms);
        return market;
    }

    private static RouteDecision Decision(Market market, string wave)
    {
        var request = market.NextRouteRequest!;
        var children = wave.Split(", ").Select(child => child.Split(' ')).Select(words => new ChildOrder(
            Venue.Parse(words[0]),
            int.Parse(words[1], CultureInfo.InvariantCulture),
            Mirrored(request.Side, decimal.Parse(words[2], CultureInfo.InvariantCulture))));
        return new RouteDecision(request.Handoff, request.Order, RouteAction.Route, [.. children]);
    }
}
