using Halftick.Node.Cluster.Memory;
using QuickFix;
using QuickFix.Logger;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// FIX's session layer: logon, heartbeats, gaps and rejects. It is QuickFIX's own, run without its sockets and threads, so that its
/// sequence numbers change in the same ledger, and become durable in the same row, as the orders that they count.
/// </summary>
internal sealed class SessionLayer : IApplication, IResponder, IDisposable
{
    // QuickFIX keeps whatever arrives beyond a gap, and if a gap fill passes over it, until the connection ends.
    private const int MostOutOfSequence = 16 << 20;

    // It keeps them parsed, at some twenty times their length. A short gap is allowed, whatever other sessions hold.
    private const int MessageBytes = 1_024, FieldBytes = 200, AssuredBytes = 256 << 10;

    private readonly SessionLedger ledger;
    private readonly ThreadedSocketAcceptor factory;
    private readonly Session session;
    private readonly Action<string> transmit;
    private readonly Queue<Message> requests = new();
    private readonly Heartbeats heartbeats;
    private readonly MemoryBudget memory;
    private readonly MemoryLease lease;
    private readonly Dictionary<ulong, int> bytesBeyondGap = [];
    private (string? Sender, string? Target) subIds;
    private Close reasonToClose = new(DisconnectCause.Protocol, "");
    private bool isReset;
    private long bytesOutOfSequence;

    public SessionLayer(
        SessionLedger ledger, Action<string> transmit, Action<Resend> resend, TimeProvider clock, MemoryBudget? memory = null)
    {
        (this.ledger, this.transmit, this.memory) = (ledger, transmit, memory ?? MemoryBudget.Unlimited);
        (lease, heartbeats) = (this.memory.Open(MemoryUse.Fix, AssuredBytes), new Heartbeats(clock));

        // Only an acceptor can make a session. This one is never started, so it listens nowhere.
        var id = QuickFixSetup.NewId(ledger.Name.Target, ledger.Name.Client);
        var settings = QuickFixSetup.Settings(id, ("ConnectionType", "acceptor"), ("SocketAcceptPort", "0"));
        factory = new ThreadedSocketAcceptor(this, new LedgerStore(ledger, resend), settings, (ILogFactory?)null, QuickFixSetup.Messages);
        session = Session.LookupSession(id)!;
    }

    public bool IsLoggedOn => session.IsLoggedOn;

    /// <summary>Why it has hung up, if it has since the last <see cref="Hangup"/>.</summary>
    public Close? Closed { get; private set; }

    /// <summary>Whether an error is one of the ways in which QuickFIX fails on a message that it cannot read.</summary>
    public static bool IsGarbling(Exception error) =>
        error is QuickFIXException or FieldNotFoundException or FormatException or OverflowException or ArgumentException;

    /// <summary>Takes one message from the wire, and gives the application messages that are now in sequence.</summary>
    /// <returns>False if it is garbled. FIX then ignores it, and the next one shows a gap.</returns>
    public bool Receive(string text, out Queue<Message> inSequence)
    {
        var (expected, isGarbled) = (ledger.NextInbound, false);
        if (!session.HasResponder)
            session.SetResponder(this);
        try
        {
            if (!IsRepeatedGapFill(text))
                session.Next(text);
        }
        catch (Exception error) when (IsGarbling(error))
        {
            isGarbled = true;
        }

        var excess = ledger.NextInbound == expected && session.IsLoggedOn ? CountOutOfSequence(text, isGarbled) : null;
        if (excess is not null)
        {
            reasonToClose = new Close(DisconnectCause.Protocol, excess);
            session.Send(FixFields.Create(MsgType.Logout).With(Tag.Text, $"Log on again, and resend from {expected}: {excess}."));
        }

        if (excess is not null || !session.IsLoggedOn)
            session.Disconnect("");
        inSequence = requests;
        return !isGarbled;
    }

    /// <summary>Numbers and stores a message, and transmits it if the client is there.</summary>
    public void Send(Message message) => session.Send(message);

    /// <summary>Sends the heartbeat or test request that is due, or gives up on a silent client.</summary>
    public void Tick()
    {
        switch (session.IsLoggedOn ? heartbeats.TakeDue() : HeartbeatAction.None)
        {
            case HeartbeatAction.SendHeartbeat: session.GenerateHeartbeat(); break;
            case HeartbeatAction.SendTestRequest: session.GenerateTestRequest("TEST"); break;
            case HeartbeatAction.Disconnect:
                reasonToClose = new Close(DisconnectCause.Silent, "it did not answer a test request");
                session.Disconnect("");
                break;
            case HeartbeatAction.EndLogout: session.Disconnect(""); break;
        }
    }

    /// <summary>Leaves out some sequence numbers, and shows the client the gap.</summary>
    public void Skip(int count)
    {
        ledger.NextOutbound += count;
        if (session.IsLoggedOn)
            session.GenerateHeartbeat();
    }

    /// <summary>Forgets the connection, and is ready for another.</summary>
    public void Hangup()
    {
        session.Disconnect("");
        (Closed, reasonToClose, bytesOutOfSequence) = (null, new Close(DisconnectCause.Protocol, ""), 0);
        heartbeats.NoteHangup();
        bytesBeyondGap.Clear();
        bytesBeyondGap.TrimExcess();
        lease.Set(0);
    }

    public void Dispose()
    {
        factory.Dispose();
        lease.Dispose();
    }

    bool IResponder.Send(string s)
    {
        transmit(s);
        heartbeats.NoteSent();
        return true;
    }

    void IResponder.Disconnect() => Closed ??= reasonToClose;

    void IApplication.FromApp(Message message, SessionID sessionID)
    {
        CountTaken(message);
        heartbeats.NoteHeard();
        requests.Enqueue(message);
    }

    void IApplication.FromAdmin(Message message, SessionID sessionID)
    {
        CountTaken(message);
        heartbeats.NoteHeard();
        if (message.Type() == MsgType.Logon)
        {
            // Told that there are no heartbeats, QuickFIX leaves them to us. The answer gets the true interval back.
            heartbeats.IntervalSeconds = Math.Max(0, message.GetInt(Tag.HeartBtInt));
            message.With(Tag.HeartBtInt, 0);
            subIds = (message.Header.Find(Tag.TargetSubId), message.Header.Find(Tag.SenderSubId));
            isReset = message.Find(Tag.ResetSeqNumFlag) == "Y";
        }
        else if (message.Type() == MsgType.Logout && reasonToClose.Detail == "")
        {
            reasonToClose = new Close(DisconnectCause.Logout, "it logged out");
        }
    }

    void IApplication.ToApp(Message message, SessionID sessionID) => Address(message);

    void IApplication.ToAdmin(Message message, SessionID sessionID)
    {
        Address(message);
        if (message.Type() == MsgType.Logout)
            heartbeats.NoteLogoutSent();
        switch (message.Type())
        {
            // The store gave QuickFIX no messages to resend, so this would fill over those that the connection is sending.
            case MsgType.SequenceReset:
                throw new DoNotSend();
            case MsgType.Logon:
                message.With(Tag.HeartBtInt, heartbeats.IntervalSeconds).With(Tag.ResetSeqNumFlag, isReset ? "Y" : null);
                break;
            case MsgType.Logout when reasonToClose.Detail == "":
                reasonToClose =
                    new Close(DisconnectCause.Protocol, message.Find(Tag.Text) ?? "a message had the wrong CompIDs or SendingTime");
                break;
        }
    }

    // The session's actor looks at the state after each message, so it needs none of these.
    void IApplication.OnCreate(SessionID sessionID)
    {
    }

    void IApplication.OnLogon(SessionID sessionID)
    {
    }

    void IApplication.OnLogout(SessionID sessionID)
    {
    }

    private static ulong? NumberIn(string text)
    {
        try
        {
            return new Message(text, validate: false).Header.GetULong(Tag.MsgSeqNum);
        }
        catch (Exception error) when (IsGarbling(error))
        {
            return null;
        }
    }

    // What waited beyond a gap is taken as soon as the gap closes, so the rest of the resend repeats it. FIX says to ignore a repeat,
    // but QuickFIX rejects one that is a gap fill.
    private bool IsRepeatedGapFill(string text) =>
        Message.GetMsgType(text) == MsgType.SequenceReset && new Message(text) is var reset
        && reset.Find(Tag.GapFillFlag) == "Y" && reset.Header.Find(Tag.PossDupFlag) == "Y"
        && Math.Max(reset.Header.GetULong(Tag.MsgSeqNum) + 1, reset.GetULong(Tag.NewSeqNo)) <= (ulong)ledger.NextInbound;

    // Gives the reason to hang up, if this message is one too many.
    private string? CountOutOfSequence(string text, bool isGarbled)
    {
        if ((bytesOutOfSequence += text.Length) > MostOutOfSequence)
            return "over 16 MiB of messages came out of sequence";

        var bytes = MessageBytes + (text.AsSpan().Count('\x01') * FieldBytes) + (4 * text.Length);
        if (isGarbled || NumberIn(text) is not { } number || number <= (ulong)ledger.NextInbound || !bytesBeyondGap.TryAdd(number, bytes)
            || lease.TrySet(lease.Bytes + bytes))
        {
            return null;
        }

        memory.CountRefusal(MemoryUse.Fix);
        return "this node has no memory for more messages out of sequence";
    }

    private void CountTaken(Message message)
    {
        if (bytesBeyondGap.Count > 0 && bytesBeyondGap.Remove(message.Header.GetULong(Tag.MsgSeqNum), out var bytes))
            lease.Set(lease.Bytes - bytes);
    }

    private void Address(Message message) => message.Header.With(Tag.SenderSubId, subIds.Sender).With(Tag.TargetSubId, subIds.Target);
}
