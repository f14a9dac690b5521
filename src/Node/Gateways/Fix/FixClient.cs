using Halftick.Node.Formats.Text;
using QuickFix;
using QuickFix.Logger;
using QuickFix.Store;
using QuickFix.Transport;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// A stock QuickFIX initiator, for exercises and benchmarks. It resets the session at its first logon. After that it goes round the
/// nodes whenever it is disconnected, and recovers by FIX's resends alone.
/// </summary>
internal sealed class FixClient : IApplication, IDisposable
{
    private readonly SocketInitiator initiator;
    private readonly Session session;
    private readonly Action<Message> receive;
    private volatile int logons;

    /// <param name="receive">Is given each report and reject, in sequence, on one thread.</param>
    /// <param name="mayResend">False spares the memory of a long run that no fault will interrupt.</param>
    public FixClient(SessionName name, IReadOnlyList<HostPort> nodes, Action<Message> receive, int heartbeatSeconds, bool mayResend = true)
    {
        this.receive = receive;
        var id = QuickFixSetup.NewId(name.Client, name.Target);
        var settings = QuickFixSetup.Settings(id,
        [
            ("ConnectionType", "initiator"), ("ReconnectInterval", "1"), ("HeartBtInt", $"{heartbeatSeconds}"),
            ("LogonTimeout", $"{2 * heartbeatSeconds}"), ("PersistMessages", mayResend ? "Y" : "N"),
            .. nodes.Select((node, index) => (Node: node, Suffix: index == 0 ? "" : $"{index}")).SelectMany(place => new[]
            {
                ($"SocketConnectHost{place.Suffix}", place.Node.Host), ($"SocketConnectPort{place.Suffix}", $"{place.Node.Port}"),
            }),
        ]);
        initiator = new SocketInitiator(this, new MemoryStoreFactory(), settings, (ILogFactory?)null, QuickFixSetup.Messages);
        initiator.Start();
        session = Session.LookupSession(id)!;
    }

    public int Logons => logons;

    /// <summary>A request, with its TransactTime.</summary>
    public static Message Request(string type, string clOrdId) =>
        FixFields.Create(type).With(Tag.ClOrdId, clOrdId).With(Tag.TransactTime, DateTimeOffset.UtcNow);

    /// <summary>Call it only after the first logon. While there is no connection, the message waits for the node to ask for it.</summary>
    public void Send(Message request)
    {
        try
        {
            session.Send(request);
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException or ApplicationException)
        {
            // It was numbered and stored before the write failed, and the reading thread will find the connection gone.
        }
    }

    public void Dispose() => initiator.Dispose();

    void IApplication.ToAdmin(Message message, SessionID sessionID)
    {
        if (message.Type() == MsgType.Logon && logons == 0)
            message.With(Tag.ResetSeqNumFlag, "Y");
    }

    void IApplication.FromAdmin(Message message, SessionID sessionID)
    {
        if (message.Type() == MsgType.Reject)
            receive(message);
    }

    void IApplication.FromApp(Message message, SessionID sessionID) => receive(message);

    void IApplication.OnLogon(SessionID sessionID) => Interlocked.Increment(ref logons);

    void IApplication.ToApp(Message message, SessionID sessionID)
    {
    }

    void IApplication.OnCreate(SessionID sessionID)
    {
    }

    void IApplication.OnLogout(SessionID sessionID)
    {
    }
}
