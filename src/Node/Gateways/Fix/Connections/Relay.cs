using System.Threading.Channels;
using Akka.Actor;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// Stands for a connection among the actors. It and its session watch each other, so each learns of the other's lost node.
/// </summary>
internal sealed class Relay : ReceiveActor, IWithTimers
{
    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromMilliseconds(500);

    private readonly Attach attach;
    private IActorRef? session;

    /// <param name="turns">Gets one item each time that the session will take more.</param>
    /// <param name="abort">Ends the connection at once, without writing what is waiting.</param>
    public Relay(IActorRef region, Attach attach, MessageWriter writer, ChannelWriter<Ready> turns, Action<Close> abort)
    {
        this.attach = attach;
        Receive<Attach>(_ => (session is null ? region : ActorRefs.Nobody).Tell(attach));
        Receive<Ready>(ready =>
        {
            Timers.CancelAll();
            session ??= Context.Watch(Sender);
            turns.TryWrite(ready);
        });
        Receive<Close>(close => close.Cause is DisconnectCause.Operator or DisconnectCause.VenueDown || session is null, abort);
        Receive<Outgoing>(outgoing =>
        {
            if (writer.Add(outgoing) is { } close)
                abort(close);
        });
        Receive<Terminated>(_ => Self.Tell(SessionStopped));
        Receive<ISessionWireMessage>(message => session?.Tell(message));
    }

    public static Close SessionStopped { get; } = new(DisconnectCause.NodeLoss, "its session has stopped, to move or to recover");

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Self.Tell(attach);
        Timers.StartPeriodicTimer(nameof(Attach), attach, AskAgainAfter);
    }
}
