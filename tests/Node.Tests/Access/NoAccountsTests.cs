using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using Halftick.Node.Access;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Http;
using Halftick.Node.Tests.Gateways.Http;
using Microsoft.AspNetCore.Http;

namespace Halftick.Node.Tests.Access;

[Collection(nameof(SharedNode))]
public class NoAccountsTests(TestNode node)
{
    [Fact]
    public async Task Every_caller_is_one_operator_without_limits() => Assert.Equal(
        """{"name":"default","operator":true,"retailMember":true}""", (await node.Http.CallAsync("GET /v1/account")).Body);

    [Theory]
    [InlineData("localhost:8080", null, 200)]
    [InlineData("[::1]:8080", "http://[::1]:8080", 200)]
    [InlineData("127.0.0.1:8080", "http://127.0.0.1:8080", 200)]
    [InlineData("127.0.0.1:8080", "http://127.0.0.1:3000", 403)]
    [InlineData("127.0.0.1:8080", "https://other.example", 403)]
    [InlineData("127.0.0.1:8080", "null", 403)]
    [InlineData("other.example:8080", "http://other.example:8080", 403)]
    [InlineData("127.0.0.1.example", null, 403)]
    public async Task A_page_from_another_origin_or_under_another_name_is_refused(string host, string? origin, int status)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "/v1/symbols") { Headers = { Host = host } };
        if (origin is not null)
            request.Headers.Add("Origin", origin);

        using var response = await node.Http.SendAsync(request);

        Assert.Equal(status, (int)response.StatusCode);
    }

    [Fact]
    public async Task A_page_from_another_origin_cannot_subscribe()
    {
        using var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true } };
        socket.Options.SetRequestHeader("Origin", "https://other.example");

        await Assert.ThrowsAsync<WebSocketException>(
            () => socket.ConnectAsync(new($"ws://{node.Url.Authority}/v1/symbols/A/events"), default));

        Assert.Equal(HttpStatusCode.Forbidden, socket.HttpStatusCode);
    }

    [Fact]
    public async Task An_insecure_node_answers_to_any_name_but_still_to_no_other_origin()
    {
        var middleware = new AccessMiddleware(_ => Task.CompletedTask, new AccessSettings { Insecure = true });
        var http = new DefaultHttpContext { Request = { Host = new HostString("market.example") } };

        await middleware.InvokeAsync(http);
        http.Request.Headers.Origin = "https://other.example";

        Assert.Equal("wrong-origin", (await Assert.ThrowsAsync<ProblemException>(() => middleware.InvokeAsync(http))).Problem.Reason);
    }

    // The port is taken, so that nothing listens beyond loopback whatever the node decides.
    [Theory]
    [InlineData("--http", false, "is not a loopback address, and there are no accounts")]
    [InlineData("--feed", false, "is not a loopback address, and there are no accounts")]
    [InlineData("--fix", false, "is not a loopback address, and there are no accounts")]
    [InlineData("--cluster-bind", false, "is not a loopback address, and whoever reaches it can join")]
    [InlineData("--http", true, "is in use")]
    [InlineData("--cluster-bind", true, "is in use")]
    public async Task Another_address_needs_the_insecure_flag(string flag, bool insecure, string error)
    {
        using var scratch = new ScratchFolder();
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        var port = ((IPEndPoint)taken.LocalEndpoint).Port;
        var others = new[] { "--http", "--feed", "--fix" }.Except([flag]).Select(other => $"{other}=127.0.0.1:0");

        var run = await CommandRun.Of(
            ["serve", "--data", scratch.File("data"), .. others, flag, $"0.0.0.0:{port}", $"--insecure={insecure}"]);

        Assert.Equal(2, run.Status);
        Assert.Contains(error, run.Error);
    }

    [Fact]
    public void Accounts_open_the_clients_listeners_but_not_the_clusters()
    {
        var access = new AccessSettings { Accounts = new((new Account(new("a", false, false), new Limits(), TimeProvider.System), [])) };

        Assert.Equal(IPAddress.Any, access.ListenAddress("--http", new HostPort("0.0.0.0", 0)).Address);
        Assert.Throws<BadInputException>(() => access.ClusterListenAddress("--cluster", new HostPort("0.0.0.0", 0)));
    }
}
