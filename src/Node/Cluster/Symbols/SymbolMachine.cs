using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Halftick.Node.Cluster.Metrics;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;
using Halftick.Router;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>The actors around a symbol.</summary>
/// <param name="Waker">Is told when the symbol stops, unless it has gone to sleep.</param>
/// <param name="Shard">Is asked to put it to sleep.</param>
internal sealed record SymbolPeers(IActorRef Router, IActorRef Nbbo, IActorRef Waker, IActorRef Shard);

/// <summary>
/// The one writer of a symbol. Each row carries all that happened during the write before, and every answer waits in the
/// <see cref="Outbox"/> for the row that covers it.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "It disposes of what it owns when it ends.")]
internal sealed class SymbolMachine : JournalMachine
{
    private const int OrdersCopiedInWrite = 4_000;
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(1);

    private readonly Symbol symbol;
    private readonly SymbolSettings settings;
    private readonly string node;
    private readonly SymbolPeers peers;
    private readonly SymbolClock clock;
    private readonly Outbox outbox = new();
    private readonly RecentRows recent;
    private readonly SymbolReads reads;
    private readonly JobQueue jobs;
    private readonly LandingWaiters waiters;
    private readonly SymbolGauges gauges;
    private readonly SymbolMemory memory;
    private readonly long created = Stopwatch.GetTimestamp();
    private Desk desk;

    // The answer to everything, when this copy cannot serve.
    private Declined? refusal;
    private long handoffAtRouter;
    private long lastSnapshot;
    private Timestamp? landing;
    private bool hasStarted;
    private bool isCopying;
    private bool isRetiring;
    private bool isSweeping;
    private bool isSleepy;
    private bool wasAsked;

    /// <param name="node">This node's address, for the journal.</param>
    public SymbolMachine(IJournalHost host, Symbol symbol, SymbolSettings settings, string node, SymbolPeers peers)
        : base(host, JournalReader.PersistenceIdOf(symbol), $"{symbol}", settings.Format, settings.Journals)
    {
        (this.symbol, this.settings, this.node, this.peers) = (symbol, settings, node, peers);
        (desk, clock) = (new Desk(settings.RetryWindow), new SymbolClock(settings.Clock));
        recent = new RecentRows(settings.Clock.GetTimestamp());
        reads = new SymbolReads(outbox, recent, host.Self, peers.Nbbo, settings.MostBacklog);
        (jobs, waiters) = (new JobQueue(outbox, settings.MostBacklog), new LandingWaiters(outbox));
        settings.Metrics.Watch(gauges = new SymbolGauges(settings.MostBacklog));
        (memory = new SymbolMemory(settings.Memory)).Count(desk);
    }

    private enum Timer
    {
        Land,
        Sweep,
        Sleep,
    }

    // A deep book takes long to recover, and is read while the database is away.
    protected override bool OutlivesEpoch => true;

    private int Backlog => jobs.Requests + waiters.Requests + desk.UnwrittenCount + outbox.Count;

    private bool IsUnknown => desk.LastNumber == 0;

    private Timestamp? NextDue =>
        desk.Feed.NextDelayed is var (_, due) && !(desk.NextLanding?.Microseconds < due.Microseconds) ? due : desk.NextLanding;

    // With no order, no request in flight and nothing due, nothing can happen until somebody asks.
    private bool CanSleep => (refusal is null || refusal == SymbolMemory.TooLarge)
        && desk.Market.LiveOrderCount == 0 && desk.Lines.Count == 0 && NextDue is null
        && Backlog == 0 && !IsWriting && reads.IsIdle;

    public override void Restore(object snapshot, DateTimeOffset time)
    {
        if (snapshot is UnreadSnapshot unread)
        {
            refusal = memory.Drop(unread.Bytes);
            return;
        }

        desk = (Desk)snapshot;
        lastSnapshot = desk.LastNumber;
        clock.Recover(Timestamp.From(time));
        DropUnlessItFits();
    }

    protected override void Apply(byte[] row)
    {
        if (refusal is not null)
            return;
        foreach (var entry in new JournalRow(row).Entries())
        {
            desk.Recover(entry);
            clock.Recover(entry.Time);
        }

        DropUnlessItFits();
    }

    protected override void OnStarted()
    {
        if (!settings.MayStart() || IsInDoubt)
        {
            refusal = new Declined(SymbolError.Interrupted);
            Host.Self.Tell(SymbolActor.Retire.Instance, Host.Self);
            return;
        }

        if (Damage is not null)
        {
            (refusal, gauges.State) = (new Declined(SymbolError.Damaged, $"{Damage}."), SymbolState.Damaged);
            return;
        }

        // Writing at once fences off any older copy. A new symbol waits for its first command, and so may one with nothing to do.
        if (!IsUnknown)
            settings.Metrics.Recoveries.RecordSince(created);
        if (!IsUnknown && !(CanSleep && settings.IsCrowded()))
            Begin();
        isSleepy = IsUnknown;
        Host.SetTimer(Timer.Sleep, IsUnknown ? memory.Stay : settings.SleepAfter);
        Proceed();
    }

    protected override void OnMessage(object message, IActorRef sender)
    {
        switch (message)
        {
            case SymbolMessage request: Answer(request, sender); break;
            case RouteDecision decision: jobs.Route(desk, decision, Now()); break;
            case FeedRead encoded: reads.SendFeed(desk, encoded, sender); return;
            case NodeFaults.Changed: AnswerFaults(message, sender); break;
            case Timer.Land: landing = null; break;
            case Timer.Sweep: Sweep(); return;
            case Timer.Sleep: SleepIfIdle(); break;
            case SymbolActor.Retire: isRetiring = true; break;
            case Terminated: Host.Stop(); return;
            default: return;
        }

        Proceed();
    }

    protected override void OnConfirmed() => Proceed();

    protected override void OnFailed(string detail)
    {
        settings.Metrics.JournalFailures.Add();
        isSleepy = false;
        DeclineAll(new Declined(SymbolError.Interrupted, detail));
    }

    protected override void OnEnded()
    {
        var isAsleep = IsAsleep = isSleepy && CanSleep;
        settings.Metrics.Forget(gauges);
        memory.Dispose();
        DeclineAll(new Declined(SymbolError.Interrupted));
        if (!isAsleep)
            peers.Waker.Tell(new SymbolWaker.Stopped(symbol, HadServed: outbox.Durable > 0), Host.Self);
    }

    private Timestamp Now() => clock.Now(NextDue);

    private void Begin()
    {
        (hasStarted, isSleepy, desk.HasRoom) = (true, false, memory.HasRoomForOrder);
        desk.HasOldNode = () => settings.Format.Allowed == FormatVersion.First;
        desk.Start(node, Now());
        FollowFaults(Now());
    }

    private void FollowFaults(Timestamp now)
    {
        desk.Faults.InForce = settings.Faults.Current;
        desk.FollowFaults(now);
    }

    private void AnswerFaults(object changed, IActorRef sender)
    {
        if (hasStarted && !IsInDoubt)
            FollowFaults(Now());
        outbox.Send(hasStarted ? desk.LastNumber : 0, sender, changed);
    }

    // It then says so for a while, and sleeps until it is next asked.
    private void DropUnlessItFits()
    {
        if (!memory.CanLoad(desk))
            (refusal, desk) = (memory.Drop(desk.Bytes), new Desk());
    }

    private void FitMemory()
    {
        if (desk.UnwrittenCount == 0 && jobs.Requests + waiters.Requests == 0 && !isCopying && memory.ShouldShrink(desk))
            desk = desk.Shrunk(settings.RetryWindow);
        memory.Count(desk, Backlog + reads.WaitingRecords);
    }

    private void Answer(SymbolMessage message, IActorRef sender)
    {
        if (AnswerAtOnce(message) is { } answer)
        {
            sender.Tell(answer, Host.Self);
            return;
        }

        var isNew = IsUnknown;
        wasAsked |= message is not Wake;
        if (!hasStarted)
            Begin();
        if (isNew)
            jobs.Add(settings.OpeningRequests(symbol), ActorRefs.Nobody);
        if (message is Submit submit)
            jobs.Add(submit.Submission, sender);
        else if (message is AwaitLanding awaited)
            waiters.Add(awaited, sender);
        else
            reads.Answer(desk, message, sender);
    }

    // The answers that leave the symbol as it is, and wait for no write.
    private IWireMessage? AnswerAtOnce(SymbolMessage message)
    {
        switch (message)
        {
            case var _ when refusal is not null:
                return refusal;
            case Submit when Trouble is { } trouble:
                return new Declined(SymbolError.Interrupted, trouble);
            case var _ when IsInDoubt && (Trouble is null || message is Submit):
                return new Declined(SymbolError.Interrupted);
            case Submit { Submission: { PartOf: null, Requests: var all } } when IsUnknown && all.All(NamesAnOrder):
                return new Submitted([.. all.Select(_ => new Outcome(Fault.UnknownOrder, Repeated: false, 0, 0))]);
            case ReadBook or ListOrders when memory.RefusesRead(reads.WaitingRecords):
                return SymbolMemory.RefusalOfRead;
            case Submit submit when memory.Refuses(submit.Submission, desk):
                return SymbolMemory.Refusal;
            case Submit:
            case AwaitLanding when !IsUnknown:
                return Backlog >= settings.MostBacklog ? new Declined(SymbolError.Busy) : null;
            case var _ when IsUnknown:
                return new Declined(SymbolError.UnknownSymbol);
            case Wake when !hasStarted:
                Sleep();
                return new Declined(SymbolError.Busy);
            default:
                return null;
        }

        static bool NamesAnOrder(Request request) => request is CancelRequest or ReplaceRequest;
    }

    // Does all that can be done now: lands what is due, runs the jobs, asks the router, and writes.
    private void Proceed()
    {
        var isWorking = hasStarted && !IsInDoubt;
        if (isWorking)
        {
            var now = Now();
            FollowFaults(now);
            if (!desk.Market.AwaitsRouter)
                desk.LandChildren(now);
            jobs.Run(desk, now, memory.RoomForEvents);
            desk.ReleaseFeed(now);
            waiters.Answer(desk, now);
            AskRouter();
            ScheduleLanding(now);
            Write(now);
            FitMemory();
            gauges.Backlog = Backlog;
        }

        if (isRetiring && !IsWriting && !(isWorking && desk.Market.AwaitsRouter))
            Host.Stop();
        else if (!isSweeping)
            KeepSweeping();
    }

    private void AskRouter()
    {
        if (desk.Market.NextRouteRequest is not { } request || request.Handoff == handoffAtRouter)
            return;
        handoffAtRouter = request.Handoff;
        peers.Nbbo.Tell(new PublishQuotes(desk.LastNumber, desk.Market.ProtectedQuotes()), Host.Self);
        peers.Router.Tell(new RouteOrder(request, desk.LastNumber), Host.Self);
    }

    private void ScheduleLanding(Timestamp now)
    {
        if (NextDue is not { } due || due == landing)
            return;
        landing = due;
        var wait = Math.Clamp(due.Microseconds - now.Microseconds, 1_000, VenueConduct.LongestDelayMs * 1_000L);
        Host.SetTimer(Timer.Land, TimeSpan.FromMicroseconds(wait));
    }

    private void Write(Timestamp now)
    {
        // A decision takes microseconds, so unless someone is waiting, a routed order's story goes in one row.
        if (IsWriting || desk.UnwrittenCount == 0 || (desk.Market.AwaitsRouter && outbox.Count == 0))
            return;

        // Just now the desk holds exactly what the journal will after this row, which is what a snapshot must match.
        var last = desk.LastNumber;
        var snapshot = CaptureIfDue();
        peers.Nbbo.Tell(new PublishQuotes(last, desk.Market.ProtectedQuotes()), Host.Self);
        var (entries, begun) = (desk.TakeUnwritten(), Stopwatch.GetTimestamp());
        var row = JournalRow.Of(entries, settings.Format.Allowed);
        memory.EventsInWrite = entries.Count;
        var encode = snapshot is null ? null : memory.CountSnapshot(desk, () => snapshot.ToBytes(settings.Format.Stored));
        Write(new RowToWrite(row.Bytes, encode, now.ToDateTimeOffset()), () =>
        {
            gauges.State = SymbolState.Serving;
            settings.Metrics.JournalWrites.RecordSince(begun);
            settings.Metrics.CountWritten(entries, hasWoken: IsAsleep);
            IsAsleep = false;
            peers.Nbbo.Tell(new ConfirmQuotes(last), Host.Self);
            recent.Add(row, last);
            outbox.Release(last);
            memory.EventsInWrite = 0;
            Proceed();
        });
    }

    // A deep book is copied over many writes, each of which copies more orders than it can have added. The write that ends a
    // recovery copies it all, since a quiet symbol might never write often enough.
    private DeskSnapshot? CaptureIfDue()
    {
        isCopying |= desk.LastNumber - lastSnapshot >= Math.Max(settings.EventsBetweenSnapshots, desk.Size) && memory.CanSnapshot(desk);
        if (!isCopying || !desk.Market.PrepareSnapshot(outbox.Durable == 0 ? int.MaxValue : OrdersCopiedInWrite + desk.UnwrittenCount))
            return null;
        (isCopying, lastSnapshot) = (false, desk.LastNumber);
        return desk.Capture();
    }

    private void Sweep()
    {
        recent.Sweep();
        if (waiters.Requests > 0 && !IsInDoubt)
            waiters.Answer(desk, Now(), everyone: true);
        KeepSweeping();
    }

    private void KeepSweeping()
    {
        isSweeping = !recent.IsIdle || waiters.Requests > 0;
        if (isSweeping)
            Host.SetTimer(Timer.Sweep, SweepInterval);
    }

    private void SleepIfIdle()
    {
        // Waking takes a write, and a symbol that stays can at least be read.
        if (!wasAsked && CanSleep && (Trouble is null || !hasStarted))
            Sleep();
        wasAsked = false;
        memory.ForgetSnapshot();
        Host.SetTimer(Timer.Sleep, settings.SleepAfter);
    }

    // Messages that are on their way may still give it orders, so whether it did sleep is known only at its end.
    private void Sleep()
    {
        isSleepy = true;
        peers.Shard.Tell(new Passivate(SymbolActor.Retire.Instance), Host.Self);
    }

    private void DeclineAll(Declined declined)
    {
        outbox.DeclineAll(declined);
        jobs.DeclineAll(declined);
        waiters.DeclineAll(declined);
        recent.DeclineAll(declined);
    }
}
