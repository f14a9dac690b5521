using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using Akka.Event;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Gateways.Feeds;

namespace Halftick.Node.Gateways.Fix;

/// <summary>What a session needs of the node that it lives on.</summary>
/// <param name="MayStart">False on a node that may have been expelled, which must not take a session back from its successor.</param>
internal sealed record SessionServices(
    Gateway Gateway, EventHistory History, AccountBook Accounts, FixSettings Settings, ClusterFormat Format, SessionMetrics Metrics,
    JournalWatch Journals, Func<bool> MayStart, CancellationToken Stopping)
{
    public MemoryBudget Memory { get; init; } = MemoryBudget.Unlimited;

    public FeedSource? Feeds { get; init; }

    public NodeFaults Faults { get; init; } = NodeFaults.None;
}

/// <summary>
/// The one writer of a FIX session. When it stops, its client is disconnected, and FIX's own resends make good both directions.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "It disposes of what it owns when it ends.")]
internal sealed class SessionMachine : JournalMachine
{
    // Past this, the connection stops reading until the write in flight is done.
    private const int MostUnwritten = 5_000;
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(500);

    private readonly SessionServices services;
    private readonly string node;
    private readonly SessionLedger ledger;
    private readonly SessionOutbox outbox = new();
    private readonly Conversation conversation;
    private readonly SymbolLinks links;
    private long factsSinceSnapshot;
    private bool isRetiring;
    private bool isCountedAsDamaged;
    private bool hasLoggedGarbling;

    /// <param name="node">This node's address, for whoever asks where the session lives.</param>
    public SessionMachine(IJournalHost host, SessionName name, SessionServices services, string node)
        : base(host, SessionJournal.PersistenceIdOf(name), $"the FIX session {name}", services.Format, services.Journals)
    {
        (this.services, this.node, ledger) = (services, node, new SessionLedger(name));
        conversation = new Conversation(ledger, outbox, services.Accounts, services.Format, services.Settings.Clock, services.Memory)
        {
            MarketData = services.Feeds is { } feeds ? new(feeds, services.Memory, services.Format, host.Self, host.Log) : null,
        };
        var reporting = new Reporting(ledger, conversation.Send, services.Settings.Clock)
        {
            Delay = due => conversation.Reports.Next = due,
        };
        links = new SymbolLinks(ledger, reporting, services, host.Self, host.Log);
    }

    public override void Restore(object snapshot, DateTimeOffset time) => ledger.Restore((SessionRow)snapshot);

    protected override void Apply(byte[] row)
    {
        var recovered = SessionRow.FromBytes(row);
        ledger.Recover(recovered);
        factsSinceSnapshot += recovered.Facts.Count;
    }

    protected override void OnRowsLost(object? summary)
    {
        if (Damage is null)
            conversation.Send(((StoredNumbers)summary!).MakeGood(ledger));
    }

    protected override void OnStarted()
    {
        if (!services.MayStart() || IsInDoubt)
        {
            Host.Stop();
        }
        else if (Damage is not null)
        {
            services.Metrics.CountDamaged(1);
            isCountedAsDamaged = true;
        }
        else
        {
            // Writing at once fences off any older copy.
            conversation.Meet(services.Faults.Of(ledger.Name.Venue));
            conversation.EndDayIfDue();
            Write();
            foreach (var queue in ledger.Symbols.Values)
                links.Drive(queue);
            Host.SetTimer(new Tick(), TickInterval);
        }
    }

    protected override void OnMessage(object message, IActorRef sender)
    {
        conversation.Meet(services.Faults.Of(ledger.Name.Venue));
        var isConnection = sender.Equals(conversation.Connection);
        switch (message)
        {
            case NodeFaults.Changed when Damage is not null: sender.Tell(message, Host.Self); return;
            case NodeFaults.Changed: outbox.Add(sender, message); break;
            case SessionActor.Retire when Damage is not null: Host.Stop(); return;
            case Attach when Damage is not null: sender.Tell(new Close(DisconnectCause.NodeLoss, Damage), Host.Self); return;
            case Control when Damage is not null: sender.Tell(CurrentStatus(), Host.Self); return;
            case Attach attach when !isConnection: Admit(attach.Port, sender); break;
            case Received received: Receive(received, sender, isConnection); break;
            case Detach when isConnection: conversation.Detach(); break;
            case Terminated gone when gone.ActorRef.Equals(conversation.Connection): conversation.LoseNode(); break;
            case SymbolLinks.SymbolReply reply: links.Receive(reply); break;
            case Drained when isConnection: conversation.MarketData?.Resume(); break;
            case MarketDataSubscriptions.Due: break;
            case Control control:
                conversation.Obey(control);
                outbox.Add(sender, CurrentStatus());
                break;
            case SessionActor.Retire: isRetiring = true; break;
            case ReportDue: break;
            case Tick:
                conversation.Tick();
                links.Sweep();
                Host.SetTimer(message, TickInterval);
                break;
            default: return;
        }

        Proceed();
    }

    // Its client learns only that the session has stopped.
    protected override void OnFailed(string detail)
    {
    }

    protected override void OnEnded()
    {
        services.Metrics.CountDamaged(isCountedAsDamaged ? -1 : 0);
        conversation.Connection?.Tell(Relay.SessionStopped, Host.Self);
        conversation.Dispose();
        links.Dispose();
    }

    private void Admit(FixPort port, IActorRef connection)
    {
        Host.Watch(connection);
        var refusal = conversation.Attach(connection, port);
        hasLoggedGarbling &= refusal is not null;
        connection.Tell(refusal ?? (object)new Ready(), Host.Self);
    }

    private void Receive(Received received, IActorRef sender, bool isConnection)
    {
        if (isConnection && conversation.Receive(received.Messages) > 0 && !hasLoggedGarbling)
        {
            hasLoggedGarbling = true;
            Host.Log.Warning("FIX {0} sent a garbled message, such as one with a wrong checksum. Those are ignored.", ledger.Name);
        }

        if (ledger.UnwrittenCount < MostUnwritten)
            sender.Tell(new Ready(), Host.Self);
        else
            outbox.Add(sender, new Ready());
    }

    private SessionStatus CurrentStatus() => new(
        node, conversation.IsLoggedOn, ledger.NextInbound, ledger.NextOutbound, ledger.Orders.Count, conversation.DelayMs, Damage);

    private void Proceed()
    {
        if (conversation.Reports.SendDue() is { } wait)
            Host.SetTimer(new ReportDue(), wait + TimeSpan.FromMilliseconds(1));
        conversation.FinishLogout();
        conversation.SendMarketData();
        foreach (var queue in ledger.Busy)
            links.Drive(queue);
        conversation.CountMemory();
        if (IsWriting)
            return;

        ledger.Seal();
        if (isRetiring)
            Host.Stop();
        else if (ledger.HasUnwritten)
            Write();
        else
            outbox.Take(Host.Self)();
    }

    private void Write()
    {
        var (row, release) = (ledger.TakeRow(), outbox.Take(Host.Self));
        factsSinceSnapshot += row.Facts.Count;
        var snapshot = factsSinceSnapshot >= Math.Max(services.Settings.FactsBetweenSnapshots, ledger.Size) ? ledger.Capture() : null;
        factsSinceSnapshot = snapshot is null ? factsSinceSnapshot : 0;
        Func<byte[]>? encode = snapshot is null ? null : () => snapshot.ToBytes(services.Format.Stored);
        var bytes = row.ToBytes(services.Format.Allowed);
        Write(new RowToWrite(bytes, encode, services.Settings.Clock.GetUtcNow(), StoredNumbers.Of(ledger)), () =>
        {
            links.Durable = row.Number;
            release();
            Proceed();
        });
    }

    private sealed record ReportDue : INoSerializationVerificationNeeded;

    private sealed record Tick : INoSerializationVerificationNeeded;
}
