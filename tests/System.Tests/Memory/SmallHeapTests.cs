using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Halftick.EndToEnd.Tests.Memory;

/// <summary>Clients that keep within every stated limit, and ask for more than a heap of 256 MiB holds.</summary>
public class SmallHeapTests
{
    [Fact]
    public async Task Resting_orders_are_refused_until_some_are_cancelled_and_the_full_book_comes_back()
    {
        await using var node = await SmallNode.StartAsync();

        var resting = await node.RestManyAsync("DEEP", 375_000);

        Assert.InRange(resting, 100_000, 374_999);
        Assert.Contains("Refusing work for lack of memory: 'market'", node.Log);
        await node.AssertCancelsAndReadsAsync();
        await node.RestartAsync();
        Assert.Equal(resting, await node.OrdersOnBookAsync("DEEP"));
        Assert.InRange(await node.RestAsync("DEEP", from: 375_000, count: 5_000), 0, 1_000);

        var cancels = await node.Http.RunAsync("DEEP", Enumerable.Range(0, 1_000).Select(id => $$"""{"command":"cancel","id":"{{id}}"}"""));
        Assert.Equal(Enumerable.Repeat("true", 1_000), cancels.Each("results", "accepted"));
        await node.AssertTradesOnAndRestartsAsync();
    }

    [Fact]
    public async Task Subscribers_share_a_deep_book_and_are_refused_when_there_are_too_many()
    {
        await using var node = await SmallNode.StartAsync();
        using var slow = node.NewSlowClient();
        Assert.Equal(50_000, await node.RestManyAsync("DEEP", 50_000));

        var sockets = await Task.WhenAll(Enumerable.Range(0, 27).Select(_ => FeedSocket.ConnectAsync(node.Http.BaseAddress!, "DEEP")));
        await Task.WhenAll(sockets.Select(async socket => Assert.Equal("snapshot", (await socket.ReceiveAsync())?.Fields("type"))));
        var unread = await HoldUntilRefusedAsync(atOnce: 25, () => SubscribeAsync(slow, "DEEP"));

        await node.AssertTradesOnAndRestartsAsync();
        Assert.Equal(50_000, await node.OrdersOnBookAsync("DEEP"));
        Array.ForEach(sockets, socket => socket.Dispose());
        unread.ForEach(answer => answer.Dispose());
    }

    [Fact]
    public async Task New_symbols_are_refused_while_the_others_trade_and_a_refused_one_is_not_made()
    {
        await using var node = await SmallNode.StartAsync();
        ConcurrentBag<string> made = ["OTHER"];

        await Parallel.ForAsync(0, 8_400, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (number, _) =>
        {
            var answer = await SmallNode.PatientlyAsync(() => node.Http.PlaceAsync($"S{number}", "A", "buy", "10.00", ""","ioc":true"""));
            if (answer.Status is 200 or 201)
                made.Add($"S{number}");
            else
                SmallNode.AssertRefused(answer);
        });

        Assert.InRange(made.Count, 1_000, 8_400);
        await node.AssertTradesOnAndRestartsAsync();
        var listed = (await node.Http.CallAsync("GET /v1/symbols")).Json.GetProperty("symbols").EnumerateArray();
        Assert.Equal(made.Order(), listed.Select(symbol => symbol.GetString()!).Order());
        foreach (var read in made.Where(symbol => symbol != "OTHER").Take(100).Select(symbol => $"GET /v1/symbols/{symbol}/orders/A"))
            Assert.Equal("cancelled", (await SmallNode.PatientlyAsync(() => node.Http.CallAsync(read))).Fields("status"));
    }

    [Fact]
    public async Task A_FIX_client_that_skips_a_number_and_goes_on_is_logged_out_with_the_reason()
    {
        await using var node = await SmallNode.StartAsync();
        using var client = new TcpClient("127.0.0.1", node.FixPort);
        var stream = client.GetStream();
        var hearing = HearAsync();

        await SendAsync(1, "35=A", "98=0|108=300");
        try
        {
            for (var (number, bytes) = (3, 0); bytes < 10 << 20; number++)
                bytes += await SendAsync(number, "35=D", $"11={number}|55=ABC|54=1|38=100|40=2|44=9.00|60={FixText.Now}");
        }
        catch (IOException)
        {
            // The node has hung up.
        }

        Assert.Matches(
            @"\|35=5\|.*\|58=Log on again, and resend from 2: this node has no memory", await hearing.WaitAsync(Eventually.Deadline));
        await node.AssertTradesOnAndRestartsAsync();

        async Task<int> SendAsync(int number, string type, string body)
        {
            var bytes = Encoding.Latin1.GetBytes(FixText.Framed($"{type}|34={number}|49=CLIENT1|52={FixText.Now}|56=EDGX|{body}"));
            await stream.WriteAsync(bytes);
            return bytes.Length;
        }

        async Task<string> HearAsync()
        {
            using var heard = new MemoryStream();
            await Task.WhenAny(stream.CopyToAsync(heard));
            return Encoding.Latin1.GetString(heard.ToArray()).Replace('\x01', '|');
        }
    }

    [Fact]
    public async Task Pages_of_events_that_nobody_reads_are_refused_when_there_are_too_many()
    {
        const string Page = "/v1/symbols/DEEP/events?limit=10000&explain";
        await using var node = await SmallNode.StartAsync();
        using var slow = node.NewSlowClient();
        Assert.Equal(20_000, await node.RestManyAsync("DEEP", 20_000));

        var unread = await HoldUntilRefusedAsync(atOnce: 25, () => slow.GetAsync(Page, HttpCompletionOption.ResponseHeadersRead));

        await node.AssertCancelsAndReadsAsync();
        await node.AssertTradesAsync();
        unread.ForEach(answer => answer.Dispose());
        await Eventually.True(async () => await node.MetricAsync("""halftick_memory_used_bytes{use="reads"}""") == 0);
        Assert.Equal(10_000, (await node.Http.CallAsync($"GET {Page}")).Each("events", "number").Count);
        await node.AssertTradesOnAndRestartsAsync();
    }

    [Fact]
    public async Task Quotes_that_move_many_pegs_in_many_symbols_make_events_only_as_fast_as_they_are_written()
    {
        await using var node = await SmallNode.StartAsync();
        var symbols = Enumerable.Range(0, 12).Select(number => $"PEGS{number}").ToList();
        var pegs = Enumerable.Range(0, 1_000)
            .Select(id => $$"""{"command":"order","id":"{{id}}","side":"buy","quantity":100,"price":20.00,"peg":"primary"}""");
        foreach (var symbol in symbols)
            await node.Http.RunAsync(symbol, [Quote(0), .. pegs]);

        var answers = await Task.WhenAll(symbols.Select(symbol => node.Http.RunAsync(symbol, Enumerable.Range(1, 101).Select(Quote))));

        // A busy machine may take longer over them than a request waits.
        Assert.All(answers, answer => Assert.True(answer.Status == 200 || answer.Fields("reason") == "outcome-unknown", answer.Body));
        await Eventually.True(async () => await node.MetricAsync("halftick_events_total") > symbols.Count * 101_000);
        await node.AssertTradesOnAndRestartsAsync();
        foreach (var read in symbols.Select(symbol => $"GET /v1/symbols/{symbol}/orders/7"))
            await Eventually.True(async () => (await node.Http.CallAsync(read)).Fields("ranked") == "10.01");

        static string Quote(int number) => $$"""{"command":"quote","venue":"NYSE","bid":10.0{{number % 2}},"offer":10.10}""";
    }

    [Fact]
    public async Task Every_share_can_be_full_at_once_and_all_the_symbols_come_back_together()
    {
        await using var node = await SmallNode.StartAsync();
        using var slow = node.NewSlowClient();
        var symbols = Enumerable.Range(0, 8).Select(number => $"DEEP{number}").ToList();
        foreach (var symbol in symbols)
            await node.RestManyAsync(symbol, 5_000);

        var unread = await Task.WhenAll(
            HoldUntilRefusedAsync(atOnce: 25, () => SubscribeAsync(slow, symbols[Random.Shared.Next(symbols.Count)])),
            HoldUntilRefusedAsync(atOnce: 25, () => slow.GetAsync(
                $"/v1/symbols/{symbols[0]}/books/EDGX?hidden", HttpCompletionOption.ResponseHeadersRead)));
        var resting = await Task.WhenAll(symbols.Select(async symbol => 5_000 + await node.RestManyAsync(symbol, 20_000, from: 5_000)));

        Assert.InRange(resting.Sum(), 80_000, 150_000);
        await node.AssertCancelsAndReadsAsync();
        await node.RestartAsync();
        Assert.Equal(resting.Select(count => (long)count), await Task.WhenAll(symbols.Select(node.OrdersOnBookAsync)));
        Array.ForEach(unread, answers => answers.ForEach(answer => answer.Dispose()));
    }

    [Fact]
    public async Task A_symbol_that_is_too_large_for_a_lowered_limit_says_so_while_the_others_trade()
    {
        await using var node = await SmallNode.StartAsync(heapMiB: 1_024);
        Assert.Equal(200_000, await node.RestManyAsync("DEEP", 200_000));

        await node.RestartAsync(heapMiB: 128);
        await Eventually.True(async () => (await node.Http.CallAsync("GET /v1/symbols/DEEP/nbbo")).Fields("reason") == "no-memory");
        await node.AssertCancelsAndReadsAsync();
        await node.AssertTradesAsync();

        await node.RestartAsync(heapMiB: 256);
        Assert.Equal(200_000, await node.OrdersOnBookAsync("DEEP"));
    }

    private static Task<HttpResponseMessage> SubscribeAsync(HttpClient http, string symbol) => http.SendAsync(
        new HttpRequestMessage(HttpMethod.Get, $"/v1/symbols/{symbol}/feed?orders")
        {
            Headers =
            {
                { "Connection", "Upgrade" }, { "Upgrade", "websocket" }, { "Sec-WebSocket-Version", "13" },
                { "Sec-WebSocket-Key", Convert.ToBase64String(new byte[16]) },
            },
        },
        HttpCompletionOption.ResponseHeadersRead);

    // Gives the answers that were begun, still unread.
    private static async Task<List<HttpResponseMessage>> HoldUntilRefusedAsync(int atOnce, Func<Task<HttpResponseMessage>> ask)
    {
        List<HttpResponseMessage> answers = [];
        while (answers.TrueForAll(IsBegun))
        {
            Assert.True(answers.Count < 500, "Nothing was refused.");
            answers.AddRange(await Task.WhenAll(Enumerable.Range(0, atOnce).Select(_ => ask())));
        }

        foreach (var refused in answers.Where(answer => !IsBegun(answer)))
            SmallNode.AssertRefused(new((int)refused.StatusCode, await refused.Content.ReadAsStringAsync(), null, refused.Headers));
        Assert.Contains(answers, IsBegun);
        return answers;

        static bool IsBegun(HttpResponseMessage answer) => answer.StatusCode is HttpStatusCode.OK or HttpStatusCode.SwitchingProtocols;
    }
}
