using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.OpenApi;

namespace Halftick.Node.Tests.Gateways.Http;

[Collection(nameof(SharedNode))]
public class OpenApiTests(TestNode node)
{
    [Fact]
    public async Task The_document_is_valid_and_describes_every_operation_and_parameter()
    {
        var (document, diagnostic) = OpenApiDocument.Parse((await node.Http.CallAsync("GET /openapi/v1.json")).Body, "json");
        var operations =
            document!.Paths.Values.SelectMany(path => path.Operations!.Values).ToDictionary(operation => operation.OperationId!);

        Assert.Empty(diagnostic!.Errors);
        Assert.All(operations.Values, operation => Assert.NotEmpty(operation.Summary!));
        Assert.All(
            operations.Values.SelectMany(operation => operation.Parameters ?? []), parameter => Assert.NotEmpty(parameter.Description!));
        Assert.Equal("200 201 400 401 403 404 409 422 429 503", string.Join(' ', operations["placeOrder"].Responses!.Keys.Order()));
        Assert.Equal(["200", "400", "401", "403", "404", "429", "503"], operations["readNbbo"].Responses!.Keys.Order());
        Assert.Equal(["200", "503"], operations["checkReady"].Responses!.Keys.Order());
        Assert.Equal("bearer", Assert.Single(Assert.Single(operations["readNbbo"].Security!).Keys).Scheme);
        Assert.Null(operations["checkReady"].Security);
        Assert.Contains(operations["placeOrder"].Parameters!, parameter => parameter.Name == "Idempotency-Key");
    }

    [Fact]
    public async Task The_manual_lists_every_route()
    {
        var paths = (await node.Http.CallAsync("GET /openapi/v1.json")).Json.GetProperty("paths").EnumerateObject();
        var routes = paths.SelectMany(
            path => path.Value.EnumerateObject().Select(method => $"`{method.Name.ToUpperInvariant()} {path.Name}`"));
        var manual = await File.ReadAllTextAsync(Checkout.File("docs/reference/api.md"));

        Assert.All(routes, route => Assert.Contains(route, manual));
    }

    [Fact]
    public async Task The_schemas_have_the_words_types_and_descriptions_of_the_api()
    {
        var schemas = (await node.Http.CallAsync("GET /openapi/v1.json")).Json.GetProperty("components").GetProperty("schemas");
        var order = schemas.GetProperty("OrderCommand");

        Assert.Equal("resting suspended routing filled cancelled", Listed(schemas.GetProperty("OrderStatus"), "enum"));
        Assert.Equal("none mid mid-inside primary market", Listed(schemas.GetProperty("Peg"), "enum"));
        Assert.Equal("id side quantity", Listed(order, "required"));
        Assert.Equal("null number", Listed(Field("OrderCommand", "price"), "type"));
        Assert.Equal("The shares that a reserve order displays.", Field("OrderCommand", "show").Fields("description"));
        Assert.Equal("The `after` that gives the next page.", Field("EventPage", "next").Fields("description"));
        Assert.StartsWith("As `events`,", Field("CommandBatch", "explain").Fields("description"));
        var example = order.GetProperty("examples")[0].GetRawText();
        Assert.Equal(201, (await node.Http.CallAsync($"POST /v1/symbols/{SharedNode.NewSymbol()}/orders", example)).Status);

        JsonElement Field(string schema, string name) => schemas.GetProperty(schema).GetProperty("properties").GetProperty(name);

        static string Listed(JsonElement schema, string list) => string.Join(' ', schema.GetProperty(list).EnumerateArray());
    }

    [Fact]
    public async Task Every_request_succeeds_as_the_page_fills_it_in_from_the_top_down()
    {
        await using var fresh = await TestNode.StartAsync();
        var document = OpenApiDocument.Parse((await fresh.Http.CallAsync("GET /openapi/v1.json")).Body, "json").Document!;
        var tags = document.Tags!.Select(tag => tag.Name).ToList();
        var requests = document.Paths.SelectMany(path => path.Value.Operations!.Select(each => (each.Key, path.Key, Operation: each.Value)))
            .OrderBy(request => tags.IndexOf(request.Operation.Tags!.First().Name));

        foreach (var (method, route, operation) in requests)
        {
            var path = (operation.Parameters ?? []).Where(parameter => parameter.Required)
                .Aggregate(route, (filled, parameter) => filled.Replace($"{{{parameter.Name}}}", $"{parameter.Example}"));
            var body = operation.RequestBody is { } takes ? Assert.Single(takes.Content!.Values.First().Schema!.Examples!) : null;

            var answer = await fresh.Http.CallAsync($"{method} {path}", body?.ToJsonString());

            Assert.True(answer.Status is 200 or 201, $"{method} {path}: {answer.Body}");
            Assert.DoesNotMatch("\"accepted\":false|\"failure\"", answer.Body);
        }
    }

    [Fact]
    public async Task The_page_loads_its_scripts_from_the_node()
    {
        var page = await node.Http.CallAsync("GET /docs/");
        var scripts = Regex.Matches(page.Body, "src=\"([^\"]+)\"")
            .Select(match => new Uri(new Uri(node.Url, "docs/"), match.Groups[1].Value)).ToList();

        Assert.NotEmpty(scripts);
        Assert.All(scripts, script => Assert.Equal(node.Url.Authority, script.Authority));
        foreach (var script in scripts)
            Assert.Equal(200, (await node.Http.CallAsync($"GET {script}")).Status);
    }
}
