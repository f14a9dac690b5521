namespace Halftick.Node.Trading.Journal;

/// <summary>A market participant id: the letters by which the feeds name a firm. The default is none.</summary>
/// <param name="Packed">Five bits for each letter, the first lowest.</param>
internal readonly record struct Mpid(int Packed)
{
    public const string Rule = $"1 to 4 capital letters, other than {Retail}";

    /// <summary>What PITCH shows in a firm's place for an order that is attributed as retail.</summary>
    public const string Retail = "RTAL";

    private const int MostLetters = 4, LetterBits = 5, Alphabet = 26;

    public bool Exists => Packed != 0;

    public static Mpid? Parse(string? text) =>
        text is { Length: > 0 and <= MostLetters } and not Retail && text.All(char.IsAsciiLetterUpper)
            ? new Mpid(text.Select((letter, index) => (letter - 'A' + 1) << (index * LetterBits)).Sum())
            : null;

    /// <summary>For an account that has been given none: the first letters of its name.</summary>
    public static Mpid OfAccount(string name) =>
        Parse(string.Concat(name.Where(char.IsAsciiLetter).Take(MostLetters)).ToUpperInvariant()) ?? Parse("FIRM")!.Value;

    public override string ToString()
    {
        var packed = Packed;
        return string.Concat(Enumerable.Range(0, MostLetters).Select(index => (packed >> (index * LetterBits)) & ((1 << LetterBits) - 1))
            .TakeWhile(place => place is >= 1 and <= Alphabet).Select(place => (char)('A' + place - 1)));
    }
}
