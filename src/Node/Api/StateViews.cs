using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Orders;

namespace Halftick.Node.Api;

/// <summary>Orders, quotes and books as the API shows them.</summary>
internal static class StateViews
{
    public static OrderView ToView(this OrderRecord order, string symbol) => new()
    {
        Id = order.Name.Id,
        Symbol = symbol,
        Session = order.Labels?.SessionOf(order.Name),
        ClOrdId = order.Labels?.ClOrdId,
        FirstClOrdId = order.Labels?.FirstClOrdId,
        Venue = order.State.Venue.Name(),
        Side = order.Sent.Side,
        Quantity = order.State.Terms.Quantity.Shares,
        Price = order.State.Terms.Limit.OrNull(),
        Status = order.State.Status,
        Reason = order.CancelCause?.Reason(),
        Filled = order.State.Filled.Shares,
        Leaves = order.State.Leaves.Shares,
        Ranked = order.State.Position.Ranked.OrNull(),
        Displayed = order.State.Position.Displayed.OrNull(),
        Showing = order.State.Showing.Shares,
        Sent = OrderTranslation.ToCommand(order.Name.Id, order.Sent, order.User),
        Fills = [.. order.Fills.Select(ToView)],
        FillsTruncated = OrderTranslation.OrNull(order.LacksFills),
    };

    public static NbboView ToView(this ConsolidatedQuotes quotes, Symbol symbol)
    {
        var (bid, offer) = quotes.Nbbo;
        return new NbboView(
            symbol.ToString(), bid.Price.OrNull(), bid.Size.Shares, offer.Price.OrNull(), offer.Size.Shares,
            [.. quotes.Venues.Select(ToView)]);
    }

    public static BookView ToView(this BookImage book, Symbol symbol) => new(
        symbol.ToString(),
        book.Venue.Name(),
        book.InOutage ? BookStatus.Unavailable : book.Halted ? BookStatus.Halted : BookStatus.Trading,
        book.RetailLiquidity,
        [.. book.Bids.Select(ToView)],
        [.. book.Offers.Select(ToView)],
        book.Truncated,
        book.Orders?.Select(order => ToView(order.Name, order.State)).ToList())
    {
        Quote = book.Quote == default ? null : new VenueQuote(book.Venue, book.Quote).ToView(),
        Dark = book.Dark == default ? null : new DarkView(book.Dark.Buy.Shares, book.Dark.Sell.Shares),
        OutsideVenues = book.OutsideVenues is [] ? null : [.. book.OutsideVenues.Select(venue => venue.Name())],
    };

    public static FillView ToView(this Fill fill) => new(
        fill.Number, fill.Venue.ToString(), fill.Quantity.Shares, fill.Price.Dollars,
        fill.Role switch { null => Liquidity.Added, TakerRole.Child => Liquidity.Routed, _ => Liquidity.Removed }, fill.Fee.Dollars);

    public static QuoteView ToView(this VenueQuote venue)
    {
        var (bid, offer) = venue.Quote;
        return new QuoteView(venue.Venue.ToString(), bid.Price.OrNull(), bid.Size.Shares, offer.Price.OrNull(), offer.Size.Shares);
    }

    private static LevelView ToView(DisplayedLevel level) => new(level.Price.Dollars, level.Shares);

    private static BookOrderView ToView(OrderName name, LiveOrder order) => new(
        name.Id, name.Account, order.Terms.Side, order.Leaves.Shares, order.Showing.Shares, order.Position.Ranked.OrNull(),
        order.Position.Displayed.OrNull(), OrderTranslation.OrNull(order.Terms.Peg),
        OrderTranslation.OrNull(order.Terms.Has(Instructions.Rpi)));
}
