using System.Collections.Frozen;
using System.Text.Json;

namespace Halftick.Node.Formats.Text;

/// <summary>The words that users write for enum members (<c>lock-only</c>, <c>sub-penny</c>), and help with misspelt ones.</summary>
internal static class Words
{
    public static string Word<T>(this T value)
        where T : struct, Enum => Table<T>.Words[value];

    public static IEnumerable<string> All<T>()
        where T : struct, Enum => Enum.GetValues<T>().Select(Word);

    public static bool TryParse<T>(string word, out T value)
        where T : struct, Enum => Table<T>.Values.TryGetValue(word, out value);

    /// <summary>The candidate that takes the fewest edits to reach, whatever the letter case.</summary>
    public static string Nearest(string word, IEnumerable<string> candidates)
    {
        var start = word[..Math.Min(word.Length, 64)].ToLowerInvariant();
        return candidates.MinBy(candidate => Edits(start, candidate.ToLowerInvariant())) ?? word;
    }

    /// <summary>Users' text, cut short and without control characters, in quotes, for a message.</summary>
    public static string Quoted(string text)
    {
        const int Longest = 60;
        var shown = Printable(text[..Math.Min(text.Length, Longest)]);
        return text.Length > Longest ? $"'{shown}...'" : $"'{shown}'";
    }

    /// <summary>Text from outside, without the control characters that a terminal would act on.</summary>
    public static string Printable(string text) => string.Concat(text.Select(character => char.IsControl(character) ? '?' : character));

    // Insertions, deletions, substitutions and swaps of neighbours each count one.
    private static int Edits(string from, string to)
    {
        var edits = new int[from.Length + 1, to.Length + 1];
        for (var i = 0; i <= from.Length; i++)
        {
            for (var j = 0; j <= to.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[from.Length, to.Length];
    }

    private static class Table<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> Words =
            Enum.GetValues<T>().ToDictionary(value => value, value => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()));

        public static readonly FrozenDictionary<string, T> Values =
            Words.ToFrozenDictionary(pair => pair.Value, pair => pair.Key, StringComparer.OrdinalIgnoreCase);
    }
}
