using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading;

/// <summary>A copy of the top of one exchange's book.</summary>
/// <param name="Orders">Bids and then offers, hidden ones too; null unless asked for.</param>
internal sealed record BookImage(
    Exchange Exchange,
    bool Halted,
    bool InOutage,
    RetailLiquidity RetailLiquidity,
    IReadOnlyList<DisplayedLevel> Bids,
    IReadOnlyList<DisplayedLevel> Offers,
    IReadOnlyList<(OrderName Name, LiveOrder State)>? Orders,
    bool Truncated)
{
    /// <summary>The most prices, and orders, that one image holds for a side.</summary>
    public const int Deepest = 10_000;

    public int Records => Bids.Count + Offers.Count + (Orders?.Count ?? 0);

    public static BookImage Of(Desk desk, Exchange exchange, bool withOrders, int depth)
    {
        var book = desk.Market[exchange];
        var truncated = false;
        depth = Math.Min(depth, Deepest);
        var (bids, offers) = (Top(book.Depth(Side.Buy)), Top(book.Depth(Side.Sell)));
        var orders = withOrders
            ? Top(book.Orders(Side.Buy)).Concat(Top(book.Orders(Side.Sell))).Select(order => (desk.NameOf(order.Id), order)).ToList()
            : null;
        return new BookImage(exchange, desk.Market.IsHalted, book.InOutage, book.RetailLiquidity, bids, offers, orders, truncated);

        List<T> Top<T>(IEnumerable<T> all)
        {
            var top = all.Take(depth + 1).ToList();
            truncated |= top.Count > depth;
            return top.Count > depth ? top[..depth] : top;
        }
    }
}
