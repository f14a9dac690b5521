using Halftick.Node.Formats.Text;

namespace Halftick.Node.Gateways.Fix;

/// <summary>Refuses a Market Data Request, or ends it.</summary>
/// <param name="cause">Its MDReqRejReason (281), if FIX 4.2 has one that fits.</param>
internal sealed class MarketDataException(string? cause, string sentence) : Exception(sentence)
{
    public const string UnknownSymbol = "0", DuplicateId = "1", NoBandwidth = "2", RequestType = "4", Depth = "5", UpdateType = "6";
    public const string Aggregation = "7", EntryType = "8";

    public string? Cause => cause;
}

/// <summary>A symbol, and tags 55 and 65 as the client spelt it.</summary>
internal sealed record Instrument(Symbol Symbol, string Root, string? Suffix);

/// <summary>A Market Data Request (35=V) for a snapshot or a subscription.</summary>
/// <param name="Sides">Those of the quotes that it wants.</param>
internal sealed record MarketDataRequest(
    string Id, bool Subscribes, bool IsIncremental, IReadOnlyList<Side> Sides, bool WantsTrades, IReadOnlyList<Instrument> Instruments)
{
    public const string Snapshot = "0", Subscribe = "1", Unsubscribe = "2";
    public const string Bid = "0", Offer = "1", Trade = "2";

    /// <exception cref="MarketDataException">It asks for what is not served, or is not well formed.</exception>
    public static MarketDataRequest Read(string id, WireMessage message)
    {
        Check(Tag.SubscriptionRequestType, MarketDataException.RequestType, "0 for a snapshot, 1 to subscribe or 2 to stop", "0", "1");
        Check(Tag.MarketDepth, MarketDataException.Depth, "1, the top of each book. Depth is on the PITCH and WebSocket feeds", "1");
        Check(Tag.MdUpdateType, MarketDataException.UpdateType, "0 for full refreshes or 1 for incremental ones", null, "0", "1");
        Check(Tag.AggregatedBook, MarketDataException.Aggregation, "Y: a quote is not split into orders", null, "Y");

        var types = Members(message, Tag.NoMdEntryTypes, Tag.MdEntryType).ConvertAll(at => message.Fields[at].Value);
        if (types.Find(type => type is not (Bid or Offer or Trade)) is { } other)
            throw Refusal(Tag.MdEntryType, other, MarketDataException.EntryType, "0 for bids, 1 for offers or 2 for trades");

        return new MarketDataRequest(
            id, message.Find(Tag.SubscriptionRequestType) == Subscribe, message.Find(Tag.MdUpdateType) == "1",
            [.. Enum.GetValues<Side>().Where(side => types.Contains(TypeOf(side)))], types.Contains(Trade),
            [.. Members(message, Tag.NoRelatedSym, Tag.Symbol).Select(at => InstrumentAt(message, at)).DistinctBy(each => each.Symbol)]);

        void Check(int tag, string cause, string advice, params string?[] allowed)
        {
            if (!allowed.Contains(message.Find(tag)))
                throw Refusal(tag, message.Find(tag), cause, advice);
        }
    }

    public static string TypeOf(Side side) => side == Side.Buy ? Bid : Offer;

    private static MarketDataException Refusal(int tag, string? given, string? cause, string advice) =>
        new(cause, given is null ? $"Tag {tag} is missing: use {advice}." : $"Tag {tag}={Words.Quoted(given)}: use {advice}.");

    // Where each member of a repeating group starts.
    private static List<int> Members(WireMessage message, int countTag, int firstTag)
    {
        List<int> starts = [.. message.Fields.Index().Where(field => field.Item.Tag == firstTag).Select(field => field.Index)];
        if (starts.Count == 0)
            throw new MarketDataException(null, $"Tag {firstTag} is missing: give at least one, in the group that tag {countTag} counts.");
        return int.TryParse(message.Find(countTag), out var count) && count == starts.Count
            ? starts
            : throw Refusal(countTag, message.Find(countTag), null, $"{starts.Count}, which is how often the message has tag {firstTag}");
    }

    private static Instrument InstrumentAt(WireMessage message, int start)
    {
        var root = message.Fields[start].Value;
        var suffix = message.Fields.Skip(start + 1).TakeWhile(field => field.Tag != Tag.Symbol)
            .FirstOrDefault(field => field.Tag == Tag.SymbolSuffix).Value;
        var name = suffix is null ? root : $"{root}.{suffix}";
        return Symbol.TryParse(name, out var symbol)
            ? new Instrument(symbol, root, suffix)
            : throw Refusal(Tag.Symbol, name, MarketDataException.UnknownSymbol, "1 to 8 of A-Z, 0-9 and '.', with any suffix from tag 65");
    }
}
