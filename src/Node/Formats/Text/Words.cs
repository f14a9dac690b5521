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

    /// <summary>A sentence for a word that is none of the choices: it offers a near one, or else lists them.</summary>
    /// <param name="spell">How a choice is shown; in quotes, if null.</param>
    public static string Suggest(string word, IEnumerable<string> choices, Func<string, string>? spell = null)
    {
        const int MostListed = 80;
        var all = choices.Distinct().ToList();
        spell ??= Quoted;
        return Near(word, all) is { } near ? $"Did you mean {spell(near)}?" : all switch
        {
            [] => "There is none to choose from.",
            [var only] => $"The only choice is {spell(only)}.",
            { Count: > MostListed } =>
                $"The choices are {string.Join(", ", all.Take(MostListed).Select(spell))} and {all.Count - MostListed:N0} more.",
            _ => $"The choices are {string.Join(", ", all[..^1].Select(spell))} and {spell(all[^1])}.",
        };
    }

    /// <summary>
    /// The choice that a word is a slip for: at most one edit in three letters away, or else the only one that it begins or that begins it.
    /// Letter case, dashes and underscores do not count. Null if there is none.
    /// </summary>
    public static string? Near(string word, IEnumerable<string> choices)
    {
        const int LeastStem = 3;
        var typed = Letters(word);
        var all = choices.Select(choice => (Choice: choice, Letters: Letters(choice)))
            .Select(each => (
                each.Choice, each.Letters, Edits: Edits(typed, each.Letters), Common: Math.Min(typed.Length, each.Letters.Length)))
            .ToList();
        var slips = all.Where(each => each.Edits < each.Common && each.Edits <= Math.Max(1, each.Common / 3)).OrderBy(each => each.Edits);
        var stems = all.Where(each => each.Common >= LeastStem && typed[..each.Common] == each.Letters[..each.Common]).ToList();
        return slips.Select(each => each.Choice).FirstOrDefault() ?? (stems is [var only] ? only.Choice : null);

        static string Letters(string text) => string.Concat(text.Where(letter => letter is not ('-' or '_')).Take(64)).ToLowerInvariant();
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
