using Akka.Actor;
using Akka.Event;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Gateways.Fix;

namespace Halftick.Node.Tests.Simulation;

/// <summary>One copy of a symbol or a session. It does for the real machine what <see cref="JournalActor"/> and Akka would.</summary>
internal sealed class Entity : IJournalHost
{
    private readonly World world;
    private readonly SimulatedNode node;
    private readonly Dictionary<object, object> timers = [];
    private readonly List<IActorRef> relays = [];
    private List<(object Message, IActorRef Sender)>? stash = [];
    private JournalMachine machine = null!;
    private long rows;

    public Entity(World world, SimulatedNode node, string id)
    {
        (this.world, this.node, Id) = (world, node, id);
        Self = new Mailbox((message, sender) => world.Scheduler.Soon(() => Receive(message, sender)));
    }

    public string Id { get; }

    public IActorRef Self { get; }

    public ILoggingAdapter Log => world.Log;

    public bool HasStopped { get; private set; }

    public bool IsMoving { get; set; }

    /// <summary>While it is being retired, what comes for it waits here for the next copy.</summary>
    public List<(object Message, IActorRef Sender)>? Held { get; private set; }

    /// <param name="decode">Throws <see cref="InvalidDataException"/> for a damaged snapshot.</param>
    public void Start(JournalMachine made, Func<byte[], object> decode)
    {
        machine = made;
        world.Scheduler.Start(RecoverAsync(decode));
    }

    public void Store(byte[] row, Action stored)
    {
        var isAnsweredEarly = world.Sabotage == Sabotage.AnswerBeforeWrite;
        if (isAnsweredEarly)
            world.Scheduler.Soon(() => (HasStopped ? null : stored)?.Invoke());
        node.Database.Write(Id, ++rows, row, error =>
        {
            if (error is not null)
                Fail("write", error);
            else if (!HasStopped && !isAnsweredEarly)
                stored();
        });
    }

    public void SaveSnapshot(Func<byte[]> encode, int epoch, DateTimeOffset time) => node.Database.Save(Id, rows, encode, epoch, time);

    public void SetTimer(object message, TimeSpan after)
    {
        var setting = timers[message] = new object();
        world.Scheduler.After(after, () => (timers[message] == setting ? Self : ActorRefs.Nobody).Tell(message, Self));
    }

    // A relay and its session watch each other.
    public void Watch(IActorRef other)
    {
        world.Connections[other].AddWatcher(Self);
        relays.Add(other);
    }

    /// <summary>As sharding does, to move a symbol or put it to sleep.</summary>
    public void Retire()
    {
        Held ??= [];
        Self.Tell(SymbolActor.Retire.Instance, ActorRefs.NoSender);
    }

    // As in Akka, the message in hand is finished first, and no other is begun.
    public void Stop()
    {
        if (HasStopped)
            return;
        HasStopped = true;
        world.Scheduler.Soon(() =>
        {
            machine.End();
            relays.ForEach(relay => relay.Tell(Relay.SessionStopped, Self));
            node.Stopped(this);
        });
    }

    private void Receive(object message, IActorRef sender)
    {
        if (stash is not null)
            stash.Add((message, sender));
        else if (!HasStopped)
            machine.Receive(message, sender);
    }

    private void Fail(string verb, Exception error)
    {
        if (!HasStopped)
            machine.Fail(verb, error);
        Stop();
    }

    private async Task RecoverAsync(Func<byte[], object> decode)
    {
        try
        {
            var snapshot = await node.Database.ReadAsync(database => database.SnapshotOf(Id));
            if (snapshot is not null && TryDecode(snapshot.Bytes) is { } state)
            {
                machine.Restore(state, snapshot.Time);
                rows = snapshot.Row;
            }

            foreach (var row in await node.Database.ReadAsync(database => database.RowsOf(Id).Skip((int)rows).ToList()))
                machine.Recover(++rows, row);
        }
        catch (SimulatedDbException error)
        {
            Fail("read", error);
        }

        if (HasStopped)
            return;
        (var waiting, stash) = (stash!, null);
        machine.Start(rows);
        waiting.ForEach(letter => Receive(letter.Message, letter.Sender));

        object? TryDecode(byte[] bytes)
        {
            try
            {
                return decode(bytes);
            }
            catch (InvalidDataException)
            {
                return null;
            }
        }
    }
}
