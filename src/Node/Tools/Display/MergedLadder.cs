using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Display;

/// <summary>
/// Several exchanges' books on one ladder. The public one has a column for each exchange on each side. With hidden orders, each order has
/// a row that names its exchange.
/// </summary>
internal static class MergedLadder
{
    /// <param name="depth">The most rows for each side. No book may have been read to less, or its blank cells would mislead.</param>
    public static IEnumerable<string> Of(IReadOnlyList<BookView> books, int depth)
    {
        var (lines, isCut) = books[0].Orders is null ? Levels([.. books.Where(HasPrices)], depth) : Orders(books, depth);
        foreach (var line in lines)
            yield return $"  {line}";
        if (isCut || books.Any(book => book.Truncated))
            yield return "  (the books go deeper)";

        foreach (var book in books)
        {
            var suspended = Ladder.Suspended(book).ToList();
            if (Ladder.Heading(book) != book.Venue || suspended is not [])
                yield return Ladder.Heading(book);
            foreach (var line in suspended.Take(depth))
                yield return line;
            if (suspended.Count > depth)
                yield return $"  and {suspended.Count - depth:N0} more";
        }
    }

    public static bool HasPrices(BookView book) =>
        book.Orders?.Any(order => order.Ranked is not null) ?? book is not { Bids: [], Offers: [] };

    private static (List<string> Lines, bool IsCut) Levels(List<BookView> books, int depth)
    {
        var bids = books.SelectMany(book => book.Bids).Select(level => level.Price).Distinct().OrderDescending().ToList();
        var offers = books.SelectMany(book => book.Offers).Select(level => level.Price).Distinct().Order().ToList();
        var prices = bids.Take(depth).Union(offers.Take(depth)).OrderDescending().ToList();
        var sides = books.Select(book => book.Bids).Concat(books.Select(book => book.Offers))
            .Select(levels => levels.ToDictionary(level => level.Price, level => Figures.Shares(level.Quantity))).ToList();
        var (write, names, side) = (Columns.OnThePoint(prices), books.ConvertAll(book => book.Venue), new string('>', books.Count));

        var lines = Columns.Draw($"{side}|<|{side}", [[.. names, "price", .. names], .. prices.Select(Row)]);
        var (left, right) = (lines[0].IndexOf('|'), lines[0].LastIndexOf('|'));
        return ([$"{"bids ".PadLeft(left)}|{"|".PadLeft(right - left)} offers", .. lines], Math.Max(bids.Count, offers.Count) > depth);

        string[] Row(decimal price)
        {
            var cells = sides.ConvertAll(levels => levels.GetValueOrDefault(price, ""));
            return [.. cells[..books.Count], write(price), .. cells[books.Count..]];
        }
    }

    // The sorts are stable, so at one price each exchange's orders stay in queue order.
    private static (List<string> Lines, bool IsCut) Orders(IReadOnlyList<BookView> books, int depth)
    {
        var all = books.SelectMany(book => book.Orders!.Where(order => order.Ranked is not null).Select(order => (book.Venue, order)))
            .ToLookup(each => each.order.Side);
        var shown = all[Side.Sell].OrderBy(each => each.order.Ranked).Take(depth)
            .Concat(all[Side.Buy].OrderByDescending(each => each.order.Ranked).Take(depth))
            .OrderByDescending(each => each.order.Ranked).ToList();
        var write = Columns.OnThePoint(shown.Select(each => each.order.Ranked!.Value));
        string[] heading = ["bids", "price", "offers", "venue", "order", ""];
        var lines = Columns.Draw(">|<|><<<", [heading, .. shown.Select(each => Row(each.Venue, each.order))]);
        return (lines, all.Any(side => side.Count() > depth));

        string[] Row(string venue, BookOrderView order) =>
        [
            order.Side == Side.Buy ? Figures.Shares(order.Leaves) : "",
            write(order.Ranked!.Value),
            order.Side == Side.Sell ? Figures.Shares(order.Leaves) : "",
            venue, Words.Printable(order.Id), Ladder.Notes(order),
        ];
    }
}
