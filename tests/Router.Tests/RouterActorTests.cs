using Akka.Actor;
using static Halftick.Router.Tests.Sample;

namespace Halftick.Router.Tests;

/// <summary>The router against the real NBBO actor. The test stands where the symbol's actor would.</summary>
public sealed class RouterActorTests : ActorTestKit
{
    private static readonly RouteRequest Buy = Remainder(Side.Buy, 300, 10.05m);

    private readonly IActorRef nbbo;
    private readonly IActorRef router;

    public RouterActorTests()
    {
        // On the caller's thread, all that a message causes has happened when Tell returns, so silence can be asserted without waiting.
        nbbo = ActorOfAsTestActorRef<NbboActor>(NbboActor.Props());
        router = ActorOfAsTestActorRef<RouterActor>(RouterActor.Props(nbbo));
    }

    [Theory]
    [InlineData("NYSE 100@10.04, BYX 100@10.04", false, "Route BYX 100@10.04, NYSE 100@10.04")]
    [InlineData("NYSE 100@10.06", false, "Post")]
    [InlineData("NYSE 100@10.06", true, "Cancel")]
    public async Task It_decides_on_the_quotes_of_the_nbbo_actor(string offers, bool isIoc, string told)
    {
        Publish(asOf: 5, offers);

        router.Tell(new RouteOrder(Buy with { IsIoc = isIoc }, AsOf: 5), TestActor);

        var decision = await ExpectMsgAsync<RouteDecision>();
        Assert.Equal((Buy.Handoff, Buy.Order, told), (decision.Handoff, decision.Order, decision.Told()));
    }

    [Fact]
    public async Task It_never_decides_on_quotes_older_than_the_handoff()
    {
        Publish(asOf: 4, "NYSE 100@10.01");
        router.Tell(new RouteOrder(Buy, AsOf: 6), TestActor);
        Publish(asOf: 5, "NYSE 100@10.02");
        Assert.False(HasMessages);

        Publish(asOf: 6, "ARCA 100@10.03");

        Assert.Equal("Route ARCA 100@10.03", (await ExpectMsgAsync<RouteDecision>()).Told());
    }

    [Fact]
    public async Task It_answers_each_handoff_once_in_the_order_asked()
    {
        router.Tell(new RouteOrder(Buy with { Handoff = 1 }, AsOf: 2), TestActor);
        router.Tell(new RouteOrder(Buy with { Handoff = 2 }, AsOf: 3), TestActor);
        router.Tell(new RouteOrder(Buy with { Handoff = 3 }, AsOf: 9), TestActor);

        Publish(asOf: 3, "NYSE 100@10.02");

        Assert.Equal(1, (await ExpectMsgAsync<RouteDecision>()).Handoff);
        Assert.Equal(2, (await ExpectMsgAsync<RouteDecision>()).Handoff);
        Assert.False(HasMessages);
    }

    [Fact]
    public async Task Readers_see_only_durable_quotes_while_the_router_sees_the_latest()
    {
        Publish(asOf: 2, "NYSE 100@10.02");
        Publish(asOf: 5, "NYSE 100@10.03, BYX 200@10.03");
        Assert.Equal(default, await DurableOfferAsync());

        nbbo.Tell(new ConfirmQuotes(Durable: 4));
        Assert.Equal(new QuoteSide(Price.FromDollars(10.02m), 100), await DurableOfferAsync());
        router.Tell(new RouteOrder(Buy, AsOf: 2), TestActor);
        Assert.Equal("Route BYX 200@10.03, NYSE 100@10.03", (await ExpectMsgAsync<RouteDecision>()).Told());

        nbbo.Tell(new ConfirmQuotes(Durable: 5));
        Assert.Equal(new QuoteSide(Price.FromDollars(10.03m), 300), await DurableOfferAsync());
    }

    private void Publish(long asOf, string offers) => nbbo.Tell(new PublishQuotes(asOf, Quotes(Side.Sell, offers)));

    private async Task<QuoteSide> DurableOfferAsync()
    {
        nbbo.Tell(new GetDurableQuotes(), TestActor);
        return (await ExpectMsgAsync<QuotesAsOf>()).Quotes.Nbbo.Offer;
    }
}
