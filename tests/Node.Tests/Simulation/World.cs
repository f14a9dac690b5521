using Akka.Actor;
using Akka.Event;
using Halftick.Node.Cluster.Metrics;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Formats.Binary;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tests.Simulation;

/// <summary>
/// Three nodes and a database. It stands in for membership and sharding: it says which node owns each symbol and session, and it strikes.
/// </summary>
internal sealed class World
{
    private readonly Dictionary<string, SimulatedNode> owners = [];
    private readonly Dictionary<FaultKind, double> chances = [];
    private readonly List<SimulatedNode> everyNode = [];

    public World(Scheduler scheduler, Sabotage sabotage)
    {
        (Scheduler, Sabotage, Database) = (scheduler, sabotage, new SimulatedDatabase(scheduler, sabotage));

        // Each run has its own weather, since a fault that is always there hides what the others would find.
        RetryWindow = scheduler.OneOf([12, 40, Desk.Memory]);
        Format = scheduler.OneOf([FormatVersion.First, FormatVersion.Newest, FormatVersion.Newest]);
        foreach (var kind in Enum.GetValues<FaultKind>())
            chances[kind] = scheduler.OneOf([0, 0.005, 0.02, 0.05]);
        if (!HasLatency)
            chances[FaultKind.LatencyChanged] = chances[FaultKind.VenueHeld] = chances[FaultKind.VenueInTrouble] = 0;
        for (var slot = 0; slot < 3; slot++)
            Join();
    }

    public Scheduler Scheduler { get; }

    public Sabotage Sabotage { get; }

    public SimulatedDatabase Database { get; }

    public int RetryWindow { get; }

    /// <summary>The database's, for the whole run.</summary>
    public int Format { get; }

    public bool HasLatency => Format >= ILineEvent.Since;

    public bool IsStormy { get; set; }

    public Tally Tally { get; } = new();

    public ErrorLog Log { get; } = new();

    public SessionMetrics SessionMetrics { get; } = new(new NodeMeter());

    public List<Symbol> Symbols { get; } = [];

    /// <summary>The table of venues' faults.</summary>
    public List<StoredFault> VenueFaults { get; set; } = [];

    public List<Rollback> Rollbacks { get; } = [];

    public Dictionary<IActorRef, FixConnection> Connections { get; } = [];

    /// <summary>All that a client can reach, expelled or not.</summary>
    public List<SimulatedNode> Nodes => everyNode.FindAll(node => node.IsAlive);

    private List<SimulatedNode> Members => everyNode.FindAll(node => node.IsAlive && !node.IsExpelled);

    /// <summary>Whether this is a time for that fault. It is counted if so.</summary>
    public bool Strikes(FaultKind kind) => IsStormy && Scheduler.Chance(chances[kind]) && Tally.Count(kind);

    public void Route(SimulatedNode from, string id, object message, IActorRef sender)
    {
        if (from.IsExpelled)
        {
            if (from.Find(id) is not null || Scheduler.Chance(0.1))
                from.Deliver(id, message, sender);
            return;
        }

        if (!owners.TryGetValue(id, out var owner))
            owners[id] = owner = message is SessionMessage ? from : Scheduler.OneOf(Members);
        if (!owner.IsExpelled)
            owner.Deliver(id, message, sender);
    }

    public void Disown(string id, SimulatedNode node)
    {
        if (owners.GetValueOrDefault(id) == node)
            owners.Remove(id);
    }

    /// <summary>As <see cref="SymbolWaker"/> does.</summary>
    public async Task WakeAsync(SimulatedNode node, Symbol symbol)
    {
        for (var isAwake = false; !isAwake && node.IsAlive;)
        {
            await Scheduler.Delay(TimeSpan.FromMilliseconds(250));
            var answer = node.Transport.AskAsync(new Wake(symbol), TimeSpan.FromSeconds(2), default);
            await ((Task)answer).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            isAwake = answer.IsCompletedSuccessfully && await answer is not Declined { Error: SymbolError.Interrupted };
        }
    }

    /// <summary>The faults that are not part of any message or write.</summary>
    public async Task StormAsync(TimeSpan length)
    {
        List<Task> passing = [];
        IsStormy = true;
        for (var end = Scheduler.Now + length; Scheduler.Now < end; await Scheduler.Delay(Scheduler.Between(0, 60)))
        {
            if (Members.Count > 1 && Strikes(FaultKind.NodeCrashed))
                passing.Add(LoseAsync(Scheduler.OneOf(Members), livesOnFor: TimeSpan.Zero));
            if (Members.Count > 1 && Strikes(FaultKind.NodeExpelled))
                passing.Add(LoseAsync(Scheduler.OneOf(Members), livesOnFor: Scheduler.Between(500, 6_000)));
            if (!Database.IsDown && Scheduler.Chance(0.3) && Strikes(FaultKind.DatabaseRestarted))
                passing.Add(InterruptDatabaseAsync(lag: null));
            if (!Database.IsDown && Scheduler.Chance(0.2) && Strikes(FaultKind.DatabaseRolledBack))
                passing.Add(InterruptDatabaseAsync(lag: Scheduler.Between(0, 1_500)));
            if (Scheduler.Chance(chances[FaultKind.SnapshotDamaged] * 3) && Database.DamageSnapshot())
                Tally.Count(FaultKind.SnapshotDamaged);
            if (Strikes(FaultKind.ClockStepped))
                Scheduler.OneOf(Nodes).Clock.Error = TimeSpan.FromSeconds(Scheduler.OneOf([0, -30, 30, -86_400, 86_400]));
            MoveSometimes(JournalReader.PersistenceIdOf(Scheduler.OneOf(Symbols)));
        }

        IsStormy = false;
        await Task.WhenAll(passing);
    }

    public void End() => Nodes.ForEach(node => node.Dispose());

    private void Join()
    {
        var node = new SimulatedNode(this, $"node-{everyNode.Count + 1}");
        everyNode.Add(node);
        Scheduler.Start(node.ReadFaultsAsync());
        Scheduler.Soon(() => Scheduler.Start(WatchDatabaseAsync()));

        async Task WatchDatabaseAsync()
        {
            for (; node.IsAlive; await Scheduler.Delay(Scheduler.Between(0, 600)))
                node.Database.Look();
        }
    }

    private void MoveSometimes(string id)
    {
        if (owners.GetValueOrDefault(id) is { IsAlive: true } owner && owner.Find(id) is { } copy && Strikes(FaultKind.SymbolMoved))
        {
            copy.IsMoving = true;
            copy.Retire();
        }
    }

    private async Task LoseAsync(SimulatedNode node, TimeSpan livesOnFor)
    {
        node.IsExpelled = true;
        Scheduler.After(livesOnFor, node.Dispose);
        await Scheduler.Delay(Scheduler.Between(0, 1_500));
        foreach (var id in owners.Keys.ToList())
            Disown(id, node);
        foreach (var member in Members)
        {
            member.Transport.Announce();
            Symbols.ForEach(symbol => Scheduler.Start(WakeAsync(member, symbol)));
        }

        await Scheduler.Delay(livesOnFor + Scheduler.Between(1_000, 2_000));
        Join();
    }

    // An outage can be too short for a node's watch to see.
    private async Task InterruptDatabaseAsync(TimeSpan? lag)
    {
        var copied = Scheduler.Now - lag;
        (Database.IsDown, Database.Generation) = (true, Database.Generation + 1);
        await Scheduler.Delay(Scheduler.Between(0, Scheduler.OneOf([50, 2_000])));
        var rollback = copied is { } time ? Rollback.Of(this, time) : null;
        (Database.IsDown, Database.Generation) = (false, Database.Generation + 1);
        if (rollback is null)
            return;

        Rollbacks.Add(rollback);
        while (!Nodes.All(node => node.Database is { HasNoticed: true, Status.Trouble: null }))
            await Scheduler.Delay(TimeSpan.FromMilliseconds(10));
        rollback.NoticedAt = Scheduler.Now;
    }

    internal sealed class ErrorLog() : LoggingAdapterBase(DefaultLogMessageFormatter.Instance)
    {
        public List<string> Errors { get; } = [];

        public override bool IsDebugEnabled => false;

        public override bool IsInfoEnabled => false;

        public override bool IsWarningEnabled => false;

        public override bool IsErrorEnabled => true;

        protected override void NotifyLog(LogLevel logLevel, object message, Exception? cause = null)
        {
            if (logLevel == LogLevel.ErrorLevel)
                Errors.Add($"{message}");
        }
    }
}
