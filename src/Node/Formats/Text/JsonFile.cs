using System.Text;
using System.Text.Json;

namespace Halftick.Node.Formats.Text;

/// <summary>A small JSON file that a person writes, so it may have comments and trailing commas.</summary>
internal static class JsonFile
{
    public const int Deepest = 64;

    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = Deepest };

    /// <param name="ifEmpty">What to tell someone whose file is empty.</param>
    /// <param name="interpret">Is given the root, which is good only until it returns.</param>
    public static T Read<T>(string path, string ifEmpty, Func<JsonElement, T> interpret)
    {
        var text = TextFile.ReadWhole(path);
        if (string.IsNullOrWhiteSpace(text))
            throw new BadInputException($"{path} is empty: {ifEmpty}.");

        try
        {
            using var document = JsonDocument.Parse(text, Lenient);
            return interpret(document.RootElement);
        }
        catch (JsonException error) when (IsTooDeep(error))
        {
            throw new BadInputException($"{path}:{error.LineNumber + 1}: lists and objects are nested more than {Deepest} deep.", error);
        }
        catch (JsonException error)
        {
            var line = text.Split('\n')[error.LineNumber ?? 0];
            var column = Encoding.UTF8.GetCharCount(Encoding.UTF8.GetBytes(line).AsSpan(0, (int)(error.BytePositionInLine ?? 0)));
            throw new BadInputException(
                $"{path}:{error.LineNumber + 1}: this is not valid JSON, at character {column + 1}.{Advice(line, column)}", error);
        }
        catch (InvalidOperationException error)
        {
            throw new BadInputException($"{path} has a \\u escape that is only half of a character: remove it.", error);
        }
    }

    /// <summary>Only its message tells this error from bad syntax.</summary>
    public static bool IsTooDeep(JsonException error) => error.Message.StartsWith("The maximum configured depth", StringComparison.Ordinal);

    /// <summary>Null when left out.</summary>
    public static bool? FlagOf(Dictionary<string, JsonElement> fields, string field, string where) =>
        fields.GetValueOrDefault(field).ValueKind switch
        {
            JsonValueKind.Undefined => null,
            JsonValueKind.True => true,
            JsonValueKind.False => false,
            _ => throw new BadInputException($"{where} must have true or false for '{field}', without quotes."),
        };

    /// <summary>Null when left out. Helm writes a million as 1e+06, so that is a whole number too.</summary>
    public static int? NumberOf(
        Dictionary<string, JsonElement> fields, string field, string where, int least = 0, int most = int.MaxValue) =>
        !fields.TryGetValue(field, out var value) ? null
        : value.ValueKind == JsonValueKind.Number && value.TryGetDecimal(out var number) && decimal.IsInteger(number)
            && number >= least && number <= most ? (int)number
        : throw new BadInputException($"{where} must have a whole number from {least} to {most} for '{field}', without quotes.");

    public static string TextOf(JsonElement value) => value.ValueKind == JsonValueKind.String ? value.GetString()! : "";

    public static Dictionary<string, JsonElement> FieldsOf(JsonElement value, string where, params string[] known)
    {
        if (value.ValueKind != JsonValueKind.Object)
            throw new BadInputException($"{where} must be a JSON object, with the fields: {string.Join(", ", known)}.");

        Dictionary<string, JsonElement> fields = [];
        foreach (var field in value.EnumerateObject())
        {
            var name = known.FirstOrDefault(name => name.Equals(field.Name, StringComparison.OrdinalIgnoreCase))
                ?? throw new BadInputException($"{where} has the field {Words.Quoted(field.Name)}. {Words.Suggest(field.Name, known)}");
            if (!fields.TryAdd(name, field.Value))
                throw new BadInputException($"{where} has '{name}' twice: keep one.");
        }

        return fields;
    }

    // The line itself is never shown: it may hold a password.
    private static string Advice(string line, int column) =>
        line.AsSpan(column) is ['\'' or '\u2018' or '\u2019' or '\u201C' or '\u201D', ..] ? " Use straight double quotes."
        : line.AsSpan(0, column) is [.., '\\'] ? " Write a backslash twice, or use '/' in a path."
        : "";
}
