using Akka.Actor;
using Halftick.Router;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>Knows where each symbol's NBBO actor is, so that after the first, a quote reader stays off the symbol's own mailbox.</summary>
internal sealed class NbboDirectory : ReceiveActor
{
    private readonly Dictionary<Symbol, IActorRef> known = [];

    public NbboDirectory(IActorRef region)
    {
        Receive<ReadQuotes>(read =>
        {
            if (known.TryGetValue(read.Symbol, out var nbbo))
            {
                nbbo.Forward(new GetDurableQuotes());
                return;
            }

            region.Forward(read);
            region.Tell(new Wake(read.Symbol));
        });
        Receive<Awake>(awake =>
        {
            if (known.TryAdd(awake.Symbol, Sender))
                Context.WatchWith(Sender, new Gone(awake.Symbol));
        });
        Receive<Gone>(gone => known.Remove(gone.Symbol));
        Receive<Declined>(_ => { });
    }

    private sealed record Gone(Symbol Symbol) : INoSerializationVerificationNeeded;
}
