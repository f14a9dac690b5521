using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>Reads one line from left to right. Case and spacing do not matter, and every error names the file and line.</summary>
/// <param name="quoted">The venues to which the scenario has given a quote or dark shares.</param>
internal sealed class LineReader(TextFile file, string text, IReadOnlySet<string> quoted)
{
    private static readonly string[] Exchanges = [.. Engine.Venue.Exchanges.Select(exchange => exchange.Name())];

    private int at;

    public string Rest => text[at..].Trim();

    public bool AtEnd => Next is null;

    private char? Next
    {
        get
        {
            while (at < text.Length && char.IsWhiteSpace(text[at]))
                at++;
            return at < text.Length ? text[at] : null;
        }
    }

    /// <summary>Takes the sign if it is next.</summary>
    public bool Skip(char sign)
    {
        var found = Next is { } next && char.ToLowerInvariant(next) == sign;
        at += found ? 1 : 0;
        return found;
    }

    /// <summary>Takes the word if it is next.</summary>
    public bool Skip(string word)
    {
        var found = Token(isNumber: false).Equals(word, StringComparison.OrdinalIgnoreCase);
        at += found ? word.Length : 0;
        return found;
    }

    public void Require(char sign, string what)
    {
        if (!Skip(sign))
            throw Missing($"'{sign}' and {what}");
    }

    public string Peek() => Token(isNumber: false).ToString();

    public string Word(string what) => Take(what, isNumber: false).ToString();

    /// <summary>The one of <paramref name="words"/> that is next, as the list spells it.</summary>
    public string OneOf(string what, params string[] words)
    {
        foreach (var word in words)
        {
            if (Skip(word))
                return word;
        }

        throw Unknown(what, words);
    }

    public T OneOf<T>(string what)
        where T : struct, Enum =>
        Words.TryParse(Peek(), out T value) && Skip(value.Word()) ? value : throw Unknown(what, [.. Words.All<T>()]);

    public string Id() => Checked(Word("an order's id"));

    public string Checked(string id) => Fields.IsOrderId(id)
        ? id
        : throw Error($"{Words.Quoted(id)} cannot be an id. Use up to {Fields.LongestName} printable characters, without '/'.");

    public string Exchange() => OneOf("a venue with a book", Exchanges);

    /// <summary>A venue that takes orders. Any other name is a typing mistake.</summary>
    public string KnownVenue() => OneOf(
        "a known venue", [.. Exchanges, .. Engine.Venue.OtherExchanges.Select(other => other.Name()).Union(quoted)]);

    /// <summary>An exchange or an outside venue, in capitals.</summary>
    public string Venue()
    {
        var name = Word("a venue");
        return Engine.Venue.TryParse(name, out var venue)
            ? venue.ToString()
            : throw Error($"{Words.Quoted(name)} is not a venue. Use 1 to 8 letters and digits, such as NYSE.");
    }

    public long Whole(string what = "a quantity")
    {
        var token = Take(what, isNumber: true);
        return Numerals.ReadWhole(token, out var value) is { } fault ? throw NotA(what, token, fault) : value;
    }

    public decimal Dollars(string what = "a price")
    {
        var hasDollarSign = Skip('$');
        var token = Take(what, isNumber: true);
        return Numerals.ReadDecimal(token, hasDollarSign, out var value) is { } fault ? throw NotA(what, token, fault) : value;
    }

    /// <summary><c>[SIZE @] BID x [SIZE @] OFFER</c>, with <c>-</c> for an empty side.</summary>
    public (QuotedSide Bid, QuotedSide Offer) Quote()
    {
        var bid = QuotedSide();
        if (!Skip('\u00D7'))
            Require('x', "the offer");
        return (bid, QuotedSide());
    }

    /// <summary>Checks that nothing is left.</summary>
    /// <param name="allowed">The words that could still have come.</param>
    public void End(params string[] allowed)
    {
        if (!AtEnd)
        {
            throw Error($"{Words.Quoted(Rest)} does not belong here. "
                + (allowed is [] ? "Remove it, or start a comment with '#'." : Words.Suggest(Peek(), allowed)));
        }
    }

    public BadInputException Error(string cause) => file.Error(cause);

    public BadInputException Missing(string what) =>
        Error($"expected {what}, but {(AtEnd ? "the line ends" : $"found {Words.Quoted(Rest)}")}.");

    /// <summary>The next word is none of <paramref name="words"/>.</summary>
    public BadInputException Unknown(string what, IReadOnlyCollection<string> words)
    {
        const int MostListed = 11;
        var choices = words.Count is > 1 and <= MostListed ? $" ({string.Join(", ", words)})" : "";
        var word = Peek();
        if (word is "")
            return Missing(what + choices);
        var help = choices is "" || Words.Near(word, words) is not null ? $" {Words.Suggest(word, words)}" : "";
        return Error($"{Words.Quoted(word)} is not {what}{choices}.{help}");
    }

    private QuotedSide QuotedSide()
    {
        // Word processors turn a lone hyphen into a dash.
        if (Token(isNumber: true) is "-" or "\u2013" or "\u2014" or "\u2212")
        {
            at++;
            return default;
        }

        var (length, start) = (Token(isNumber: true).Length, at);
        at += length;
        var hasSize = Next == '@';
        at = start;
        long? size = hasSize ? Whole("a size") : null;
        Skip('@');
        return new QuotedSide(size, Dollars("a price or '-'"));
    }

    private BadInputException NotA(string what, ReadOnlySpan<char> token, string fault) =>
        Error($"{Words.Quoted(token.ToString())} is not {what}: {fault}.");

    private ReadOnlySpan<char> Take(string what, bool isNumber)
    {
        var token = Token(isNumber);
        at += token.Length;
        return token.IsEmpty ? throw Missing(what) : token;
    }

    // A number also ends at the x of 10.00x10.05, and at a percent sign.
    private ReadOnlySpan<char> Token(bool isNumber)
    {
        var end = AtEnd ? text.Length : at;
        while (end < text.Length && !char.IsWhiteSpace(text[end]) && text[end] is not ('@' or '=' or ':')
            && !(isNumber && text[end] is 'x' or 'X' or '\u00D7' or '%'))
        {
            end++;
        }

        return text.AsSpan(at, end - at);
    }
}
