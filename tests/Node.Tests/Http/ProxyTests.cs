using Halftick.Node.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Halftick.Node.Tests.Http;

public class ProxyTests
{
    [Theory]
    [InlineData(502, "text/html", "<h1>Bad Gateway</h1>")]
    [InlineData(503, null, "")]
    [InlineData(504, "application/json", """{"message":"timed out"}""")]
    [InlineData(429, "text/plain", "Slow down")]
    public async Task A_client_asks_again_when_a_proxy_answers_for_the_node(int status, string? type, string body)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        await using var proxy = builder.Build();
        var asked = 0;
        proxy.Run(http =>
        {
            (http.Response.StatusCode, http.Response.ContentType, var text) =
                ++asked == 1 ? (status, type, body) : (200, "application/json", """{"symbols":["ABC"]}""");
            return http.Response.WriteAsync(text);
        });
        await proxy.StartAsync();
        using var client = new HttpMarketClient(new Uri(proxy.Urls.Single()));

        Assert.Equal(["ABC"], (await client.GetAsync("v1/symbols", ApiJson.Default.SymbolList, default))!.Symbols);
    }
}
