using System.Buffers;

namespace Halftick.Node.Tools.Replay;

/// <summary>A symbol as a market data file writes it.</summary>
internal static class Ticker
{
    public const string Fault = "is not a ticker";

    private const int Longest = 17;

    private static readonly SearchValues<char> Characters =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789. -+=^#*$/");

    /// <summary>The default for a ticker that cannot be named here, such as BAC-L; null for text that is no ticker at all.</summary>
    public static Symbol? Read(string text, FileNotes notes)
    {
        // A full stop after it would make another symbol of it.
        if (text.TrimEnd().EndsWith('.'))
            return null;
        if (Symbol.TryParse(text.Trim().Replace(' ', '.'), out var symbol))
            return symbol;
        if (!IsTicker(text))
            return null;
        notes.CannotName(text.Trim());
        return default(Symbol);
    }

    private static bool IsTicker(string text) =>
        text.Length is > 0 and <= Longest && char.IsAsciiLetter(text[0]) && !text.AsSpan().Trim().ContainsAnyExcept(Characters);
}
