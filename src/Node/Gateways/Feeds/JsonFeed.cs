using System.Runtime.CompilerServices;
using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.MarketData;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>The WebSocket feed: an image and the updates that follow it, as JSON messages.</summary>
internal static class JsonFeed
{
    /// <param name="after">The last update that the subscriber has. It gets a snapshot unless the feed can go on from there.</param>
    public static async IAsyncEnumerable<byte[]> FollowAsync(
        FeedSource source, Symbol symbol, long? after, bool withOrders, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var subscription = new Subscription(source, cancellation);
        subscription.Add(symbol, after);
        for (long? last = null; ;)
        {
            if (Next(ref last) is { } message)
                yield return message;
            else if (!await subscription.WaitAsync() && last is { } number)
                yield return Bytes(new FeedUpdateView("heartbeat") { Number = number });
        }

        byte[]? Next(ref long? last)
        {
            if (!subscription.TryRead(out var next))
                return null;
            last = next.Published.Update.Number;
            return next.Published is not SharedImage first ? next.Published.Json
                : first.Image.Resumes ? Next(ref last) : first.Snapshot(symbol, withOrders);
        }
    }

    public static FeedSnapshotView Snapshot(Symbol symbol, Image image, bool withOrders)
    {
        var market = new PublicMarket(image);
        return new(
            "snapshot", symbol.ToString(), image.Number, image.Halted, image.Listing.Tick.Dollars, image.Listing.RoundLot.Shares,
            View(market.Nbbo), [.. image.Quotes.Select(quote => quote.ToView())],
            [.. market.Books.Select(venue => Book(image, market, venue, withOrders))], [.. image.Tape.Select(View)],
            image.OutsideOutages.Count == 0 ? null : [.. image.OutsideOutages.Select(venue => venue.ToString())]);
    }

    /// <param name="nbbo">Null if the update did not change it.</param>
    public static FeedUpdateView View(Update update, DisplayedLevel[] levels, Quote? nbbo) => View(update) with
    {
        Number = update.Number,
        Time = update.Time.ToDateTimeOffset(),
        Levels = update is OrderUpdate { Order.Side: var side }
            ? Array.ConvertAll(levels, level => new FeedLevelView(side, level.Price.Dollars, level.Shares))
            : null,
        Nbbo = nbbo is { } changed ? View(changed) : null,
    };

    private static byte[] Bytes(FeedUpdateView view) => JsonSerializer.SerializeToUtf8Bytes(view, ApiJson.Default.FeedUpdateView);

    private static FeedUpdateView View(Update update) => update switch
    {
        Added(var order) => About("add", order, order.Price, order.Quantity) with
        {
            Retail = OrderTranslation.OrNull(order.Marks.IsRetail),
            RetailPriority = OrderTranslation.OrNull(order.Marks.IsRetailPriority),
            Firm = FirmOf(order),
        },
        Modified(var order, var price) => About("modify", order, price, order.Quantity),
        Reduced(var order, var by) => About("reduce", order, order.Price, by),
        Deleted(var order) => About("delete", order, order.Price, order.Quantity),
        Executed(var order, var price, var quantity, _) => About("trade", order, price, quantity),
        HiddenTrade trade => new("trade") { Venue = $"{trade.Venue}", Price = trade.Price.Dollars, Quantity = trade.Quantity.Shares },
        QuoteTrade(_, var venue, var price, var quantity, var quote, _) =>
            new("trade") { Venue = venue.ToString(), Price = price.Dollars, Quantity = quantity.Shares, Quote = View(quote) },
        Quoted(var venue, var quote) => new("quote") { Venue = venue.ToString(), Quote = View(quote) },
        HaltSet(var halted) => new("halt") { Halted = halted },
        OutageSet(var venue, var outage) => new("outage") { Venue = venue.ToString(), Outage = outage },
        Closed => new("close"),
        ListingSet(var listing) => new("settings") { Tick = listing.Tick.Dollars, Lot = listing.RoundLot.Shares },
        RliSet(var exchange, var sides) => new("rli") { Venue = exchange.Name(), Rli = sides },
        _ => throw new UnknownEventException(update),
    };

    private static FeedUpdateView About(string type, Displayed order, Price price, Quantity quantity) =>
        new(type) { Venue = $"{order.Venue}", Order = order.Id, Side = order.Side, Price = price.Dollars, Quantity = quantity.Shares };

    private static string? FirmOf(Displayed order) => order.Marks.Firm.Exists ? $"{order.Marks.Firm}" : null;

    private static FeedQuoteView View(Quote quote) =>
        new(quote.Bid.Price.OrNull(), quote.Bid.Size.Shares, quote.Offer.Price.OrNull(), quote.Offer.Size.Shares);

    private static FeedTradeView View(Print print) =>
        new(print.Number, print.Time.ToDateTimeOffset(), print.Venue.ToString(), print.Price.Dollars, print.Quantity.Shares);

    private static FeedOrderView View(Displayed order) => new(
        order.Id, order.Side, order.Price.Dollars, order.Quantity.Shares,
        OrderTranslation.OrNull(order.Marks.IsRetail), OrderTranslation.OrNull(order.Marks.IsRetailPriority), FirmOf(order));

    private static FeedBookView Book(Image image, PublicMarket market, Venue venue, bool withOrders)
    {
        var (outage, rli) = venue.Exchange is { } exchange
            ? image.Exchanges[(int)exchange]
            : new ExchangeStatus(image.OutsideOutages.Contains(venue), RetailLiquidity.None);
        var orders = withOrders ? image.Orders.Where(order => order.Venue == venue).Select(View).ToList() : null;
        return new FeedBookView(venue.ToString(), outage, rli, Levels(Side.Buy), Levels(Side.Sell), orders);

        List<LevelView> Levels(Side side) => [.. market.Depth(venue, side).Select(at => new LevelView(at.Price.Dollars, at.Shares))];
    }
}
