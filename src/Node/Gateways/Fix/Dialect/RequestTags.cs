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

    // What stock clients add, and what says nothing of how to trade: handling, identifiers of the security and the firm, and text.
    private static readonly int[] Shared =
    [
        Tag.ClOrdId, Tag.Symbol, Tag.Side, Tag.OrderQty, Tag.TransactTime, Tag.Account, Tag.Text, Tag.SecurityType,
        22, 48, 76, 106, 107, 109, 207,
    ];

    private static readonly int[] Order = [.. Shared, .. Fixed.Keys, Tag.Price, Tag.Currency, Tag.SettlementType, 21, 114, 439, 440];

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
        }

        Only(request, Tag.Currency, "USD");
        Only(request, Tag.SecurityType, "CS");
        Only(request, Tag.SettlementType, "0");
        if (request.Type() != MsgType.Cancel)
            request.Need(Tag.TransactTime);
    }

    public static Field[] FixedIn(Message order) =>
        [.. order.Where(field => Fixed.ContainsKey(field.Key)).Select(field => new Field(field.Key, field.Value.ToString()))];

    /// <summary>Refuses a replace that would change more than the quantity and the price.</summary>
    public static void CheckUnchanged(Message replace, FixOrder order)
    {
        foreach (var (tag, value) in FixedIn(replace))
        {
            if (value != (order.Find(tag) ?? Fixed[tag]))
                throw replace.Refuse(tag, "A replace can change only tags 38 and 44: cancel the order, and send another.");
        }
    }

    private static void Only(Message request, int tag, string value)
    {
        if ((request.Find(tag) ?? value) != value)
            throw request.Refuse(tag, $"Only {value} is modelled.");
    }
}
