using Akka.Actor;

namespace Halftick.Router;

/// <summary>Asks the router about a remainder. The answer is a <see cref="RouteDecision"/>.</summary>
/// <param name="AsOf">The symbol's latest event at the hand-off. The router decides on quotes no older than this.</param>
public sealed record RouteOrder(RouteRequest Request, long AsOf) : INoSerializationVerificationNeeded;

/// <summary>
/// Checks each remainder against the Protected Quotations that the NBBO actor gives it, in the order asked. It stores nothing.
/// </summary>
public sealed class RouterActor : ReceiveActor
{
    private readonly Queue<(RouteOrder Order, IActorRef Asker)> waiting = new();

    public RouterActor(IActorRef nbbo)
        : this(nbbo, RoutePlanner.Decide)
    {
    }

    public RouterActor(IActorRef nbbo, Planner planner)
    {
        Receive<RouteOrder>(order =>
        {
            waiting.Enqueue((order, Sender));
            nbbo.Tell(new GetLiveQuotes(order.AsOf));
        });
        Receive<QuotesAsOf>(quotes =>
        {
            while (waiting.TryPeek(out var next) && next.Order.AsOf <= quotes.AsOf)
                waiting.Dequeue().Asker.Tell(planner(next.Order.Request, quotes.Quotes));
        });
    }

    public static Props Props(IActorRef nbbo) => Akka.Actor.Props.Create(() => new RouterActor(nbbo));

    public static Props Props(IActorRef nbbo, Planner planner) => Akka.Actor.Props.Create(() => new RouterActor(nbbo, planner));
}
