using System.Collections.Frozen;
using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>Which tags a request may have. Any other is refused, since it may be an instruction that we would not follow.</summary>
internal static class RequestTags
{
    /// <summary>
    /// What an order keeps for life, each with the value that means the same as leaving it out. A replace may repeat these.
    /// </summary>
    public static FrozenDictionary<int, string?> Fixed { get; } = new Dictionary<int, string?>
    {
        [Tag.Account] = null,
        [Tag.ExecInst] = null,
        [Tag.OrdType] = null,
        [Tag.Capacity] = "A",
        [Tag.TimeInForce] = "0",
        [Tag.ExDestination] = null,
        [Tag.MinQty] = "0",
        [Tag.MaxFloor] = "0",
        [Tag.PegDifference] = "0",
        [Tag.PreventMatch] = null,
        [Tag.RoutingInst] = null,
        [Tag.RoutStrategy] = null,
        [Tag.ExtendedExecInst] = null,
        [Tag.DisplayIndicator] = "V",
        [Tag.AttributedQuote] = null,
    }.ToFrozenDictionary();

    /// <summary>
    /// What only labels an order, and comes back on its reports: the symbol's suffix, the compliance, secondary and link ids, two tags
    /// for the capacity, the locate broker and the risk group.
    /// </summary>
    public static IReadOnlyList<int> Labels { get; } = [Tag.SymbolSuffix, 376, 526, 583, Tag.OrderCapacity, 204, 5700, 7699];

    // Instructions that we lack, each with the value that asks for nothing.
    private static readonly (int Tag, string Value)[] OnlyDefaults =
    [
        (Tag.Currency, "USD"), (Tag.SecurityType, "CS"), (Tag.SettlementType, "0"), (Tag.RouteDeliveryMethod, "RTI"),
        (Tag.CrossTradeFlag, "0"), (Tag.DisplayRange, "0"), (Tag.DiscretionAmount, "0"),
    ];

    // What stock clients add, and what says nothing of how to trade: handling, identifiers of the security and the firm, and text.
    private static readonly int[] Shared =
    [
        Tag.ClOrdId, Tag.Symbol, Tag.Side, Tag.OrderQty, Tag.TransactTime, Tag.Account, Tag.Text, Tag.SecurityType,
        22, 48, 76, 106, 107, 109, 207, .. Labels,
    ];

    // 7692 lifts a lockout, and there never is one.
    private static readonly int[] Order =
        [.. Shared, .. Fixed.Keys, .. OnlyDefaults.Select(only => only.Tag), Tag.Price, 21, 114, 439, 440, 7692];

    public static FrozenDictionary<string, FrozenSet<int>> Allowed { get; } = new Dictionary<string, FrozenSet<int>>
    {
        [MsgType.NewOrder] = [.. Order],
        [MsgType.Replace] = [.. Order, Tag.OrigClOrdId, Tag.OrderId, Tag.CancelOrigOnReject],
        [MsgType.Cancel] = [.. Shared, Tag.OrigClOrdId, Tag.OrderId, Tag.MassCancelInst, Tag.MassCancelId],
    }.ToFrozenDictionary();

    public static void Check(Message request)
    {
        var allowed = Allowed[request.Type()];
        foreach (var (tag, _) in request)
        {
            if (!allowed.Contains(tag))
                throw request.Refuse(tag, "This tag is not modelled: leave it out.");
            if (Labels.Contains(tag) && request.GetString(tag).Length > Api.Fields.LongestName)
                throw request.Refuse(tag, $"It can have at most {Api.Fields.LongestName} characters.");
        }

        foreach (var (tag, value) in OnlyDefaults)
        {
            if (request.Find(tag) is { } given && given != value && !(value == "0" && IsZero(given)))
                throw request.Refuse(tag, $"Only {value} is modelled.");
        }

        if (request.Type() != MsgType.Cancel)
            request.Need(Tag.TransactTime);
    }

    /// <summary>The tags that an order keeps: its fixed instructions and its labels.</summary>
    public static Field[] KeptOf(Message order) =>
    [
        .. order.Where(field => Fixed.ContainsKey(field.Key) || Labels.Contains(field.Key))
            .Select(field => new Field(field.Key, field.Value.ToString())),
    ];

    /// <summary>Refuses a replace that would change more than the quantity and the price.</summary>
    public static void CheckUnchanged(Message replace, FixOrder order)
    {
        foreach (var (tag, value) in KeptOf(replace))
        {
            if (Fixed.TryGetValue(tag, out var usual) && value != (order.Find(tag) ?? usual))
                throw replace.Refuse(tag, "A replace can change only tags 38 and 44: cancel the order, and send another.");
        }
    }

    private static bool IsZero(string number) => number.Split('.') is { Length: 2 } parts && parts.All(part => part.All('0'.Equals));
}
