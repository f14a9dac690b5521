using System.Text.Json.Nodes;

namespace Halftick.Node.Tests.Promises;

/// <summary>Reads what an OpenAPI document promises. Prose, examples and order are no part of it.</summary>
internal static class OpenApiClauses
{
    private static readonly string[] Prose = ["description", "summary", "title", "example", "examples", "deprecated"];

    // These can gain, so each member is a clause. Any other keyword, known here or not, is part of the type.
    private static readonly string[] Parts = ["properties", "required", "items", "enum", "anyOf", "discriminator"];

    public static IEnumerable<string> Breaks(string promised, string actual)
    {
        var (before, now) = (JsonNode.Parse(promised)!, JsonNode.Parse(actual)!);

        // Both are judged by how callers use each schema today: a new route may take as its request what was only ever a response.
        var operations = Members(before["paths"]).SelectMany(path => Members(path.Value)).Select(method => method.Value).ToList();
        var sent = Reached(before, operations.SelectMany(operation => new[] { operation["requestBody"], operation["parameters"] }));
        var received = Reached(before, operations.Select(operation => operation["responses"]));
        return Clause.Breaks(Read(before), Read(now));

        IEnumerable<Clause> Read(JsonNode document) =>
        [
            .. Members(document["paths"]).SelectMany(path => Members(path.Value)
                .SelectMany(method => Route($"route {method.Key.ToUpperInvariant()} {path.Key}", method.Value))),
            .. Members(document["components"]?["schemas"]).SelectMany(schema => Schema(
                new Clause(null, $"schema {schema.Key}"), schema.Value, sent.Contains(schema.Key), received.Contains(schema.Key))),
            .. Members(document["components"]?["securitySchemes"])
                .Select(scheme => new Clause(null, $"security scheme {scheme.Key}", Plain(scheme.Value))),
        ];
    }

    private static List<Clause> Route(string route, JsonNode operation)
    {
        List<Clause> clauses =
        [
            new(null, route),
            new(route, "operation id", $"{operation["operationId"]}"),
            new(route, "security", Plain(operation["security"])),
        ];
        foreach (var parameter in Items(operation["parameters"]))
        {
            var clause = new Clause(route, $"{parameter["in"]} parameter {parameter["name"]}", IsRequired: IsRequired(parameter));
            clauses.AddRange(Schema(clause, parameter["schema"]!, isSent: true, isReceived: false));
        }

        if (operation["requestBody"] is { } request)
            clauses.AddRange(Body(new Clause(route, "request body", IsRequired: IsRequired(request)), request, isSent: true));
        foreach (var (status, response) in Members(operation["responses"]))
            clauses.AddRange(Body(new Clause(route, $"response {status}"), response, isSent: false));
        return clauses;
    }

    private static IEnumerable<Clause> Body(Clause clause, JsonNode body, bool isSent) =>
    [
        clause,
        .. Members(body["headers"]).Select(header => new Clause(clause.Name, $"header {header.Key}", Plain(header.Value))),
        .. Members(body["content"]).SelectMany(
            media => Schema(new Clause(clause.Name, media.Key), media.Value["schema"] ?? new JsonObject(), isSent, !isSent)),
    ];

    private static List<Clause> Schema(Clause clause, JsonNode schema, bool isSent, bool isReceived)
    {
        var name = clause.Name;
        var type = Members(schema).Where(keyword => !Prose.Contains(keyword.Key) && keyword.Key is not ("properties" or "required"))
            .Select(keyword => Parts.Contains(keyword.Key) ? keyword.Key : $"{keyword.Key} {Plain(keyword.Value)}");
        List<Clause> clauses =
        [
            clause with { Type = Sorted(type) },
            .. Items(schema["enum"]).Select(word => new Clause(name, $"word {word}")),
            .. Items(schema["anyOf"]).Select(kind => new Clause(name, $"kind {Plain(kind)}")),
        ];
        if (schema["discriminator"] is { } tag)
        {
            clauses.Add(new Clause(name, "discriminator", $"{tag["propertyName"]}"));
            clauses.AddRange(Members(tag["mapping"]).Select(word => new Clause(name, $"tag {word.Key}", Plain(word.Value))));
        }

        if (schema["items"] is { } items)
            clauses.AddRange(Schema(new Clause(name, "items"), items, isSent, isReceived));
        foreach (var (key, value) in Members(schema["properties"]))
        {
            var isRequired = Items(schema["required"]).Any(required => $"{required}" == key);
            var field = new Clause(name, $"field {key}", IsRequired: isRequired && isSent);
            clauses.AddRange(Schema(field, value, isSent, isReceived));
            if (isRequired && isReceived)
                clauses.Add(new Clause(field.Name, "the promise that every response has it"));
        }

        return clauses;
    }

    /// <summary>The names of the schemas that these nodes refer to, directly or through others.</summary>
    private static HashSet<string> Reached(JsonNode document, IEnumerable<JsonNode?> nodes)
    {
        HashSet<string> names = [];
        for (var left = new Stack<JsonNode?>(nodes); left.TryPop(out var node);)
        {
            if (node is JsonObject && node["$ref"]?.ToString().Split('/')[^1] is { } name && names.Add(name))
                left.Push(document["components"]!["schemas"]![name]);
            foreach (var child in Members(node).Select(member => member.Value).Concat(Items(node)))
                left.Push(child);
        }

        return names;
    }

    private static string Plain(JsonNode? node) => node switch
    {
        JsonObject => $"{{{Sorted(Members(node).Where(member => !Prose.Contains(member.Key)).Select(Plain))}}}",
        JsonArray => $"[{Sorted(Items(node).Select(Plain))}]",
        _ => $"{node}",
    };

    private static string Plain((string Key, JsonNode Value) member) => $"{member.Key} {Plain(member.Value)}";

    private static string Sorted(IEnumerable<string> texts) => string.Join(", ", texts.Order(StringComparer.Ordinal));

    private static bool IsRequired(JsonNode node) => (bool?)node["required"] ?? false;

    private static IEnumerable<(string Key, JsonNode Value)> Members(JsonNode? node) =>
        (node as JsonObject ?? []).Select(member => (member.Key, member.Value ?? "null"));

    private static IEnumerable<JsonNode> Items(JsonNode? node) => (node as JsonArray ?? []).Select(item => item ?? "null");
}
