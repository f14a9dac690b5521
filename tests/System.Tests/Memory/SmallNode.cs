using System.Collections.Concurrent;
using System.Globalization;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using Halftick.Node.Tools.Processes;

namespace Halftick.EndToEnd.Tests.Memory;

/// <summary>A node with the default limits and a small heap. It has a few orders in OTHER from before any trouble.</summary>
internal sealed class SmallNode : IAsyncDisposable
{
    private const int OthersOrders = 10, MostSegmentOption = 2;

    private readonly ScratchFolder folder = new();
    private readonly ConcurrentQueue<string> exhaustions = new();
    private NodeProcess process = null!;
    private int cancelled, trades;

    public int FixPort { get; } = NodeProcess.FreePort();

    public HttpClient Http { get; } = new() { BaseAddress = new Uri($"http://127.0.0.1:{NodeProcess.FreePort()}") };

    public string Log => process.Log;

    public static async Task<SmallNode> StartAsync(int heapMiB = 256)
    {
        var node = new SmallNode();
        await node.RunAsync(heapMiB);
        Assert.Equal(OthersOrders, await node.RestAsync("OTHER", from: 0, OthersOrders));
        return node;
    }

    /// <summary>Bids for 100 shares each, at 5,000 prices below 60.00, in one batch.</summary>
    /// <returns>How many were accepted. The rest must have been refused for lack of memory.</returns>
    public async Task<int> RestAsync(string symbol, int from, int count)
    {
        var orders = Enumerable.Range(from, count).Select(id => FormattableString.Invariant(
            $$"""{"command":"order","id":"{{id}}","side":"buy","quantity":100,"price":{{10 + (id % 5_000 / 100m)}}}"""));
        var answer = await PatientlyAsync(() => Http.RunAsync(symbol, orders));
        if (answer.Status != 200)
        {
            AssertRefused(answer);
            return 0;
        }

        var results = answer.Each("results", "accepted", "reason", "detail");
        Assert.All(results.Where(result => result != "true - -"), result => Assert.Matches("^false order-limit .*no memory", result));
        return results.Count(result => result == "true - -");
    }

    /// <inheritdoc cref="RestAsync"/>
    public async Task<int> RestManyAsync(string symbol, int count, int from = 0)
    {
        var accepted = 0;
        for (var sent = 0; sent < count; sent += 5_000)
            accepted += await RestAsync(symbol, from + sent, Math.Min(5_000, count - sent));
        return accepted;
    }

    /// <summary>Asks again after an unknown outcome: on a busy machine, a recovery or a write may outlast a request.</summary>
    public static async Task<HttpAnswer> PatientlyAsync(Func<Task<HttpAnswer>> ask)
    {
        HttpAnswer answer = null!;
        await Eventually.True(async () => (answer = await ask()).Status != 503 || answer.Fields("reason") != "outcome-unknown");
        return answer;
    }

    public static void AssertRefused(HttpAnswer answer)
    {
        Assert.True(answer.Status == 503 && answer.Fields("reason") == "no-memory", $"{answer.Status} {answer.Body}");
        Assert.Contains("no memory for", answer.Fields("detail"));
    }

    public async Task<long> OrdersOnBookAsync(string symbol)
    {
        var book = await PatientlyAsync(() => Http.CallAsync($"GET /v1/symbols/{symbol}/books/EDGX"));
        Assert.True(book.Status == 200, book.Body);
        return book.Each("bids", "quantity").Sum(shares => long.Parse(shares, CultureInfo.InvariantCulture)) / 100;
    }

    public async Task<double> MetricAsync(string series) => double.Parse(
        (await Http.GetStringAsync("metrics")).Split('\n').Single(line => line.StartsWith(series, StringComparison.Ordinal)).Split(' ')[1],
        CultureInfo.InvariantCulture);

    /// <summary>A client that takes an answer's headers, and nothing more unless it is asked to.</summary>
    public HttpClient NewSlowClient() => new(new SocketsHttpHandler
    {
        MaxResponseDrainSize = 0,
        ConnectCallback = async (_, cancellation) =>
        {
            var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { ReceiveBufferSize = 4_096 };

            // With loopback's large segments, the node's kernel would take megabytes of each answer off its hands.
            if (!OperatingSystem.IsWindows())
                socket.SetRawSocketOption((int)SocketOptionLevel.Tcp, MostSegmentOption, BitConverter.GetBytes(1_460));
            await socket.ConnectAsync("127.0.0.1", Http.BaseAddress!.Port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        },
    })
    { BaseAddress = Http.BaseAddress };

    public async Task AssertCancelsAndReadsAsync()
    {
        var id = cancelled++;
        Assert.Equal("resting", (await PatientlyAsync(() => Http.CallAsync($"GET /v1/symbols/OTHER/orders/{id}"))).Fields("status"));
        Assert.Equal("cancelled", (await Http.CallAsync($"DELETE /v1/symbols/OTHER/orders/{id}", key: $"cancel {id}")).Fields("status"));
        Assert.Equal(OthersOrders - cancelled, await OrdersOnBookAsync("OTHER"));
        Assert.Equal("10.09", (await Http.CallAsync("GET /v1/symbols/OTHER/nbbo")).Fields("bid"));
        Assert.Equal(200, (await Http.CallAsync("GET /health/ready")).Status);
    }

    public async Task AssertTradesAsync()
    {
        trades++;
        Assert.Equal("resting", (await Http.PlaceAsync("OTHER", $"offer {trades}", "sell", "70.00")).Fields("status"));
        Assert.Equal("filled", (await Http.PlaceAsync("OTHER", $"bid {trades}", "buy", "70.00")).Fields("status"));
    }

    /// <summary><c>kill -9</c>, and the same command again.</summary>
    public async Task RestartAsync(int heapMiB = 256)
    {
        Assert.False(process.Exited.IsCompleted, Log);
        await process.DisposeAsync();
        await RunAsync(heapMiB);
    }

    public async Task AssertTradesOnAndRestartsAsync()
    {
        await AssertCancelsAndReadsAsync();
        await AssertTradesAsync();
        await RestartAsync();
        await AssertCancelsAndReadsAsync();
        await AssertTradesAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await process.DisposeAsync();
        Http.Dispose();
        folder.Dispose();
        Assert.True(exhaustions.IsEmpty, exhaustions.FirstOrDefault());
    }

    private async Task RunAsync(int heapMiB)
    {
        process = new NodeProcess(
            ["--http", Http.BaseAddress!.Authority, "--data", folder.File("data")],
            new Dictionary<string, string>
            {
                ["DOTNET_GCHeapHardLimit"] = $"{(long)heapMiB << 20:X}",
                ["HALFTICK_FIX"] = $"127.0.0.1:{FixPort}",
            },
            echo: line =>
            {
                if (Regex.IsMatch(line, "out ?of ?memory|insufficient memory", RegexOptions.IgnoreCase))
                    exhaustions.Enqueue(line);
            });
        await process.Ready.WaitAsync(Eventually.Deadline);
        Assert.Equal((long)heapMiB << 20, await MetricAsync("halftick_memory_limit_bytes"));
    }
}
