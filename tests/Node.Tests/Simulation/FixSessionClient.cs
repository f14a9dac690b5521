using System.Globalization;
using Halftick.Node.Gateways.Fix;
using QuickFix;

namespace Halftick.Node.Tests.Simulation;

/// <summary>The client's half of FIX's session layer. It shares no code with the node's, which is QuickFIX.</summary>
/// <param name="heard">Is given each application message once, in order.</param>
internal sealed class FixSessionClient(World world, SessionName name, Action<Message> heard)
{
    private const int BeginSeqNo = 7, EndSeqNo = 16, EncryptMethod = 98, TestReqId = 112;
    private const string Heartbeat = "0", TestRequest = "1", ResendRequest = "2";

    // By sequence number. A session message is not sent again, and is null.
    private readonly List<Message?> sent = [];
    private FixConnection? connection;
    private long expected = 1;
    private bool hasAskedForResend;
    private bool mustReset;

    public bool IsLoggedOn { get => field && connection!.IsOpen; private set; }

    /// <summary>When it last found that the node's numbers had gone back, and started its own again.</summary>
    public TimeSpan? ResetAt { get; private set; }

    public async Task StayConnectedAsync()
    {
        var scheduler = world.Scheduler;
        for (; world.Nodes.Count > 0; await scheduler.Delay(scheduler.Between(0, 200)))
        {
            if (connection?.IsOpen != true)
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
        if (IsLoggedOn)
            Transmit(request, sent.Count, isRepeat: false);
    }

    private static long NumberIn(FieldMap fields, int tag) => long.Parse(fields.GetString(tag), CultureInfo.InvariantCulture);

    private void LogOn()
    {
        connection = new FixConnection(world, world.Scheduler.OneOf(world.Nodes), name, Receive);
        (IsLoggedOn, hasAskedForResend) = (false, false);
        if (mustReset)
        {
            sent.Clear();
            (expected, ResetAt) = (1, world.Scheduler.Now);
        }

        SendAdmin(FixFields.Create(MsgType.Logon)
            .With(EncryptMethod, "0").With(Tag.HeartBtInt, "3").With(Tag.ResetSeqNumFlag, mustReset ? "Y" : null));
    }

    private void SendAdmin(Message message)
    {
        sent.Add(null);
        Transmit(message, sent.Count, isRepeat: false);
    }

    // The node compares SendingTime with the machine's clock.
    private void Transmit(Message message, long number, bool isRepeat)
    {
        message.Header.With(Tag.BeginString, QuickFixSetup.BeginString).With(Tag.SenderCompId, name.Client)
            .With(Tag.TargetCompId, name.Target).With(Tag.MsgSeqNum, number).With(Tag.SendingTime, DateTimeOffset.UtcNow);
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
        else if (type == ResendRequest)
            Resend(NumberIn(message, BeginSeqNo));
        else if (type == TestRequest)
            SendAdmin(FixFields.Create(Heartbeat).With(TestReqId, message.Find(TestReqId)));

        // What comes beyond a gap is left for the resend to bring.
        if (number > expected)
        {
            if (!hasAskedForResend && IsLoggedOn)
                SendAdmin(FixFields.Create(ResendRequest).With(BeginSeqNo, expected).With(EndSeqNo, 0));
            hasAskedForResend = true;
            return;
        }

        expected = type == MsgType.SequenceReset ? NumberIn(message, Tag.NewSeqNo) : number + 1;
        if (type == MsgType.Reject || !Message.IsAdminMsgType(type))
            heard(message);
    }

    private void Resend(long first)
    {
        for (var number = first; number <= sent.Count; number++)
        {
            var fill = FixFields.Create(MsgType.SequenceReset).With(Tag.GapFillFlag, "Y").With(Tag.NewSeqNo, number + 1);
            Transmit(sent[(int)number - 1] ?? fill, number, isRepeat: true);
        }
    }
}
