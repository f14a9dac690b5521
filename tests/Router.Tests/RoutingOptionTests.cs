using Akka.Actor;
using static Halftick.Router.Tests.Sample;

namespace Halftick.Router.Tests;

/// <summary>Each routing option, step by step, through the router actor and the NBBO actor. A buy of 300 at 10.04 comes from EDGX.</summary>
public sealed class RoutingOptionTests : ActorTestKit
{
    private const string Street = "NYSE 100@10.04, BYX 100@10.04, BZX 100@10.05";

    private readonly IActorRef nbbo;

    public RoutingOptionTests() => nbbo = ActorOfAsTestActorRef<NbboActor>(NbboActor.Props());

    [Theory]
    [InlineData(RouteStrategy.Best, "", "Route BYX 100@10.04, NYSE 100@10.04")]
    [InlineData(RouteStrategy.Rout, "", "Probe DARK 300@10.02")]
    [InlineData(RouteStrategy.Rout, "DARK", "Probe POOL 300@10.02")]
    [InlineData(RouteStrategy.Rout, "DARK POOL", "Route BYX 100@10.04, NYSE 100@10.04")]
    [InlineData(RouteStrategy.Rouz, "DARK", "Probe POOL 300@10.02")]
    [InlineData(RouteStrategy.Rouz, "DARK POOL", "Post")]
    [InlineData(RouteStrategy.Allb, "", "Route BYX 100@10.04")]
    public async Task An_option_takes_its_first_step_that_has_somewhere_to_go(RouteStrategy option, string probed, string told) =>
        Assert.Equal(told, await DecideAsync(Buy(option, probed), Street));

    [Theory]
    [InlineData("", "Probe BYX 300@10.03")]
    [InlineData("BYX", "Probe EDGA 300@10.03")]
    [InlineData("BYX EDGA", "Probe BZX 300@10.03")]
    [InlineData("BYX EDGA BZX", "Post")]
    public async Task Allb_goes_no_further_than_a_better_quote_that_it_leaves_out(string probed, string told) =>
        Assert.Equal(told, await DecideAsync(Buy(RouteStrategy.Allb, probed), "NYSE 100@10.03, BYX 100@10.04"));

    [Theory]
    [InlineData("", "no offer")]
    [InlineData("NYSE 100@9.99", "a crossed market")]
    [InlineData("NYSE 100@10.10", "a midpoint beyond its price")]
    public async Task No_dark_pool_is_tried_with(string offers, string why) =>
        Assert.True(await DecideAsync(Buy(RouteStrategy.Rouz) with { IsIoc = true }, offers) == "Cancel", why);

    [Fact]
    public async Task A_venue_that_has_failed_the_order_is_not_probed() => Assert.Equal(
        "Probe POOL 300@10.02", await DecideAsync(Buy(RouteStrategy.Rouz) with { FailedVenues = Venues("DARK") }, Street));

    [Fact]
    public async Task The_actor_asks_a_planner_of_ones_own() => Assert.Equal(
        "Route BYX 100@10.04", await DecideAsync(Buy(RouteStrategy.Best), Street, CboeFirst));

    [Fact]
    public void A_market_carries_out_a_planner_of_ones_own()
    {
        var (market, price, nyse) = (new Market(), Price.FromDollars(10.04m), Venue.Parse("NYSE"));
        market.Execute(new SetQuote(nyse, new Quote(new QuoteSide(Price.FromDollars(10m), 100), new QuoteSide(price, 100))));
        market.Execute(new SetDark(Venue.Parse("POOL"), new DarkShares(0, 100)));
        market.Execute(new NewOrder(market.NextOrderId, new OrderTerms(Exchange.Bzx, Side.Sell, 100, price)));

        var events = market.ExecuteAndRouteWith(
            CboeFirst, new NewOrder(market.NextOrderId, new OrderTerms(Exchange.Edgx, Side.Buy, 300, price) { Route = RouteStrategy.Best }));

        Assert.Equal("BZX 10.04, POOL 10.02, NYSE 10.04", string.Join(", ", events.OfType<Traded>().Select(e => $"{e.Venue} {e.Price}")));
    }

    private static RouteDecision CboeFirst(RouteRequest request, ConsolidatedQuotes quotes) =>
        RoutePlanner.Follow([RouteSteps.CboeQuotes, RouteSteps.Dark, RouteSteps.Street], request, quotes);

    private static Venue[] Venues(string names) => [.. names.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Venue.Parse)];

    private static RouteRequest Buy(RouteStrategy option, string probed = "") =>
        Remainder(Side.Buy, 300, 10.04m, option) with { DarkVenues = Venues("POOL DARK"), ProbedVenues = Venues(probed) };

    private async Task<string> DecideAsync(RouteRequest request, string offers, Planner? planner = null)
    {
        var router = ActorOfAsTestActorRef<RouterActor>(planner is null ? RouterActor.Props(nbbo) : RouterActor.Props(nbbo, planner));
        nbbo.Tell(new PublishQuotes(1, [.. Quotes(Side.Buy, "IEX 100@10.00"), .. Quotes(Side.Sell, offers)]));
        router.Tell(new RouteOrder(request, AsOf: 1), TestActor);
        var decision = await ExpectMsgAsync<RouteDecision>();
        return decision.Wave.Any(child => child.IsProbe) ? decision.Told().Replace("Route", "Probe") : decision.Told();
    }
}
