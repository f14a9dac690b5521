using Akka.Actor;

namespace Halftick.Node.Gateways.Fix;

/// <summary>What a session has to say, in order, until the row that covers it is durable.</summary>
internal sealed class SessionOutbox
{
    // Well inside remoting's frame, however long the messages are.
    private const int MostInTransmit = 500;

    private List<(IActorRef To, object Message)> letters = [];

    public void Add(IActorRef to, object message) => letters.Add((to, message));

    public void Transmit(IActorRef to, string message, int delayMs)
    {
        if (letters is [.., (var last, Transmit { Messages: List<string> { Count: < MostInTransmit } open } transmit)]
            && last.Equals(to) && transmit.DelayMs == delayMs)
        {
            open.Add(message);
        }
        else
        {
            Add(to, new Transmit(new List<string> { message }, delayMs));
        }
    }

    /// <summary>Empties it, and gives the way to send what it held.</summary>
    public Action Take(IActorRef sender)
    {
        (var taken, letters) = (letters, []);
        return () => taken.ForEach(letter => letter.To.Tell(letter.Message, sender));
    }
}
