using System.Diagnostics;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Halftick.Node.Access;
using Halftick.Node.Api;

namespace Halftick.Node.Tools.Chaos;

/// <summary>The nodes as a client finds them: it prefers those that say they are ready, as a load balancer would.</summary>
internal sealed class NodePool : IAsyncDisposable
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan CheckPatience = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ConnectionLife = TimeSpan.FromSeconds(30);

    private readonly CancellationTokenSource ended = new();
    private readonly Task checking;
    private readonly bool[] isReady;

    public NodePool(IEnumerable<Uri> urls, Credentials? credentials = null)
    {
        Urls = [.. urls.Select(url => new Uri(url.AbsoluteUri.TrimEnd('/') + "/"))];
        isReady = new bool[Urls.Count];

        // Connections are short-lived so that, behind one address, they spread over the nodes again after a failover.
        var handler = new SocketsHttpHandler { UseProxy = !Urls.All(url => url.IsLoopback), PooledConnectionLifetime = ConnectionLife };
        Http = (credentials ?? Credentials.None).NewClient(handler, Timeout.InfiniteTimeSpan);
        checking = Task.WhenAll(Enumerable.Range(0, Urls.Count).Select(CheckAsync));
    }

    public IReadOnlyList<Uri> Urls { get; }

    /// <summary>Every request and subscription goes through this.</summary>
    public HttpClient Http { get; }

    public int ReadyCount => isReady.Count(ready => ready);

    /// <summary>Whether an error is what a client sees when its node goes away or says nothing.</summary>
    public static bool IsLostContact(Exception error) =>
        error is HttpRequestException or IOException or OperationCanceledException or JsonException or SocketException;

    /// <summary>Successive turns go round the ready nodes, or round all of them if none is ready.</summary>
    public Uri Pick(long turn)
    {
        var choice = Urls.Where((_, index) => isReady[index]).ToList() is [_, ..] ready ? ready : Urls;
        return choice[(int)(turn % choice.Count)];
    }

    /// <summary>Null unless the node gives a good answer in time.</summary>
    public async Task<T?> TryReadAsync<T>(Uri url, JsonTypeInfo<T> answer, TimeSpan patience, CancellationToken cancellation)
        where T : class
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(patience);
        try
        {
            return await Http.GetFromJsonAsync(url, answer, deadline.Token);
        }
        catch (Exception error) when (IsLostContact(error))
        {
            cancellation.ThrowIfCancellationRequested();
            return null;
        }
    }

    /// <summary>Asks one node after another until one answers.</summary>
    public async Task<T> ReadAsync<T>(string path, JsonTypeInfo<T> answer, CancellationToken cancellation)
        where T : class
    {
        var started = Stopwatch.GetTimestamp();
        for (var turn = 0; Stopwatch.GetElapsedTime(started) < RunClock.Patience; turn++)
        {
            if (await TryReadAsync(new Uri(Pick(turn), path), answer, RunClock.Patience / 3, cancellation) is { } read)
                return read;
            await Task.Delay(CheckInterval, cancellation);
        }

        throw new StuckException($"no node has answered GET /{path}");
    }

    public async ValueTask DisposeAsync()
    {
        await ended.CancelAsync();
        await checking.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Http.Dispose();
        ended.Dispose();
    }

    private async Task CheckAsync(int index)
    {
        var url = new Uri(Urls[index], "health/ready");
        for (; ; await Task.Delay(CheckInterval, ended.Token))
            isReady[index] = await TryReadAsync(url, ApiJson.Default.HealthView, CheckPatience, ended.Token) is not null;
    }
}
