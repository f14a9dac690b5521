using Halftick.Node.Cluster.Memory;
using QuickFix;
using QuickFix.Logger;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// FIX's session layer: logon, heartbeats, gaps and rejects. It is QuickFIX's own, run without its sockets and threads, so that its
/// sequence numbers change in the same ledger, and become durable in the same row, as the orders that they count. It is
/// given messages in sequence: those beyond a gap wait in the <see cref="InboundGap"/>.
/// </summary>
internal sealed class SessionLayer : IApplication, IResponder, IDisposable
{
    private readonly SessionLedger ledger;
    private readonly ThreadedSocketAcceptor factory;
    private readonly Session session;
    private readonly LedgerStore store;
    private readonly TimeProvider clock;
    private readonly Action<string> transmit;
    private readonly Queue<Message> requests = new();
    private readonly Heartbeats heartbeats;
    private readonly InboundGap gap;
    private (string? Sender, string? Target) subIds;
    private Close reasonToClose = new(DisconnectCause.Protocol, "");
    private bool isReset;
    private bool wasLastQueued;

    public SessionLayer(
        SessionLedger ledger, Action<string> transmit, Action<Resend> resend, TimeProvider clock, MemoryBudget? memory = null)
    {
        (this.ledger, this.transmit, this.clock, store) = (ledger, transmit, clock, new LedgerStore(ledger, resend));
        (heartbeats, gap) = (new Heartbeats(clock), new InboundGap(clock, memory ?? MemoryBudget.Unlimited));

        // Only an acceptor can make a session. This one is never started, so it listens nowhere.
        var id = QuickFixSetup.NewId(ledger.Name.Target, ledger.Name.Client);
        var settings = QuickFixSetup.Settings(id, ("ConnectionType", "acceptor"), ("SocketAcceptPort", "0"));
        factory = new ThreadedSocketAcceptor(this, store, settings, (ILogFactory?)null, QuickFixSetup.Messages);
        session = Session.LookupSession(id)!;
    }

    public bool IsLoggedOn => session.IsLoggedOn;

    /// <summary>Why it has hung up, if it has since the last <see cref="Hangup"/>.</summary>
    public Close? Closed { get; private set; }

    /// <summary>Takes one message from the wire, and gives the application messages that are now in sequence.</summary>
    public Queue<Message> Receive(WireMessage message, string text)
    {
        if (!session.HasResponder)
            session.SetResponder(this);
        heartbeats.NoteHeard();
        if (message.Type == MsgType.Logon)
            LogOn(message);
        else if (session.IsLoggedOn)
            Sequence(message, text);

        for (wasLastQueued = false; session.IsLoggedOn && gap.Take(ledger.NextInbound) is { } queued; wasLastQueued = true)
        {
            if (queued == "")
                ledger.NextInbound++;
            else
                Act(WireMessage.Parse(queued)!);
        }

        if (!session.IsLoggedOn)
            session.Disconnect("");
        return requests;
    }

    /// <summary>Numbers and stores a message, and transmits it if the client is there.</summary>
    public void Send(Message message) => session.Send(message);

    /// <summary>Says which request the messages that follow answer, so that a Reject can be found by its ClOrdID.</summary>
    public void Answer(string? clOrdId) => store.Answering = clOrdId;

    /// <summary>Logs the client out, if it is there, and starts the numbers again.</summary>
    public void EndDay()
    {
        const string Why = "the session's day has ended";
        if (session.IsLoggedOn)
            LogOut(new Close(DisconnectCause.Logout, Why), $"Log on again with MsgSeqNum 1: {Why}.");
        ledger.StartDay(clock.GetUtcNow());
    }

    /// <summary>Sends the heartbeat, test request or Resend Request that is due, or gives up on a client that does not answer.</summary>
    public void Tick()
    {
        if (gap.IsHopeless(ledger.NextInbound))
            LogOut($"message {ledger.NextInbound} was asked for {InboundGap.MostAsks} times, and did not come");
        AskIfDue(isAtMessage: false);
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
        (Closed, reasonToClose) = (null, new Close(DisconnectCause.Protocol, ""));
        heartbeats.NoteHangup();
        gap.Clear();
    }

    public void Dispose()
    {
        factory.Dispose();
        gap.Dispose();
    }

    bool IResponder.Send(string s)
    {
        transmit(s);
        heartbeats.NoteSent();
        return true;
    }

    void IResponder.Disconnect() => Closed ??= reasonToClose;

    void IApplication.FromApp(Message message, SessionID sessionID) => requests.Enqueue(message);

    void IApplication.FromAdmin(Message message, SessionID sessionID)
    {
        if (message.Type() == MsgType.Logon)
        {
            // Told that there are no heartbeats, QuickFIX leaves them to us. The answer gets the true interval back.
            heartbeats.IntervalSeconds = message.GetInt(Tag.HeartBtInt);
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

    private void LogOn(WireMessage logon)
    {
        if (LogonRules.RefusalOf(logon, ledger.Name) is { } refusal)
        {
            reasonToClose = new Close(DisconnectCause.Protocol, refusal);
            session.Disconnect("");
            return;
        }

        // A client that starts its numbers again each day does not say so. Refused, it could never log on.
        var seemsRestarted = logon.Number < ledger.NextInbound && logon.Number <= SessionDay.MostFirstNumber;
        if (seemsRestarted && !logon.IsSet(Tag.ResetSeqNumFlag) && !session.IsLoggedOn && ledger.HasDayEnded(clock.GetUtcNow()))
            ledger.StartDay(clock.GetUtcNow());

        // Shown a number that is too high, QuickFIX would put the Logon in its own queue.
        var (message, expected, number) = (logon.ToMessage(), ledger.NextInbound, logon.Number!.Value);
        if (logon.IsSet(Tag.ResetSeqNumFlag))
            gap.Clear();
        var isBeyondGap = number > expected && !logon.IsSet(Tag.ResetSeqNumFlag);
        message.Header.With(Tag.MsgSeqNum, isBeyondGap ? expected : number);
        Pass(message);
        if (!isBeyondGap || !session.IsLoggedOn)
            return;
        ledger.NextInbound = expected;
        Keep(number, "");
    }

    private void Sequence(WireMessage message, string text)
    {
        var (expected, number) = (ledger.NextInbound, message.Number ?? 0);
        var isGapFill = message.Type == MsgType.SequenceReset && message.IsSet(Tag.GapFillFlag);
        switch (message.Type)
        {
            // These are answered whatever their number, but only one that is in sequence counts.
            case MsgType.Logout or MsgType.ResendRequest when number != expected:
                Act(message);
                ledger.NextInbound = expected;
                if (number > expected && session.IsLoggedOn)
                    Keep(number, "");
                break;
            case MsgType.SequenceReset when !isGapFill:
                Act(message);
                break;
            case var _ when number > expected:
                Keep(number, text);
                break;

            // What waited beyond a gap is taken as soon as the gap closes, so the rest of the resend repeats it, or fills over it.
            case MsgType.SequenceReset when number < expected && message.IsSet(Tag.PossDupFlag):
                if (wasLastQueued && long.TryParse(message.Find(Tag.NewSeqNo), out var next))
                    ledger.NextInbound = Math.Max(expected, next);
                break;
            default:
                Act(message);
                break;
        }
    }

    // QuickFIX checks the CompIDs, the time and a number that is too low, and answers the session's own messages.
    private void Act(WireMessage wire)
    {
        wire = ledger.Port.IgnoreUnknownTags ? wire.Without(tag => MessageRules.IsUnknown(wire.Type, tag)) : wire;
        var message = wire.ToMessage();
        Answer(message.Find(Tag.ClOrdId));
        var isNew = wire.Number >= ledger.NextInbound || wire.Type is MsgType.ResendRequest or MsgType.SequenceReset;
        if (wire.BeginString != QuickFixSetup.BeginString)
            Pass(message);
        else if (isNew && MessageRules.BreachIn(wire) is var (cause, tag))
            session.GenerateReject(message, cause, tag);
        else if (Message.IsAdminMsgType(wire.Type))
            Pass(message);
        else if (session.Verify(message))
            ledger.NextInbound++;
    }

    private void Pass(Message message)
    {
        try
        {
            session.Next(message.ConstructString());
        }
        catch (Exception error)
            when (error is QuickFIXException or FieldNotFoundException or FormatException or OverflowException or ArgumentException)
        {
            // A value that QuickFIX cannot read garbles the message. FIX then ignores it, and the next one shows a gap.
        }
    }

    private void Keep(long number, string text)
    {
        if (gap.Add(number, text) is { } excess)
            LogOut(excess);
        AskIfDue(isAtMessage: true);
    }

    private void AskIfDue(bool isAtMessage)
    {
        if (session.IsLoggedOn && gap.TakeAsk(ledger.NextInbound, isAtMessage))
            session.Send(FixFields.Create(MsgType.ResendRequest).With(Tag.BeginSeqNo, ledger.NextInbound).With(Tag.EndSeqNo, 0));
    }

    private void LogOut(string why) =>
        LogOut(new Close(DisconnectCause.Protocol, why), $"Log on again, and resend from {ledger.NextInbound}: {why}.");

    private void LogOut(Close close, string text)
    {
        reasonToClose = close;
        session.Send(FixFields.Create(MsgType.Logout).With(Tag.Text, text));
        session.Disconnect("");
    }

    private void Address(Message message) => message.Header.With(Tag.SenderSubId, subIds.Sender).With(Tag.TargetSubId, subIds.Target);
}
