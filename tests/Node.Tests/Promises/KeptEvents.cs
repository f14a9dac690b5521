using System.Text.Json;

namespace Halftick.Node.Tests.Promises;

/// <summary>Compares the events kept beside a frozen database with today's reading of it, which may add fields and nothing else.</summary>
internal static class KeptEvents
{
    /// <summary>Format 1's file spells three fields otherwise than any release has.</summary>
    public static string InReleasedNames(string formatOne) => string.Join('\n', Lines(formatOne).Select(line =>
    {
        // The command's number comes last, after any terms, which have a field called "command" too.
        line = line.Insert(line.LastIndexOf("\"command\":", StringComparison.Ordinal) + "\"command".Length, "Number");
        return line.StartsWith("""{"event":"child-returned",""", StringComparison.Ordinal)
            ? line.Replace("\"quantity\":", "\"filled\":").Replace("\"leaves\":", "\"unfilled\":")
            : line;
    }));

    public static IEnumerable<string> Differences(string kept, string read)
    {
        var (before, now) = (Lines(kept), Lines(read));
        return before.Length != now.Length
            ? [$"there were {before.Length} events and are now {now.Length}"]
            : before.SelectMany((line, index) => Compare($"line {index + 1}", JsonElement.Parse(line), JsonElement.Parse(now[index])));
    }

    private static IEnumerable<string> Compare(string place, JsonElement kept, JsonElement read) => (kept.ValueKind, read.ValueKind) switch
    {
        (JsonValueKind.Object, JsonValueKind.Object) => kept.EnumerateObject().SelectMany(field =>
            read.TryGetProperty(field.Name, out var now)
                ? Compare($"{place}, {field.Name}", field.Value, now)
                : [$"{place}, {field.Name} is gone"]),
        (JsonValueKind.Array, JsonValueKind.Array) when kept.GetArrayLength() == read.GetArrayLength() =>
            kept.EnumerateArray().SelectMany((item, index) => Compare($"{place}, item {index + 1}", item, read[index])),

        // As text, because 9.00 and 9 are not the same to someone who reads prices as strings.
        _ => kept.GetRawText() == read.GetRawText() ? [] : [$"{place} was {kept.GetRawText()} and is now {read.GetRawText()}"],
    };

    private static string[] Lines(string text) => text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
}
