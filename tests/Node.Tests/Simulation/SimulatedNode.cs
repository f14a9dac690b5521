using Akka.Actor;
using Akka.Cluster.Sharding;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Cluster.Metrics;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Trading;
using Halftick.Router;

namespace Halftick.Node.Tests.Simulation;

/// <summary>One life of a node: the real gateway and event history, and the copies of symbols and sessions that it holds.</summary>
internal sealed class SimulatedNode : IDisposable
{
    private readonly World world;
    private readonly Dictionary<string, Entity> entities = [];
    private readonly CancellationTokenSource life = new();
    private readonly SymbolSettings symbols;
    private readonly SessionServices sessions;

    public SimulatedNode(World world, string name)
    {
        (this.world, Name, Clock, Database) = (world, name, new VirtualClock(world.Scheduler), new DatabaseLink(world));
        Transport = new SimulatedTransport(world, this);
        var format = ClusterFormat.Alone;
        format.NoteStored(world.Format);
        Gateway = new Gateway(Transport, format, MarketMetrics.Unread) { Clock = Clock };
        History = new EventHistory(Gateway, Database);
        var journals = new JournalWatch(Database, MarketMetrics.Unread);
        var faults = new NodeFaults(journals, format);
        Database.Status.Changed += Transport.Announce;
        symbols = new SymbolSettings
        {
            RetryWindow = world.RetryWindow,
            EventsBetweenSnapshots = 60,
            MostBacklog = 150,
            SleepAfter = TimeSpan.FromMilliseconds(700),
            MayStart = MayStart,
            Clock = Clock,
            Journals = journals,
            Faults = faults,
            Format = format,
        };
        sessions = new SessionServices(
            Gateway, History, new AccountBook(), new FixSettings { FactsBetweenSnapshots = 60, Clock = Clock }, format,
            world.SessionMetrics, journals, MayStart, life.Token)
        {
            Faults = faults,
        };
    }

    public string Name { get; }

    public VirtualClock Clock { get; }

    public DatabaseLink Database { get; }

    public SimulatedTransport Transport { get; }

    public Gateway Gateway { get; }

    public EventHistory History { get; }

    public CancellationToken Life => life.Token;

    public bool IsAlive => !life.IsCancellationRequested;

    /// <summary>The others have given it up. It goes on believing that it owns what it did.</summary>
    public bool IsExpelled { get; set; }

    public Task ReadFaultsAsync() => symbols.Faults.RefreshAsync(() => Task.FromResult(world.VenueFaults));

    public Entity? Find(string id) => entities.GetValueOrDefault(id);

    /// <summary>Gives a message to this node's copy, which it starts if need be.</summary>
    public void Deliver(string id, object message, IActorRef sender)
    {
        if (!IsAlive)
            return;
        var entity = Find(id) ?? Start(id, message);
        if (entity.Held is { } held)
            held.Add((message, sender));
        else
            entity.Self.Tell(message, message is SymbolMessage ? new Mailbox(AnswerIfAlive) : sender);

        void AnswerIfAlive(object answer, IActorRef from) => (IsAlive ? sender : ActorRefs.Nobody).Tell(answer, from);
    }

    public void Stopped(Entity entity)
    {
        entities.Remove(entity.Id);
        if (entity.IsMoving)
            world.Disown(entity.Id, this);
        foreach (var (message, sender) in IsAlive ? entity.Held ?? [] : [])
            world.Route(this, entity.Id, message, sender);
    }

    /// <summary>It crashes. Nothing that its copies say from now on is heard, but a write that is in flight may still commit.</summary>
    public void Dispose()
    {
        life.Cancel();
        foreach (var entity in entities.Values)
            entity.Stop();
    }

    // The check can be late, so nothing may depend on it.
    private bool MayStart() => !IsExpelled || world.Scheduler.Chance(0.5);

    private Entity Start(string id, object first)
    {
        var entity = entities[id] = new Entity(world, this, id);
        if (first is SessionMessage { Session: var name })
        {
            entity.Start(new SessionMachine(entity, name, sessions, Name), SessionRow.FromBytes);
            return entity;
        }

        var machine = new SymbolMachine(entity, ((SymbolMessage)first).Symbol, symbols, Name, PeersOf(entity));
        entity.Start(machine, bytes => Desk.From(DeskSnapshot.FromBytes(bytes), world.RetryWindow));
        return entity;
    }

    // The router decides as its actor does, on the quotes that were last published, after a moment.
    private SymbolPeers PeersOf(Entity entity)
    {
        var (scheduler, quotes) = (world.Scheduler, new ConsolidatedQuotes([]));
        return new SymbolPeers(
            Router: new Mailbox((order, asker) => scheduler.After(
                scheduler.Between(0, 2), () => asker.Tell(RoutePlanner.Decide(((RouteOrder)order).Request, quotes), ActorRefs.NoSender))),
            Nbbo: new Mailbox((message, _) => quotes = message is PublishQuotes latest ? new ConsolidatedQuotes(latest.Venues) : quotes),
            Waker: new Mailbox((stopped, _) => scheduler.Start(world.WakeAsync(this, ((SymbolWaker.Stopped)stopped).Symbol))),
            Shard: new Mailbox((message, _) => scheduler.Soon(() =>
            {
                Assert.IsType<Passivate>(message);
                world.Tally.Sleeps++;
                entity.Retire();
            })));
    }
}
