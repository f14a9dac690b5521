using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Replay;

/// <summary>A quote file in the style of NYSE's TAQ: a row for each change of an exchange's best bid and offer.</summary>
internal static class QuoteFile
{
    private const string InLots = "round lots or shares";

    private static readonly Column TimeColumn = new("time", "dt", "time_m", "datetime", "timestamp");
    private static readonly Column ExchangeColumn = new("exchange", "ex", "exch", "venue");
    private static readonly Column BidColumn = new("bid", "bid price");
    private static readonly Column BidSizeColumn = new("bid size", "bidsiz") { Unit = InLots };
    private static readonly Column OfferColumn = new("offer", "ofr", "ask", "offer price", "ask price");
    private static readonly Column OfferSizeColumn = new("offer size", "ofrsiz", "ofrsize", "asksiz", "ask size") { Unit = InLots };
    private static readonly Column SymbolColumn = new("symbol", "sym_root", "ticker") { Optional = true };
    private static readonly Column SuffixColumn = new("suffix", "sym_suffix") { Optional = true };
    private static readonly Column DateColumn = new("date") { Optional = true };

    private static readonly TableLayout Layout = new(
        "a quote file",
        TimeColumn, ExchangeColumn, BidColumn, BidSizeColumn, OfferColumn, OfferSizeColumn, SymbolColumn, SuffixColumn, DateColumn);

    // WRDS's order, for rows that were copied without their header.
    private static readonly TableLayout DateFirst = Layout with { Columns = [DateColumn, .. Layout.Columns[..^1]] };

    public static ReplayFormat Format { get; } = new("quotes", Layout.Description, Recognises, Read);

    private static bool Recognises(TextFile file) => Layout.Find(file) is { } start
        && (start.Headings.Any(BidColumn.IsCalled) || (PlaceOfExchange(file) is not null && !LobsterFile.HasHeader(file)));

    // Without a header, the exchange in the second or third cell tells it from a table of numbers.
    private static int? PlaceOfExchange(TextFile file) => Layout.Find(file) is { Headings: [] } start ? start.FirstRow(file) switch
    {
        [_, [_, ..] exchange, _, _, _, _, ..] when exchange.All(char.IsAsciiLetter) => 1,
        [_, _, [_, ..] exchange, _, _, _, _, ..] when exchange.All(char.IsAsciiLetter) => 2,
        _ => null,
    } : null;

    private static IEnumerable<ReplayStep> Read(TextFile file, ReplayTarget target, FileNotes notes)
    {
        var (table, clock) = (new TableReader(file, PlaceOfExchange(file) == 2 ? DateFirst : Layout), new TapeClock());
        var sizes = new QuoteSizes(file, target.SizeUnit, notes);
        for (bool? namesSymbols = null; table.Read();)
        {
            // The last row of a Daily TAQ file counts the others.
            if (table.Cell(TimeColumn) == "END")
                continue;

            var time = clock.Read(table.Text(TimeColumn), table.Cell(DateColumn))
                ?? throw table.Error(TimeColumn, "is not a time such as 2018-01-02 09:30:00.125, 9:30:00 AM or 093000125000000");
            var venue = VenueOf(table);
            var (bid, offer) = (SideOf(table, BidColumn, BidSizeColumn), SideOf(table, OfferColumn, OfferSizeColumn));
            sizes.StartRow(table.LineNumber, clock.Date);
            var symbol = (namesSymbols ??= table.Cell(SymbolColumn) is not null) ? SymbolOf(table, notes) : target.SymbolFor(file);

            // The four have books here, and so cannot be given a quote under their own names.
            var name = venue.Exchange is null ? $"{venue}" : target.WithCboeQuotes ? $"TAQ{venue}" : null;
            var quote = name is null || symbol == default || !target.Plays(symbol)
                ? null
                : new QuoteCommand(name, bid.Price, offer.Price, sizes.Shares(bid.Size), sizes.Shares(offer.Size));
            yield return new ReplayStep(table.LineNumber, time, symbol, quote);
        }
    }

    private static (decimal? Price, long? Size) SideOf(TableReader table, Column price, Column size)
    {
        var (dollars, count) = (table.Number(price, 0, Price.Highest.Dollars), table.WholeNumber(size, 0, int.MaxValue));
        return dollars == 0 || count == 0 ? (null, null) : (dollars, count);
    }

    // TAQ writes BRK.B as BRK B, or in two cells.
    private static Symbol SymbolOf(TableReader table, FileNotes notes) =>
        Ticker.Read($"{table.Text(SymbolColumn)} {table.Cell(SuffixColumn)}", notes) ?? throw table.Error(SymbolColumn, Ticker.Fault);

    private static Venue VenueOf(TableReader table)
    {
        var name = table.Text(ExchangeColumn).ToUpperInvariant() switch
        {
            "A" => "AMEX",
            "B" => "BX",
            "C" => "NSX",
            "H" => "PEARL",
            "J" => "EDGA",
            "K" => "EDGX",
            "L" => "LTSE",
            "M" => "CHX",
            "N" => "NYSE",
            "P" => "ARCA",
            "Q" or "T" => "NASDAQ",
            "U" => "MEMX",
            "V" => "IEX",
            "X" => "PSX",
            "Y" => "BYX",
            "Z" => "BZX",
            var other => other,
        };
        return Venue.TryParse(name, out var venue) && char.IsAsciiLetter(name[0])
            ? venue
            : throw table.Error(ExchangeColumn, "must be a TAQ letter, or a name of up to 8 letters and digits");
    }
}
