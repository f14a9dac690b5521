using System.Text;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tests.Gateways.Http;

[Collection(nameof(SharedNode))]
public class ProblemTests(TestNode node)
{
    private const string Order = """ "id":"B","side":"buy","quantity":100""";

    private readonly HttpClient http = node.Http;
    private readonly string symbol = SharedNode.NewSymbol();

    [Theory]
    [InlineData("POST orders", "", "400 invalid The body is not valid JSON, at line 1, byte 1.")]
    [InlineData("POST orders", "{\n\"id\": oops}", "400 invalid The body is not valid JSON, at line 2, byte 7.")]
    [InlineData("POST orders", "null", "400 invalid The body must be a JSON object.")]
    [InlineData("POST orders", "[]", "400 invalid The body must be a JSON object.")]
    [InlineData("POST orders", """{"id":"B"}""", "400 invalid The body needs 'side', 'quantity'.")]
    [InlineData("POST orders", "{" + Order + ""","prise":1}""", "400 invalid The field 'prise' is not known. Did you mean 'price'?")]
    [InlineData("POST orders", "{" + Order + ""","auctoin":true}""", "400 invalid The field 'auctoin' is not known. The choices are")]
    [InlineData("POST orders", "{" + Order + ""","quantity":1}""", "400 invalid The field 'quantity' is given twice.")]
    [InlineData("POST orders", "{" + Order + ""","price":"1"}""", "400 invalid The field 'price' must be a number, such as 10.05")]
    [InlineData("POST orders", "{" + Order + ""","show":1.5}""", "400 invalid The field 'show' must be a whole number")]
    [InlineData("POST orders", "{" + Order + ""","ioc":"yes"}""", "400 invalid The field 'ioc' must be true or false.")]
    [InlineData("POST orders", "{" + Order + ""","peg":1}""", "400 invalid The field 'peg' must be one of none, mid, mid-inside,")]
    [InlineData("POST orders", "{" + Order + ""","peg":"\ud800"}""", "400 invalid The field 'peg' ")]
    [InlineData("POST orders", """{"id":7}""", "400 invalid The field 'id' must be text, in quotes.")]
    [InlineData("POST orders", """{"id":null}""", "400 invalid The field 'id' must be text, in quotes.")]
    [InlineData("POST orders", """{"id":"\ud800"}""", "400 invalid The field 'id' ")]
    [InlineData("POST orders", """{"\ud800":1}""", "400 invalid ")]
    [InlineData("POST orders", "{" + Order + "}", "422 invalid The order has no price")]
    [InlineData("POST orders", "{" + Order + ""","price":-1}""", "422 invalid The price must be from 0.0001")]
    [InlineData("POST orders", "{" + Order + ""","price":1,"venue":"NY SE"}""", "422 invalid The venue 'NY SE' must be 1 to 8")]
    [InlineData("POST orders", "{" + Order + ""","price":1,"route":"far"}""", "422 invalid The route 'far' must be")]
    [InlineData("POST orders", "{" + Order + ""","price":1,"stop":2}""", "422 unsupported Stop orders are not modelled")]
    [InlineData("POST orders", """{"id":"a/b","side":"buy","quantity":1,"price":1}""", "422 invalid The id cannot contain '/'")]
    [InlineData("POST orders", """{"id":"B","side":"buy","quantity":4294967297,"price":1}""", "422 invalid The value of quantity must")]
    [InlineData("POST commands", """{"commands":[{"x":[[[[[[]]]]]]}]}""", "400 invalid The body has lists and objects nested more than 8")]
    [InlineData("PATCH orders/A", "{}", "422 invalid A replace needs a new quantity, price or show.")]
    [InlineData("PUT quotes/NYSE", """{"bid":1,"ask":2}""", "400 invalid The field 'ask' is not known. ")]
    [InlineData("POST commands", """{"commands":null}""", "400 invalid The field 'commands' must be a list.")]
    [InlineData("POST commands", """{"commands":[7]}""", "400 invalid The field 'commands[0]' must be a JSON object.")]
    [InlineData("POST commands", """{"commands":[{"id":"A"}]}""", "400 invalid Each command needs a \"command\" field")]
    [InlineData("POST commands", """{"commands":[{"command":"halt"},{"command":"x"}]}""", "400 invalid The field 'commands[1]' must")]
    [InlineData("POST commands", """{"commands":[{"command":"halt","id":"A"}]}""", "400 invalid The field 'commands[0].id' is not known")]
    [InlineData("POST commands", """{"commands":[{"command":"cancel"}]}""", "400 invalid The field 'commands[0]' needs 'id'.")]
    [InlineData("GET orders/B", null, "404 unknown-order No order with this id")]
    [InlineData("GET books/EDXG", null, "404 unknown-venue The venue 'EDXG' has no book here")]
    [InlineData("GET books/BZX?depth=0", null, "400 invalid The parameter 'depth' must be a whole number from 1 to 10,000.")]
    [InlineData("GET books/BZX?hidden=yes", null, "400 invalid The parameter 'hidden' must be true or false.")]
    [InlineData("GET events?after=-1", null, "400 invalid The parameter 'after' must be")]
    [InlineData("GET ../TOOLONGBY2/nbbo", null, "400 invalid The symbol 'TOOLONGBY2' must be")]
    [InlineData("GET nothing", null, "404 unknown-route There is no such route")]
    [InlineData("DELETE nbbo", null, "405 wrong-method This route takes GET.")]
    public async Task Bad_input_says_what_to_change_and_alters_nothing(string request, string? body, string expected)
    {
        await http.PlaceAsync(symbol, "A", "buy", "10.00");

        var answer = await http.CallAsync(request.Replace(" ", $" /v1/symbols/{symbol}/"), body);

        Assert.StartsWith(expected, answer.Fields("status", "reason", "detail"));
        Assert.Equal(($"{answer.Status} about:blank", "application/problem+json"), (answer.Fields("status", "type"), answer.ContentType));
        Assert.Equal(["started", "accepted", "placed"], (await http.CallAsync($"GET /v1/symbols/{symbol}/events")).Each("events", "event"));
    }

    [Fact]
    public async Task The_rulebook_gives_its_reason()
    {
        Assert.Equal("422 invalid", await ReasonOf(http.PlaceAsync(symbol, "A", "buy", "10.00", ""","postOnly":true,"ioc":true""")));
        Assert.Equal("422 invalid", await ReasonOf(http.CallAsync($"PUT /v1/symbols/{symbol}/quotes/BZX", """{"bid":1}""")));
        Assert.Equal("404 unknown-order", await ReasonOf(http.CallAsync($"DELETE /v1/symbols/{symbol}/orders/A")));
        await http.RunAsync(symbol, """{"command":"outage","venue":"EDGX"}""");
        Assert.Equal("422 unavailable", await ReasonOf(http.PlaceAsync(symbol, "A", "buy", "10.00")));
        await http.RunAsync(symbol, """{"command":"halt"}""");
        Assert.Equal("422 halted", await ReasonOf(http.PlaceAsync(symbol, "A", "buy", "10.00")));
    }

    [Fact]
    public async Task A_request_can_be_too_large_or_not_json()
    {
        using var form = new StringContent("id=A", Encoding.UTF8, "application/x-www-form-urlencoded");
        using var posted = await http.PostAsync($"/v1/symbols/{symbol}/orders", form);
        using var patient = new HttpClient { BaseAddress = node.Url, DefaultRequestHeaders = { ExpectContinue = true } };

        Assert.Equal((415, "application/problem+json"), ((int)posted.StatusCode, posted.Content.Headers.ContentType?.MediaType));
        Assert.Equal("413 too-large", await ReasonOf(http.RunAsync(symbol, Enumerable.Repeat("""{"command":"halt"}""", 10_001))));
        Assert.Equal("413 too-large", await ReasonOf(patient.RunAsync(symbol, new string(' ', 9 << 20))));
        Assert.Equal("400 invalid", await ReasonOf(http.CallAsync($"DELETE /v1/symbols/{symbol}/orders/A", key: new string('k', 65))));
    }

    [Fact]
    public async Task A_node_that_is_not_ready_or_is_busy_asks_for_a_retry()
    {
        using var folder = new ScratchFolder();
        var options = node.Options with { DataFolder = folder.File("data"), Symbols = new() { MostBacklog = 0 } };
        await using var other = await TestNode.ListenAsync(_ => options);
        using var client = new HttpClient { BaseAddress = other.Url };

        Assert.Equal(200, (await client.CallAsync("GET /health/live")).Status);
        foreach (var request in new[] { "GET /health/ready", "GET /v1/symbols", "GET /v1/symbols/ABC/nbbo" })
            Assert.Equal("503 not-ready", await ReasonOf(client.CallAsync(request)));
        await other.Running.JoinAsync(default).WaitAsync(Eventually.Deadline);

        var busy = await client.PlaceAsync("ABC", "A", "buy", "10.00");
        Assert.Equal(("503 busy", TimeSpan.FromSeconds(1)), (busy.Fields("status", "reason"), busy.Headers.RetryAfter?.Delta));
    }

    [Fact]
    public async Task A_client_pointed_at_something_else_says_so()
    {
        using var client = new Node.Api.HttpMarketClient(new Uri(node.Url, "/elsewhere"));

        var error = await Assert.ThrowsAsync<BadInputException>(async () => await client.NbboAsync(Symbol.Parse("ABC"), default));

        Assert.Contains("answered 404", error.Message);
    }

    private static async Task<string> ReasonOf(Task<HttpAnswer> answer) => (await answer).Fields("status", "reason");
}
