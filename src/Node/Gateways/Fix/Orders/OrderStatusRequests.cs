using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>Answers an Order Status Request (35=H) from the ledger, so that the answer agrees with every report before it.</summary>
internal static class OrderStatusRequests
{
    public static Message Answer(SessionLedger ledger, Message request, string id, DateTimeOffset now)
    {
        var number = ledger.Ids.OrderOf(id) is > 0 and var named ? named : ledger.NumberOf(request.Find(Tag.OrderId) ?? "");
        if (ledger.Orders.TryGetValue(number, out var live))
            return Reports.StatusOf(live, live.Status, ledger.IdOf(number), now);

        return ledger.Ids.EndingOf(number) switch
        {
            null => Reports.UnknownStatus(request, now),
            { Totals: { } last } ending => Reports.StatusOf(
                new FixOrder(
                    number, last.Symbol, ending.ClOrdId, last.Side, last.Total, last.Limit, Peg.None, IsHidden: false,
                    SuffixOf(request, last.Symbol))
                {
                    Filled = last.Filled,
                    Notional = last.Notional,
                },
                ending.Status, ledger.IdOf(number), now).RoutedBack(request),
            var ending => Reports.BusinessReject(
                request, Reports.OtherCause,
                $"The order {ledger.IdOf(number)} ended with the OrdStatus {ending.Status}, under a release that kept no totals for it."),
        };
    }

    // A finished order's tags are not kept, so its symbol is spelt as the request spells it.
    private static Field[] SuffixOf(Message request, Symbol symbol) =>
        request.Find(Tag.SymbolSuffix) is { } suffix && symbol.ToString().EndsWith($".{suffix}", StringComparison.OrdinalIgnoreCase)
            ? [new Field(Tag.SymbolSuffix, suffix)]
            : [];
}
