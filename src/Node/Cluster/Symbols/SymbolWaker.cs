using Akka.Actor;
using Akka.Cluster;
using Akka.Event;
using Halftick.Node.Cluster.Storage;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>
/// Starts symbols without waiting for a request: all those in the database's registry when this node comes up or another goes, and any
/// that stops on this node. When the database may have become another copy it wakes those asleep here, to check their journals. It keeps
/// at it, a few at a time, until each has answered.
/// </summary>
internal sealed class SymbolWaker : ReceiveActor, IWithTimers
{
    private const int MostAtOnce = 64;
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly IActorRef region;
    private readonly JournalReader journal;
    private readonly Queue<Symbol> due = new();
    private readonly HashSet<Symbol> queued = [];
    private readonly JournalWatch watch;
    private int waking;
    private int epochChecked;

    public SymbolWaker(IActorRef region, JournalReader journal, JournalWatch watch)
    {
        (this.region, this.journal, this.watch) = (region, journal, watch);
        watch.Add(Self);
        var cluster = Akka.Cluster.Cluster.Get(Context.System);
        cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.MemberUp), typeof(ClusterEvent.MemberRemoved));

        Receive<ClusterEvent.MemberUp>(up => ReadRegistryIf(up.Member.UniqueAddress == cluster.SelfUniqueAddress));
        Receive<ClusterEvent.MemberRemoved>(removed => ReadRegistryIf(removed.Member.UniqueAddress != cluster.SelfUniqueAddress));
        Receive<ReadRegistry>(_ => ReadRegistryIf(true));
        Receive<Status.Failure>(failure =>
        {
            Context.GetLogger().Debug("The registry of symbols cannot be read yet: {0}", failure.Cause.Message);
            Timers.StartSingleTimer(nameof(ReadRegistry), new ReadRegistry(), Patience);
        });
        Receive<IReadOnlyList<Symbol>>(Add);
        Receive<JournalWatch.Changed>(_ => WakeSleepersOnce());
        Receive<NodeFaults.Changed>(changed => Sender.Tell(changed));

        // One that stopped before it could serve probably has no database, and is given a moment.
        Receive<Stopped>(stopped => stopped.HadServed, stopped => Add([stopped.Symbol]));
        Receive<Stopped>(stopped => AddLater(stopped.Symbol));
        Receive<Tried>(tried =>
        {
            waking--;
            if (!tried.Answered)
                AddLater(tried.Symbol);
            WakeMore();
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private void ReadRegistryIf(bool needed)
    {
        if (needed)
            _ = Task.Run(() => journal.SymbolsAsync(CancellationToken.None)).PipeTo(Self);
    }

    private void WakeSleepersOnce()
    {
        if (watch.Status is not { Trouble: null, Epoch: var epoch } || epoch == epochChecked)
            return;
        epochChecked = epoch;
        Add([.. watch.Sleeping().Select(JournalReader.SymbolOf).OfType<Symbol>()]);
    }

    private void AddLater(Symbol symbol) => Timers.StartSingleTimer(symbol, new[] { symbol }, Tick);

    private void Add(IReadOnlyList<Symbol> symbols)
    {
        foreach (var symbol in symbols.Where(queued.Add))
            due.Enqueue(symbol);
        WakeMore();
    }

    private void WakeMore()
    {
        for (; waking < MostAtOnce && due.TryDequeue(out var symbol); waking++)
        {
            // It may answer and then stop before the answer gets here, so from now on it can be queued again.
            var asked = symbol;
            queued.Remove(asked);
            _ = region.Ask(new Wake(asked), Patience).PipeTo(
                Self,
                success: answer => new Tried(asked, Answered: answer is not Declined { Error: SymbolError.Interrupted }),
                failure: _ => new Tried(asked, Answered: false));
        }
    }

    /// <summary>A symbol's actor on this node has stopped, to move or after a failure.</summary>
    internal sealed record Stopped(Symbol Symbol, bool HadServed) : INoSerializationVerificationNeeded;

    private sealed record Tried(Symbol Symbol, bool Answered) : INoSerializationVerificationNeeded;

    private sealed record ReadRegistry : INoSerializationVerificationNeeded;
}
