using Akka.Actor;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>Nothing leaves before it is durable: answers wait here for the write that covers all that they could show.</summary>
internal sealed class Outbox
{
    private readonly Queue<Letter> waiting = new();

    /// <summary>The number of the latest event that is durable.</summary>
    public long Durable { get; private set; }

    public int Count => waiting.Count;

    /// <param name="asOf">The symbol's latest event when the message was made.</param>
    /// <param name="asker">Who is told if the write fails, when that is not <paramref name="to"/>.</param>
    public void Send(long asOf, IActorRef to, object message, IActorRef? from = null, IActorRef? asker = null)
    {
        if (asOf <= Durable)
            to.Tell(message, from);
        else
            waiting.Enqueue(new Letter(asOf, to, message, from, asker ?? to));
    }

    public void Release(long durable)
    {
        Durable = durable;
        while (waiting.TryPeek(out var letter) && letter.AsOf <= durable)
            waiting.Dequeue().To.Tell(letter.Message, letter.From);
    }

    public void DeclineAll(Declined declined)
    {
        while (waiting.TryDequeue(out var letter))
            letter.Asker.Tell(declined, ActorRefs.NoSender);
    }

    private readonly record struct Letter(long AsOf, IActorRef To, object Message, IActorRef? From, IActorRef Asker);
}
