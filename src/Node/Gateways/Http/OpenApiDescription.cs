using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Halftick.Node.Api;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Halftick.Node.Gateways.Http;

/// <summary>
/// Tells the OpenAPI document what it cannot see: parameters that we read ourselves, and types that have our own converters.
/// </summary>
internal static class OpenApiDescription
{
    private const string KeyScheme = "key";

    private static readonly int[] ProblemStatuses = [400, 401, 403, 404, 409, 422, 429, 503];

    // The page at /docs fills each request in from these examples and the bodies' below. Sent from its top down, they all succeed.
    private static readonly Dictionary<string, (string Description, string Example)> PathParameters = new()
    {
        ["symbol"] = ("1 to 8 of A-Z, 0-9 and '.', in either case. It exists from its first order or quote.", "TEST"),
        ["id"] = ("Your id for the order, percent-encoded.", "U1"),
        ["session"] = ("SenderCompID-TargetCompID, such as CLIENT1-EDGX.", "CLIENT4-EDGX"),
        ["venue"] = ("For a book, BZX, BYX, EDGA or EDGX. For a quote, any other name of 1 to 8 letters and digits.", "EDGA"),
    };

    private static readonly Dictionary<Type, string> Examples = new()
    {
        [typeof(OrderCommand)] = """{"id":"U1","venue":"EDGA","side":"buy","quantity":100,"price":10.03,"peg":"mid"}""",
        [typeof(ReplaceBody)] = """{"quantity":200,"price":10.02}""",
        [typeof(QuoteBody)] = """{"bid":10.00,"offer":10.05}""",
        [typeof(CommandBatch)] = """{"commands":[{"command":"order","id":"A","side":"buy","quantity":100,"price":10.01}],"events":true}""",
        [typeof(ScenarioBody)] = """{"text":"A: buy 100 @ 10.00\nB: sell 100 @ 10.00\nexpect trade B A 100 @ 10.00"}""",
        [typeof(FaultBody)] = """{"kind":"rejecting"}""",
        [typeof(FixSkipBody)] = """{"outbound":1}""",
        [typeof(FixDelayBody)] = """{"delayMs":250}""",
    };

    public static void Configure(OpenApiOptions options)
    {
        options.AddDocumentTransformer((document, _, _) =>
        {
            (document.Info.Title, document.Info.Version) = ("Halftick", "v1");
            document.Info.Description = "A US equities market in a box. Prices are exact decimals. "
                + "Each request here can be sent as it is. Start with the first, which makes the symbol TEST and its order U1.";
            document.Servers = [new OpenApiServer { Url = "/" }];
            document.AddComponent<IOpenApiSecurityScheme>(KeyScheme, new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description = "A key from `halftick key`. A node without accounts needs none.",
            });
            AllowNullChoices(document);
            AddWarnings(document);
            return Task.CompletedTask;
        });
        options.AddOperationTransformer((operation, context, _) =>
        {
            Describe(operation, isRead: HttpMethods.IsGet(context.Description.HttpMethod ?? ""));
            if (Audiences.AudienceOf(context.Description.ActionDescriptor.EndpointMetadata) != Audience.Anyone)
                operation.Security = [new() { [new OpenApiSecuritySchemeReference(KeyScheme, context.Document)] = [] }];
            return Task.CompletedTask;
        });
        options.AddSchemaTransformer((schema, context, _) =>
        {
            Describe(schema, context);
            return Task.CompletedTask;
        });
    }

    public static RouteHandlerBuilder WithQuery<T>(this RouteHandlerBuilder route, string name, string description) =>
        route.WithMetadata(new KnownParameter(name)).WithParameter(
            name, ParameterLocation.Query,
            typeof(T) == typeof(bool) ? JsonSchemaType.Boolean
                : typeof(T) == typeof(string) ? JsonSchemaType.String
                : JsonSchemaType.Integer,
            description);

    public static RouteHandlerBuilder Idempotent(this RouteHandlerBuilder route) => route.WithParameter(
        Parameters.IdempotencyKey, ParameterLocation.Header, JsonSchemaType.String,
        "A repeat of the request with the same key gets the first outcome.");

    /// <summary>Any route of the group can answer with a problem document.</summary>
    public static RouteGroupBuilder WithProblems(this RouteGroupBuilder routes) => routes.WithMetadata(
        [.. ProblemStatuses.Select(status => new ProducesResponseTypeMetadata(status, typeof(Problem), [Problem.ContentType]))]);

    private static RouteHandlerBuilder WithParameter(
        this RouteHandlerBuilder route, string name, ParameterLocation place, JsonSchemaType type, string description) =>
        route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            (operation.Parameters ??= []).Add(
                new OpenApiParameter { Name = name, In = place, Description = description, Schema = new OpenApiSchema { Type = type } });
            return Task.CompletedTask;
        });

    // ASP.NET lets a reference to an enum be null only for a C# property, which an instruction is not.
    private static void AllowNullChoices(OpenApiDocument document)
    {
        foreach (var order in (string[])[nameof(OrderCommand), nameof(ApiCommand) + nameof(OrderCommand)])
        {
            var fields = document.Components!.Schemas![order].Properties!;
            foreach (var name in InstructionTable.Rows.Select(row => row.Field).Where(name => fields[name] is OpenApiSchemaReference))
                fields[name] = new OpenApiSchema { OneOf = [new OpenApiSchema { Type = JsonSchemaType.Null }, fields[name]] };
        }
    }

    private static void AddWarnings(OpenApiDocument document)
    {
        var answers = document.Paths.Values.SelectMany(path => path.Operations!.Values).SelectMany(operation => operation.Responses!.Values)
            .SelectMany(response => response.Content?.Values ?? []).Select(content => content.Schema).OfType<OpenApiSchemaReference>();
        foreach (var name in answers.Select(answer => answer.Reference.Id!).Distinct())
        {
            document.Components!.Schemas![name].Properties![QueryWarnings.Field] = new OpenApiSchema
            {
                Type = JsonSchemaType.Array,
                Items = new OpenApiSchema { Type = JsonSchemaType.String },
                Description = "Only at the top of an answer: a sentence for each query parameter that is not known, and was ignored.",
            };
        }
    }

    private static void Describe(OpenApiOperation operation, bool isRead)
    {
        foreach (var parameter in (operation.Parameters ?? []).OfType<OpenApiParameter>())
        {
            if (parameter.In != ParameterLocation.Path || !PathParameters.TryGetValue(parameter.Name!, out var known))
                continue;
            parameter.Description ??= known.Description;
            parameter.Example = (operation.OperationId, parameter.Name) is ("setQuote", "venue") ? "NYSE" : known.Example;
        }

        // A read changes nothing, so the rules never refuse it.
        foreach (var status in isRead ? (string[])["409", "422"] : [])
            operation.Responses?.Remove(status);
    }

    private static void Describe(OpenApiSchema schema, OpenApiSchemaTransformerContext context)
    {
        var declared = context.JsonTypeInfo.Type;
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        schema.Examples = Examples.TryGetValue(type, out var example) ? [JsonNode.Parse(example)!] : null;

        // An enum or an object is one shared schema, which cannot carry the comment of each field that refers to it.
        var isShared = type.IsEnum || context.JsonTypeInfo.Kind == JsonTypeInfoKind.Object;
        schema.Description = isShared || context.JsonPropertyInfo is not { } field ? DocComments.Of(type)
            : field.AttributeProvider is MemberInfo member ? DocComments.Of(member)
            : InstructionTable.Rows.FirstOrDefault(row => row.Field == field.Name)?.Description;
        if (type.IsEnum)
        {
            // No order is incoming between commands, which is when it can be seen.
            var names = Enum.GetValues(type).Cast<Enum>().Where(member => member is not OrderStatus.Incoming).Select(member => $"{member}");
            schema.Type = JsonSchemaType.String;
            schema.Enum = [.. names.Select(name => JsonValue.Create(JsonNamingPolicy.KebabCaseLower.ConvertName(name)))];
        }
        else if (type == typeof(decimal))
        {
            (schema.Type, schema.Format) =
                (type == declared ? JsonSchemaType.Number : JsonSchemaType.Number | JsonSchemaType.Null, "decimal");
        }
        else if (context.JsonPropertyInfo?.CustomConverter is RouteConverter)
        {
            schema.Type = JsonSchemaType.String | JsonSchemaType.Boolean | JsonSchemaType.Null;
        }
    }
}
