using System.Globalization;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// What a Logon must be. QuickFIX resets a session before it looks at the rest of the message, so it sees none that would be refused.
/// </summary>
internal static class LogonRules
{
    private static readonly TimeSpan LargestClockError = TimeSpan.FromMinutes(2);

    /// <summary>Why it is refused, as a clause for the log; null if it is in order.</summary>
    public static string? RefusalOf(WireMessage logon, SessionName session)
    {
        if (logon.BeginString != QuickFixSetup.BeginString)
            return $"its Logon has the BeginString (8) {Words.Quoted(logon.BeginString)}, and only {QuickFixSetup.BeginString} is spoken";
        if (MessageRules.BreachIn(logon) is var (cause, tag))
            return $"its Logon is malformed at tag {tag}: {cause.Description}";
        if ((logon.Find(Tag.SenderCompId), logon.Find(Tag.TargetCompId)) != (session.Client, session.Target))
            return "its Logon has another session's SenderCompID (49) or TargetCompID (56)";
        if (!ushort.TryParse(logon.Find(Tag.HeartBtInt), NumberStyles.None, CultureInfo.InvariantCulture, out _))
            return "its Logon has no HeartBtInt (108) from 0 to 65,535";
        if (logon.Find(Tag.ResetSeqNumFlag) is not (null or "Y" or "N"))
            return "its Logon's ResetSeqNumFlag (141) is neither Y nor N";
        if (logon.Number is not > 0)
            return "its Logon's MsgSeqNum (34) is not a number from 1 up";

        // The session would ask for the numbers before it, and the client would answer with orders that have been carried out.
        if (logon.IsSet(Tag.ResetSeqNumFlag) && logon.Number != 1)
            return $"its Logon has ResetSeqNumFlag (141) with the MsgSeqNum (34) {logon.Number}, which must then be 1";

        // A second short of QuickFIX's own limit, which it checks a moment later.
        var error = (FixFields.TimeIn(logon.Find(Tag.SendingTime)!) - DateTime.UtcNow)?.Duration();
        return error is null ? "its Logon's SendingTime (52) is not of the form 20260105-14:30:00.000"
            : error > LargestClockError - TimeSpan.FromSeconds(1)
                ? $"its Logon's SendingTime (52) is {error.Value.TotalSeconds:N0} s from this node's clock, in UTC: the most is two minutes"
            : null;
    }
}
