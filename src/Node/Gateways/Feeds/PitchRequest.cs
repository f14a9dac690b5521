using System.Text;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>The line that a subscriber sends first: <c>VENUE [SYMBOL ...] [key=KEY]</c>.</summary>
/// <param name="Symbols">Empty for every symbol, those that are still to come included.</param>
internal sealed record PitchRequest(Exchange Exchange, IReadOnlyList<Symbol> Symbols, string? Key)
{
    public const string Usage = "Send one line: VENUE [SYMBOL ...] [key=KEY], where VENUE is BZX, BYX, EDGA or EDGX.";

    private const string Outside = "Outside venues are on the WebSocket feed, and in FIX market data.";
    private const int MostBytes = 8_192;
    private const string KeyPrefix = "key=";

    /// <exception cref="BadInputException">It is no such line. The message never repeats a word, which might be a key.</exception>
    public static async Task<PitchRequest> ReadAsync(Stream stream, CancellationToken cancellation)
    {
        var (line, length) = (new byte[MostBytes], 0);
        while (!line.AsSpan(0, length).ContainsAny("\r\n"u8))
        {
            if (length == MostBytes)
                throw new BadInputException($"the line is over {MostBytes} bytes. Name no symbol to get them all.");
            var read = await stream.ReadAsync(line.AsMemory(length), cancellation);
            if (read == 0)
                break;
            length += read;
        }

        return Parse(Encoding.ASCII.GetString(line, 0, length).Split('\r', '\n')[0]);
    }

    private static PitchRequest Parse(string line)
    {
        var words = line.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries);
        if (words is not [var venue, ..] || !Words.TryParse(venue, out Exchange exchange))
            throw new BadInputException($"the line does not start with a venue. {Usage} {Outside}");

        (List<Symbol> symbols, string? key) = ([], null);
        foreach (var (place, word) in words.Index().Skip(1))
        {
            if (word.StartsWith(KeyPrefix, StringComparison.OrdinalIgnoreCase))
                key = word[KeyPrefix.Length..];
            else if (Symbol.TryParse(word, out var symbol))
                symbols.Add(symbol);
            else
                throw new BadInputException($"word {place + 1} is not a symbol, which is 1 to 8 of A-Z, 0-9 and '.'. {Usage}");
        }

        return new PitchRequest(exchange, symbols, key);
    }
}
