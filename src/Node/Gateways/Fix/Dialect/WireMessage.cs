using System.Collections.Frozen;
using System.Globalization;
using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// A client's message as its fields, in the order in which they came. Without a dictionary QuickFIX knows no data field and no repeating
/// group, and loses that order, so it is given only what has been read here.
/// </summary>
internal sealed class WireMessage
{
    private const char Delimiter = '\x01';
    private const int BodyLength = 9, CheckSum = 10;

    // FIX 4.2's data fields, which may hold the delimiter, each under the tag that gives its length.
    private static readonly FrozenDictionary<int, int> DataByLength =
        new[] { 90, 95, 212, 348, 350, 352, 354, 356, 358, 360, 362, 364, 445 }
            .Select(tag => KeyValuePair.Create(tag, tag + 1)).Append(KeyValuePair.Create(93, 89)).ToFrozenDictionary();

    private static readonly FrozenSet<int> DataTags = [.. DataByLength.Keys, .. DataByLength.Values];

    private readonly List<Field> fields;

    private WireMessage(string beginString, List<Field> fields)
    {
        (BeginString, this.fields, Type) = (beginString, fields, fields[0].Value);
        Number = long.TryParse(Find(Tag.MsgSeqNum), NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    public string BeginString { get; }

    public string Type { get; }

    /// <summary>Null if it has no MsgSeqNum that can be read.</summary>
    public long? Number { get; }

    /// <summary>From the MsgType to the last field before the checksum.</summary>
    public IReadOnlyList<Field> Fields => fields;

    /// <summary>Null if garbled: a tag is no number, it does not start with 8, 9 and 35, or its length or checksum is wrong.</summary>
    public static WireMessage? Parse(string text)
    {
        List<Field> fields = new(24);
        var (bodyStart, lastStart) = (0, 0);
        for (var start = 0; start < text.Length;)
        {
            var equals = text.IndexOf('=', start);
            if (equals < 0 || NumberIn(text.AsSpan(start, equals - start)) is not { } tag)
                return null;
            var end = EndOfData(text, equals + 1, tag, fields) ?? text.IndexOf(Delimiter, equals);
            if (end < 0)
                return null;
            fields.Add(new Field(tag, text[(equals + 1)..end]));
            (bodyStart, lastStart, start) = (fields.Count == 2 ? end + 1 : bodyStart, start, end + 1);
        }

        return fields is [(Tag.BeginString, var version), (BodyLength, var length), (Tag.MsgType, _), .., (CheckSum, var sum)]
            && NumberIn(length) == lastStart - bodyStart && NumberIn(sum) == SumOf(text.AsSpan(0, lastStart))
                ? new WireMessage(version, fields[2..^1])
                : null;
    }

    /// <summary>What <see cref="ToMessage"/> made a message from, which still has its repeating groups.</summary>
    public static WireMessage Of(Message message) => ((Flattened)message).Wire;

    public string? Find(int tag) => fields.Find(field => field.Tag == tag).Value;

    public bool IsSet(int flag) => Find(flag) == "Y";

    public WireMessage Without(Func<int, bool> isLeftOut) => new(BeginString, fields.FindAll(field => !isLeftOut(field.Tag)));

    /// <summary>Each tag once, and without the data fields, which hold only text, a password or a signature.</summary>
    public Message ToMessage()
    {
        Message message = new Flattened(this);
        message.Header.With(Tag.BeginString, BeginString);
        foreach (var (tag, value) in fields.Where(field => !DataTags.Contains(field.Tag)))
        {
            var part = Message.IsHeaderField(tag, null) ? message.Header : (FieldMap)message;
            if (!part.IsSetField(tag))
                part.With(tag, value);
        }

        return message;
    }

    private static int? NumberIn(ReadOnlySpan<char> text) =>
        int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static int SumOf(ReadOnlySpan<char> text)
    {
        var sum = 0;
        foreach (var character in text)
            sum += character;
        return sum % 256;
    }

    // A length that does not end at a delimiter is passed over, and the field is read as any other.
    private static int? EndOfData(string text, int start, int tag, List<Field> before) =>
        before is [.., var last] && DataByLength.TryGetValue(last.Tag, out var data) && data == tag
        && NumberIn(last.Value) is >= 0 and var length && length < text.Length - start && text[start + length] == Delimiter
            ? start + length
            : null;

    private sealed class Flattened(WireMessage wire) : Message
    {
        public WireMessage Wire => wire;
    }
}
