using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using Akka.Event;
using Akka.Persistence;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Cluster.Transport;
using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Gateways.Fix;

/// <summary>What a session needs of the node that it lives on.</summary>
/// <param name="MayStart">False on a node that may have been expelled, which must not take a session back from its successor.</param>
internal sealed record SessionServices(
    Gateway Gateway, EventHistory History, AccountBook Accounts, FixSettings Settings, ClusterFormat Format, Func<bool> MayStart,
    CancellationToken Stopping);

/// <summary>
/// The one writer of a FIX session. Like a symbol's actor it keeps working while a write is in flight, lets nothing out before it is
/// durable, and on any failure stops and recovers. Its client is then disconnected, and FIX's own resends make good both directions.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "An actor disposes of what it owns in PostStop.")]
internal sealed class SessionActor : UntypedPersistentActor, IWithTimers
{
    // Past this, the connection stops reading until the write in flight is done.
    private const int MostUnwritten = 5_000;
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(500);

    private readonly SessionServices services;
    private readonly SessionLedger ledger;
    private readonly SessionOutbox outbox = new();
    private readonly Conversation conversation;
    private readonly SymbolLinks links;
    private string? damage;
    private long factsSinceSnapshot;
    private bool isWriting;
    private bool isRetiring;
    private bool hasLoggedGarbling;

    public SessionActor(SessionName name, SessionServices services)
    {
        (this.services, ledger) = (services, new SessionLedger(name));
        conversation = new Conversation(ledger, outbox, services.Accounts, services.Format, services.Settings.Clock);
        links = new SymbolLinks(ledger, new Reporting(ledger, conversation.Send, services.Settings.Clock), services, Self, Log);
    }

    public override string PersistenceId => SessionJournal.PersistenceIdOf(ledger.Name);

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void OnRecover(object message)
    {
        switch (message)
        {
            case SnapshotOffer { Snapshot: SessionRow snapshot }:
                ledger.Restore(snapshot);
                break;
            case SessionJournal.StoredRow row when damage is null:
                Recover(row);
                break;
            case RecoveryCompleted when !services.MayStart():
                Context.Stop(Self);
                break;
            case RecoveryCompleted when damage is null:
                // Writing at once fences off any older copy.
                Write();
                foreach (var queue in ledger.Symbols.Values)
                    links.Drive(queue);
                Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TickInterval);
                break;
        }
    }

    protected override void OnCommand(object message)
    {
        var isConnection = Sender.Equals(conversation.Connection);
        switch (message)
        {
            case Retire when damage is not null: Context.Stop(Self); return;
            case Attach when damage is not null: Sender.Tell(new Close(DisconnectCause.NodeLoss, damage)); return;
            case Control when damage is not null: Sender.Tell(CurrentStatus()); return;
            case Attach attach when !isConnection: Admit(attach.Port); break;
            case Received received: Receive(received, isConnection); break;
            case Detach when isConnection: conversation.Detach(); break;
            case Terminated gone when gone.ActorRef.Equals(conversation.Connection): conversation.LoseNode(); break;
            case SymbolLinks.SymbolReply reply: links.Receive(reply); break;
            case Control control:
                conversation.Obey(control);
                outbox.Add(Sender, CurrentStatus());
                break;
            case FormatRaised raised: raised.Store(); return;
            case FormatNotRaised failed: OnPersistRejected(failed.Cause, failed, LastSequenceNr + 1); return;
            case Retire: isRetiring = true; break;
            case Tick:
                conversation.Tick();
                links.Sweep();
                break;
            default: return;
        }

        Proceed();
    }

    // Akka would carry on after a rejected write, with facts in memory that the journal lacks.
    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr)
    {
        Warn("write", cause);
        Context.Stop(Self);
    }

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Warn("write", cause);

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Warn("read", reason);

    protected override void PostStop()
    {
        conversation.Connection?.Tell(Relay.SessionStopped);
        conversation.Dispose();
        links.Dispose();
        base.PostStop();
    }

    private void Recover(SessionJournal.StoredRow stored)
    {
        try
        {
            var row = SessionRow.FromBytes(stored.Bytes);
            ledger.Recover(row);
            services.Format.NoteStored(FormatVersion.Of(stored.Bytes));
            factsSinceSnapshot += row.Facts.Count;
        }
        catch (Exception error) when (RecoveryFailure.IsLasting(error))
        {
            damage = RecoveryFailure.Describe(LastSequenceNr, $"the FIX session {ledger.Name}", error);
            Log.Error(RecoveryFailure.BugIn(error), "{0}.", damage);
        }
    }

    private void Admit(FixPort port)
    {
        var refusal = conversation.Attach(Context.Watch(Sender), port);
        hasLoggedGarbling &= refusal is not null;
        Sender.Tell(refusal ?? (object)new Ready());
    }

    private void Receive(Received received, bool isConnection)
    {
        if (isConnection && conversation.Receive(received.Messages) > 0 && !hasLoggedGarbling)
        {
            hasLoggedGarbling = true;
            Log.Warning("FIX {0} sent a garbled message, such as one with a wrong checksum. Those are ignored.", ledger.Name);
        }

        if (ledger.UnwrittenCount < MostUnwritten)
            Sender.Tell(new Ready());
        else
            outbox.Add(Sender, new Ready());
    }

    private SessionStatus CurrentStatus() => new(
        NodeName.Of(Akka.Cluster.Cluster.Get(Context.System).SelfAddress), conversation.IsLoggedOn,
        ledger.NextInbound, ledger.NextOutbound, ledger.Orders.Count, conversation.DelayMs, damage);

    private void Proceed()
    {
        foreach (var queue in ledger.Busy)
            links.Drive(queue);
        if (isWriting)
            return;

        ledger.Seal();
        if (isRetiring)
            Context.Stop(Self);
        else if (ledger.HasUnwritten)
            Write();
        else
            outbox.Take(Self)();
    }

    private void Write()
    {
        var (row, release) = (ledger.TakeRow(), outbox.Take(Self));
        factsSinceSnapshot += row.Facts.Count;
        var snapshot = factsSinceSnapshot >= Math.Max(services.Settings.FactsBetweenSnapshots, ledger.Size) ? ledger.Capture() : null;
        (isWriting, factsSinceSnapshot) = (true, snapshot is null ? factsSinceSnapshot : 0);
        var bytes = row.ToBytes(services.Format.Allowed);
        services.Format.BeforeStoring(bytes, Self, () => PersistAsync(new SessionJournal.StoredRow(bytes), _ =>
        {
            (isWriting, links.Durable) = (false, row.Number);
            if (snapshot is not null)
                Save(snapshot);
            release();
            Proceed();
        }));
    }

    private void Save(SessionRow snapshot) => SnapshotWriter.Of(Context.System).Tell(new SnapshotWriter.Save(
        SnapshotterId, SnapshotSequenceNr, () => new SessionJournal.StoredSnapshot(snapshot.ToBytes(services.Format.Stored))));

    private void Warn(string verb, Exception cause) => Log.Warning(
        "FIX {0} could not {1} its journal: {2}. It stops, and will recover.",
        ledger.Name, verb, cause.GetBaseException().Message.ReplaceLineEndings(" ").TrimEnd('.'));

    /// <summary>Its node is leaving. It finishes the write in flight, which could otherwise collide with its successor's first.</summary>
    internal sealed record Retire : INoSerializationVerificationNeeded;

    private sealed record Tick : INoSerializationVerificationNeeded;
}
