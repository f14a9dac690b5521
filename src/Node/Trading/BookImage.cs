using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading;

/// <summary>A copy of the top of one venue's book.</summary>
/// <param name="Venue">None if the symbol knows no such venue.</param>
/// <param name="Orders">Bids and then offers, hidden ones too; null unless asked for.</param>
internal sealed record BookImage(
    Venue Venue,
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

    /// <summary>An outside venue's own quote.</summary>
    public Quote Quote { get; init; }

    /// <summary>Its dark shares, if orders were asked for.</summary>
    public DarkShares Dark { get; init; }

    /// <summary>The outside venues at which the same read would find users' orders or dark shares.</summary>
    public IReadOnlyList<Venue> OutsideVenues { get; init; } = [];

    public int Records => Bids.Count + Offers.Count + (Orders?.Count ?? 0);

    public static BookImage Of(Desk desk, Venue venue, bool withOrders, int depth)
    {
        var book = desk.Market.BookAt(venue);
        var truncated = false;
        depth = Math.Min(depth, Deepest);
        var (bids, offers) = (Top(book.Depth(Side.Buy)), Top(book.Depth(Side.Sell)));
        var orders = withOrders
            ? Top(book.Orders(Side.Buy)).Concat(Top(book.Orders(Side.Sell))).Select(order => (desk.NameOf(order.Id), order)).ToList()
            : null;
        return new BookImage(
            desk.Market.Knows(venue) ? venue : default, desk.Market.IsHalted, book.InOutage, book.RetailLiquidity, bids, offers, orders,
            truncated)
        {
            Quote = book.OwnQuote,
            Dark = withOrders ? book.Dark : default,
            OutsideVenues = [.. desk.Market.OutsideVenues().Where(outside => HasSomething(desk.Market.BookAt(outside)))],
        };

        bool HasSomething(ExchangeBook other) => withOrders
            ? other.Dark != default || other.Orders(Side.Buy).Concat(other.Orders(Side.Sell)).Any()
            : other.Depth(Side.Buy).Concat(other.Depth(Side.Sell)).Any();

        List<T> Top<T>(IEnumerable<T> all)
        {
            var top = all.Take(depth + 1).ToList();
            truncated |= top.Count > depth;
            return top.Count > depth ? top[..depth] : top;
        }
    }
}
