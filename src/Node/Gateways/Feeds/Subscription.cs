using System.Threading.Channels;
using Halftick.Node.Trading.MarketData;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>One subscriber's symbols, merged. Each is read only a little ahead of the subscriber.</summary>
internal sealed class Subscription(FeedSource source, CancellationToken cancellation) : IDisposable
{
    private const int MostAhead = 1_024;

    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(1);

    private readonly Channel<(Symbol Symbol, Update Update)> ahead = Channel.CreateBounded<(Symbol, Update)>(MostAhead);
    private readonly CancellationTokenSource ended = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

    public void Add(Symbol symbol, long? after) => Run(async stop =>
    {
        await foreach (var update in source.FollowAsync(symbol, after, stop))
            await ahead.Writer.WriteAsync((symbol, update), stop);
    });

    /// <summary>Runs some work until the subscription ends. If it fails, the subscriber gets the error.</summary>
    public void Run(Func<CancellationToken, Task> work) => _ = RunAsync(work);

    public bool TryRead(out (Symbol Symbol, Update Update) next) => ahead.Reader.TryRead(out next);

    /// <summary>
    /// False after a second with nothing to read. It goes by the clock and not by the journal, whose pace would betray hidden orders.
    /// </summary>
    public async ValueTask<bool> WaitAsync()
    {
        using var idle = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        idle.CancelAfter(HeartbeatInterval);
        try
        {
            return await ahead.Reader.WaitToReadAsync(idle.Token);
        }
        catch (OperationCanceledException) when (idle.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            return false;
        }
    }

    public void Dispose()
    {
        ended.Cancel();
        ended.Dispose();
    }

    private async Task RunAsync(Func<CancellationToken, Task> work)
    {
        try
        {
            await work(ended.Token);
        }
        catch (Exception error)
        {
            ahead.Writer.TryComplete(error);
        }
    }
}
