using System.Collections.Frozen;
using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>Which tags a request may have. Any other is refused, since it may be an instruction that we would not follow.</summary>
internal static class RequestTags
{
    private const string UnknownAdvice = "This tag is not modelled: leave it out, or give the port the setting ignoreUnknownTags.";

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
        [Tag.PegDifference] = "0",
        [Tag.PreventMatch] = null,
        [Tag.RoutingInst] = null,
        [Tag.RoutStrategy] = null,
        [Tag.ExtendedExecInst] = null,
        [Tag.DisplayIndicator] = "V",
        [Tag.AttributedQuote] = null,
    }.ToFrozenDictionary();

    /// <summary>
    /// What only labels an order, and comes back on its reports: the symbol's suffix; the compliance, secondary and link ids; tags
    /// for the capacity, the account's type and restrictions; whether it opens a position, was solicited or was typed by hand; the locate
    /// broker; and the risk group.
    /// </summary>
    public static IReadOnlyList<int> Labels { get; } =
        [Tag.SymbolSuffix, 376, 526, 583, Tag.OrderCapacity, Tag.CustomerOrFirm, 529, 581, 582, 77, 377, 1028, Tag.LocateBroker, 7699];

    /// <summary>
    /// Instructions of FIX or Cboe that we lack: a stop price, times to start and end, a cash amount, a size to show, discretion and
    /// trading sessions; and from later versions of FIX, the details of pegs and discretion, algorithms, display and triggers. Even a port
    /// that ignores unknown tags refuses these.
    /// </summary>
    public static FrozenSet<int> Unmodelled { get; } =
        [99, 126, 168, 432, 152, 210, 388, 389, 336, 386, .. Enumerable.Range(835, 15), .. Enumerable.Range(1084, 7), 1094, 1100, 1138];

    // Instructions that we lack, each with the value that asks for nothing.
    private static readonly (int Tag, string Value)[] OnlyDefaults =
    [
        (Tag.Currency, "USD"), (Tag.SecurityType, "CS"), (Tag.SettlementType, "0"), (Tag.RouteDeliveryMethod, "RTI"),
        (Tag.CrossTradeFlag, "0"), (Tag.DisplayRange, "0"), (Tag.DiscretionAmount, "0"),
    ];

    // What stock clients add, and what says nothing of how to trade: handling, identifiers of the security, the firm and its
    // parties, and text.
    private static readonly int[] Shared =
    [
        Tag.ClOrdId, Tag.Symbol, Tag.Side, Tag.OrderQty, Tag.TransactTime, Tag.Account, Tag.Text, Tag.SecurityType,
        22, 48, 76, 106, 107, 109, 207, 460, 461, Tag.ClearingFirm, 453, 448, 447, 452, .. Labels,
    ];

    // The numbers are for handling, locates and clearing; commission, allocations, and the quote or close that it was based on. 7692 lifts
    // a lockout, and there never is one.
    private static readonly int[] Order =
    [
        .. Shared, .. Fixed.Keys, .. OnlyDefaults.Select(only => only.Tag), Tag.Price, Tag.MaxFloor,
        21, 114, 440, 12, 13, 78, 79, 80, 23, 117, 140, 7692,
    ];

    public static FrozenDictionary<string, FrozenSet<int>> Allowed { get; } = new Dictionary<string, FrozenSet<int>>
    {
        [MsgType.NewOrder] = [.. Order],
        [MsgType.Replace] = [.. Order, Tag.OrigClOrdId, Tag.OrderId, Tag.CancelOrigOnReject],
        [MsgType.Cancel] = [.. Shared, Tag.OrigClOrdId, Tag.OrderId, Tag.MassCancelInst, Tag.MassCancelId],
        [MsgType.StatusRequest] = [.. Shared, Tag.OrderId],
    }.ToFrozenDictionary();

    public static void Check(Message request)
    {
        var allowed = Allowed[request.Type()];
        foreach (var (tag, _) in request)
        {
            if (!allowed.Contains(tag))
                throw request.Refuse(tag, Unmodelled.Contains(tag) ? "This instruction is not modelled: leave it out." : UnknownAdvice);
            if (Labels.Contains(tag) && request.GetString(tag).Length > Api.Fields.LongestName)
                throw request.Refuse(tag, $"It can have at most {Api.Fields.LongestName} characters.");
        }

        foreach (var (tag, value) in OnlyDefaults)
        {
            if (request.Find(tag) is { } given && given != value && !(value == "0" && IsZero(given)))
                throw request.Refuse(tag, $"Only {value} is modelled.");
        }

        if (request.Type() is MsgType.NewOrder or MsgType.Replace)
            request.Need(Tag.TransactTime);
    }

    /// <summary>The tags that an order keeps: its fixed instructions, its first MaxFloor, its labels, and whom it was sent for.</summary>
    public static Field[] KeptOf(Message order) =>
    [
        .. order.Where(field => Fixed.ContainsKey(field.Key) || field.Key == Tag.MaxFloor || Labels.Contains(field.Key))
            .Concat(order.Header.Where(field => Reports.IsRoute(field.Key) && field.Value.ToString().Length <= Api.Fields.LongestName))
            .Select(field => new Field(field.Key, field.Value.ToString())),
    ];

    /// <summary>What a replace changes of those, and of the side.</summary>
    public static Field[] ChangesOf(Message replace) =>
        [.. ((int[])[Tag.Side, Tag.LocateBroker]).Where(replace.IsSetField).Select(tag => new Field(tag, replace.GetString(tag)))];

    /// <summary>Refuses a replace that would change an instruction that is fixed.</summary>
    public static void CheckUnchanged(Message replace, FixOrder order)
    {
        foreach (var (tag, value) in KeptOf(replace))
        {
            if (Fixed.TryGetValue(tag, out var usual) && value != (order.Find(tag) ?? usual))
                throw replace.Refuse(tag, "A replace can change only tags 38, 44, 54 and 111: cancel the order, and send another.");
        }
    }

    private static bool IsZero(string number) => number.Split('.') is { Length: 2 } parts && parts.All(part => part.All('0'.Equals));
}
