using System.Buffers.Binary;
using System.Globalization;
using Halftick.Node.Formats.Pitch;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Replay;

/// <summary>Knows the files that people have and replay cannot play, so that a refusal can say what the file is.</summary>
internal static class ForeignFile
{
    private const string Dbn = "Databento's binary DBN. Write its mbo schema as CSV, with: dbn FILE --csv --map-symbols";
    private const string Itch = "Nasdaq's binary ITCH. LOBSTER's message files and Databento's MBO CSV are made from it";
    private const string OrderBook = "LOBSTER's order-book file, which has price levels and no orders. Use the message file beside it";

    /// <summary>Opens a file, and says what to do with one that is packed.</summary>
    public static TextFile Open(string path, Func<string, TextFile> open)
    {
        try
        {
            return open(path);
        }
        catch (BadInputException error) when (error.InnerException is NotSupportedException packed)
        {
            var what = path.EndsWith(".dbn.zst", StringComparison.OrdinalIgnoreCase)
                ? $"{Words.Printable(path)}: this is {packed.Message}, and by its name {Dbn}."
                : error.Message;
            throw new BadInputException($"{what} {ReplayFormat.Playable}", error);
        }
    }

    /// <summary>Words to follow "this is"; null for a file that may be playable. It leaves the file unread.</summary>
    public static string? Describe(TextFile file) =>
        OfBytes(file.Start) ?? (file.IsBinary ? "binary data of an unknown kind" : OfText(file));

    /// <summary>The feed that a UDP datagram belongs to, if it is one that we know and do not play.</summary>
    public static string? Feed(ReadOnlySpan<byte> datagram) => datagram switch
    {
        [1, 0, 4 or 3, 0x80, ..] => "IEX's DEEP or TOPS",
        { Length: > 22 } when !datagram[..10].ContainsAnyExceptInRange((byte)' ', (byte)'z') && datagram[10] == 0
            && IsItch(datagram[20..]) =>
            "Nasdaq's ITCH, in MoldUDP64",
        _ => null,
    };

    private static string? OfBytes(ReadOnlySpan<byte> start) => start switch
    {
        [(byte)'D', (byte)'B', (byte)'N', < 9, ..] => Dbn,
        _ when IsItch(start) => Itch,
        _ when start.StartsWith("PAR1"u8) => "a Parquet file. Write it as CSV",
        _ when start.StartsWith("ARROW1"u8) => "an Arrow or Feather file. Write it as CSV",
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "an HDF5 file. Write its table as CSV",
        _ when start.StartsWith("SQLite format"u8) => "an SQLite database",
        _ when start.StartsWith("%PDF"u8) => "a PDF document",
        _ when start.StartsWith("snoop\0"u8) || start.StartsWith("GMBU"u8) =>
            "a capture that is not pcap or pcapng. Convert it with editcap",
        { Length: > 262 } when start[257..].StartsWith("ustar"u8) => "a tar archive. Unpack it",
        _ when IsBarePitch(start) => "binary PITCH without a capture around it",
        _ => null,
    };

    // Messages behind a length of two bytes, each starting with a letter. In UTF-16 the third byte would be zero too.
    private static bool IsItch(ReadOnlySpan<byte> bytes) => bytes is [0, >= 5 and <= 50, >= (byte)'A' and <= (byte)'Z', ..]
        && (bytes.Length <= bytes[1] + 2 || bytes[bytes[1] + 2] == 0);

    private static bool IsBarePitch(ReadOnlySpan<byte> start) => start is [_, < 6, ..]
        && BinaryPrimitives.ReadUInt16LittleEndian(start) is var length && length <= start.Length
        && PitchUnit.Read(start[..length].ToArray(), length) is not null;

    private static string? OfText(TextFile file)
    {
        // A title may stand above the header. The search ends at the first row, so as not to wait on a pipe.
        for (var ahead = 0; ahead <= TableLayout.MostLinesAbove && file.PeekLine(ahead)?.Trim() is { } line; ahead++)
        {
            if (OfLine(line) is { } kind)
                return kind;
            var cells = Cells.Separators[..^1].Select(separator => Cells.Split(line, separator)).MaxBy(split => split.Count)!;
            cells = cells.Count > 1 ? cells : Cells.Split(line, ' ');
            if (line.Count(char.IsAsciiDigit) > line.Count(char.IsLetter) && (cells.Count > 3 || line.Length > 20))
                return OfRow(cells);
            if (OfHeader([.. cells.Select(Column.Key)]) is { } table)
                return table;
        }

        return null;
    }

    private static string? OfLine(string line) => line switch
    {
        ['{', ..] when line.Contains("\"ts_event\"", StringComparison.Ordinal) => "Databento's JSON. Export its mbo schema as CSV",
        "{" or "[" or ['{', '"', ..] or ['[', '{', ..] => "JSON",
        ['<', '!' or '?', ..] or ['<', 'h', 't', 'm', 'l', ..] => "a web page or XML. If it was downloaded, the download may have failed",
        _ when line.Contains("8=FIX", StringComparison.Ordinal) => "a log of FIX messages",
        _ when line.StartsWith("version https://git-lfs", StringComparison.Ordinal) =>
            "a Git LFS pointer. Fetch its file with: git lfs pull",
        _ => null,
    };

    private static string? OfHeader(HashSet<string> names)
    {
        var isDatabento = Has("TSEVENT", "TSRECV");
        var isOrders = Has("ORDERID", "ID", "ORDER", "REFERENCE") && Has("ACTION", "TYPE", "EVENT", "EVENTTYPE", "SIDE", "DIRECTION");
        var isQuotes = Has("BID", "BIDPRICE");
        var isTrades = !isOrders && !isQuotes && Has("PRICE", "TRADEPRICE") && Has("SIZE", "VOLUME", "TRADEVOLUME");
        const string AskForMbo = "Export the mbo schema instead";
        return names switch
        {
            _ when Has("BIDPX00") => $"Databento's MBP or BBO schema, which has price levels and no orders. {AskForMbo}",
            _ when isDatabento && isTrades && Has("DEPTH") => $"Databento's trades schema, which has no orders. {AskForMbo}",
            _ when !isOrders && !isQuotes && Has("OPEN") && Has("HIGH") && Has("LOW") =>
                "a file of price bars, which has no orders or quotes",
            _ when isDatabento && Has("RTYPE") && !Has("SIDE", "ORDERID") => $"a Databento schema that has no orders. {AskForMbo}",
            _ when isDatabento && Has("INSTRUMENTCLASS") => $"Databento's definition schema, which has no orders. {AskForMbo}",
            _ when Has("BIDEXCHANGE") && Has("ASKEXCHANGE") && !Has("EXCHANGE", "EX") =>
                $"{(Has("SIPTIMESTAMP") ? "Polygon's quotes file" : "a file of quotes")}, which has the NBBO and not each exchange's quote",
            _ when !isQuotes && Has("BESTBID", "BESTBIDPRICE") =>
                "a TAQ NBBO file, which does not have each exchange's quote. Use the quotes file",
            _ when isTrades && Has("SIPTIMESTAMP") => "Polygon's trades file, which has no orders or quotes",
            _ when isTrades && Has("SALECONDITION", "TRSCOND", "COND", "EX", "TRADEVOLUME") =>
                "a TAQ trades file, which has no orders or quotes. Use the quotes file of the same day",
            _ when isTrades && !isDatabento && !Has("ORDERID", "TYPE", "EVENT", "DIRECTION")
                && (names.Count < 6 || Has("EXCHANGE", "SYMBOL")) =>
                "a file of trades, which has no orders or quotes",
            _ when Has("ASKPRICE1") && Has("BIDSIZE1") && !isOrders => OrderBook,
            _ => null,
        };

        bool Has(params string[] any) => any.Any(names.Contains);
    }

    // An order book's row is ask price, ask size, bid price and bid size for each level. A message's second cell is its type.
    private static string? OfRow(List<string> cells)
    {
        var numbers = cells
            .Select(cell => long.TryParse(cell, CultureInfo.InvariantCulture, out var number) ? number : (long?)null).ToList();
        return numbers.Count % 4 == 0 && numbers is [> 0 and var ask, >= 0, var bid, >= 0, ..] && !numbers.Contains(null)
            && ask > bid && (ask > 86_400 || numbers[1] > 7) ? OrderBook : null;
    }
}
