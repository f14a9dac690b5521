using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Time.Testing;

namespace Halftick.Node.Tests.Gateways.Http;

public class ProxyTests
{
    private const string Json = "application/json";

    [Theory]
    [InlineData(502, "text/html", "<h1>Bad Gateway</h1>")]
    [InlineData(503, null, "")]
    [InlineData(504, Json, """{"message":"timed out"}""")]
    [InlineData(429, "text/plain", "Slow down")]
    public async Task A_client_asks_again_when_a_proxy_answers_for_the_node(int status, string? type, string body)
    {
        var asked = 0;
        await using var proxy = await StartAsync(() => ++asked == 1 ? (status, type, body) : (200, Json, """{"symbols":["ABC"]}"""));
        using var client = new HttpMarketClient(new Uri(proxy.Urls.Single()));

        Assert.Equal(["ABC"], (await client.GetAsync("v1/symbols", ApiJson.Default.SymbolList, default))!.Symbols);
    }

    [Theory]
    [InlineData(504, true, 10)]
    [InlineData(504, false, 1)]
    [InlineData(502, true, 1)]
    public async Task Only_a_proxys_time_out_on_a_batch_that_waits_for_delays_is_borne_for_ten_minutes(int status, bool waits, int minutes)
    {
        var (clock, asked) = (new FakeTimeProvider(), 0);
        await using var proxy = await StartAsync(() =>
        {
            asked++;
            clock.Advance(TimeSpan.FromMinutes(1));
            return (status, null, "");
        });
        using var client = new HttpMarketClient(new Uri(proxy.Urls.Single()), time: clock);

        var error = await Assert.ThrowsAsync<BadInputException>(
            async () => await client.SendAsync(Symbol.Parse("ABC"), new CommandBatch([]) { WaitForDelays = waits }, default));

        Assert.Contains($"keeps answering {status}", error.Message);
        Assert.Equal(minutes + 1, asked);
    }

    private static async Task<WebApplication> StartAsync(Func<(int Status, string? Type, string Body)> answer)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        var proxy = builder.Build();
        proxy.Run(http =>
        {
            (http.Response.StatusCode, http.Response.ContentType, var body) = answer();
            return http.Response.WriteAsync(body);
        });
        await proxy.StartAsync();
        return proxy;
    }
}
