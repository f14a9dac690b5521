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
        var outage = book.Status == BookStatus.Unavailable ? "  in an outage" : "";
        var rli = book.Rli == RetailLiquidity.None ? "" : $"  retail liquidity: {book.Rli.Word()}";
        yield return $"{book.Venue}{outage}{rli}";

        foreach (var line in Draw([.. Rungs(book)]))
            yield return line;
        foreach (var peg in book.Orders?.Where(order => order.Ranked is null) ?? [])
            yield return $"  suspended: {Words.Printable(peg.Id)} {peg.Side.Word()} {Figures.Shares(peg.Leaves)} {Notes(peg)}";
        if (book.Truncated)
            yield return "  (the book goes deeper)";
    }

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

    private static string Notes(BookOrderView order) => string.Join(' ', new[]
    {
        order.Ranked is not null && order.Displayed is null ? "hidden" : null,
        order.Displayed is not null && order.Displayed != order.Ranked ? $"displayed {Figures.Price(order.Displayed)}" : null,
        order.Displayed is not null && order.Showing < order.Leaves ? $"showing {Figures.Shares(order.Showing)}" : null,
        order.Peg is { } peg ? $"peg={peg.Word()}" : null,
        order.Rpi == true ? "rpi" : null,
    }.OfType<string>());

    private static IEnumerable<string> Draw(List<(Entry Bid, decimal Price, Entry Offer)> rungs)
    {
        if (rungs is [])
            return [];

        // Prices line up on the point, so that 10.025 is seen to lie between 10.02 and 10.03.
        var units = rungs.Max(rung => Figures.Price(rung.Price).IndexOf('.'));
        List<string[]> rows = [["", "", "bids", "price", "offers", "", ""]];
        foreach (var (bid, dollars, offer) in rungs)
        {
            var price = Figures.Price(dollars);
            var indent = new string(' ', units - price.IndexOf('.'));
            rows.Add([bid.Notes, bid.Id, bid.Shares, indent + price, offer.Shares, offer.Id, offer.Notes]);
        }

        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        return rows.Select(row =>
        {
            var bid = string.Join("  ", Enumerable.Range(0, 3).Where(at => widths[at] > 0).Select(at => row[at].PadLeft(widths[at])));
            var offer = $"{row[4].PadLeft(widths[4])}  {row[5].PadRight(widths[5])}  {row[6]}";
            return $"  {bid} | {row[3].PadRight(widths[3])} | {offer}".TrimEnd();
        });
    }

    private sealed record Entry(string Shares, string Id = "", string Notes = "")
    {
        public static readonly Entry None = new("");
    }
}
