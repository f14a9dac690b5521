using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Api;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Gateways.Http;

/// <summary>Reads a request's JSON strictly, and says which field is wrong in the API's terms rather than the serializer's.</summary>
internal static partial class JsonBody
{
    public const int MostBytes = Limits.MostRequestBytes;
    public const int Deepest = 8;

    private static readonly JsonSerializerOptions Strict = new(ApiJson.Default.Options)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
        MaxDepth = Deepest,
    };

    private static readonly Type[] Bodies =
    [
        typeof(CommandBatch), typeof(ReplaceBody), typeof(QuoteBody), typeof(FixSkipBody), typeof(FixDelayBody), typeof(ScenarioBody),
        typeof(FaultBody),
        .. Strict.GetTypeInfo(typeof(ApiCommand)).PolymorphismOptions!.DerivedTypes.Select(derived => derived.DerivedType),
    ];

    public static async Task<T> ReadAsync<T>(this HttpRequest request)
        where T : class
    {
        // Only a script that has passed the browser's preflight can send this type, so a page elsewhere cannot post a form here.
        if (!request.HasJsonContentType())
            throw NotJson();

        try
        {
            var shape = (JsonTypeInfo<T>)Strict.GetTypeInfo(typeof(T));
            using var body = new MeteredBody(request.Body, request.ContentLength, request.HttpContext.Lease(MemoryUse.Commands));
            return await JsonSerializer.DeserializeAsync(body, shape, request.HttpContext.RequestAborted)
                ?? throw ProblemException.BadRequest("The body must be a JSON object.");
        }
        catch (JsonException error)
        {
            throw ProblemException.BadRequest(Describe(error));
        }
        catch (NotSupportedException)
        {
            throw ProblemException.BadRequest($"Each command needs a \"command\" field: one of {CommandWords()}.");
        }
    }

    public static ProblemException NotJson() =>
        new(StatusCodes.Status415UnsupportedMediaType, "invalid",
            "The body must be JSON, sent with the header 'Content-Type: application/json'.");

    private static string Describe(JsonException error)
    {
        var path = error.Path?.TrimStart('$').TrimStart('.') ?? "";
        var (field, message) = (path == "" ? "The body" : $"The field {Words.Quoted(path)}", error.Message);
        if (error is JsonValueException)
            return $"{field} {message}.";
        if (JsonFile.IsTooDeep(error))
            return $"The body has lists and objects nested more than {Deepest} deep.";
        if (error.InnerException is JsonException)
            return $"The body is not valid JSON, at line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}.";
        if (UnknownField().Match(message) is { Success: true } unknown)
        {
            return FieldsOf(unknown.Groups[2].Value).ToList() is [_, ..] fields
                ? $"{field} is not known. {Words.Suggest(unknown.Groups[1].Value, fields)}"
                : $"{field} is not known: this command has no fields.";
        }

        if (MissingFields().Match(message) is { Success: true } missing)
            return $"{field} needs {missing.Groups[1].Value}.";
        if (message.Contains("discriminator", StringComparison.Ordinal) || path.EndsWith(".command", StringComparison.Ordinal))
            return $"{field} must name one command: {CommandWords()}.";
        return message.Contains("Duplicate", StringComparison.Ordinal)
            ? $"{field} is given twice."
            : $"{field} must be {ExpectedAt(path)}.";
    }

    private static string ExpectedAt(string path)
    {
        var name = path[(path.LastIndexOf('.') + 1)..];
        var type = Bodies.SelectMany(body => Strict.GetTypeInfo(body).Properties)
            .FirstOrDefault(property => property.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.PropertyType;
        return type is null ? "a JSON object" : Type.GetTypeCode(Nullable.GetUnderlyingType(type) ?? type) switch
        {
            TypeCode.Boolean => "true or false",
            TypeCode.Int64 => "a whole number, without quotes",
            TypeCode.String => "text, in quotes",
            _ => "a list",
        };
    }

    private static IEnumerable<string> FieldsOf(string typeName) =>
        Bodies.Where(body => body.FullName == typeName).SelectMany(body => Strict.GetTypeInfo(body).Properties)
            .Select(property => property.Name)
            .Except(InstructionTable.Rows.Where(row => row.NotModelledAs is not null).Select(row => row.Field));

    private static string CommandWords() =>
        string.Join(
            ", ", Strict.GetTypeInfo(typeof(ApiCommand)).PolymorphismOptions!.DerivedTypes.Select(derived => derived.TypeDiscriminator));

    [GeneratedRegex(@"^The JSON property '(.*)' could not be mapped .* type '([\w.]+)'", RegexOptions.Singleline)]
    private static partial Regex UnknownField();

    [GeneratedRegex(@"missing required properties including: (.*?)\.?$")]
    private static partial Regex MissingFields();
}
