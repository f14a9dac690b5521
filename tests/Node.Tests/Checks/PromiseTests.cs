using System.Text.Json.Nodes;
using Halftick.Node.Tests.Promises;
using Xunit.Sdk;

namespace Halftick.Node.Tests.Checks;

/// <summary>Each test changes a copy of a real promise, as a change to the product would.</summary>
public class PromiseTests
{
    private const string Orders = "paths|/v1/symbols/{symbol}/orders|", Schemas = "components|schemas|";
    private const string Send = "route POST /v1/symbols/{symbol}/orders", List = "route GET /v1/symbols/{symbol}/orders";
    private const string Event = """{"event":"accepted","price":9.00,"terms":{"id":"A"},"fills":[{"quantity":1}]}""";

    private static readonly string OpenApi = File.ReadAllText(Promise.PathOf("openapi.json"));
    private static readonly string Help = File.ReadAllText(Promise.PathOf("help.txt"));

    [Fact]
    public void Updating_writes_an_addition_and_refuses_a_removal()
    {
        using var scratch = new ScratchFolder();
        var path = scratch.File("help.txt", Help);
        var (more, less) = (Help.Replace("  --demo ", "  --new  New.\n  --demo "), Help.Replace("  --demo ", "  --show "));

        Assert.Contains("flag --demo is gone", Refusal(less, isUpdating: true));
        Assert.Contains("UPDATE_PROMISES=1", Refusal(more, isUpdating: false));
        Assert.Equal(Help, File.ReadAllText(path));

        Promise.Holds(path, more, HelpClauses.Breaks, isUpdating: true);
        Assert.Equal(more, File.ReadAllText(path));

        string Refusal(string help, bool isUpdating) =>
            Assert.Throws<FailException>(() => Promise.Holds(path, help, HelpClauses.Breaks, isUpdating)).Message;
    }

    [Theory]
    [InlineData(Orders + "post", null, Send + " is gone")]
    [InlineData(Orders + "post|operationId", "'send'", Send + ", operation id was 'placeOrder' and is now 'send'")]
    [InlineData(Orders + "post|responses|201", null, Send + ", response 201 is gone")]
    [InlineData(Orders + "post|responses|201|content|application/json|schema", "{'type':'string'}", "201, application/json was '$ref")]
    [InlineData(Orders + "get|parameters|1", null, List + ", query parameter before is gone")]
    [InlineData(Orders + "get|parameters|1|schema|type", "'boolean'", List + ", query parameter before was")]
    [InlineData(Orders + "get|parameters|1|required", "true", List + ", query parameter before has become required")]
    [InlineData(Orders + "get|parameters|+", "{'name':'x','in':'query','required':true,'schema':{}}", "parameter x has become required")]
    [InlineData(Orders + "get|requestBody", "{'required':true}", List + ", request body has become required")]
    [InlineData("paths|/health/live|get|security", "[{'key':[]}]", "route GET /health/live, security was ''")]
    [InlineData(Schemas + "FillView", null, "schema FillView is gone")]
    [InlineData(Schemas + "Problem|properties|title", null, "schema Problem, field title is gone")]
    [InlineData(Schemas + "CommandBatch|properties|events|type", "'string'", "field events was 'type boolean' and is now 'type string'")]
    [InlineData(Schemas + "CommandBatch|properties|commands|items", "{'type':'string'}", "CommandBatch, field commands, items was")]
    [InlineData(Schemas + "CommandBatch|properties|commands|maxItems", "5", "schema CommandBatch, field commands was")]
    [InlineData(Schemas + "CommandBatch|required|+", "'events'", "schema CommandBatch, field events has become required")]
    [InlineData(Schemas + "ApiCommandOrderCommand|required|+", "'price'", "ApiCommandOrderCommand, field price has become required")]
    [InlineData(Schemas + "AccountView|required|0", null, "AccountView, field name, the promise that every response has it is gone")]
    [InlineData(Schemas + "Side|enum|1", null, "schema Side, word sell is gone")]
    [InlineData(Schemas + "ApiCommand|anyOf|0", null, "ApiCommandOrderCommand} is gone")]
    [InlineData(Schemas + "ApiCommand|discriminator|mapping|halt", null, "schema ApiCommand, tag halt is gone")]
    public void A_break_of_the_http_api_is_named(string path, string? value, string named) =>
        Assert.Contains(named, Assert.Single(OpenApiClauses.Breaks(OpenApi, Edited(path, value))));

    [Theory]
    [InlineData(Orders + "put", "{'requestBody':{'required':true,'content':{'a/b':{'schema':{'$ref':'#/components/schemas/FillView'}}}}}")]
    [InlineData(Orders + "post|summary", "'Other words'")]
    [InlineData(Orders + "post|responses|418", "{'description':'New'}")]
    [InlineData(Orders + "get|parameters|+", "{'name':'x','in':'query','schema':{'type':'string'}}")]
    [InlineData(Schemas + "New", "{'required':['x'],'properties':{'x':{'type':'string'}}}")]
    [InlineData(Schemas + "CommandBatch|properties|more", "{'type':'string'}")]
    [InlineData(Schemas + "CommandBatch|properties|events|description", "'Other words'")]
    [InlineData(Schemas + "CommandBatch|required", null)]
    [InlineData(Schemas + "AccountView|required|+", "'limits'")]
    [InlineData(Schemas + "ApiCommand|anyOf|+", "{'$ref':'#/components/schemas/New'}")]
    [InlineData(Schemas + "Side|enum|+", "'new'")]
    public void The_http_api_may_gain_and_be_reworded(string path, string? value) =>
        Assert.Empty(OpenApiClauses.Breaks(OpenApi, Edited(path, value)));

    [Fact]
    public void The_http_api_may_be_reordered() => Assert.Empty(OpenApiClauses.Breaks(OpenApi, $"{Reversed(JsonNode.Parse(OpenApi))}"));

    [Theory]
    [InlineData("$ halftick audit ", "$ halftick check ", "command halftick audit is gone")]
    [InlineData("  --demo ", "  --show ", "command halftick serve, flag --demo is gone")]
    [InlineData("-?, -h, --help", "-?, --help", "command halftick, flag --help, alias -h is gone")]
    [InlineData("  --demo ", "  --demo <N> ", "command halftick serve, flag --demo was '' and is now '<N>'")]
    [InlineData("--depth <N>", "--depth <TIME>", "command halftick book, flag --depth was '<N>' and is now '<TIME>'")]
    [InlineData("--depth <N>", "--depth <N> (REQUIRED)", "command halftick book, flag --depth has become required")]
    [InlineData("[default: text]", "[default: json]", "command halftick serve, flag --log-format, default was 'text' and is now 'json'")]
    [InlineData("key [<NAME>]", "key <NAME>", "command halftick key, argument 1 has become required")]
    [InlineData("key [<NAME>]", "key", "command halftick key, argument 1 is gone")]
    [InlineData("<files>...", "<files>", "command halftick run, argument 1, leave to repeat it is gone")]
    public void A_break_of_the_command_line_is_named(string text, string replacement, string named) =>
        Assert.Contains(named, HelpClauses.Breaks(Help, Help.Replace(text, replacement)));

    [Theory]
    [InlineData("  --demo ", "  -d, --demo ")]
    [InlineData("Runs a node.", "Other words.")]
    [InlineData("Keep a few symbols trading", "Other words, with --flags and <angles>")]
    [InlineData("book <symbol> [options]", "book [<symbol>] [<venue>] [options]")]
    [InlineData("$ halftick audit ", "$ halftick new --help\nUsage:\n  halftick new <file>\n\n$ halftick audit ")]
    public void The_command_line_may_gain_and_be_reworded(string text, string replacement)
    {
        Assert.Contains(text, Help);
        Assert.Empty(HelpClauses.Breaks(Help, Help.Replace(text, replacement)));
    }

    [Theory]
    [InlineData("\"price\"", "\"limit\"", "line 1, price is gone")]
    [InlineData("9.00", "9.0", "line 1, price was 9.00 and is now 9.0")]
    [InlineData("\"A\"", "\"B\"", "line 1, terms, id was \"A\" and is now \"B\"")]
    [InlineData("}]", "},{}]", "line 1, fills was [{\"quantity\":1}] and is now [{\"quantity\":1},{}]")]
    [InlineData("]}", "]}\n{}", "there were 1 events and are now 2")]
    public void A_stored_event_that_reads_otherwise_is_named(string text, string replacement, string named) =>
        Assert.Equal([named], KeptEvents.Differences(Event, Event.Replace(text, replacement)));

    [Fact]
    public void A_stored_event_may_gain_fields_at_any_depth() =>
        Assert.Empty(KeptEvents.Differences(Event, Event.Replace("{", "{\"new\":1,")));

    /// <summary>Sets what the path leads to, or with no value removes it. The step <c>+</c> adds to a list.</summary>
    private static string Edited(string path, string? value)
    {
        var (document, steps) = (JsonNode.Parse(OpenApi)!, path.Split('|'));
        var owner = steps[..^1].Aggregate(document, (node, step) => node is JsonArray ? node[Place(step)]! : node[step]!);
        var json = value is null ? null : JsonNode.Parse(value.Replace('\'', '"'));
        switch (owner, json)
        {
            case (JsonArray list, null): list.RemoveAt(Place(steps[^1])); break;
            case (JsonArray list, _): list.Add(json); break;
            case (_, null): Assert.True(owner.AsObject().Remove(steps[^1])); break;
            default: owner[steps[^1]] = json; break;
        }

        return document.ToJsonString();

        static int Place(string digit) => digit[0] - '0';
    }

    private static JsonNode? Reversed(JsonNode? node) => node switch
    {
        JsonObject members => new JsonObject(members.Reverse().Select(member => KeyValuePair.Create(member.Key, Reversed(member.Value)))),
        JsonArray items => new JsonArray([.. items.Reverse().Select(Reversed)]),
        _ => node?.DeepClone(),
    };
}
