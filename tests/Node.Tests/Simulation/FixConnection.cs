using Akka.Actor;
using Halftick.Node.Gateways.Fix;
using QuickFix;

namespace Halftick.Node.Tests.Simulation;

/// <summary>A client's socket and its <see cref="Relay"/> on one node. It keeps messages in order, as TCP does, or it breaks.</summary>
internal sealed class FixConnection
{
    private readonly World world;
    private readonly SimulatedNode node;
    private readonly SessionName name;
    private readonly IActorRef self;
    private readonly Action<string> toClient;
    private readonly List<string> unsent = [];
    private readonly Queue<Outgoing> outgoing = new();
    private readonly List<IActorRef> watchers = [];
    private IActorRef? session;
    private bool isReady;

    public FixConnection(World world, SimulatedNode node, SessionName name, Action<string> toClient)
    {
        (this.world, this.node, this.name, this.toClient) = (world, node, name, toClient);
        world.Connections[self = new Mailbox((message, sender) => world.Scheduler.Soon(() => Receive(message, sender)))] = this;
        world.Scheduler.Start(RunAsync());
    }

    public bool IsOpen { get; private set; } = true;

    public void Send(string message) => unsent.Add(message);

    public void AddWatcher(IActorRef watcher)
    {
        watchers.Add(watcher);
        if (!IsOpen)
            Close(isClients: false);
    }

    /// <param name="isClients">The client hung up, rather than a node being lost.</param>
    public void Close(bool isClients)
    {
        if (IsOpen && isClients)
            session?.Tell(new Detach(), self);
        IsOpen = false;
        watchers.ForEach(watcher => watcher.Tell(new Terminated(self, true, false), self));
        watchers.Clear();
    }

    private void Receive(object message, IActorRef sender)
    {
        if (message is Ready)
            (session, isReady) = (session ?? sender, true);
        else
            outgoing.Enqueue((Outgoing)message);
    }

    private async Task RunAsync()
    {
        var (scheduler, opened, asked) = (world.Scheduler, world.Scheduler.Now, TimeSpan.MinValue);
        for (; IsOpen; await scheduler.Delay(scheduler.Between(0, 20)))
        {
            if (session is null && scheduler.Now >= asked + TimeSpan.FromMilliseconds(500))
            {
                asked = scheduler.Now;
                world.Route(node, SessionJournal.PersistenceIdOf(name), new Attach(name, new FixPort { NodeLossGraceSeconds = 2 }), self);
            }

            if (isReady && unsent.Count > 0)
            {
                session!.Tell(new Received([.. unsent]), self);
                unsent.Clear();
                isReady = false;
            }

            while (IsOpen && outgoing.TryDequeue(out var next))
                await WriteAsync(next);
            if (!node.IsAlive || (session is null && scheduler.Now - opened > TimeSpan.FromSeconds(3)))
                Close(isClients: false);
        }
    }

    private async Task WriteAsync(Outgoing next)
    {
        try
        {
            var messages = next switch
            {
                Transmit transmit => transmit.Messages.ToAsyncEnumerable(),
                Resend resend => new Resending(name, new Message(), RowsFrom).MessagesAsync(resend, default),
                _ => null,
            };
            await foreach (var message in messages ?? AsyncEnumerable.Empty<string>())
                (IsOpen ? toClient : null)?.Invoke(message);
            if (next is Close _)
                Close(isClients: false);
        }
        catch (SimulatedDbException)
        {
            Close(isClients: false);
        }
    }

    private async IAsyncEnumerable<SessionRow> RowsAsync(long from)
    {
        var id = SessionJournal.PersistenceIdOf(name);
        foreach (var row in await node.Database.ReadAsync(database => database.RowsOf(id).Skip((int)from - 1).ToList()))
            yield return SessionRow.FromBytes(row);
    }

    private IAsyncEnumerable<SessionRow> RowsFrom(long from, CancellationToken cancellation) => RowsAsync(from);
}
