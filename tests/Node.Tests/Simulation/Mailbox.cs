using Akka.Actor;

namespace Halftick.Node.Tests.Simulation;

/// <summary>An actor's address, with no actor system behind it.</summary>
internal sealed class Mailbox(Action<object, IActorRef> receive) : MinimalActorRef
{
    private static readonly RootActorPath Root = new(new Address("akka", "simulation"));
    private static long made;

    public override ActorPath Path { get; } = new ChildActorPath(Root, "mailbox", Interlocked.Increment(ref made));

    public override IActorRefProvider Provider => throw new NotSupportedException();

    protected override void TellInternal(object message, IActorRef? sender) => receive(message, sender ?? ActorRefs.Nobody);
}
