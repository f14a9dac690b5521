using System.Globalization;
using Halftick.Node.Gateways.Fix;
using QuickFix;

namespace Halftick.Node.Tests.Simulation;

/// <summary>The client's half of FIX's session layer. It shares no code with the node's, which is QuickFIX.</summary>
/// <param name="heard">Is given each application message once, in order.</param>
internal sealed class FixSessionClient(World world, SessionName name, Action<Message> heard)
{
    private const int EncryptMethod = 98;

    // By sequence number. A session message is not sent again, and is null.
    private readonly List<Message?> sent = [];
    private FixConnection? connection;
    private long expected = 1;
    private bool hasAskedForResend;
    private bool mustReset;

    public bool IsLoggedOn { get => field && connection!.IsOpen; private set; }

    public bool StaysAway { get; set; }

    /// <summary>When it last found that the node's numbers had gone back, and started its own again.</summary>
    public TimeSpan? ResetAt { get; private set; }

    public async Task StayConnectedAsync()
    {
        var scheduler = world.Scheduler;
        for (; world.Nodes.Count > 0; await scheduler.Delay(scheduler.Between(0, 200)))
        {
            if (StaysAway)
                connection?.Close(isClients: true);
            else if (connection?.IsOpen != true)
                LogOn();
            else if (world.Strikes(FaultKind.ConnectionDropped))
                connection.Close(isClients: scheduler.Chance(0.5));

            // As the session directory does.
            var node = scheduler.OneOf(world.Nodes);
            world.Route(node, SessionJournal.PersistenceIdOf(name), new WakeSession(name), Akka.Actor.ActorRefs.Nobody);
        }
    }

    /// <summary>While there is no connection, the message waits for the node to ask for it.</summary>
    public void Send(Message request)
    {
        sent.Add(request);
        if (IsLoggedOn && !world.Strikes(FaultKind.FixMessageSkipped))
            Transmit(request, sent.Count, isRepeat: false);
    }

    /// <summary>The node must never carry it out.</summary>
    public void SendAndWithdraw(Message request)
    {
        sent.AddRange([null, null]);
        Transmit(request, sent.Count, isRepeat: false);
        Resend(sent.Count - 1);
    }

    private static long NumberIn(FieldMap fields, int tag) => long.Parse(fields.GetString(tag), CultureInfo.InvariantCulture);

    private static Message Logon(bool resets) =>
        FixFields.Create(MsgType.Logon).With(EncryptMethod, "0").With(Tag.HeartBtInt, "3").With(Tag.ResetSeqNumFlag, resets ? "Y" : null);

    private void LogOn()
    {
        connection = new FixConnection(world, world.Scheduler.OneOf(world.Nodes), name, Receive);
        (IsLoggedOn, hasAskedForResend) = (false, false);
        if (world.Strikes(FaultKind.FixLogonRefused))
        {
            var isLate = world.Scheduler.Chance(0.5);
            Transmit(Logon(resets: true), isLate ? 1 : sent.Count + 2, isRepeat: false, TimeSpan.FromMinutes(isLate ? 10 : 0));
            return;
        }

        if (mustReset)
        {
            sent.Clear();
            (expected, ResetAt) = (1, world.Scheduler.Now);
        }

        SendAdmin(Logon(mustReset));
    }

    private void SendAdmin(Message message)
    {
        sent.Add(null);
        Transmit(message, sent.Count, isRepeat: false);
    }

    // The node compares SendingTime with the machine's clock.
    private void Transmit(Message message, long number, bool isRepeat, TimeSpan clockError = default)
    {
        message.Header.With(Tag.BeginString, QuickFixSetup.BeginString).With(Tag.SenderCompId, name.Client)
            .With(Tag.TargetCompId, name.Target).With(Tag.MsgSeqNum, number).With(Tag.SendingTime, DateTimeOffset.UtcNow + clockError);
        if (isRepeat)
            message.Header.With(Tag.PossDupFlag, "Y").With(Tag.OrigSendingTime, DateTimeOffset.UnixEpoch);
        connection!.Send(message.ConstructString());
    }

    private void Receive(string text)
    {
        var message = new Message(text, validate: false);
        var (number, type) = (NumberIn(message.Header, Tag.MsgSeqNum), message.Type());
        if (number < expected || message.Find(Tag.Text)?.StartsWith("MsgSeqNum too low", StringComparison.Ordinal) == true)
        {
            mustReset |= message.Header.Find(Tag.PossDupFlag) != "Y";
            if (mustReset)
                connection!.Close(isClients: true);
            return;
        }

        if (type == MsgType.Logon)
            (IsLoggedOn, mustReset) = (true, false);
        else if (type == MsgType.ResendRequest)
            Resend(NumberIn(message, Tag.BeginSeqNo));
        else if (type == MsgType.TestRequest)
            SendAdmin(FixFields.Create(MsgType.Heartbeat).With(Tag.TestReqId, message.Find(Tag.TestReqId)));

        // What comes beyond a gap is left for the resend to bring.
        if (number > expected)
        {
            if (!hasAskedForResend && IsLoggedOn)
                SendAdmin(FixFields.Create(MsgType.ResendRequest).With(Tag.BeginSeqNo, expected).With(Tag.EndSeqNo, 0));
            hasAskedForResend = true;
            return;
        }

        expected = type == MsgType.SequenceReset ? NumberIn(message, Tag.NewSeqNo) : number + 1;
        if (type == MsgType.Reject || !Message.IsAdminMsgType(type))
            heard(message);
    }

    private void Resend(long first)
    {
        for (int number = (int)first, next; number <= sent.Count; number = next)
        {
            for (next = number + 1; sent[number - 1] is null && next <= sent.Count && sent[next - 1] is null;)
                next++;
            var fill = FixFields.Create(MsgType.SequenceReset).With(Tag.GapFillFlag, "Y").With(Tag.NewSeqNo, next);
            if (!world.Strikes(FaultKind.FixMessageSkipped))
                Transmit(sent[number - 1] ?? fill, number, isRepeat: true);
        }
    }
}
