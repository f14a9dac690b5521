using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Display;

/// <summary>
/// One exchange's book with prices down the middle, highest first. The public book has the displayed shares at each price. With hidden
/// orders, each order has a row at its ranked price, in queue order.
/// </summary>
internal static class Ladder
{
    public static IEnumerable<string> Of(BookView book)
    {
        yield return Heading(book);
        foreach (var line in Draw([.. Rungs(book)]).Concat(Suspended(book)))
            yield return line;
        if (book.Truncated)
            yield return "  (the book goes deeper)";
    }

    public static string Heading(BookView book) => book.Venue
        + (book.Status == BookStatus.Unavailable ? "  in an outage" : "")
        + (book.Rli == RetailLiquidity.None ? "" : $"  retail liquidity: {book.Rli.Word()}");

    public static IEnumerable<string> Suspended(BookView book) => (book.Orders ?? []).Where(order => order.Ranked is null)
        .Select(peg => $"  suspended: {Words.Printable(peg.Id)} {peg.Side.Word()} {Figures.Shares(peg.Leaves)} {Notes(peg)}");

    public static string Notes(BookOrderView order) => string.Join(' ', new[]
    {
        order.Ranked is not null && order.Displayed is null ? "hidden" : null,
        order.Displayed is not null && order.Displayed != order.Ranked ? $"displayed {Figures.Price(order.Displayed)}" : null,
        order.Displayed is not null && order.Showing < order.Leaves ? $"showing {Figures.Shares(order.Showing)}" : null,
        order.Peg is { } peg ? $"peg={peg.Word()}" : null,
        order.Rpi == true ? "rpi" : null,
    }.OfType<string>());

    private static IEnumerable<(Entry Bid, decimal Price, Entry Offer)> Rungs(BookView book)
    {
        var (bids, offers) = (Entries(book, Side.Buy), Entries(book, Side.Sell));
        return
            from price in bids.Concat(offers).Select(level => level.Key).Distinct().OrderDescending()
            from place in Enumerable.Range(0, Math.Max(bids[price].Count(), offers[price].Count()))
            select (bids[price].ElementAtOrDefault(place) ?? Entry.None, price, offers[price].ElementAtOrDefault(place) ?? Entry.None);
    }

    private static ILookup<decimal, Entry> Entries(BookView book, Side side) => book.Orders is { } orders
        ? orders.Where(order => order.Side == side && order.Ranked is not null)
            .ToLookup(order => order.Ranked!.Value, EntryOf)
        : (side == Side.Buy ? book.Bids : book.Offers).ToLookup(level => level.Price, level => new Entry(Figures.Shares(level.Quantity)));

    private static Entry EntryOf(BookOrderView order) => new(Figures.Shares(order.Leaves), Words.Printable(order.Id), Notes(order));

    private static IEnumerable<string> Draw(List<(Entry Bid, decimal Price, Entry Offer)> rungs)
    {
        if (rungs is [])
            return [];

        var price = Columns.OnThePoint(rungs.Select(rung => rung.Price));
        return Columns.Draw(
            ">>>|<|><<",
            [
                ["", "", "bids", "price", "offers", "", ""],
                .. rungs.Select(rung => (string[])
                [
                    rung.Bid.Notes, rung.Bid.Id, rung.Bid.Shares, price(rung.Price), rung.Offer.Shares, rung.Offer.Id, rung.Offer.Notes,
                ]),
            ]).Select(line => $"  {line}");
    }

    private sealed record Entry(string Shares, string Id = "", string Notes = "")
    {
        public static readonly Entry None = new("");
    }
}
