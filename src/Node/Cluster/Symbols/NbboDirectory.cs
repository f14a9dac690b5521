using System.Diagnostics;
using Akka.Actor;
using Halftick.Router;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>Knows where each symbol's NBBO actor is, so that after the first, a quote reader stays off the symbol's own mailbox.</summary>
internal sealed class NbboDirectory : ReceiveActor
{
    // A read goes through the symbol this often, so that one whose quotes are being watched does not fall asleep.
    private static readonly TimeSpan VisitInterval = TimeSpan.FromSeconds(20);

    private readonly Dictionary<Symbol, (IActorRef Nbbo, long VisitedAt)> known = [];

    public NbboDirectory(IActorRef region)
    {
        Receive<ReadQuotes>(read =>
        {
            var isKnown = known.TryGetValue(read.Symbol, out var found);
            if (isKnown && Stopwatch.GetElapsedTime(found.VisitedAt) < VisitInterval)
            {
                found.Nbbo.Forward(new GetDurableQuotes());
                return;
            }

            region.Forward(read);
            if (isKnown)
                known[read.Symbol] = (found.Nbbo, Stopwatch.GetTimestamp());
            else
                region.Tell(new Wake(read.Symbol));
        });
        Receive<Awake>(awake =>
        {
            if (known.TryAdd(awake.Symbol, (Sender, Stopwatch.GetTimestamp())))
                Context.WatchWith(Sender, new Gone(awake.Symbol));
        });
        Receive<Gone>(gone => known.Remove(gone.Symbol));
        Receive<Declined>(_ => { });
    }

    private sealed record Gone(Symbol Symbol) : INoSerializationVerificationNeeded;
}
