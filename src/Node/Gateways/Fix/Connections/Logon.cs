using Halftick.Node.Formats.Text;
using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// A connection's first message, checked before any session sees it. As FIX advises, a refusal is a disconnect with no message: a
/// Logout would use up a sequence number at the client that no session has counted.
/// </summary>
internal sealed record Logon(Message Message, SessionName Session, FixPort Port)
{
    /// <exception cref="DisconnectException">It is refused.</exception>
    public static Logon Admit(string text, FixPorts ports)
    {
        if (WireMessage.Parse(text) is not { } message)
            throw new DisconnectException(DisconnectCause.Garbage, "its first message is garbled, as by a wrong length or checksum");
        if (message.BeginString != QuickFixSetup.BeginString)
            throw new DisconnectException(DisconnectCause.Garbage, LogonRules.RefusalOf(message, session: default)!);
        if (message.Type != MsgType.Logon)
            throw new DisconnectException(DisconnectCause.Garbage, $"its first message is 35={Words.Quoted(message.Type)}, not a Logon");

        var (client, target) = (message.Find(Tag.SenderCompId) ?? "", message.Find(Tag.TargetCompId) ?? "");
        if (SessionName.Of(client, target) is not { } session || !ports.Has(session))
        {
            throw new DisconnectException(DisconnectCause.UnknownSession, VenueCodes.TargetOf(target)?.IsKnown != true
                ? $"its TargetCompID (56) is {Words.Quoted(target)}, and must be BATS for BZX, BYXX for BYX, EDGA, EDGX, "
                    + "or an outside venue of its port, such as NYSE"
                : $"no port has the SenderCompID {Words.Quoted(client)} and the TargetCompID {Words.Quoted(target)}");
        }

        var port = ports.Admit(session, message.Find(Tag.Password) ?? message.Find(Tag.RawData) ?? "")
            ?? throw new DisconnectException(DisconnectCause.Password, $"its Logon as {session} has a wrong password, or none, in tag 554");
        return LogonRules.RefusalOf(message, session) is { } refusal
            ? throw new DisconnectException(DisconnectCause.Protocol, refusal)
            : new Logon(message.ToMessage(), session, port);
    }
}
