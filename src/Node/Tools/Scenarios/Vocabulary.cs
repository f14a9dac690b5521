using Halftick.Node.Api;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>The words that may end a statement, in any order, and what each does to its command.</summary>
/// <param name="kind">What one of them is called in an error.</param>
internal sealed class Vocabulary<T>(string kind)
    where T : ApiCommand
{
    private readonly Dictionary<string, Func<T, LineReader, T>> words = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> suggestions = [];

    /// <summary>A word that reads whatever follows it for itself.</summary>
    public Vocabulary<T> Word(string word, Func<T, LineReader, T> apply)
    {
        words.Add(word, apply);
        suggestions.Add(word);
        return this;
    }

    public Vocabulary<T> Flag(string word, Func<T, T> apply) => Word(word, (command, line) =>
        line.Skip('=') ? throw line.Error($"'{word}' takes no value. Write it alone, or leave it out.") : apply(command));

    public Vocabulary<T> Setting(string word, Func<T, LineReader, T> apply) => Word(word, (command, line) =>
        line.Skip('=') ? apply(command, line) : throw line.Missing($"'=' and a value after '{word}'"));

    /// <summary>Of two words that are equally near a misspelt one, the one added first is suggested, unless it is moved here.</summary>
    public Vocabulary<T> Suggest(string[] moved, string before)
    {
        suggestions.RemoveAll(moved.Contains);
        suggestions.InsertRange(suggestions.IndexOf(before), moved);
        return this;
    }

    /// <summary>For words that are read only to be refused.</summary>
    public Vocabulary<T> NeverSuggest(IEnumerable<string> refused)
    {
        suggestions.RemoveAll(refused.Contains);
        return this;
    }

    /// <summary>Reads to the end of the line.</summary>
    public T Apply(T command, LineReader line)
    {
        List<Func<T, LineReader, T>>? used = null;
        while (!line.AtEnd)
        {
            var word = line.Peek();
            if (!words.TryGetValue(word, out var apply))
                throw line.Unknown(kind, suggestions);

            line.Skip(word);
            var changed = apply(command, line);
            if ((used ??= []).Contains(apply) && !changed.Equals(command))
                throw line.Error($"'{word}' is given twice, with different values. Keep one.");
            used.Add(apply);
            command = changed;
        }

        return command;
    }
}
