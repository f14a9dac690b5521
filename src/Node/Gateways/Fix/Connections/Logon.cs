using System.Globalization;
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
        var message = Parse(text);
        if (message?.Header.Find(Tag.MsgType) != MsgType.Logon || message.Header.Find(Tag.BeginString) != QuickFixSetup.BeginString)
            throw new DisconnectException(
                DisconnectCause.Garbage, "its first message is not a FIX.4.2 Logon with a right length and checksum");
        if (!ushort.TryParse(message.Find(Tag.HeartBtInt), NumberStyles.None, CultureInfo.InvariantCulture, out _))
            throw new DisconnectException(DisconnectCause.Protocol, "its Logon has no HeartBtInt (108) from 0 to 65,535");

        var (client, target) = (message.Header.Find(Tag.SenderCompId) ?? "", message.Header.Find(Tag.TargetCompId) ?? "");
        if (SessionName.Of(client, target) is not { } session || !ports.Has(session))
        {
            throw new DisconnectException(
                DisconnectCause.UnknownSession,
                $"no port has the SenderCompID {Words.Quoted(client)} and the TargetCompID {Words.Quoted(target)}");
        }

        var port = ports.Admit(session, message.Find(Tag.Password) ?? message.Find(Tag.RawData) ?? "")
            ?? throw new DisconnectException(DisconnectCause.Password, $"its Logon as {session} has a wrong password, or none, in tag 554");
        return new Logon(message, session, port);
    }

    private static Message? Parse(string text)
    {
        try
        {
            return new Message(text);
        }
        catch (Exception error) when (SessionLayer.IsGarbling(error))
        {
            return null;
        }
    }
}
