using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Bench;

/// <summary>
/// One trader for each symbol, who rests one bid after another and sends each until it is acknowledged. So each book must end with exactly
/// the acknowledged bids, whatever has happened to the database.
/// </summary>
internal sealed class SteadyTraders : IAsyncDisposable
{
    private const int Shares = 100;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50), Patience = TimeSpan.FromSeconds(90);

    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false, UseCookies = false });
    private readonly CancellationTokenSource abandoned = new();
    private readonly IReadOnlyList<Uri> nodes;
    private readonly long[] acknowledged;
    private readonly Task[] traders;
    private volatile bool isFinishing;

    public SteadyTraders(IReadOnlyList<Uri> nodes, int symbols)
    {
        (this.nodes, acknowledged) = (nodes, new long[symbols]);
        traders = [.. Enumerable.Range(0, symbols).Select(symbol => Task.Run(() => TradeAsync(symbol, abandoned.Token)))];
    }

    public long Acknowledged => acknowledged.Sum();

    /// <summary>Returns when every symbol has acknowledged an order that was first sent after this call.</summary>
    public async Task AllTradeAsync(CancellationToken cancellation)
    {
        var (before, started) = (acknowledged.ToArray(), Stopwatch.GetTimestamp());
        while (acknowledged.Where((count, symbol) => count < before[symbol] + 2).Any())
        {
            if (Array.Find(traders, trader => trader.IsFaulted) is { } failed)
                await failed;
            if (Stopwatch.GetElapsedTime(started) > Patience)
                throw new BadInputException($"Some symbols have acknowledged nothing for {Patience.TotalSeconds} s.");
            await Task.Delay(10, cancellation);
        }
    }

    /// <summary>Stops, and counts the orders that the books lack or have over.</summary>
    public async Task<long> FinishAsync(CancellationToken cancellation)
    {
        isFinishing = true;
        await Task.WhenAll(traders).WaitAsync(Patience, cancellation);
        var wrong = 0L;
        for (var symbol = 0; symbol < acknowledged.Length; symbol++)
        {
            var quotes = JsonElement.Parse(await http.GetStringAsync(UrlOf(symbol, "nbbo"), cancellation));
            wrong += Math.Abs(acknowledged[symbol] - (quotes.TryGetProperty("bidSize", out var size) ? size.GetInt64() / Shares : 0));
        }

        return wrong;
    }

    public async ValueTask DisposeAsync()
    {
        await abandoned.CancelAsync();
        await Task.WhenAll(traders).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        abandoned.Dispose();
        http.Dispose();
    }

    private Uri UrlOf(int symbol, string resource) => new(nodes[symbol % nodes.Count], $"v1/symbols/S{symbol}/{resource}");

    private async Task TradeAsync(int symbol, CancellationToken cancellation)
    {
        for (var isDone = true; !(isFinishing && isDone); await Task.Delay(Pause, cancellation))
        {
            using var order = new StringContent(
                $$"""{"id":"{{acknowledged[symbol]}}","side":"buy","quantity":{{Shares}},"price":10}""", Encoding.UTF8, "application/json");
            using var answer = await http.PostAsync(UrlOf(symbol, "orders"), order, cancellation);
            isDone = answer.IsSuccessStatusCode;
            if (isDone)
                Interlocked.Increment(ref acknowledged[symbol]);
            else if (answer.StatusCode != HttpStatusCode.ServiceUnavailable)
                throw new BadInputException($"An order was refused: {await answer.Content.ReadAsStringAsync(cancellation)}");
        }
    }
}
