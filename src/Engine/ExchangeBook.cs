using Halftick.Engine.Books;

namespace Halftick.Engine;

/// <summary>The shares displayed at one price.</summary>
public readonly record struct DisplayedLevel(Price Price, long Shares);

/// <summary>A window on one venue's book. Finish reading a sequence before the market's next command.</summary>
public readonly struct ExchangeBook
{
    private readonly MarketState market;
    private readonly Book book;
    private readonly OutsideVenue? outside;

    internal ExchangeBook(MarketState market, Book book, OutsideVenue? outside = null) =>
        (this.market, this.book, this.outside) = (market, book, outside);

    public ExchangeProfile Profile => book.Profile;

    public bool InOutage => book.InOutage;

    public bool IsRejecting => book.IsRejecting;

    /// <summary>An outside venue's quote, which stands for its own traders. It is not in <see cref="Depth"/>.</summary>
    public Quote OwnQuote => outside?.Quote ?? default;

    public DarkShares Dark => outside?.Dark ?? default;

    public RetailLiquidity RetailLiquidity => book.RetailLiquidity;

    public Quote ProtectedQuote => outside is not null
        ? market.ProtectedQuoteOf(outside)
        : new(book.Protected(Side.Buy, market.Listing.RoundLot), book.Protected(Side.Sell, market.Listing.RoundLot));

    /// <summary>What the public sees of one side, best price first.</summary>
    public IEnumerable<DisplayedLevel> Depth(Side side)
    {
        for (var level = book[side].Lit.Best; level is not null; level = level.Worse)
        {
            if (level.DisplayedShares > 0)
                yield return new DisplayedLevel(level.Price, level.DisplayedShares);
        }
    }

    /// <summary>Every order of one side, hidden ones too, in the order of its queue; then the suspended pegs.</summary>
    public IEnumerable<LiveOrder> Orders(Side side)
    {
        var orders = book[side];
        var heads = new PriorityQueue<(RestingQueue Queue, Order Order), TreeKey>();
        foreach (var queue in new RestingQueue[] { orders.Lit, orders.Dark, orders.WithMinimum, orders.Rpi, orders.RpiWithMinimum })
            Offer(queue, queue.First);
        while (heads.TryDequeue(out var head, out _))
        {
            yield return head.Order.ToLiveOrder();
            Offer(head.Queue, head.Queue.After(head.Order, Quantity.Largest));
        }

        foreach (var peg in orders.Pegs.Suspended())
            yield return peg.ToLiveOrder();

        void Offer(RestingQueue queue, Order? order)
        {
            if (order is not null)
                heads.Enqueue((queue, order), order.Outside is null ? order.QueueKey : order.PriceTimeKey);
        }
    }
}
