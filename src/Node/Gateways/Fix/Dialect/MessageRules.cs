using System.Collections.Frozen;
using System.Globalization;
using QuickFix;
using static QuickFix.FixValues.SessionRejectReason;
using RejectCause = QuickFix.FixValues.SessionRejectReason;

namespace Halftick.Node.Gateways.Fix;

/// <summary>Why a message gets a Reject (35=3).</summary>
/// <param name="Tag">Zero if no one tag is at fault.</param>
internal sealed record Breach(RejectCause Cause, int Tag);

/// <summary>What FIX 4.2 asks of the form of any message. What a request means is for <see cref="OrderEntry"/> to judge.</summary>
internal static class MessageRules
{
    public const int LastTagOfFix42 = 446;

    private const string TypesOfFix42 = "0123456789ABCDEFGHJKLMNPQRSTVWXYZabcdefghijklm";

    private static readonly int[] RequiredHeader = [Tag.SenderCompId, Tag.TargetCompId, Tag.MsgSeqNum, Tag.SendingTime];
    private static readonly int[] Unsigned = [Tag.OrderQty, Tag.Price, Tag.MinQty, Tag.MaxFloor];

    // A Logon and a Logout are not here: clients add all manner of tags to those, and none changes what they ask.
    private static readonly FrozenDictionary<string, int[]> SessionBodies = new Dictionary<string, int[]>
    {
        [MsgType.Heartbeat] = [Tag.TestReqId],
        [MsgType.TestRequest] = [Tag.TestReqId],
        [MsgType.ResendRequest] = [Tag.BeginSeqNo, Tag.EndSeqNo],
        [MsgType.SequenceReset] = [Tag.GapFillFlag, Tag.NewSeqNo],
        [MsgType.Reject] = [Tag.RefSeqNum, Tag.RefTagId, Tag.RefMsgType, Tag.SessionRejectReason, Tag.Text, 354, 355],
    }.ToFrozenDictionary();

    // The repeating groups of the messages that we read: allocations, parties, trading sessions, and a Logon's message types.
    private static readonly (int Count, int[] Members)[] Groups =
        [(78, [79, 80]), (453, [448, 447, 452]), (386, [336]), (384, [Tag.RefMsgType, 385])];

    /// <summary>Whether a port that ignores unknown tags passes over this one.</summary>
    public static bool IsUnknown(string type, int tag) => !Message.IsHeaderField(tag, null) && !Message.IsTrailerField(tag)
        && (RequestTags.Allowed.TryGetValue(type, out var allowed) ? !allowed.Contains(tag) && !RequestTags.Unmodelled.Contains(tag)
            : tag > LastTagOfFix42);

    public static Breach? BreachIn(WireMessage message)
    {
        if (message.Type is not ['U', ..] && (message.Type is not [var letter] || !TypesOfFix42.Contains(letter)))
            return new Breach(INVALID_MSGTYPE, 0);

        var (hasBodyBegun, body) = (false, SessionBodies.GetValueOrDefault(message.Type));
        foreach (var (tag, value) in message.Fields)
        {
            var isBody = !Message.IsHeaderField(tag, null) && !Message.IsTrailerField(tag);
            if (tag < 1 || (isBody && body?.Contains(tag) == false))
                return new Breach(tag is < 1 or > LastTagOfFix42 ? INVALID_TAG_NUMBER : TAG_NOT_DEFINED_FOR_THIS_MESSAGE_TYPE, tag);
            if (value == "")
                return new Breach(TAG_SPECIFIED_WITHOUT_A_VALUE, tag);
            if (hasBodyBegun && RequiredHeader.Contains(tag))
                return new Breach(TAG_SPECIFIED_OUT_OF_REQUIRED_ORDER, tag);
            if (value[0] == '+' && Unsigned.Contains(tag))
                return new Breach(INCORRECT_DATA_FORMAT_FOR_VALUE, tag);
            hasBodyBegun |= isBody;
        }

        if (Array.Find(RequiredHeader, tag => message.Find(tag) is null) is > 0 and var missing)
            return new Breach(REQUIRED_TAG_MISSING, missing);

        // Any other type is refused as a whole, and we do not know its groups.
        return RequestTags.Allowed.ContainsKey(message.Type) || Message.IsAdminMsgType(message.Type) ? RepeatIn(message) : null;
    }

    private static Breach? RepeatIn(WireMessage message)
    {
        HashSet<int> seen = new(message.Fields.Count), repeatable = [];
        foreach (var (count, members) in Groups)
        {
            if (message.Find(count) is not { } stated)
                continue;
            if (stated != message.Fields.Count(field => field.Tag == members[0]).ToString(CultureInfo.InvariantCulture))
                return new Breach(INCORRECT_NUM_IN_GROUP_COUNT_FOR_REPEATING_GROUP, count);
            repeatable.UnionWith(members);
        }

        return message.Fields.FirstOrDefault(field => !seen.Add(field.Tag) && !repeatable.Contains(field.Tag)) is { Tag: > 0 } repeated
            ? new Breach(TAG_APPEARS_MORE_THAN_ONCE, repeated.Tag)
            : null;
    }
}
