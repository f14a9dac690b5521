using System.Net;
using System.Text.RegularExpressions;
using Halftick.Node.Access;
using Halftick.Node.Gateways.Http;
using Halftick.Node.Tests.Gateways.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Patterns;
using Microsoft.Extensions.DependencyInjection;

namespace Halftick.Node.Tests.Access;

/// <summary>The routes come from the node's own table, so a new one is tested without being named here.</summary>
[Collection(nameof(SecuredNode))]
public class EveryRouteTests(SecuredNode secured)
{
    private const string Secret = "SECRET", HiddenPrice = "7.77";

    // What a trader would send to each route that takes a body and is open to it, to get at another's order.
    private static readonly Dictionary<string, string> Bodies = new()
    {
        ["POST orders"] = """{"id":"mine","side":"buy","quantity":100,"price":1.00}""",
        ["PATCH {id}"] = """{"quantity":1}""",
        ["POST commands"] = """{"explain":true,"orders":true,"commands":[{"command":"cancel","id":"U1"},{"command":"close"}]}""",
        ["POST scenarios"] = """{"text":"B1: buy 100 @ 10.00"}""",
        ["PUT {venue}"] = """{"bid":1.00}""",
    };

    private readonly string symbol = "QZ" + SharedNode.NewSymbol();

    private List<Route> Routes =>
    [
        .. secured.Node.Running.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>().SelectMany(
            endpoint => endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET"],
            (endpoint, method) => new Route(method, endpoint.RoutePattern.RawText!.TrimEnd('/'), Audiences.AudienceOf(endpoint))),
    ];

    private List<Route> Guarded => Routes.FindAll(route => route.Audience != Audience.Anyone);

    [Fact]
    public void Every_route_names_its_audience_and_none_of_the_api_is_open()
    {
        Assert.Contains(new Route("DELETE", "/v1/symbols/{symbol}/orders/{id}", Audience.Accounts), Routes);
        Assert.DoesNotContain(Routes, route => route.Audience is null);
        Assert.Equal(Routes.Where(route => route.Pattern.StartsWith("/v1", StringComparison.Ordinal)), Guarded);
    }

    [Fact]
    public async Task A_route_that_names_no_audience_is_refused_even_without_accounts()
    {
        var (http, middleware) = (new DefaultHttpContext(), new AccessMiddleware(_ => Task.CompletedTask, new AccessSettings()));
        http.SetEndpoint(new RouteEndpoint(_ => Task.CompletedTask, RoutePatternFactory.Parse("/new"), 0, null, null));

        var refusal = await Assert.ThrowsAsync<ProblemException>(() => middleware.InvokeAsync(http));

        Assert.Equal(403, refusal.Problem.Status);
    }

    [Theory]
    [InlineData("")]
    [InlineData("stranger")]
    public async Task Every_guarded_route_refuses_no_key_and_a_wrong_key(string account)
    {
        var before = await RestHiddenOrderAsync();

        await Assert.AllAsync(Guarded, async route =>
        {
            var answer = await CallAsync(account, route);
            Assert.Equal((401, "unauthorized", "Bearer"), (answer.Status, answer.Fields("reason"), $"{answer.Headers.WwwAuthenticate}"));
            Assert.DoesNotContain("key-of", answer.Body);
        });
        await Assert.AllAsync(Guarded.Where(route => route.Method == "GET"), async route =>
        {
            using var socket = await secured.SubscribeAsync(account, PathOf(route));
            Assert.Equal(HttpStatusCode.Unauthorized, socket.HttpStatusCode);
        });

        Assert.Equal(before, await ReadHiddenOrderAsync());
    }

    [Fact]
    public async Task No_route_lets_another_trader_see_or_change_an_order()
    {
        var before = await RestHiddenOrderAsync();

        await Assert.AllAsync(Routes, async route =>
        {
            var answer = await CallAsync("bob", route, "?explain&orders");
            if (route.Audience == Audience.Operators)
                Assert.Equal((403, "not-entitled"), (answer.Status, answer.Fields("reason")));
            else if (route.Pattern.Contains("{id}", StringComparison.Ordinal))
                Assert.Equal((404, "unknown-order"), (answer.Status, answer.Fields("reason")));
            else if (route.Audience == Audience.Accounts)
                Assert.InRange(answer.Status, 200, 201);

            // Scripts and metrics have every kind of number in them.
            var told = route.Audience == Audience.Anyone ? $@"\b{symbol}\b" : $@"{Secret}|alice|[: ]{Regex.Escape(HiddenPrice)}\b";
            Assert.DoesNotMatch(told, answer.Body);
        });

        Assert.Equal(before, await ReadHiddenOrderAsync());
    }

    [Fact]
    public async Task Only_an_operator_sees_hidden_orders_and_commands_the_market()
    {
        await RestHiddenOrderAsync();
        string[] commands =
        [
            """{"command":"quote","venue":"NYSE","bid":1}""", """{"command":"halt"}""", """{"command":"resume"}""",
            """{"command":"outage","venue":"BZX"}""", """{"command":"restore","venue":"BZX"}""", """{"command":"hold"}""",
            """{"command":"release"}""", """{"command":"venue","venue":"BZX","rpi":true}""", """{"command":"routing","venue":"BZX"}""",
            """{"command":"close"}""", """{"command":"quote","venue":"NYSE"}""", """{"command":"symbol","lot":10}""",
        ];
        var book = $"GET /v1/symbols/{symbol}/books/EDGX?hidden";

        Assert.Equal(403, (await secured.As("alice").CallAsync(book)).Status);
        Assert.Equal(["U1 alice", "SECRET alice"], (await secured.As("ops").CallAsync(book)).Each("orders", "id", "account"));
        Assert.Equal(["not-entitled"], (await secured.As("alice").RunAsync(symbol, commands)).Each("results", "reason").Distinct());
        Assert.Equal(["true"], (await secured.As("ops").RunAsync(symbol, commands)).Each("results", "accepted").Distinct());
    }

    [Fact]
    public async Task Only_a_retail_member_sends_retail_orders()
    {
        const string Retail = ""","retail":1,"ioc":true""";

        Assert.Equal("not-entitled", (await secured.As("alice").PlaceAsync(symbol, "R", "buy", "10.00", Retail)).Fields("reason"));
        Assert.Equal(201, (await secured.As("broker").PlaceAsync(symbol, "R", "buy", "10.00", Retail)).Status);
        Assert.Equal(
            "broker false true", (await secured.As("broker").CallAsync("GET /v1/account")).Fields("name", "operator", "retailMember"));
    }

    [Fact]
    public async Task Probes_need_no_key_and_a_key_in_a_url_is_not_one()
    {
        Assert.Equal(200, (await secured.As("").CallAsync("GET /health/live")).Status);
        Assert.Equal(200, (await secured.As("").CallAsync("GET /health/ready")).Status);
        Assert.Equal(401, (await secured.As("").CallAsync($"GET /v1/account?key={SecuredNode.KeyOf("ops")}")).Status);
    }

    private async Task<string> RestHiddenOrderAsync()
    {
        foreach (var id in new[] { "U1", Secret })
            Assert.Equal(201, (await secured.As("alice").PlaceAsync(symbol, id, "sell", HiddenPrice, ""","hidden":true""")).Status);
        return await ReadHiddenOrderAsync();
    }

    private async Task<string> ReadHiddenOrderAsync() =>
        (await secured.As("alice").CallAsync($"GET /v1/symbols/{symbol}/orders/U1/explain")).Body;

    private Task<HttpAnswer> CallAsync(string account, Route route, string query = "") => secured.As(account).CallAsync(
        $"{route.Method} {PathOf(route)}{query}", Bodies.GetValueOrDefault($"{route.Method} {route.Pattern.Split('/')[^1]}"));

    private string PathOf(Route route) => "/" + Regex.Replace(route.Pattern.TrimStart('/'), "{(.*?)}", at => at.Groups[1].Value switch
    {
        "symbol" => symbol,
        "id" => "U1",
        "venue" => route.Method == "PUT" ? "NYSE" : "EDGX",
        _ => "v1",
    });

    private sealed record Route(string Method, string Pattern, Audience? Audience);
}
