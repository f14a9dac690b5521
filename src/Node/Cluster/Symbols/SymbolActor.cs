using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Event;
using Akka.Persistence;
using Halftick.Node.Cluster.Metrics;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.MarketData;
using Halftick.Node.Trading.Requests;
using Halftick.Router;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>
/// The one writer of a symbol. It keeps matching while a journal write is in flight, and the next row carries all that happened meanwhile.
/// Its state therefore runs ahead of the journal, so every answer goes through the <see cref="Outbox"/>, and on any failure it stops, with
/// its router and NBBO actors, and recovers from what was written.
/// </summary>
internal sealed class SymbolActor : UntypedPersistentActor, IWithTimers
{
    private const int OrdersCopiedInWrite = 4_000;
    private const int MostFeedsToEncode = 64;
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(1);

    private readonly Symbol symbol;
    private readonly SymbolSettings settings;
    private readonly string node;
    private readonly IActorRef waker;
    private readonly IActorRef nbbo = Context.Watch(Context.ActorOf(NbboActor.Props(), "nbbo"));
    private readonly IActorRef router;
    private readonly Outbox outbox = new();
    private readonly RecentRows recent = new();
    private readonly JobQueue jobs;
    private readonly SymbolGauges gauges;
    private readonly long started = Stopwatch.GetTimestamp();
    private Desk desk = new();

    // The answer to everything, when this copy cannot serve.
    private Declined? refusal;
    private long handoffAtRouter;
    private long lastSnapshot;
    private Task encodingFeeds = Task.CompletedTask;
    private int feedsToEncode;
    private Timestamp now;
    private Timestamp? landing;
    private bool isCopying;
    private bool isWriting;
    private bool isRetiring;
    private bool isUnknown;

    /// <param name="node">This node's address, for the journal.</param>
    /// <param name="waker">Is told when this actor stops, so that the symbol comes back.</param>
    public SymbolActor(Symbol symbol, SymbolSettings settings, string node, IActorRef waker)
    {
        (this.symbol, this.settings, this.node, this.waker) = (symbol, settings, node, waker);
        router = Context.Watch(Context.ActorOf(RouterActor.Props(nbbo), "router"));
        jobs = new JobQueue(outbox, settings.MostBacklog);
        settings.Metrics.Watch(gauges = new SymbolGauges(settings.MostBacklog));
    }

    public override string PersistenceId => JournalReader.PersistenceIdOf(symbol);

    public ITimerScheduler Timers { get; set; } = null!;

    private int Backlog => jobs.Requests + desk.UnwrittenCount + outbox.Count;

    protected override SupervisorStrategy SupervisorStrategy() => Akka.Actor.SupervisorStrategy.StoppingStrategy;

    protected override void OnRecover(object message)
    {
        switch (message)
        {
            case SnapshotOffer { Snapshot: Desk restored }:
                (desk, lastSnapshot) = (restored, restored.LastNumber);
                break;
            case JournalRow row when refusal is null:
                Recover(row);
                break;
            case RecoveryCompleted when !settings.MayStart():
                refusal = new Declined(SymbolError.Interrupted);
                Self.Tell(Retire.Instance);
                break;
            case RecoveryCompleted when refusal is null:
                // An existing symbol writes at once, which fences off any older copy. A new one waits for its first command.
                isUnknown = desk.LastNumber == 0;
                if (!isUnknown)
                {
                    settings.Metrics.Recoveries.RecordSince(started);
                    desk.Start(node, Now());
                }

                Proceed();
                break;
        }
    }

    protected override void OnCommand(object message)
    {
        switch (message)
        {
            case SymbolMessage request: Answer(request); break;
            case RouteDecision decision: jobs.Route(desk, decision, Now()); break;
            case FeedRead encoded: SendFeed(encoded); return;
            case FormatRaised raised: raised.Store(); return;
            case FormatNotRaised failed: OnPersistRejected(failed.Cause, failed, LastSequenceNr + 1); return;
            case Land: landing = null; break;
            case Sweep: SweepUp(); return;
            case Retire: isRetiring = true; break;
            case Terminated: Context.Stop(Self); return;
            default: return;
        }

        Proceed();
    }

    // Akka would carry on after a rejected write, with events in memory that the journal lacks.
    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr)
    {
        OnPersistFailure(cause, @event, sequenceNr);
        Context.Stop(Self);
    }

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Fail("write its journal", cause);

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Fail("read its journal", reason);

    protected override void PostStop()
    {
        settings.Metrics.Forget(gauges);
        DeclineAll(new Declined(SymbolError.Interrupted));
        if (!isUnknown)
            waker.Tell(new SymbolWaker.Stopped(symbol, HadServed: outbox.Durable > 0));
        base.PostStop();
    }

    private Timestamp Now() => now = new Timestamp(Math.Max(now.Microseconds, Timestamp.From(settings.Clock.GetUtcNow()).Microseconds));

    private void Recover(JournalRow row)
    {
        try
        {
            foreach (var entry in row.Entries())
                desk.Recover(entry);
            settings.Format.NoteStored(FormatVersion.Of(row.Bytes));
        }
        catch (Exception error) when (RecoveryFailure.IsLasting(error))
        {
            var damage = $"{RecoveryFailure.Describe(LastSequenceNr, $"{symbol}", error)}.";
            refusal = new Declined(SymbolError.Damaged, damage);
            gauges.State = SymbolState.Damaged;
            Log.Error(RecoveryFailure.BugIn(error), "{0}", damage);
        }
    }

    private void Answer(SymbolMessage message)
    {
        switch (message)
        {
            case var _ when refusal is not null: Sender.Tell(refusal); break;
            case Submit submit: Admit(submit.Submission); break;
            case var _ when isUnknown: Sender.Tell(new Declined(SymbolError.UnknownSymbol)); break;
            case not ReadRows when outbox.Count >= settings.MostBacklog: Sender.Tell(new Declined(SymbolError.Busy)); break;
            case ReadFeed when feedsToEncode >= MostFeedsToEncode: Sender.Tell(new Declined(SymbolError.Busy)); break;
            case FindOrder find: Reply(new OrderFound(desk.Find(find.Name))); break;
            case ListOrders list: Reply(new OrdersListed(desk.OpenOrders(list.Account, list.Before, list.Limit))); break;
            case ReadBook read: Reply(new BookRead(BookImage.Of(desk, read.Exchange, read.WithOrders, read.Depth))); break;
            case ReadFeed read: EncodeAside(desk.Feed.StartFor(read.After)); break;
            case ReadRows read: recent.Read(read, Sender); break;
            case ReadQuotes: outbox.Send(desk.LastNumber, nbbo, new GetDurableQuotes(), from: Sender, asker: Sender); break;
            case Wake: outbox.Send(desk.LastNumber, Sender, new Awake(symbol), from: nbbo); break;
        }

        void Reply(object answer) => outbox.Send(desk.LastNumber, Sender, answer);
    }

    // A deep book's encoding must hold up neither this actor nor the link to the subscriber's node, which carries heartbeats too.
    private void EncodeAside(FeedStart start)
    {
        feedsToEncode++;
        encodingFeeds = encodingFeeds
            .ContinueWith(_ => start.State.Value, TaskScheduler.Default)
            .PipeTo(Self, Sender, _ => new FeedRead(start));
    }

    private void SendFeed(FeedRead encoded)
    {
        feedsToEncode--;
        outbox.Send(desk.LastNumber, Sender, encoded);
    }

    private void Admit(Submission submission)
    {
        if (Backlog >= settings.MostBacklog)
        {
            Sender.Tell(new Declined(SymbolError.Busy));
            return;
        }

        if (isUnknown)
        {
            isUnknown = false;
            desk.Start(node, Now());
            jobs.Add(settings.OpeningRequests(symbol), ActorRefs.Nobody);
        }

        jobs.Add(submission, Sender);
    }

    // Does all that can be done now: lands what is due, runs the jobs, asks the router, and writes.
    private void Proceed()
    {
        if (refusal is null)
        {
            if (!desk.Market.AwaitsRouter)
                desk.LandChildren(Now());
            jobs.Run(desk, Now());
            AskRouter();
            ScheduleLanding();
            Write();
            gauges.Backlog = Backlog;
        }

        if (isRetiring && !isWriting && (refusal is not null || !desk.Market.AwaitsRouter))
            Context.Stop(Self);
        else if ((isUnknown || !recent.IsIdle) && !Timers.IsTimerActive(Sweep.Instance))
            Timers.StartPeriodicTimer(Sweep.Instance, Sweep.Instance, SweepInterval);
    }

    private void AskRouter()
    {
        if (desk.Market.NextRouteRequest is not { } request || request.Handoff == handoffAtRouter)
            return;
        handoffAtRouter = request.Handoff;
        nbbo.Tell(new PublishQuotes(desk.LastNumber, desk.Market.ProtectedQuotes()));
        router.Tell(new RouteOrder(request, desk.LastNumber));
    }

    private void ScheduleLanding()
    {
        if (desk.Market.NextLanding is not { } due || due == landing)
            return;
        landing = due;
        Timers.StartSingleTimer(
            Land.Instance, Land.Instance, TimeSpan.FromMicroseconds(Math.Max(1000, due.Microseconds - now.Microseconds)));
    }

    private void Write()
    {
        // A decision takes microseconds, so unless someone is waiting, a routed order's story goes in one row.
        if (isWriting || desk.UnwrittenCount == 0 || (desk.Market.AwaitsRouter && outbox.Count == 0))
            return;

        // Just now the desk holds exactly what the journal will after this row, which is what a snapshot must match.
        var last = desk.LastNumber;
        var snapshot = CaptureIfDue();
        isWriting = true;
        nbbo.Tell(new PublishQuotes(last, desk.Market.ProtectedQuotes()));
        var (entries, begun) = (desk.TakeUnwritten(), Stopwatch.GetTimestamp());
        var row = JournalRow.Of(entries, settings.Format.Allowed);
        settings.Format.BeforeStoring(row.Bytes, Self, () => PersistAsync(row, _ =>
        {
            (isWriting, gauges.State) = (false, SymbolState.Serving);
            settings.Metrics.JournalWrites.RecordSince(begun);
            settings.Metrics.CountWritten(entries);
            if (snapshot is not null)
                Save(snapshot);
            nbbo.Tell(new ConfirmQuotes(last));
            recent.Add(row, last);
            outbox.Release(last);
            Proceed();
        }));
    }

    // A deep book is copied over many writes, each of which copies more orders than it can have added. The write that ends a
    // recovery copies it all, since a quiet symbol might never write often enough.
    private DeskSnapshot? CaptureIfDue()
    {
        isCopying |= desk.LastNumber - lastSnapshot >= Math.Max(settings.EventsBetweenSnapshots, desk.Size);
        if (!isCopying || !desk.Market.PrepareSnapshot(outbox.Durable == 0 ? int.MaxValue : OrdersCopiedInWrite + desk.UnwrittenCount))
            return null;
        (isCopying, lastSnapshot) = (false, desk.LastNumber);
        return desk.Capture();
    }

    private void Save(DeskSnapshot snapshot) => SnapshotWriter.Of(Context.System).Tell(
        new SnapshotWriter.Save(SnapshotterId, SnapshotSequenceNr, () => new EncodedSnapshot(snapshot.ToBytes(settings.Format.Stored))));

    private void SweepUp()
    {
        recent.Sweep();
        if (isUnknown)
            Context.Parent.Tell(new Passivate(Retire.Instance));
        if (recent.IsIdle)
            Timers.Cancel(Sweep.Instance);
    }

    private void Fail(string what, Exception cause)
    {
        var detail = $"{symbol} could not {what}: {cause.GetBaseException().Message.ReplaceLineEndings(" ")}";
        Log.Warning("{0}. It stops, and will recover.", detail.TrimEnd('.'));
        settings.Metrics.JournalFailures.Add();
        DeclineAll(new Declined(SymbolError.Interrupted, detail));
    }

    private void DeclineAll(Declined declined)
    {
        outbox.DeclineAll(declined);
        jobs.DeclineAll(declined);
        recent.DeclineAll(declined);
    }

    /// <summary>Sharding is moving the symbol: finish the write in flight, answer, and stop.</summary>
    internal sealed record Retire : INoSerializationVerificationNeeded
    {
        public static Retire Instance { get; } = new();
    }

    private sealed record Land : INoSerializationVerificationNeeded
    {
        public static Land Instance { get; } = new();
    }

    private sealed record Sweep : INoSerializationVerificationNeeded
    {
        public static Sweep Instance { get; } = new();
    }
}
