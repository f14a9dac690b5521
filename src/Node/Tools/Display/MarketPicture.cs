using System.Text.Json;
using System.Text.Json.Nodes;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Display;

/// <summary>A symbol's NBBO and its books. They are read one after another, so in a moving market they can be moments apart.</summary>
internal sealed record MarketPicture(NbboView Nbbo, IReadOnlyList<BookView> Books)
{
    /// <summary>Null when the symbol has had no command.</summary>
    public static async ValueTask<MarketPicture?> TakeAsync(
        IMarketClient market, Symbol symbol, bool hidden, int depth, CancellationToken cancellation)
    {
        if (await market.NbboAsync(symbol, cancellation) is not { } nbbo)
            return null;

        List<BookView> books = [];
        await ReadAsync(Venue.Exchanges.Select(exchange => (Venue)exchange));
        await ReadAsync((books.FirstOrDefault()?.OutsideVenues ?? []).Select(Venue.Parse));
        return new MarketPicture(nbbo, books);

        async Task ReadAsync(IEnumerable<Venue> venues)
        {
            foreach (var venue in venues)
            {
                if (await market.BookAsync(symbol, venue, hidden, depth, cancellation) is { } book)
                    books.Add(book);
            }
        }
    }

    public string ToJson() => new JsonObject
    {
        ["symbol"] = Nbbo.Symbol,
        ["nbbo"] = JsonSerializer.SerializeToNode(Nbbo, ApiJson.Default.NbboView),
        ["books"] = new JsonArray([.. Books.Select(book => JsonSerializer.SerializeToNode(book, ApiJson.Default.BookView))]),
    }.ToJsonString();

    /// <summary>The NBBO, the protected quotes that make it, and a ladder for each exchange that has something to show.</summary>
    public IEnumerable<string> ToLines() => Framing(Books.Where(book => !IsBlank(book)).SelectMany(book => Ladder.Of(book).Prepend("")));

    /// <summary>The same on one ladder, which loses its deepest rows until it fits.</summary>
    /// <param name="depth">The depth that the books were read to.</param>
    public List<string> ToLines(int depth, Window window)
    {
        var priced = Books.Count(MergedLadder.HasPrices);
        var lines = ToLines().ToList();
        if (priced > 1 || (priced == 1 && (lines.Count > window.Height || lines.Max(line => line.Length) > window.Width)))
        {
            // Each side needs a row for each step of depth.
            for (depth = Math.Clamp(window.Height ?? depth, 1, depth); ; depth--)
            {
                lines = Wrapped(Framing(MergedLadder.Of(Books, depth).Prepend("")));
                if (depth == 1 || !(lines.Count > window.Height))
                    return lines;
            }
        }

        return Wrapped(lines);

        List<string> Wrapped(IEnumerable<string> text) => [.. text.SelectMany(line => Wrapping.Lines(line, window.Width))];
    }

    private IEnumerable<string> Framing(IEnumerable<string> ladders)
    {
        var state = Nbbo.Bid > Nbbo.Offer ? "  crossed" : Nbbo.Bid is not null && Nbbo.Bid == Nbbo.Offer ? "  locked" : "";
        var halted = Books.Any(book => book.Status == BookStatus.Halted) ? "  halted" : "";
        yield return $"{Nbbo.Symbol}  NBBO {Figures.Quote(Nbbo.BidSize, Nbbo.Bid, Nbbo.OfferSize, Nbbo.Offer)}{state}{halted}";

        foreach (var line in QuoteLines([.. Nbbo.Venues.Where(quote => quote.Bid is not null || quote.Offer is not null)]))
            yield return line;
        foreach (var line in ladders)
            yield return line;

        if (Books.Where(IsBlank).Select(book => book.Venue).ToList() is [_, ..] blank)
        {
            yield return "";
            yield return $"{(Books[0].Orders is null ? "Nothing displayed" : "No orders")} on {string.Join(", ", blank)}.";
        }
    }

    private static IEnumerable<string> QuoteLines(List<QuoteView> quotes)
    {
        var bids = Column([.. quotes.Select(quote => Figures.Lot(quote.BidSize, quote.Bid))]);
        var offers = Column([.. quotes.Select(quote => Figures.Lot(quote.OfferSize, quote.Offer))]);
        var width = quotes.Select(quote => quote.Venue.Length).DefaultIfEmpty().Max();
        return quotes.Select((quote, row) => $"  {quote.Venue.PadRight(width)}  {bids[row]} x {offers[row]}".TrimEnd());
    }

    // Lines up on the '@', or on the '-' of an empty side.
    private static List<string> Column(List<string> lots)
    {
        var indented = lots.ConvertAll(lot => new string(' ', lots.Max(Anchor) - Anchor(lot)) + lot);
        return indented.ConvertAll(lot => lot.PadRight(indented.Max(other => other.Length)));

        static int Anchor(string lot) => lot.AsSpan().IndexOfAny('@', '-');
    }

    private static bool IsBlank(BookView book) =>
        book is { Bids: [], Offers: [], Orders: null or [], Rli: RetailLiquidity.None, Status: not BookStatus.Unavailable };
}
